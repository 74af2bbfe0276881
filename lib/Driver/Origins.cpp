#include "Origins.h"

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Dialect/Common/Syntax.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace cprog;

static std::string branchOf(ChooseOp op, unsigned branch) {
  auto index = op->getAttrOfType<StringAttr>("index");
  auto first = op->getAttrOfType<IntegerAttr>("first");
  if (index && first)
    return index.str() + " = " + (toInteger(first.getValue()) + branch).str();
  return (Twine(branch + 1) + llvm::getOrdinalSuffix(branch + 1) + " of " +
          Twine(op.getBranches().size()))
      .str();
}

static std::string branchOf(Operation *op, unsigned branch) {
  if (auto words = op->getAttrOfType<ArrayAttr>(marks::branches)) {
    auto own =
        branch < words.size() ? dyn_cast<StringAttr>(words[branch]) : nullptr;
    return own ? own.str() : "";
  }
  return TypeSwitch<Operation *, std::string>(op)
      .Case([&](IfOp) { return branch == 0 ? "then" : "else"; })
      .Case<LoopOp, WhileOp>(
          [&](Operation *) { return branch == 0 ? "leave" : "enter"; })
      .Case([&](ChooseOp choose) { return branchOf(choose, branch); })
      .Case([&](GotoOp jump) {
        // A macro's label has the number of the use after a dot.
        StringRef label = cast<StringAttr>(jump.getLabels()[branch]);
        return (isa<CallSiteLoc>(op->getLoc()) ? label.rsplit('.').first
                                               : label)
            .str();
      })
      .Default(std::string());
}

static Origin originOf(Operation *op, const Transition &transition) {
  Origin origin{.isHidden = op->hasAttr(marks::wrap)};
  for (auto use = dyn_cast<CallSiteLoc>(op->getLoc()); use;
       use = dyn_cast<CallSiteLoc>(use.getCaller()))
    origin.calls.insert(origin.calls.begin(), placeOf(use.getCaller()));
  if (!transition.choices.empty() && !isa<HavocOp>(op))
    origin.branch =
        shorten(branchOf(op, transition.choices[0].index), SIZE_MAX);
  if (!transition.asserts)
    return origin;
  llvm::SmallDenseSet<Value> operands(llvm::from_range, op->getOperands());
  for (auto [i, counter] :
       llvm::enumerate(op->getParentOfType<ProgramOp>().getOps<CounterOp>()))
    if (operands.contains(counter))
      origin.reads.push_back(i);
  return origin;
}

static void addOrigins(const Run &run, ArrayRef<Operation *> statements,
                       Report &report, bool isFailure) {
  for (const RunStep &step : run) {
    if (step.isRepeat()) {
      addOrigins(step.body, statements, report, isFailure);
      continue;
    }
    const Transition &transition = report.program.transitions[step.index];
    if (transition.asserts == isFailure && !report.origins.contains(step.index))
      report.origins[step.index] = originOf(statements[step.index], transition);
  }
}

void cprog::addOrigins(const SourceRun &run, ArrayRef<Operation *> statements,
                       Report &report) {
  ::addOrigins(run.witness.run, statements, report, /*isFailure=*/false);
  if (run.failed)
    ::addOrigins({{*run.failed}}, statements, report, /*isFailure=*/true);
}
