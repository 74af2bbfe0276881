// Houdini's algorithm, backwards from the end.

#include "Strategy.h"

#include "cprog/Math/PolynomialProgram.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

/// The tests of all moves, also as seen from earlier states.
static std::vector<Formula> guessNeeds(const Outline &outline, Budget &budget) {
  constexpr size_t mostGuesses = 200;
  std::vector<Formula> guesses;
  auto add = [&](Formula guess) {
    llvm::SmallVector<unsigned> read = guess.variables();
    if (!read.empty() && read.back() < outline.dimension &&
        guesses.size() < mostGuesses && !llvm::is_contained(guesses, guess))
      guesses.push_back(std::move(guess));
  };
  for (unsigned state : llvm::reverse(outline.order)) {
    if (state == outline.start)
      continue;
    for (unsigned index : outline.graph.outgoing(state)) {
      const Move &move = outline.moves[index];
      if (move.to != state)
        for (const Formula &later : std::vector(guesses))
          add(move.update.pullBack(later, budget));
      for (const Formula &test : move.guard.conjuncts()) {
        add(test);
        if (test.kind() == Formula::Kind::Zero)
          for (int sign : {1, -1})
            add(Formula::nonNegative(test.polynomial() * sign));
      }
    }
  }
  return guesses;
}

std::vector<Formula> encodings::findNeeds(const Outline &outline,
                                          Budget &budget) {
  std::vector<Formula> guesses = guessNeeds(outline, budget);
  std::vector<std::vector<Formula>> needs(outline.graph.numNodes());
  for (unsigned state : outline.order)
    if (state != outline.start && state != outline.end)
      llvm::copy_if(guesses, std::back_inserter(needs[state]),
                    [&](auto &guess) {
                      return llvm::all_of(guess.variables(), [&](unsigned v) {
                        return outline.live[state][v];
                      });
                    });
  for (bool isChanged = true; std::exchange(isChanged, false);) {
    for (const Move &move : llvm::reverse(outline.moves)) {
      Formula known = move.guard && move.update.pullBack(
                                        Formula::all(needs[move.to]), budget);
      size_t before = needs[move.from].size();
      llvm::erase_if(needs[move.from], [&](const Formula &need) {
        return !follows(need, known, Effort::Glance, budget);
      });
      isChanged |= needs[move.from].size() < before;
    }
  }
  std::vector<Formula> byState;
  for (std::vector<Formula> &parts : needs)
    byState.push_back(
        withoutRedundancy(Formula::all(std::move(parts)), {}, budget));
  return byState;
}
