#include "Candidates.h"

#include "cprog/Math/Numbering.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

namespace {

class Pool {
public:
  explicit Pool(unsigned dimension) : dimension(dimension) {}

  void add(Formula formula) {
    constexpr size_t longest = 40;
    llvm::SmallVector<unsigned> read = formula.variables();
    if (!read.empty() && read.back() < dimension && formula.size() <= longest &&
        seen.insert(formula).second)
      all.push_back(std::move(formula));
  }
  /// That the value is above 0, at least 0, at most 0, and below 0.
  void addSigns(const Polynomial &value) {
    for (int sign : {1, -1})
      for (int margin : {0, 1})
        add(Formula::nonNegative(value * sign - margin));
  }

  std::vector<Formula> all;

private:
  unsigned dimension;
  Numbering<Formula> seen;
};

} // namespace

/// A value before the move in terms of the counters after it, if the update can
/// be undone as far as that takes.
static std::optional<Polynomial> seenAfter(const Move &move, Polynomial value,
                                           Budget &budget) {
  // The new value of a counter has its number past all others.
  unsigned shift = move.variables();
  auto isStale = [&](unsigned variable) {
    return variable < shift &&
           (move.isParameter(variable) || move.update.find(variable));
  };
  std::vector<Polynomial> equations;
  for (const auto &[counter, next] : move.update.rows())
    equations.push_back(next - Polynomial::variable(shift + counter));
  for (size_t most : {1, 2}) {
    for (const Polynomial &equation : equations) {
      llvm::SmallVector<unsigned> stale = equation.variables();
      llvm::erase_if(stale, std::not_fn(isStale));
      if (stale.empty() || stale.size() > most ||
          equation.slopeIn(stale.back()).isZero())
        continue;
      Polynomial old = equation.solvedFor(stale.back());
      value = value.substitute(stale.back(), old, budget);
      for (Polynomial &other : equations)
        other = other.substitute(stale.back(), old, budget);
    }
  }
  if (budget.exhausted() || llvm::any_of(value.variables(), isStale))
    return std::nullopt;
  return value.rename([&](unsigned variable) { return variable % shift; });
}

/// Calls `visit` on each test, before its move and after it.
static void forEachTest(const Move &move, Budget &budget,
                        llvm::function_ref<void(const Formula &)> visit) {
  move.guard.forEachAtom([&](const Formula &atom) {
    visit(atom);
    Budget share(budget, unitsPerMillisecond);
    if (auto later = seenAfter(move, atom.polynomial(), share))
      visit(Formula::atom(atom.kind(), *later));
  });
}

std::vector<Formula> cprog::candidatesFromGuards(const Outline &outline,
                                                 Budget &budget) {
  Pool pool(outline.dimension);
  for (unsigned counter = 0; counter < outline.dimension; ++counter)
    pool.addSigns(Polynomial::variable(counter));
  for (const Move &move : outline.moves) {
    forEachTest(move, budget, [&](const Formula &atom) {
      pool.addSigns(atom.polynomial());
      pool.add(Formula::nonNegative(atom.polynomial() + 1));
      if (atom.kind() == Formula::Kind::NonZero && move.to == outline.end)
        pool.add(!atom);
    });
    if (move.to == outline.end)
      pool.add(!move.guard);
  }
  return std::move(pool.all);
}

std::vector<Formula> cprog::candidatesFromPairs(const Outline &outline) {
  constexpr unsigned mostCounters = 16;
  Pool pool(outline.dimension);
  for (unsigned a = 0; a < std::min(outline.dimension, mostCounters); ++a)
    for (unsigned b = 0; b < a; ++b)
      pool.addSigns(Polynomial::variable(a) - Polynomial::variable(b));
  return std::move(pool.all);
}

std::vector<Formula> cprog::phasesOf(const Outline &outline, Budget &budget) {
  constexpr size_t mostPhases = 16;
  Components components(outline.graph);
  Pool pool(outline.dimension);
  for (const Move &move : outline.moves) {
    if (!components.together(move.from, move.to))
      continue;
    forEachTest(move, budget, [&](const Formula &atom) {
      if (atom.degree() != 1)
        return;
      for (int margin : {0, 1})
        if (margin == 0 || atom.kind() != Formula::Kind::NonNegative) {
          pool.add(Formula::nonNegative(atom.polynomial() - margin));
          pool.add(!Formula::nonNegative(atom.polynomial() - margin));
        }
    });
  }
  pool.all.resize(std::min(pool.all.size(), mostPhases));
  return std::move(pool.all);
}
