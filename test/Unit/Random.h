#ifndef CPROG_TEST_UNIT_RANDOM_H
#define CPROG_TEST_UNIT_RANDOM_H

#include "cprog/Math/Update.h"

#include <gtest/gtest.h>
#include <random>

namespace cprog {

inline void PrintTo(const Integer &value, std::ostream *os) {
  *os << value.str();
}

inline LinearExpr var(unsigned index) { return LinearExpr::variable(index); }

/// Seeded generators of small objects.
class Random {
public:
  explicit Random(unsigned seed) : engine(seed) {}

  int64_t between(int64_t low, int64_t high) {
    return low + static_cast<int64_t>(engine() % (high - low + 1));
  }
  Values values(unsigned dimension, int64_t bound) {
    Values result;
    for (unsigned i = 0; i < dimension; ++i)
      result.emplace_back(between(-bound, bound));
    return result;
  }
  LinearExpr expr(unsigned dimension, int64_t bound) {
    Vector terms = Vector::fromDense(values(dimension, bound));
    return {terms, between(-2 * bound, 2 * bound)};
  }
  Update update(unsigned dimension, int64_t bound) {
    Update result;
    for (unsigned i = 0; i < dimension; ++i)
      if (between(0, 2) != 0)
        result.set(i, expr(dimension, bound));
    return result;
  }
  Condition condition(unsigned dimension, int64_t bound, int depth) {
    if (depth == 0) {
      auto relation = static_cast<Relation>(between(0, 5));
      return Condition::compare(expr(dimension, bound), relation, 0);
    }
    Condition left = condition(dimension, bound, depth - 1);
    Condition right = condition(dimension, bound, depth - 1);
    return between(0, 3) == 0 ? left || right : left && right;
  }

private:
  std::mt19937_64 engine;
};

/// All points whose coordinates are at most `bound` away from 0.
inline std::vector<Values> grid(unsigned dimension, int64_t bound) {
  std::vector<Values> points(1);
  for (unsigned i = 0; i < dimension; ++i)
    for (const Values &point : std::exchange(points, {}))
      for (int64_t value = -bound; value <= bound; ++value)
        points.emplace_back(point).emplace_back(value);
  return points;
}

} // namespace cprog

#endif // CPROG_TEST_UNIT_RANDOM_H
