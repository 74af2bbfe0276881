#include "cprog/Math/Ideal.h"
#include "cprog/Math/Lattice.h"
#include "cprog/Math/PolynomialProgram.h"
#include "cprog/System/Summary.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

namespace {

/// By counter, what a move makes of it, as far as its guard tells.
struct Effect {
  Effect(const Move &move, Budget &budget) {
    Elimination system(move.guard);
    for (unsigned counter = 0; counter < move.dimension; ++counter) {
      Polynomial value = move.update.valueOf(counter);
      system.dependents.push_back(value - Polynomial::variable(counter));
      system.dependents.push_back(std::move(value));
    }
    normalise(system, budget);
    Ideal ideal(system.formula, budget);
    for (auto [i, value] : llvm::enumerate(system.dependents))
      byReset[i % 2].push_back(ideal.reduce(value, budget));
  }

  /// What a sum gains, or if `isReset` what it becomes.
  Polynomial on(const Vector &sum, bool isReset) const {
    Polynomial total;
    for (const auto &[counter, factor] : sum)
      total = total + byReset[isReset][counter] * factor;
    return total;
  }

  std::array<std::vector<Polynomial>, 2> byReset;
};

/// The sums that each move treats in one way.
struct Space {
  std::vector<Vector> basis;
  std::vector<bool> isReset;
};

} // namespace

/// A basis of the sums on which the effect is a constant.
static std::vector<Vector> keepConstant(std::vector<Vector> basis,
                                        llvm::ArrayRef<Polynomial> effects,
                                        Budget &budget) {
  Vector origin;
  for (auto &[monomial, factors] : factorsByMonomial(effects))
    if (!monomial.empty())
      restrictToZeros(origin, basis, {std::move(factors), 0}, budget);
  return basis;
}

ResetSystem ResetSystem::of(llvm::ArrayRef<const Move *> moves,
                            const llvm::BitVector &counters, Budget &budget) {
  constexpr size_t mostSums = 48;
  std::vector<Effect> effects;
  std::vector<Space> spaces(1);
  for (unsigned counter : counters.set_bits())
    spaces[0].basis.push_back(Vector::unit(counter));
  for (const Move *move : moves) {
    const Effect &effect = effects.emplace_back(*move, budget);
    for (const Space &space : std::exchange(spaces, {})) {
      for (bool isReset : {false, true}) {
        Space part{keepConstant(space.basis, effect.byReset[isReset], budget),
                   space.isReset};
        part.isReset.push_back(isReset);
        if (!part.basis.empty() && spaces.size() < mostSums)
          spaces.push_back(std::move(part));
      }
    }
  }
  ResetSystem system{{}, std::vector<Update>(moves.size())};
  for (const Space &space : spaces) {
    Lattice plain;
    for (const Vector &sum : space.basis)
      plain.insert(sum, budget);
    for (const auto &[pivot, sum] : plain.basis()) {
      bool changes = llvm::any_of(sum, [&](const Vector::Entry &term) {
        return llvm::any_of(moves, [&](const Move *move) {
          return move->update.find(term.index);
        });
      });
      if (!changes || system.sums.size() == mostSums || budget.exhausted())
        continue;
      unsigned counter = system.sums.size();
      system.sums.emplace_back(sum, 0);
      for (auto [step, effect, isReset] :
           llvm::zip(system.steps, effects, space.isReset))
        step.set(counter, (isReset ? 0 : LinearExpr::variable(counter)) +
                              effect.on(sum, isReset).evaluate({}));
    }
  }
  return system;
}
