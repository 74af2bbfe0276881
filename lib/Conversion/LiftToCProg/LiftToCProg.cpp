#include "cprog/Conversion/Lift.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/Common/Locations.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

namespace cprog {
#define GEN_PASS_DEF_LIFTTOCPROG
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

namespace {

struct LiftPass : cprog::impl::LiftToCProgBase<LiftPass> {
  using Base::Base;
  using Functions = std::vector<FunctionOpInterface>;

  FailureOr<Functions> findEntries(const Lifter &lifter) {
    Functions all = lifter.functions(), entries;
    if (entry.empty())
      entries = lifter.entries();
    else
      llvm::copy_if(all, std::back_inserter(entries),
                    [&](auto function) { return function.getName() == entry; });
    if (!entries.empty())
      return entries;
    InFlightDiagnostic error = emitError(getOperation().getLoc());
    if (entry.empty())
      error << "there is no 'main' and no public function with a body";
    else
      error << "there is no function '" << entry << "' with a body";
    constexpr size_t mostNamed = 20;
    auto names =
        llvm::map_range(ArrayRef(all).take_front(mostNamed),
                        [](auto function) { return function.getName(); });
    if (!all.empty())
      error.attachNote() << "an entry may be " << llvm::join(names, ", ");
    return failure();
  }

  /// Says each thing once, however often its function is called.
  void report(const Lifted &lifted) {
    for (const auto &[at, name] : lifted.uninitialised)
      if (reported.emplace(placeOf(at), name).second)
        emitWarning(at) << "'" << name
                        << "' may be read before it is written, and is taken "
                           "to hold one arbitrary value";
    for (const auto &[at, what] : lifted.unmodelled)
      if (reported.emplace(placeOf(at), what).second)
        emitRemark(at) << what << " is not modelled";
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    Lifter lifter(module, LiftGoal::Verify);
    if (lifter.functions().empty() && entry.empty() && !join)
      return markAllAnalysesPreserved();
    FailureOr<Functions> entries = findEntries(lifter);
    if (failed(entries))
      return signalPassFailure();
    OwningOpRef<ModuleOp> programs = ModuleOp::create(module.getLoc());
    bool isFirstCall = !entry.empty() || entries->front().getName() == "main";
    reported.clear();
    if (join)
      report(lifter.lift(*entries, isFirstCall, *programs));
    else
      for (FunctionOpInterface function : *entries)
        report(lifter.lift(function, isFirstCall, *programs));
    for (Operation &op :
         llvm::make_early_inc_range(llvm::reverse(*module.getBody())))
      if (op.use_empty() &&
          !llvm::is_contained({"cprog", "vass"},
                              op.getName().getDialectNamespace()))
        op.erase();
    SymbolTable table(module);
    for (Operation &program :
         llvm::make_early_inc_range(*programs->getBody())) {
      program.remove();
      table.insert(&program);
    }
    for (NamedAttribute attribute :
         llvm::to_vector(module->getDiscardableAttrs()))
      if (attribute.getNameDialect())
        module->removeDiscardableAttr(attribute.getName());
  }

  std::set<std::pair<Place, std::string>> reported;
};

} // namespace
