#include "Analyse.h"
#include "ComparisonAttribute.h"

#include "cprog/Analysis/Passes.h"
#include "cprog/Bridge/Bridge.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Math/SharedLibrary.h"
#include "cprog/System/Move.h"

#include "llvm/ADT/StringExtras.h"

namespace cprog {
#define GEN_PASS_DEF_CPROGCOMPARE
#include "cprog/Analysis/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

/// Its variables are the counters.
static FailureOr<Formula> formulaOf(ProgramOp equations) {
  Declarations declared(equations);
  std::vector<Formula> parts;
  for (Operation &op : *equations.getBody()) {
    if (auto counter = dyn_cast<CounterOp>(op)) {
      if (counter.getNatural())
        parts.push_back(Formula::nonNegative(
            Polynomial::variable(declared.table.numberOf(counter))));
      continue;
    }
    if (!isa<InitOp, TargetOp>(op))
      return emitError(op.getLoc(), "equations have no statements");
    System test{.transitions = {{.inputs = declared.inputsOf(&op)}}};
    test.transitions[0].step.guard =
        isa<InitOp>(op) ? declared.conditionOf(cast<InitOp>(op))
                        : declared.conditionOf(cast<TargetOp>(op));
    Budget unlimited;
    Move move = Move::of(test, 0, declared.counters.size(), unlimited);
    if (!move.parameters.empty())
      return emitError(op.getLoc(), "equations have no quotients");
    if (unlimited.exhausted())
      return emitError(op.getLoc(), "this is too large for a comparison");
    parts.push_back(std::move(move.guard));
  }
  return Formula::all(std::move(parts));
}

namespace {

/// A program or a system on its way to a comparison.
class Candidate {
public:
  explicit Candidate(Operation *op) : op(op), program(dyn_cast<ProgramOp>(op)) {
    system = program ? mirrorProgram(program)
                     : withOwnChoices(readSystem(cast<vass::SystemOp>(op)));
    if (program && !asksForEnd(program))
      system.target = {};
    if (program)
      llvm::append_range(counters, program.getOps<CounterOp>());
    for (auto [number, counter] : llvm::enumerate(system.counters))
      if (program ? !counters[number].getLocal() : !counter.isHelper)
        numbers[counter.name] = number;
  }

  LogicalResult compareWith(ProgramOp equations, const Formula &formula,
                            const SolverOptions &options) {
    Specification specification{{}, formula};
    SourceComparison result;
    for (CounterOp unknown : equations.getOps<CounterOp>()) {
      if (FailureOr<Specification::Unknown> found = resolve(unknown);
          succeeded(found))
        specification.unknowns.push_back(std::move(*found));
      result.unknowns.push_back(unknown.getName().str());
    }
    if (specification.unknowns.size() < result.unknowns.size())
      return failure();
    static_cast<Comparison &>(result) = compare(system, specification, options);
    for (const std::string &mistake : result.mistakes)
      if (failed(reportMistake(op->getLoc(), mistake, options.strict)))
        return failure();
    for (auto [counter, value] :
         llvm::zip(system.counters, result.witness.initial))
      if (!value.isZero())
        result.run.initial[counter.name] = value;
    result.run.choices = choicesAlong(system, result.witness.run);
    if (result.cause.kind == Cause::Kind::Init)
      locate<InitOp, vass::InitOp>(result.cause);
    else if (result.cause.kind == Cause::Kind::Target)
      locate<TargetOp, vass::TargetOp>(result.cause);
    attachComparison(result, op);
    return success();
  }

private:
  FailureOr<Specification::Unknown> resolve(CounterOp unknown) const {
    StringRef name = unknown.getName();
    // Compiled equations have a counter for `x'` as for any other unknown.
    bool isEnd = !numbers.contains(name) && name.consume_back("'");
    if (auto ends = op->getAttrOfType<DictionaryAttr>(vass::endsName);
        ends && isEnd)
      if (auto holder = ends.getAs<StringAttr>(name))
        name = holder;
    if (auto found = numbers.find(name); found != numbers.end())
      return Specification::Unknown{unknown.getName().str(), found->second,
                                    isEnd};
    InFlightDiagnostic error = emitError(unknown.getLoc())
                               << "the unknown " << unknown.getName()
                               << " names no top-level counter";
    constexpr size_t mostShown = 12;
    SmallVector<StringRef> known;
    for (const System::Counter &counter : system.counters)
      if (known.size() <= mostShown && numbers.contains(counter.name))
        known.push_back(known.size() < mostShown ? StringRef(counter.name)
                                                 : "...");
    if (!known.empty())
      error.attachNote() << "the counters are " << llvm::join(known, ", ");
    return failure();
  }

  /// Points at the lines that say something about the counters of the cause.
  template <typename InProgram, typename InSystem>
  void locate(Cause &cause) {
    for (Operation &line : op->getRegion(0).front()) {
      auto isRead = [&](unsigned counter) {
        return llvm::is_contained(line.getOperands(),
                                  counters[counter].getResult());
      };
      if (isa<InSystem>(line) ||
          (isa<InProgram>(line) &&
           (cause.counters.empty() || llvm::all_of(cause.counters, isRead))))
        cause.remarks.push_back({placeOf(line.getLoc())});
    }
    if (cause.kind != Cause::Kind::Init || !cause.remarks.empty() ||
        cause.counters.size() != 1)
      return;
    CounterOp counter = counters[cause.counters[0]];
    cause.remarks.push_back({placeOf(counter.getLoc()),
                             "a counter that no 'init' mentions starts at 0"});
  }

  Operation *op;
  /// Null for a system.
  ProgramOp program;
  std::vector<CounterOp> counters;
  System system;
  /// The counters that an unknown may name.
  llvm::StringMap<unsigned> numbers;
};

struct ComparePass : SolvingPass<cprog::impl::CProgCompareBase<ComparePass>> {
  using SolvingPass::SolvingPass;

  LogicalResult compareAll() {
    ModuleOp module = getOperation();
    auto given = module.lookupSymbol<ProgramOp>(equations);
    if (!given)
      return emitError(module.getLoc(), "there is no 'cprog.program' @")
             << equations << " with the equations";
    FailureOr<Formula> formula = formulaOf(given);
    if (failed(formula) || failed(checkRoute(route, module)))
      return failure();
    SolverOptions options = solverOptions();
    SmallVector<Operation *> subjects;
    module.walk([&](Operation *op) {
      if (isa<ProgramOp, vass::SystemOp>(op) && op != given)
        subjects.push_back(op);
    });
    if (subjects.empty())
      emitWarning(module.getLoc(), "there is no program or system to compare");
    for (Operation *subject : subjects)
      if (failed(Candidate(subject).compareWith(given, *formula, options)))
        return failure();
    for (const std::string &sentence : missingLibraries())
      emitWarning(module.getLoc(), sentence);
    return success();
  }

  void runOnOperation() override {
    if (failed(compareAll()))
      signalPassFailure();
  }
};

} // namespace
