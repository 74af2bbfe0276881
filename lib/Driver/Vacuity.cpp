#include "Vacuity.h"

#include "cprog/Analysis/Results.h"
#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Import/Limits.h"
#include "cprog/Math/IntegerProgram.h"
#include "cprog/Math/Interval.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/System/Probe.h"

using namespace mlir;
using namespace cprog;

static OwningOpRef<ModuleOp> copyOf(Operation *op) {
  OwningOpRef<ModuleOp> module = ModuleOp::create(op->getLoc());
  module->push_back(op->clone());
  return module;
}

static bool isDeclaration(Operation &op) {
  return isa<CounterOp, InitOp, TargetOp>(op);
}

Vacuity::Vacuity(Operation *subject, VASSReachOptions given)
    : program(dyn_cast<ProgramOp>(subject)), reach(std::move(given)) {
  reach.route = "auto";
  reach.explain = reach.certify = false;
  reach.each = true;
  if (!program) {
    raised = copyOf(subject);
    PassManager passes(subject->getContext());
    passes.enableVerifier(false);
    passes.addPass(createConvertVASSToCProg());
    (void)passes.run(*raised);
    program = *raised->getOps<ProgramOp>().begin();
  }
  for (CounterOp counter : program.getOps<CounterOp>())
    counters.add(counter);
  // A system cannot leave its target out.
  hasTarget = llvm::any_of(program.getOps<TargetOp>(), [&](TargetOp op) {
    return !raised || !op.getCondition().getValue().isTrue();
  });
}

std::set<Property> Vacuity::mayReach(Change change) {
  OwningOpRef<ModuleOp> module = copyOf(program);
  change(*module->getOps<ProgramOp>().begin());
  PassManager passes(program.getContext());
  passes.enableVerifier(false);
  buildDecidePipeline(passes, reach);
  sawMistake |= failed(passes.run(*module));
  std::set<Property> possible;
  for (const SourceAnswer &answer :
       readVerdicts(*module->getOps<vass::SystemOp>().begin()))
    if (answer.verdict != Verdict::Unreachable)
      possible.insert(answer.assertion);
  return possible;
}

static void eraseIf(ProgramOp program, function_ref<bool(Operation &)> goes) {
  for (Operation &op :
       llvm::make_early_inc_range(llvm::reverse(*program.getBody())))
    if (goes(op))
      op.erase();
}

bool Vacuity::isUnsatisfiable(GuardedUpdate test, Inputs inputs) {
  auto isNatural = [&](unsigned counter) {
    return counters[counter].getDefiningOp<CounterOp>().getNatural();
  };
  tidyInputs(test, inputs);
  if (llvm::any_of(inputs, std::mem_fn(&Input::isProduct)))
    return mayReach([&](ProgramOp copy) {
             eraseIf(copy, [](Operation &op) { return !isa<CounterOp>(op); });
             ProgramBuilder builder(copy);
             builder.init({}, llvm::to_vector(llvm::seq(counters.size())));
             builder.with(inputs).target(test.guard);
           }).empty() &&
           !sawMistake;
  unsigned variables = counters.size() + inputs.size();
  Condition all = InputsAt{counters.size()}.place(test, inputs).guard;
  if (all.isFalse())
    return true;
  // Most are bounds on single counters, and some nets have thousands.
  Values point;
  for (auto [i, range] :
       llvm::enumerate(boundsIn(all.disjuncts()[0], variables)))
    point.push_back(i < counters.size() && isNatural(i)
                        ? std::max<Integer>(range.clamp(0), 0)
                        : range.clamp(0));
  if (all.holds(point))
    return false;
  std::vector<Condition> parts = {all};
  all.forEachVariable([&](unsigned variable) {
    if (variable < counters.size() && isNatural(variable))
      parts.push_back(Condition::nonNegative(LinearExpr::variable(variable)));
  });
  Budget unlimited, brief(unlimited, static_cast<uint64_t>(reach.effort) *
                                         unitsPerMillisecond);
  return solveLinear(Condition::all(std::move(parts)), variables, brief)
      .isImpossible();
}

template <typename Op>
Op Vacuity::findContradiction() {
  SmallVector<Op> ops(program.getOps<Op>());
  auto contradict = [&](size_t count) {
    std::vector<Condition> parts;
    Inputs inputs;
    Update none;
    for (Op op : ArrayRef(ops).take_front(count))
      parts.push_back(
          Sequel(none, inputs,
                 counters.readInputs(op.getCondition().getInputs(), op))
              .pullBack(counters.read(op.getCondition().getValue(), op)));
    return isUnsatisfiable({parts.size() == 1
                                ? std::move(parts[0])
                                : Condition::all(std::move(parts))},
                           std::move(inputs));
  };
  if (ops.empty() || !contradict(ops.size()))
    return nullptr;
  auto counts = llvm::seq<size_t>(1, ops.size());
  return ops[llvm::partition_point(counts, std::not_fn(contradict)) -
             counts.begin()];
}

/// Whether some way through the block has no statement that could stop it.
static bool isPassable(Block &block) {
  return llvm::all_of(block, [](Operation &op) {
    if (auto choose = dyn_cast<ChooseOp>(op))
      return llvm::any_of(
          llvm::reverse(choose.getBranches()),
          [](Region &branch) { return isPassable(branch.front()); });
    return isDeclaration(op) || isa<LoopOp, LabelOp>(op);
  });
}

std::set<Property> Vacuity::notProbed(std::set<Property> wanted) {
  if (wanted.contains(std::nullopt) && isPassable(*program.getBody()))
    wanted.erase(std::nullopt);
  if (wanted.empty())
    return wanted;
  std::vector<Operation *> statements;
  System mirror = mirrorProgram(program, statements);
  // The states at which a run has reached a property.
  DenseMap<unsigned, Property> marks = {{mirror.end, std::nullopt}};
  for (auto [t, op] : llvm::zip(mirror.transitions, statements))
    if (t.asserts || isa<TargetOp>(op))
      marks[t.from] = t.asserts ? Property(t.place) : std::nullopt;
  constexpr uint64_t leastUnits = 20'000, unitsPerStep = 100;
  Budget unlimited,
      brief(unlimited, leastUnits + unitsPerStep * mirror.transitions.size());
  probe(
      mirror,
      [&](unsigned state) {
        if (auto mark = marks.find(state); mark != marks.end())
          wanted.erase(mark->second);
        return wanted.empty();
      },
      brief);
  return wanted;
}

/// An assertion that fails whenever a run gets there.
static void addMarker(Operation *before, Location at) {
  OpBuilder builder(before);
  AssertOp::create(builder, at, ValueRange(),
                   builder.getAttr<ConditionAttr>(Condition::constant(false)));
}

/// Leaves the runs as they are, and the end as the only question.
static void stripQuestions(ProgramOp program, const std::set<Property> &marked,
                           bool othersFail) {
  program.walk([&](AssertOp op) {
    if (marked.contains(placeOf(op.getLoc())))
      addMarker(op, op.getLoc());
    OpBuilder builder(op);
    if (othersFail)
      AssumeOp::create(builder, op.getLoc(), op.getCounters(),
                       op.getCondition());
    op.erase();
  });
  eraseIf(program, [](Operation &op) { return isa<TargetOp>(op); });
  ProgramBuilder(program).target(
      Condition::constant(marked.contains(std::nullopt)));
}

std::set<Property> Vacuity::findUnreached(std::set<Property> wanted,
                                          bool othersFail) {
  wanted = notProbed(std::move(wanted));
  if (!wanted.empty())
    for (const Property &property : mayReach(
             [&](ProgramOp copy) { stripQuestions(copy, wanted, othersFail); }))
      wanted.erase(property);
  return wanted;
}

void Vacuity::warnAboutEnd(bool othersFail) {
  constexpr size_t mostSuspects = 64;
  auto suspectsIn = [&](ProgramOp root) {
    SmallVector<Operation *> suspects;
    for (Operation &op : *root.getBody())
      if (!isDeclaration(op) && !isa<LabelOp>(op))
        suspects.push_back(&op);
    return suspects;
  };
  SmallVector<Operation *> suspects = suspectsIn(program);
  size_t last = suspects.size();
  if (!raised && suspects.size() > 1 && suspects.size() <= mostSuspects) {
    std::set<Property> reached = mayReach([&](ProgramOp copy) {
      for (auto [i, op] : llvm::enumerate(suspectsIn(copy)))
        addMarker(op, FileLineColLoc::get(op->getContext(), "", i + 1, 0));
      std::set<Property> markers;
      for (unsigned line = 1; line <= suspects.size(); ++line)
        markers.insert(Place{line, 0});
      stripQuestions(copy, markers, othersFail);
    });
    last =
        reached.empty() || !*reached.rbegin() ? 0 : (*reached.rbegin())->line;
  }
  Location target = (*program.getOps<TargetOp>().begin()).getLoc();
  if (raised || last == 0 || suspects.size() > mostSuspects) {
    emitWarning(target,
                "no run reaches the end, so the target is never tested");
    return;
  }
  auto warning = emitWarning(suspects[last - 1]->getLoc())
                 << "no run gets past this statement to the end";
  warning.attachNote(target) << "so the target is never tested";
}

std::vector<StringRef> Vacuity::examine(ArrayRef<Property> proved,
                                        bool othersFail) {
  if (InitOp op = findContradiction<InitOp>()) {
    emitWarning(op.getLoc(), "no values satisfy 'init', so there is no run");
    return {proved.size(), "init"};
  }
  std::set<Property> wanted(proved.begin(), proved.end());
  std::map<Property, StringRef> kinds;
  if (!hasTarget)
    wanted.erase(std::nullopt);
  program.walk([&](AssertOp op) {
    if (sparesFailures && op.getCondition().getValue().isFalse())
      wanted.erase(placeOf(op.getLoc()));
  });
  if (TargetOp op = wanted.contains(std::nullopt)
                        ? findContradiction<TargetOp>()
                        : nullptr) {
    emitWarning(op.getLoc(), "no values satisfy the target");
    kinds[std::nullopt] = "target";
    wanted.erase(std::nullopt);
  }
  std::set<Property> unreached = findUnreached(std::move(wanted), othersFail);
  if (sawMistake)
    unreached.clear();
  size_t warnings = 0;
  for (const Property &property : unreached) {
    kinds[property] = property ? "assertion" : "end";
    if (!property)
      warnAboutEnd(othersFail);
    else if (++warnings <= limits::errors)
      emitWarning(locationOf(*property, program.getLoc()),
                  "no run reaches this assertion");
  }
  std::vector<StringRef> result;
  for (const Property &property : proved)
    result.push_back(kinds[property]);
  return result;
}

std::vector<StringRef> Vacuity::ofEach(ArrayRef<Property> proved) {
  return examine(proved, /*othersFail=*/true);
}

StringRef Vacuity::ofAll() {
  std::set<Property> all = {std::nullopt};
  program.walk([&](AssertOp op) { all.insert(placeOf(op.getLoc())); });
  for (StringRef kind : examine(llvm::to_vector(all), /*othersFail=*/false))
    if (!kind.empty())
      return kind;
  return "";
}
