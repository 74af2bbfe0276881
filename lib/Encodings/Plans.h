#ifndef CPROG_LIB_ENCODINGS_PLANS_H
#define CPROG_LIB_ENCODINGS_PLANS_H

#include "Ways.h"

namespace cprog::encodings {

/// A strategy in closed form: by cases on the unknowns, a way and the rounds of
/// its loops.
class Plans {
public:
  /// Without ways, every solution is in a gap.
  explicit Plans(const Subject &subject);
  Plans(const Subject &subject, const Ways &ways, Budget &budget);

  bool empty() const { return plans.empty(); }

  /// Whether one of the ways gives these values of the unknowns. It is `No`
  /// only if they have every run.
  Outcome hasRun(llvm::ArrayRef<Integer> solution, Budget &budget) const;
  /// The run of the first plan that is for this solution.
  std::optional<Witness> runFor(Values solution, Budget &budget) const;

  /// The rounds of each loop, if they are few.
  std::vector<LoopInvariant> describe(Budget &budget) const;
  /// `others` are the solutions in the gaps, each of which has a run.
  std::optional<Certificate> certificate(llvm::ArrayRef<Values> others,
                                         Budget &budget) const;

  /// Their union has the solutions that no plan is for. The variables after the
  /// unknowns are quotients.
  std::vector<Formula> gaps;

private:
  struct Plan {
    const Way *way;
    /// It has no parameters.
    Offer offer;
  };

  bool closeGaps(const Formula &covered, Budget &budget);

  const Subject *subject;
  const Ways *ways = nullptr;
  Quotients quotients;
  std::vector<Plan> plans;
};

/// Says that the first variables do not have these values.
Formula differsFrom(llvm::ArrayRef<Integer> values);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_PLANS_H
