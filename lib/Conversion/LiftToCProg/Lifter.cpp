#include "Emit.h"
#include "Translator.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

Lifter::Lifter(Operation *root, LiftGoal goal)
    : overview(std::make_unique<Overview>(root, goal)) {}

Lifter::~Lifter() = default;

static FunctionOpInterface withBody(const Overview::Symbol &symbol) {
  auto function = dyn_cast_if_present<FunctionOpInterface>(symbol.op);
  return function && !function.isExternal() ? function : nullptr;
}

std::vector<FunctionOpInterface> Lifter::functions() const {
  std::vector<FunctionOpInterface> all;
  for (const Overview::Symbol &symbol : overview->symbols)
    if (FunctionOpInterface function = withBody(symbol))
      all.push_back(function);
  return all;
}

std::vector<FunctionOpInterface> Lifter::entries() const {
  std::vector<FunctionOpInterface> all;
  bool rewrites = overview->goal == LiftGoal::Rewrite;
  for (auto [number, symbol] : llvm::enumerate(overview->symbols)) {
    FunctionOpInterface function = withBody(symbol);
    if (!function)
      continue;
    if (!rewrites && function.getName() == "main")
      return {function};
    // The helpers of a verifier fail on some arguments, by their nature.
    if (rewrites ? symbol.mayAssert &&
                       (symbol.isPublic || symbol.escapes ||
                        overview->references.incoming(number).empty())
                 : symbol.isPublic && symbol.role == Role::Plain &&
                       function.getName() != "__VERIFIER_assert")
      all.push_back(function);
  }
  return all;
}

Lifted Lifter::lift(ArrayRef<FunctionOpInterface> entries, bool isFirstCall,
                    ModuleOp into) const {
  FunctionOpInterface first = entries[0];
  auto [flow, assertions] =
      Translator(*overview, first).translate(entries, isFirstCall);
  llvm::DenseMap<Operation *, std::string> claims;
  if (overview->goal == LiftGoal::Rewrite)
    for (const Statement &assertion : assertions)
      claims.try_emplace(assertion.op, textOf(assertion.term, flow));
  simplify(flow);
  for (auto step : {hoistTests, foldFailures, slice, foldFailures}) {
    step(flow);
    simplify(flow);
  }
  allocate(flow);
  Lifted lifted = emit(flow, assertions, overview->goal, into,
                       entries.size() == 1 ? first.getName() : "main");
  for (Lifted::Assertion &assertion : lifted.assertions)
    assertion.claim = claims.lookup(assertion.op);
  return lifted;
}
