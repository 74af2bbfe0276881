#include "cprog/Analysis/Results.h"
#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Lift.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Pipelines/Passes.h"
#include "cprog/Pipelines/Pipelines.h"

#include "mlir/IR/Threading.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

#include <set>

namespace cprog {
#define GEN_PASS_DEF_CPROGDISCHARGEASSERTS
#include "cprog/Pipelines/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

namespace {

/// About one assertion, in the runs from one function.
struct Result {
  Lifted::Assertion assertion;
  Verdict verdict = Verdict::Unreachable;
  /// For `Reachable`, in words.
  std::string arguments;
};

/// Works in a context of its own, so that the user's does not grow.
class Examination {
public:
  Examination(const Lifter &lifter, FunctionOpInterface function,
              unsigned effort)
      : function(function), effort(effort),
        module(ModuleOp::create(UnknownLoc::get(&context))),
        lifted(lifter.lift(function, /*isFirstCall=*/false, *module)) {
    for (const Lifted::Assertion &assertion : lifted.assertions)
      results.push_back({assertion});
  }

  std::vector<Result> run() && {
    std::set<Place> open;
    lifted.program.walk([&](AssertOp op) {
      if (!op.getCondition().getValue().isTrue())
        open.insert(placeOf(op.getLoc()));
    });
    if (!open.empty())
      decide(open);
    return std::move(results);
  }

private:
  Result &resultAt(Place place) { return results[place.line - 1]; }

  void decide(const std::set<Place> &open) {
    CProgKeepPropertiesOptions kept;
    for (Place place : open)
      kept.asked.push_back(place.str());
    kept.assumed = kept.asked;
    OwningOpRef<ModuleOp> lowered = module->clone();
    PassManager passes(&context);
    passes.enableVerifier(false);
    passes.addPass(createCProgKeepProperties(kept));
    buildDecidePipeline(passes, {.timeout = 0,
                                 .threads = 1,
                                 .each = true,
                                 .effort = std::max(effort, 1U) * 1.0,
                                 .growingRepeats = true});
    bool isComplete = succeeded(passes.run(*lowered));
    // The lowering leaves out an assertion that no path leads to.
    for (vass::SystemOp system : lowered->getOps<vass::SystemOp>()) {
      for (const SourceAnswer &answer : readVerdicts(system)) {
        if (answer.verdict == Verdict::Unreachable)
          continue;
        isComplete &= answer.assertion.has_value();
        if (answer.assertion)
          note(answer);
      }
    }
    if (!isComplete)
      for (Place place : open)
        resultAt(place).verdict = Verdict::Unknown;
  }

  void note(const SourceAnswer &answer) {
    Result &result = resultAt(*answer.assertion);
    result.verdict = Verdict::Unknown;
    if (answer.verdict != Verdict::Reachable)
      return;
    if (statements.empty())
      mirror = mirrorProgram(lifted.program, statements);
    Budget unlimited, budget(unlimited, effort * unitsPerMillisecond);
    Found<SourceRun> run = checkOnSource(mirror, answer, budget);
    if (!run.exists() || !run->failed ||
        mirror.transitions[*run->failed].place != answer.assertion ||
        findUnmodelled(mirror, statements, *run))
      return;
    result.verdict = Verdict::Reachable;
    std::vector<std::string> parts;
    for (auto [counter, value] :
         llvm::zip(lifted.program.getOps<CounterOp>(), run->witness.initial))
      if (llvm::any_of(counter->getUsers(), llvm::IsaPred<InitOp>))
        parts.push_back(counter.getName().str() + " = " + value.str());
    result.arguments =
        ("'" + function.getName() + "' is called").str() +
        (parts.empty() ? "" : " with " + llvm::join(parts, ", "));
  }

  FunctionOpInterface function;
  unsigned effort;
  MLIRContext context{MLIRContext::Threading::DISABLED};
  OwningOpRef<ModuleOp> module;
  Lifted lifted;
  std::vector<Result> results;
  System mirror;
  std::vector<Operation *> statements;
};

struct DischargePass : cprog::impl::CProgDischargeAssertsBase<DischargePass> {
  using Base::Base;

  void runOnOperation() override {
    Lifter lifter(getOperation(), LiftGoal::Rewrite);
    std::vector<FunctionOpInterface> entries = lifter.entries();
    std::vector<std::vector<Result>> byEntry(entries.size());
    parallelFor(&getContext(), 0, entries.size(), [&](size_t i) {
      byEntry[i] = Examination(lifter, entries[i], effort).run();
    });
    // An assertion stays if it does for any entry.
    llvm::MapVector<Operation *, const Result *> worst;
    for (ArrayRef<Result> results : byEntry) {
      for (const Result &result : results) {
        const Result *&known = worst[result.assertion.op];
        if (!known || (known->verdict != Verdict::Reachable &&
                       result.verdict != Verdict::Unreachable))
          known = &result;
      }
    }
    bool isChanged = false;
    for (auto [op, result] : worst)
      isChanged |= conclude(op, *result);
    if (!isChanged)
      markAllAnalysesPreserved();
  }

  /// Returns whether the assertion went.
  bool conclude(Operation *op, const Result &result) {
    if (result.verdict == Verdict::Unknown) {
      ++open;
      return false;
    }
    if (result.verdict == Verdict::Reachable) {
      ++failing;
      if (warnings)
        emitWarning(op->getLoc())
            << "this assertion can fail if " << result.arguments;
      return false;
    }
    ++erased;
    if (remarks)
      emitRemark(op->getLoc())
          << "erased this assertion, since no run fails it: "
          << result.assertion.claim;
    op->erase();
    return true;
  }
};

} // namespace
