#ifndef CPROG_LIB_ENCODINGS_STRATEGY_H
#define CPROG_LIB_ENCODINGS_STRATEGY_H

#include "Arena.h"
#include "Offer.h"

namespace cprog::encodings {

/// A rule for each choice of a system, which leaves one run to each start.
struct Strategy {
  /// The moves that it makes, but for those to the target. In their place, a
  /// move to the end says that none can be made.
  Outline game;
  /// For people, at the loops where there is a choice.
  std::vector<LoopInvariant> rules;
};

/// The strategies that take, at each state, the first move of a list that does
/// not plainly lose.
class Strategies {
public:
  /// They are for the values of the unknowns that satisfy `premise`. After the
  /// end of the budget they mean nothing.
  Strategies(Arena arena, const Formula &premise, Budget &budget);

  /// At most so many that lead the samples to the target, the plainest first.
  std::vector<Strategy> findFitting(std::vector<Values> samples, size_t most,
                                    Budget &budget) const;

  const Arena arena;

private:
  struct Option {
    /// Its parameters are all the quotients of its state.
    Move move;
    /// Without it, no run after the move reaches the target.
    Formula needs;
    /// By option of the state, whether both can be made on the same values.
    std::vector<bool> overlaps;
  };
  struct Turn {
    Quotients quotients;
    std::vector<Option> options;
  };
  struct Rule {
    unsigned option;
    Formula guard;
    friend bool operator==(const Rule &, const Rule &) = default;
  };
  /// By state, in the order of preference.
  using Rules = std::vector<std::vector<Rule>>;

  void addOptions(const Move &move, const Formula &needs, Budget &budget);
  Rules rulesOfTrial(unsigned trial) const;
  bool wins(const Rules &rules, llvm::ArrayRef<Integer> sample,
            Budget &budget) const;
  void addMoves(unsigned state, llvm::ArrayRef<Rule> rules, Strategy &strategy,
                Budget &budget) const;
  Strategy spellOut(const Rules &rules, Budget &budget) const;

  Components components;
  /// On the counters that hold the unknowns.
  Formula premise;
  /// By state.
  std::vector<Turn> turns;
};

/// By state, what must hold there for any run to reach the end. After the end
/// of the budget it means nothing.
std::vector<Formula> findNeeds(const Outline &outline, Budget &budget);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_STRATEGY_H
