#ifndef CPROG_LIB_ENCODINGS_SOLUTIONS_H
#define CPROG_LIB_ENCODINGS_SOLUTIONS_H

#include "Subject.h"

#include <set>

namespace cprog::encodings {

/// Lists solutions of the equations to try: small ones, and those near the
/// constants that the system tests.
class Solutions {
public:
  explicit Solutions(const Subject &subject);

  /// Those that about so many units find beyond the earlier ones, the smallest
  /// first.
  std::vector<Values> more(uint64_t units, Budget &budget);

private:
  void list(const Formula &formula, std::vector<unsigned> open, Values &values,
            Budget &budget);
  void addNear(const Integer &constant, Budget &budget);
  void add(const Values &solution);

  const Formula &equations;
  /// The start values come first, since the others often follow from them.
  std::vector<unsigned> order;
  /// The largest first.
  Values constants;
  /// How many values each unknown takes.
  int64_t width = 2;
  std::set<Values> seen;
  std::vector<Values> fresh;
};

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_SOLUTIONS_H
