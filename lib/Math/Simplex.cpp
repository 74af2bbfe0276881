#include "cprog/Math/Simplex.h"

#include "llvm/ADT/STLExtras.h"

#include <cmath>

using namespace cprog;

bool RationalPoint::satisfies(const Condition &condition) const {
  return condition.holdsGiven([&](const Condition &atom) {
    Integer value =
        atom.expr().terms.dot(numerators) + atom.expr().constant * denominator;
    return atom.kind() == Condition::Kind::NonZero
               ? abs(value) >= denominator
               : atom.acceptsSign(value.sign());
  });
}

void Simplex::Row::normalise() {
  Integer divisor = combination.content() * scale.sign();
  if (divisor == 1)
    return;
  combination /= divisor;
  scale /= divisor;
}

Vector Simplex::columnOf(unsigned variable) const {
  Vector::Entries entries;
  for (unsigned i = 0; i < matrix.size(); ++i)
    if (const Integer &value = matrix[i][variable]; !value.isZero())
      entries.push_back({i, value});
  return Vector(std::move(entries));
}

void Simplex::contribute(const Vector &column, const Integer &amount) {
  for (const auto &[equation, value] : column)
    residual[equation].addProduct(value, amount);
}

void Simplex::restrict(unsigned variable, const Interval &range) {
  Column &column = columns[variable];
  column.bounds.intersect(range);
  contradictory = contradictory || column.bounds.isEmpty();
  if (column.row || column.bounds.contains(column.value))
    return;
  Integer moved = column.bounds.clamp(column.value);
  contribute(columnOf(variable), moved - column.value);
  column.value = std::move(moved);
}

void Simplex::assume(const Condition &atom) {
  const LinearExpr &expr = atom.expr();
  if (expr.terms.size() == 1)
    return restrict(expr.terms.front().index, Interval::allowedBy(atom));
  unsigned slack = columns.size(), equation = matrix.size();
  Row row{Vector::unit(equation, -1), 1, slack};
  Integer known;
  for (const auto &[variable, value] : expr.terms) {
    const Column &column = columns[variable];
    if (!column.row) {
      known.addProduct(value, column.value);
      continue;
    }
    const Row &other = rows[*column.row];
    row.combination *= other.scale;
    row.combination.addMultiple(value * row.scale, other.combination);
    row.scale *= other.scale;
    row.normalise();
  }
  Interval bounds = Interval::point(-expr.constant);
  if (atom.kind() == Condition::Kind::NonNegative)
    bounds.high.reset();
  columns.push_back({std::move(bounds), 0, equation});
  matrix.push_back(expr.terms - Vector::unit(slack));
  residual.push_back(std::move(known));
  rows.push_back(std::move(row));
}

void Simplex::preferSmallValues() {
  Vector::Entries costs;
  for (auto [i, column] : llvm::enumerate(columns))
    if (!column.row && !column.bounds.isPoint())
      costs.push_back(
          {static_cast<unsigned>(i), (column.bounds.low == column.value) -
                                         (column.bounds.high == column.value)});
  reducedCosts = Vector(std::move(costs));
}

std::optional<std::pair<unsigned, int>>
Simplex::pickLeaving(bool lowestIndex, Budget &budget) const {
  std::optional<std::pair<unsigned, int>> best;
  double bestScore = 0;
  for (auto [i, row] : llvm::enumerate(rows)) {
    const Interval &bounds = columns[row.basic].bounds;
    budget.spend(1 + row.combination.size() * row.scale.words() / 2);
    Integer value = scaledValue(row), gap;
    if (bounds.low && value < *bounds.low * row.scale)
      gap = *bounds.low * row.scale - value;
    else if (bounds.high && value > *bounds.high * row.scale)
      gap = *bounds.high * row.scale - value;
    else
      continue;
    double score = -static_cast<double>(row.basic);
    if (!lowestIndex) {
      // Steepest edge: the gap relative to the length of the row.
      double squaredLength = 0;
      for (const Vector::Entry &entry : row.combination)
        squaredLength += entry.value.toDouble() * entry.value.toDouble();
      score = std::abs(gap.toDouble()) / std::sqrt(squaredLength);
    }
    if (!best || score > bestScore) {
      best = {i, gap.sign()};
      bestScore = score;
    }
  }
  return best;
}

Vector Simplex::expand(const Row &row, Budget &budget) const {
  Values dense(columns.size());
  budget.spend(columns.size() / 4);
  for (const auto &[equation, factor] : row.combination) {
    budget.spend(matrix[equation].size() * factor.words() / 2);
    for (const auto &[variable, value] : matrix[equation])
      dense[variable].addProduct(factor, value);
  }
  return Vector::fromDense(dense);
}

std::optional<unsigned> Simplex::pickEntering(const Vector &expanded,
                                              int way) const {
  std::optional<unsigned> best;
  Integer bestCost, bestSlope;
  for (const auto &[variable, slope] : expanded) {
    const Column &column = columns[variable];
    const auto &stop =
        slope.sign() == way ? column.bounds.low : column.bounds.high;
    if (column.row || stop == column.value)
      continue;
    Integer cost = abs(reducedCosts[variable]);
    if (!best || cost * bestSlope < bestCost * abs(slope)) {
      best = variable;
      bestCost = std::move(cost);
      bestSlope = abs(slope);
    }
  }
  return best;
}

void Simplex::pivot(unsigned row, int way, unsigned entering,
                    const Vector &expanded, Budget &budget) {
  Row &chosen = rows[row];
  const Integer &slope = expanded[entering];
  if (Integer cost = reducedCosts[entering]; !cost.isZero()) {
    budget.spend(reducedCosts.size() * cost.words());
    reducedCosts *= abs(slope);
    reducedCosts.addMultiple(cost * -slope.sign(), expanded);
    if (!reducedCosts.empty())
      reducedCosts /= reducedCosts.content();
  }
  Vector column = columnOf(entering);
  for (Row &other : rows) {
    Integer share = other.combination.dot(column);
    if (&other == &chosen || share.isZero())
      continue;
    budget.spend(2 * (other.combination.size() + chosen.combination.size()) *
                 slope.words());
    Integer common = gcd(share, slope) * slope.sign();
    other.combination *= slope / common;
    other.combination.addMultiple(-(share / common), chosen.combination);
    other.scale *= slope / common;
    other.normalise();
  }
  Column &leaving = columns[chosen.basic];
  leaving.row.reset();
  leaving.value = way > 0 ? *leaving.bounds.low : *leaving.bounds.high;
  contribute(columnOf(chosen.basic), leaving.value);
  contribute(column, -columns[entering].value);
  columns[entering].row = row;
  chosen.basic = entering;
  chosen.scale = slope;
  chosen.normalise();
}

Outcome Simplex::solve(Budget &budget) {
  if (contradictory)
    return Outcome::No;
  size_t patience = 100 + 10 * rows.size();
  for (size_t pivots = 0; budget.spend(); ++pivots) {
    // Without costs, Bland's rule cannot cycle.
    if (pivots == patience)
      reducedCosts = {};
    auto leaving = pickLeaving(pivots >= patience, budget);
    if (!leaving)
      return Outcome::Yes;
    auto [row, way] = *leaving;
    Vector expanded = expand(rows[row], budget);
    std::optional<unsigned> entering = pickEntering(expanded, way);
    if (!entering)
      return Outcome::No;
    pivot(row, way, *entering, expanded, budget);
  }
  return Outcome::Unknown;
}

RationalPoint Simplex::point() const {
  RationalPoint result;
  Values scaled;
  for (const Row &row : rows) {
    scaled.push_back(scaledValue(row));
    if (row.scale != 1)
      result.denominator =
          lcm(result.denominator, row.scale / gcd(row.scale, scaled.back()));
  }
  for (const Column &column : columns)
    result.numerators.push_back(column.row
                                    ? scaled[*column.row] * result.denominator /
                                          rows[*column.row].scale
                                    : column.value * result.denominator);
  return result;
}

size_t Simplex::size() const {
  size_t total = columns.size();
  for (size_t i = 0; i < rows.size(); ++i)
    total += 4 + (rows[i].combination.size() + matrix[i].size()) / 2;
  return total;
}
