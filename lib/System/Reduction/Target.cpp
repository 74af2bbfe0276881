#include "Shrinking.h"

#include "cprog/System/StateEquation.h"

using namespace cprog;

namespace {

class TargetSimplifier {
public:
  TargetSimplifier(const Net &net, Budget &budget)
      : equation(net), budget(budget), examples{net.initial} {}

  Condition simplify(const Condition &condition) {
    bool holdsAtStart = condition.holds(examples[0]);
    if (!isPossible(condition, !holdsAtStart))
      return Condition::constant(holdsAtStart);
    if (condition.isAtom())
      return condition;
    std::vector<Condition> parts;
    for (const Condition &part : condition.parts())
      parts.push_back(simplify(part));
    return (condition.kind() == Condition::Kind::And
                ? Condition::all
                : Condition::any)(std::move(parts));
  }

private:
  /// Errs towards yes.
  bool isPossible(const Condition &condition, bool truth) {
    constexpr size_t mostExamples = 256;
    constexpr uint64_t unitsPerQuestion = 5 * unitsPerMillisecond;
    if (!budget.spend(condition.size() * examples.size()) ||
        llvm::any_of(examples, [&](const Values &marking) {
          return condition.holds(marking) == truth;
        }))
      return true;
    Budget share(budget, unitsPerQuestion);
    Literal wanted = equation.implying(truth ? condition : !condition);
    Found<StateEquation::Solution> solution = equation.refine(wanted, share);
    if (solution.exists() && examples.size() < mostExamples)
      examples.push_back(std::move(solution->marking));
    return !solution.isImpossible();
  }

  StateEquation equation;
  Budget &budget;
  /// Markings that it cannot rule out.
  std::vector<Values> examples;
};

} // namespace

bool cprog::simplifyTarget(Shrinking &shrinking, Budget &budget) {
  Net &net = shrinking.net;
  // The lemmas are no inductive invariant.
  if (shrinking.keepsInvariants() || net.target.isConvex())
    return false;
  Condition target = TargetSimplifier(net, budget).simplify(net.target);
  return std::exchange(net.target, target) != target;
}
