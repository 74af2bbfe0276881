#include "cprog/Math/Lattice.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

void Lattice::reduceFrom(Vector &vector, unsigned index, Budget &budget) const {
  for (size_t position = 0; position < vector.size();) {
    const Vector::Entry &entry = vector.begin()[position];
    auto row = entry.index < index ? rows.end() : rows.find(entry.index);
    index = std::max(index, entry.index + 1);
    Integer quotient =
        row == rows.end() ? 0 : entry.value / row->second.front().value;
    if (quotient.isZero()) {
      ++position;
      continue;
    }
    budget.spend((vector.size() + row->second.size()) * quotient.words());
    vector.addMultiple(-quotient, row->second);
  }
}

Vector Lattice::reduce(Vector vector, Budget &budget) const {
  reduceFrom(vector, 0, budget);
  return vector;
}

bool Lattice::insert(Vector vector, Budget &budget) {
  vector = reduce(std::move(vector), budget);
  if (vector.empty())
    return false;
  llvm::SmallVector<unsigned> changed;
  while (!vector.empty()) {
    unsigned pivot = vector.front().index;
    changed.push_back(pivot);
    Vector &row = rows[pivot];
    Integer ours = row[pivot], theirs = vector.front().value;
    Bezout common = bezout(ours, theirs);
    Vector combined = row * common.first + vector * common.second;
    vector = vector * (ours / common.gcd) - row * (theirs / common.gcd);
    row = std::move(combined);
    reduceFrom(row, pivot + 1, budget);
    reduceFrom(vector, pivot + 1, budget);
  }
  // Reduced rows keep the numbers as small as the determinant.
  budget.spend(rows.size());
  for (auto &[pivot, row] : llvm::reverse(rows))
    if (llvm::any_of(changed, [&](unsigned i) { return !row[i].isZero(); }))
      reduceFrom(row, pivot + 1, budget);
  return true;
}

bool cprog::restrictToZeros(Vector &point, std::vector<Vector> &basis,
                            const LinearExpr &expr, Budget &budget) {
  std::vector<std::pair<Integer, unsigned>> slopes;
  budget.spend(basis.size() * (1 + expr.terms.size() / 4));
  for (unsigned i = 0; i < basis.size(); ++i)
    if (Integer slope = expr.terms.dot(basis[i]); !slope.isZero())
      slopes.emplace_back(std::move(slope), i);
  Integer value = expr.terms.dot(point) + expr.constant;
  if (slopes.empty())
    return value.isZero();
  // Euclid's algorithm on all the slopes at once.
  while (slopes.size() > 1) {
    std::swap(slopes[0], *llvm::min_element(slopes, [&](auto &a, auto &b) {
                return std::pair(abs(a.first), basis[a.second].size()) <
                       std::pair(abs(b.first), basis[b.second].size());
              }));
    const auto &[least, pivot] = slopes[0];
    for (auto &[slope, i] : llvm::drop_begin(slopes)) {
      Integer quotient = roundDiv(slope, least);
      budget.spend((basis[i].size() + basis[pivot].size()) * slope.words());
      slope -= quotient * least;
      basis[i].addMultiple(-quotient, basis[pivot]);
    }
    llvm::erase_if(slopes, [](auto &entry) { return entry.first.isZero(); });
  }
  const auto &[slope, last] = slopes[0];
  if (!divides(slope, value))
    return false;
  point.addMultiple(-(value / slope), basis[last]);
  basis.erase(basis.begin() + last);
  return true;
}

bool AffineLattice::intersect(const LinearExpr &expr, Budget &budget) {
  auto rows = llvm::make_second_range(directions.basis());
  std::vector<Vector> basis(rows.begin(), rows.end());
  if (!restrictToZeros(point, basis, expr, budget))
    return false;
  if (basis.size() < directions.basis().size()) {
    directions = {};
    for (Vector &direction : llvm::reverse(basis))
      directions.insert(std::move(direction), budget);
    point = directions.reduce(std::move(point), budget);
  }
  return true;
}

std::vector<Congruence> AffineLattice::congruences(unsigned dimension) const {
  // What is left of each coordinate after the earlier basis vectors took their
  // share: the fraction `expr / modulus`.
  std::vector<Congruence> rest, result;
  for (unsigned i = 0; i < dimension; ++i)
    rest.push_back({LinearExpr::variable(i) - point[i], 1});
  auto cancel = [](Congruence &fraction) {
    Integer common = gcd(gcd(fraction.expr.terms.content(), fraction.modulus),
                         fraction.expr.constant);
    fraction.expr.terms /= common;
    fraction.expr.constant /= common;
    fraction.modulus /= common;
  };
  for (unsigned i = 0; i < dimension; ++i) {
    auto row = directions.basis().find(i);
    if (row == directions.basis().end()) {
      result.push_back({std::move(rest[i].expr), 0});
      continue;
    }
    Congruence share = std::move(rest[i]);
    share.modulus *= row->second.front().value;
    cancel(share);
    for (const auto &[index, value] : llvm::drop_begin(row->second)) {
      Congruence &later = rest[index];
      later.expr =
          later.expr * share.modulus - share.expr * (value * later.modulus);
      later.modulus *= share.modulus;
      cancel(later);
    }
    if (share.modulus == 1)
      continue;
    Vector::Entries terms;
    for (const auto &[index, value] : share.expr.terms)
      terms.push_back({index, value % share.modulus});
    result.push_back(
        {{Vector(std::move(terms)), share.expr.constant % share.modulus},
         share.modulus});
  }
  return result;
}
