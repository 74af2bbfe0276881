#ifndef CPROG_PORTFOLIO_CLASSIFY_H
#define CPROG_PORTFOLIO_CLASSIFY_H

#include "cprog/Math/Monoid.h"
#include "cprog/System/System.h"

namespace cprog {

struct Classification {
  MatrixClass matrixClass = MatrixClass::Affine;
  unsigned dimension = 0;
  /// `Unknown` only if the time ran out, or FLINT is missing.
  Outcome isFinite = Outcome::Unknown;
  /// The number of matrices, and their largest entry, if counting is quick.
  std::optional<Integer> size, norm;
  /// For an infinite monoid, steps whose product has powers that never repeat.
  std::vector<Place> unbounded;
  /// What the class means for the question, in a sentence.
  std::string meaning;
  /// The route that `auto` favours, or `auto` if there is none.
  std::string route;
};

Classification classify(const System &system, Budget &budget);

} // namespace cprog

#endif // CPROG_PORTFOLIO_CLASSIFY_H
