// Structured control flow.

#include "Translator.h"

#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/IntegerSet.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

/// The first region whose condition holds, or else the last.
void Translator::translateCases(Operation *op, ArrayRef<Term> conditions,
                                ArrayRef<Region *> regions) {
  Junction after = junctionFor(op->getResults());
  auto run = [&](Region *region) {
    if (region->empty())
      return jump(after.node);
    translateRegion(*region, {}, [&](Operation *last) {
      if (last->hasTrait<OpTrait::ReturnLike>())
        jump(after, handOn(last->getOperands()));
      else
        stop();
    });
  };
  auto choice = dyn_cast<scf::IndexSwitchOp>(op);
  for (auto [i, condition] : llvm::enumerate(conditions))
    branch(
        condition, [&] { run(regions[i]); }, [] {},
        choice ? "case " + std::to_string(choice.getCases()[i]) : "then",
        !choice                      ? "else"
        : i + 1 == conditions.size() ? "default"
                                     : "");
  run(regions.back());
  current = after.node;
  bind(op->getResults(), valuesAt(after));
}

/// The reference has the variable run through a range, but the lowering lets
/// its last step wrap. Below 64 bits that is likely enough to allow for both.
void Translator::count(const Span &span, Value induction, Body body) {
  llvm::SaveAndRestore inner(loopDepth, loopDepth + 1);
  Variable variable =
      variableFor(induction, 0, "i" + std::to_string(loopDepth));
  variable.word = {span.word.bits + 2, true};
  variable.hasSign = true;
  Word wide = variable.word;
  unsigned counter = flow.addVariable(variable);
  Term value = wrap(wide, flow.read(counter));
  unsigned head = flow.addNode(), after = flow.addNode();
  flow.nodes[head].counts = true;
  LocationAttr here = at;
  assign(counter, span.lower);
  jump(head);
  current = head;
  auto round = [&] {
    require(0 < span.step);
    bind(induction, within(span.word, value));
    body();
    at = here;
    assign(counter, within(wide, value + span.step));
    if (span.word.bits >= indexWord.bits || span.step.is(1))
      return jump(head);
    branch(
        fits(span.word, value), [&] { jump(head); },
        [&] {
          doubt("a step of the loop that overflows");
          maybe([&] { jump(after); });
          assign(counter, wrap(span.word, value));
          jump(head);
        });
  };
  branch(value < span.upper, round, [&] { jump(after); }, "enter", "leave");
  current = after;
}

void Translator::translateFor(Operation *op, const Span &span,
                              ValueRange initial) {
  Region &body = op->getRegion(0);
  Junction carried = junctionFor(body.getArguments().drop_front());
  auto carry = [&](ValueRange values) {
    carried.node = flow.addNode();
    jump(carried, handOn(values));
    current = carried.node;
  };
  carry(initial);
  count(span, body.getArgument(0), [&] {
    Operands arguments = valuesAt(carried);
    arguments.insert(arguments.begin(), operandOf(body.getArgument(0)));
    translateRegion(body, arguments,
                    [&](Operation *yield) { carry(yield->getOperands()); });
  });
  bind(op->getResults(), valuesAt(carried));
}

void Translator::translateWhile(Operation *op) {
  llvm::SaveAndRestore inner(loopDepth, loopDepth + 1);
  auto loop = cast<scf::WhileOp>(op);
  Junction head = junctionFor(loop.getBeforeArguments());
  unsigned after = flow.addNode();
  jump(head, handOn(loop.getInits()));
  current = head.node;
  translateRegion(loop.getBefore(), valuesAt(head), [&](Operation *test) {
    Term condition = use(test->getOperand(0));
    Operands values = handOn(test->getOperands().drop_front());
    bind(op->getResults(), values);
    branch(
        condition,
        [&] {
          translateRegion(loop.getAfter(), values, [&](Operation *yield) {
            jump(head, handOn(yield->getOperands()));
          });
        },
        [&] { jump(after); }, "enter", "leave");
  });
  current = after;
}

/// Any round may be the first, so none can rely on the assertions of another.
void Translator::translateParallel(Operation *op, ArrayRef<Span> spans) {
  Region &body = op->getRegion(0);
  auto round = [&] {
    Operands arguments;
    for (Value induction : body.getArguments().take_front(spans.size()))
      arguments.push_back(operandOf(induction));
    if (auto forall = dyn_cast<scf::ForallOp>(op))
      llvm::append_range(arguments, handOn(forall.getOutputs()));
    translateRegion(body, arguments,
                    [&](Operation *last) { translateOther(last); });
  };
  if (!isSequential && overview.mayAssert(op)) {
    maybe([&] {
      llvm::SaveAndRestore inner(loopDepth);
      for (auto [span, induction] : llvm::zip(spans, body.getArguments())) {
        Term value = wrap(indexWord, anyFor(induction, Kind::Input,
                                            "i" + std::to_string(++loopDepth))
                                         .parts[0]);
        add({.kind = Kind::Assume,
             .term = !(value < span.lower) && value < span.upper});
        require(0 < span.step);
        add({.kind = Kind::Assume,
             .term = equal(Term::make(Term::Kind::Remainder,
                                      {value - span.lower, span.step}),
                           0)});
        bind(induction, value);
      }
      round();
      stop();
    });
  }
  llvm::SaveAndRestore inOrder(isSequential, true);
  auto nest = [&](auto &self, size_t depth) -> void {
    if (depth == spans.size())
      return round();
    count(spans[depth], body.getArgument(depth),
          [&] { self(self, depth + 1); });
  };
  nest(nest, 0);
  leaveOpen(op->getResults(), "the result of a reduction");
  inferShapes(op);
}

static bool mayStop(Operation *op) {
  return isa<CallOpInterface, scf::WhileOp>(op) || op->getNumSuccessors() > 0 ||
         (!isMemoryEffectFree(op) && !accessedBy(op) &&
          op->getNumRegions() == 0);
}

/// Such a region may run at any time, and any number of times.
void Translator::translateOpaqueRegions(Operation *op) {
  if (llvm::all_of(op->getRegions(), std::mem_fn(&Region::empty)))
    return;
  std::string what =
      ("the region of '" + op->getName().getStringRef() + "'").str();
  if (op->walk([&](Operation *inner) {
          return inner != op && mayStop(inner) ? WalkResult::interrupt()
                                               : WalkResult::advance();
        }).wasInterrupted())
    doubt(what);
  size_t known = clobbers.size();
  for (Region &region : op->getRegions()) {
    if (region.empty())
      continue;
    maybe([&] {
      llvm::SaveAndRestore inside(opaqueDepth, opaqueDepth + 1);
      Operands arguments;
      for (Value argument : region.getArguments())
        arguments.push_back(anyFor(argument, Kind::Unmodelled, "", what));
      translateRegion(region, arguments, [&](Operation *last) {
        if (last)
          translateOther(last);
        stop();
      });
    });
  }
  if (clobbers.size() > known)
    clobber(Overview::outside);
}

bool Translator::translateStructured(Operation *op) {
  using enum Term::Kind;
  auto spansOf = [&](auto loop) {
    SmallVector<Span> spans;
    for (auto [lower, upper, step] :
         llvm::zip(*loop.getLoopLowerBounds(), *loop.getLoopUpperBounds(),
                   *loop.getLoopSteps()))
      spans.push_back(
          {indexOf(lower), indexOf(upper), indexOf(step), indexWord});
    return spans;
  };
  bool isKnown = true;
  TypeSwitch<Operation *>(op)
      .Case([&](scf::IfOp choice) {
        translateCases(op, use(choice.getCondition()),
                       {&op->getRegion(0), &op->getRegion(1)});
      })
      .Case([&](affine::AffineIfOp choice) {
        IntegerSet set = choice.getIntegerSet();
        auto map = AffineMap::get(set.getNumDims(), set.getNumSymbols(),
                                  set.getConstraints(), op->getContext());
        Term holds = 1;
        for (auto [value, isEquation] :
             llvm::zip(evaluate(map, op->getOperands()), set.getEqFlags()))
          holds = holds && (isEquation ? equal(value, 0) : !(value < 0));
        translateCases(op, holds, {&op->getRegion(0), &op->getRegion(1)});
      })
      .Case([&](scf::IndexSwitchOp choice) {
        Term flag = indexOf(choice.getArg());
        SmallVector<Term> conditions;
        for (int64_t value : choice.getCases())
          conditions.push_back(equal(flag, value));
        auto regions =
            llvm::to_vector(llvm::make_pointer_range(choice.getCaseRegions()));
        regions.push_back(&choice.getDefaultRegion());
        translateCases(op, conditions, regions);
      })
      .Case<scf::ExecuteRegionOp, memref::AllocaScopeOp>(
          [&](Operation *) { translateCases(op, {}, &op->getRegion(0)); })
      .Case([&](scf::ForOp loop) {
        Word word{bitsOf(loop.getStep().getType()), !loop.getUnsignedCmp()};
        isKnown = word.bits > 1;
        if (isKnown)
          translateFor(op,
                       {wrap(word, use(loop.getLowerBound())),
                        wrap(word, use(loop.getUpperBound())),
                        wrap(word, use(loop.getStep())), word},
                       loop.getInitArgs());
      })
      .Case([&](affine::AffineForOp loop) {
        translateFor(op,
                     {extremeOf(Max, loop.getLowerBoundMap(),
                                loop.getLowerBoundOperands()),
                      extremeOf(Min, loop.getUpperBoundMap(),
                                loop.getUpperBoundOperands()),
                      loop.getStepAsInt(), indexWord},
                     loop.getInits());
      })
      .Case([&](scf::WhileOp) { translateWhile(op); })
      .Case<scf::ParallelOp, scf::ForallOp>(
          [&](auto loop) { translateParallel(op, spansOf(loop)); })
      .Case([&](affine::AffineParallelOp loop) {
        SmallVector<Span> spans;
        for (auto [i, step] : llvm::enumerate(loop.getSteps()))
          spans.push_back({extremeOf(Max, loop.getLowerBoundMap(i),
                                     loop.getLowerBoundsOperands()),
                           extremeOf(Min, loop.getUpperBoundMap(i),
                                     loop.getUpperBoundsOperands()),
                           step, indexWord});
        translateParallel(op, spans);
      })
      .Default([&](Operation *) { isKnown = false; });
  return isKnown;
}
