// From a rational solution to an integer one: a lattice test, then rounding in
// a reduced basis, then branch and bound.

#include "cprog/Math/IntegerProgram.h"
#include "cprog/Math/Lattice.h"
#include "cprog/Math/ReducedBasis.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static constexpr uint64_t smallBits = 6;

static std::vector<Vector> columnsOf(const Simplex &program) {
  std::vector<Vector::Entries> entries(program.numVariables());
  for (auto [i, equation] : llvm::enumerate(program.equations()))
    for (const auto &[variable, value] : equation)
      entries[variable].push_back({static_cast<unsigned>(i), value});
  return std::vector<Vector>(std::make_move_iterator(entries.begin()),
                             std::make_move_iterator(entries.end()));
}

/// Whether the equations have an integer solution, whatever the bounds.
static Outcome meetsLattice(const Simplex &program, Budget &budget) {
  Lattice span;
  Vector fixed;
  for (auto [i, column] : llvm::enumerate(columnsOf(program))) {
    if (budget.exhausted())
      return Outcome::Unknown;
    if (program.bounds(i).isPoint())
      fixed.addMultiple(*program.bounds(i).low, column);
    else
      span.insert(column, budget);
  }
  return span.reduce(fixed, budget).empty() ? Outcome::Yes : Outcome::No;
}

namespace {

/// The integer solutions of the equations in which only `variables` differ
/// from `base`, with those variables numbered from 0.
struct Kernel {
  Values base;
  std::vector<unsigned> variables;
  Vector point;
  std::vector<Vector> basis;

  Outcome solve(const Simplex &program, Budget &budget) {
    std::vector<int> position(base.size(), -1);
    for (auto [i, variable] : llvm::enumerate(variables)) {
      position[variable] = static_cast<int>(i);
      basis.push_back(Vector::unit(i));
    }
    std::vector<LinearExpr> equations;
    for (const Vector &equation : program.equations()) {
      Vector::Entries terms;
      for (const auto &[variable, value] : equation)
        if (position[variable] >= 0)
          terms.push_back({static_cast<unsigned>(position[variable]), value});
      equations.emplace_back(Vector(std::move(terms)), equation.dot(base));
    }
    llvm::sort(equations, [](const LinearExpr &a, const LinearExpr &b) {
      return a.terms.norm() < b.terms.norm();
    });
    for (const LinearExpr &equation : equations) {
      if (!restrictToZeros(point, basis, equation, budget))
        return Outcome::No;
      if (budget.exhausted())
        return Outcome::Unknown;
      // Left alone, the numbers double in length with each equation.
      constexpr uint64_t tolerableBits = 20;
      if (llvm::any_of(basis, [](const Vector &vector) {
            return vector.norm().bits() > tolerableBits;
          }))
        reduce(std::vector(variables.size(), 1.0), budget);
    }
    return Outcome::Yes;
  }

  void reduce(std::vector<double> weights, Budget &budget) {
    ReducedBasis reduced(basis, std::move(weights), budget);
    basis = reduced.vectors();
    point = reduced.shorten(point, budget);
  }

  Values values() const {
    Values result = base;
    for (const auto &[i, value] : point)
      result[variables[i]] += value;
    return result;
  }
};

} // namespace

static Values floors(const RationalPoint &point) {
  Values result;
  for (unsigned i = 0; i < point.numerators.size(); ++i)
    result.push_back(point.floor(i));
  return result;
}

static Interval shrunk(Interval range, const Integer &margin) {
  if (range.low)
    *range.low += margin;
  if (range.high)
    *range.high -= margin;
  return range;
}

/// Moves the solution away from the bounds of enough variables that a nearby
/// integer solution is likely. Returns the distance kept for each, or 0.
static Values moveInwards(Simplex &program, Budget &budget) {
  constexpr unsigned spareVariables = 12;
  Values start = floors(program.point()), room(start.size());
  uint64_t bits = Vector::fromDense(start).norm().bits();
  Values margins = {1, pow(Integer(2), bits / 4), pow(Integer(2), bits / 2)};
  margins.erase(llvm::unique(margins), margins.end());
  std::vector<Vector> columns = columnsOf(program);
  Lattice span;
  for (unsigned i = 0; i < room.size(); ++i) {
    Interval inner = shrunk(program.bounds(i), margins.back());
    if (!inner.contains(start[i]) || !inner.contains(start[i] + 1))
      continue;
    program.restrict(i, inner);
    room[i] = margins.back();
    span.insert(columns[i], budget);
  }
  unsigned spare = 0;
  for (unsigned i = 0; i < room.size() && !budget.exhausted(); ++i) {
    Interval range = program.bounds(i);
    if (!room[i].isZero() || range.isPoint() ||
        (spare >= spareVariables && span.reduce(columns[i], budget).empty()))
      continue;
    for (const Integer &margin : margins) {
      budget.spend(program.size());
      Simplex pushed = program;
      pushed.restrict(i, shrunk(range, margin));
      if (pushed.solve(budget) != Outcome::Yes)
        break;
      program = std::move(pushed);
      room[i] = margin;
    }
    if (!room[i].isZero() && !span.insert(columns[i], budget))
      ++spare;
  }
  return room;
}

static std::optional<Values> roundInLattice(const Simplex &program,
                                            Budget &budget) {
  Simplex inner = program;
  Values room = moveInwards(inner, budget);
  RationalPoint centre = inner.point();
  Kernel kernel{floors(centre)};
  std::vector<double> weights;
  constexpr double ampleRoom = 1e6;
  for (unsigned i = 0; i < room.size(); ++i) {
    if (room[i].isZero() && centre.isInteger(i))
      continue;
    kernel.variables.push_back(i);
    weights.push_back(1 / std::clamp(room[i].toDouble(), 0.5, ampleRoom));
  }
  if (kernel.solve(program, budget) != Outcome::Yes)
    return std::nullopt;
  kernel.reduce(std::move(weights), budget);
  Values values = kernel.values();
  for (unsigned i = 0; i < values.size(); ++i)
    if (!program.bounds(i).contains(values[i]))
      return std::nullopt;
  return values;
}

namespace {

class BranchAndBound {
public:
  /// With `coordinates`, branches on those first variables, the last first.
  /// Otherwise it settles the smallest values and tries to round the rest.
  BranchAndBound(Budget &budget, unsigned coordinates = 0)
      : budget(budget), coordinates(coordinates) {}

  Solution search(Simplex program, unsigned depthLeft) {
    if (Outcome outcome = program.solve(budget); outcome != Outcome::Yes)
      return {outcome};
    RationalPoint point = program.point();
    if (point.denominator == 1)
      return {Outcome::Yes, std::move(point.numerators)};
    if (depthLeft == 0 || !budget.spend(2 * program.size()))
      return {};
    if (coordinates == 0 && ++nodes == nextRounding) {
      nextRounding += 4 + nodes / 2;
      if (std::optional<Values> values = roundInLattice(program, budget))
        return {Outcome::Yes, std::move(*values)};
    }
    unsigned variable = pick(point);
    Integer below = point.floor(variable);
    std::array<Interval, 2> sides = {
        {{std::nullopt, below}, {below + 1, std::nullopt}}};
    if (roundDiv(point.numerators[variable], point.denominator) != below)
      std::swap(sides[0], sides[1]);
    Outcome outcome = Outcome::No;
    for (const Interval &side : sides) {
      Simplex narrowed = program;
      narrowed.restrict(variable, side);
      Solution solution = search(std::move(narrowed), depthLeft - 1);
      if (solution.exists())
        return solution;
      if (!solution.isImpossible())
        outcome = Outcome::Unknown;
    }
    return {outcome};
  }

private:
  unsigned pick(const RationalPoint &point) const {
    for (unsigned i = coordinates; i-- > 0;)
      if (!point.isInteger(i))
        return i;
    // Among small values the order of the variables decides. In a flow, that
    // follows a path.
    auto size = [&](unsigned i) { return point.floor(i).bits() / smallBits; };
    std::optional<unsigned> best;
    for (unsigned i = 0; i < point.numerators.size(); ++i)
      if (!point.isInteger(i) && (!best || size(i) < size(*best)))
        best = i;
    return *best;
  }

  Budget &budget;
  unsigned coordinates;
  uint64_t nodes = 0, nextRounding = 4;
};

} // namespace

/// Deepens step by step, since a branch may run off along an unbounded edge.
static Solution branch(const Simplex &program, unsigned coordinates,
                       Budget &budget) {
  BranchAndBound tree(budget, coordinates);
  for (unsigned depth : {8, 24, 64, 256}) {
    Solution solution = tree.search(program, depth);
    if (solution.outcome != Outcome::Unknown || budget.exhausted())
      return solution;
  }
  return {};
}

/// Branches on the coordinates in a reduced basis of the equations' solutions
/// (Aardal, Hurkens and Lenstra), where the region is thin.
static Solution branchInKernel(const Simplex &program, Kernel kernel,
                               Budget &budget) {
  if (Outcome outcome = kernel.solve(program, budget); outcome != Outcome::Yes)
    return {outcome};
  kernel.reduce(std::vector(kernel.variables.size(), 1.0), budget);
  unsigned coordinates = kernel.basis.size();
  Simplex reformulated(coordinates);
  for (auto [i, variable] : llvm::enumerate(kernel.variables)) {
    LinearExpr value = kernel.base[variable] + kernel.point[i];
    for (unsigned k = 0; k < coordinates; ++k)
      value.terms.set(k, kernel.basis[k][i]);
    Condition inBounds = program.bounds(variable).holding(value);
    if (inBounds.isFalse())
      return {Outcome::No};
    for (const Condition &atom : inBounds.conjuncts())
      reformulated.assume(atom);
  }
  Solution solution = branch(reformulated, coordinates, budget);
  if (!solution.exists())
    return solution;
  for (unsigned k = 0; k < coordinates; ++k)
    kernel.point.addMultiple(solution.values[k], kernel.basis[k]);
  return {Outcome::Yes, kernel.values()};
}

Solution cprog::findIntegerPoint(const Simplex &relaxation, Budget &budget) {
  RationalPoint point = relaxation.point();
  if (point.denominator == 1)
    return {Outcome::Yes, std::move(point.numerators)};
  if (Outcome outcome = meetsLattice(relaxation, budget);
      outcome != Outcome::Yes)
    return {outcome};
  // Small solutions are near, and make for short runs.
  Kernel kernel{floors(point)};
  if (Vector::fromDense(kernel.base).norm().bits() <= smallBits)
    if (Solution solution = BranchAndBound(budget).search(relaxation, 3);
        solution.outcome != Outcome::Unknown)
      return solution;
  if (std::optional<Values> values = roundInLattice(relaxation, budget))
    return {Outcome::Yes, std::move(*values)};
  for (unsigned i = 0; i < relaxation.numVariables(); ++i)
    if (!relaxation.bounds(i).isPoint())
      kernel.variables.push_back(i);
  constexpr size_t lowDimension = 16;
  if (kernel.variables.size() <= relaxation.equations().size() + lowDimension)
    return branchInKernel(relaxation, std::move(kernel), budget);
  return branch(relaxation, 0, budget);
}
