#include "cprog/Math/ReducedBasis.h"

#include "llvm/ADT/STLExtras.h"

#include <cmath>
#include <numeric>

using namespace cprog;

static double dot(llvm::ArrayRef<double> a, llvm::ArrayRef<double> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

static void subtract(std::vector<double> &from, double factor,
                     llvm::ArrayRef<double> other) {
  for (size_t i = 0; i < from.size(); ++i)
    from[i] -= factor * other[i];
}

static Integer toInteger(double whole) {
  int excess = std::max(std::ilogb(whole) - 60, 0);
  Integer leading = static_cast<int64_t>(std::ldexp(whole, -excess));
  return excess == 0 ? leading : leading * pow(Integer(2), excess);
}

ReducedBasis::Real ReducedBasis::toReal(const Values &vector) const {
  Real result(vector.size());
  for (size_t i = 0; i < vector.size(); ++i)
    result[i] = vector[i].toDouble() * weights[i];
  return result;
}

void ReducedBasis::shorten(Values &vector, unsigned usable,
                           Budget &budget) const {
  // A pass gains the precision of a double, so a long vector needs several.
  constexpr int mostPasses = 40;
  constexpr double exactBelow = 1 << 20, half = 0.51;
  bool again = true;
  for (int pass = 0; again && pass < mostPasses; ++pass) {
    again = false;
    Real real = toReal(vector);
    budget.spend(1 + usable * vector.size() / 8);
    for (unsigned j = usable; j-- > 0;) {
      double share = dot(real, orthogonal[j]) / squaredLengths[j];
      if (!std::isfinite(share) || std::abs(share) < half)
        continue;
      share = std::round(share);
      again = again || std::abs(share) > exactBelow;
      subtract(real, share, approximate[j]);
      Integer factor = toInteger(-share);
      for (size_t i = 0; i < vector.size(); ++i)
        vector[i].addProduct(factor, rows[j][i]);
    }
  }
}

void ReducedBasis::orthogonalise(unsigned k) {
  orthogonal[k] = approximate[k] = toReal(rows[k]);
  for (unsigned j = 0; j < k; ++j)
    subtract(orthogonal[k],
             dot(orthogonal[k], orthogonal[j]) / squaredLengths[j],
             orthogonal[j]);
  squaredLengths[k] = dot(orthogonal[k], orthogonal[k]);
}

ReducedBasis::ReducedBasis(llvm::ArrayRef<Vector> basis,
                           std::vector<double> coordinateWeights,
                           Budget &budget)
    : weights(std::move(coordinateWeights)), squaredLengths(basis.size()),
      approximate(basis.size(), Real(weights.size())), orthogonal(approximate) {
  for (const Vector &vector : basis)
    rows.push_back(vector.toDense(weights.size()));
  constexpr double lovasz = 0.8;
  // Rounding errors could keep the swaps going for ever.
  size_t swapsLeft = 1000 + 100 * rows.size() * rows.size();
  for (unsigned k = 0; k < rows.size() && !budget.exhausted();) {
    shorten(rows[k], k, budget);
    orthogonalise(k);
    if (k > 0 && swapsLeft > 0) {
      double before = squaredLengths[k - 1];
      double share = dot(approximate[k], orthogonal[k - 1]) / before;
      if (squaredLengths[k] < (lovasz - share * share) * before) {
        std::swap(rows[k], rows[k - 1]);
        --swapsLeft;
        --k;
        continue;
      }
    }
    ++k;
  }
}

std::vector<Vector> ReducedBasis::vectors() const {
  std::vector<Vector> result;
  result.reserve(rows.size());
  for (const Values &row : rows)
    result.push_back(Vector::fromDense(row));
  return result;
}

Vector ReducedBasis::shorten(const Vector &vector, Budget &budget) const {
  // A double holds no more, so the leading bits are shortened first.
  constexpr uint64_t leadingBits = 400;
  Values rest = vector.toDense(weights.size());
  for (uint64_t bits = vector.norm().bits();
       bits > leadingBits && !budget.exhausted(); bits -= leadingBits / 2) {
    Integer scale = pow(Integer(2), bits - leadingBits);
    Values leading, trailing;
    for (const Integer &value : rest) {
      leading.push_back(value / scale);
      trailing.push_back(value % scale);
    }
    shorten(leading, rows.size(), budget);
    for (size_t i = 0; i < rest.size(); ++i)
      rest[i] = leading[i] * scale + trailing[i];
  }
  shorten(rest, rows.size(), budget);
  return Vector::fromDense(rest);
}
