#ifndef CPROG_SYSTEM_STATEEQUATION_H
#define CPROG_SYSTEM_STATEEQUATION_H

#include "cprog/Math/IncrementalSolver.h"
#include "cprog/System/Net.h"

namespace cprog {

/// How often each rule of a net fires, whatever the order. Lemmas rule out
/// counts whose rules cannot all get their first turn, or their last.
///
/// Its variables are the places, then the counts, and then by place the tokens
/// that resets have taken.
class StateEquation {
public:
  explicit StateEquation(const Net &net);

  struct Solution {
    Vector counts;
    Values marking;
  };

  unsigned countOf(unsigned rule) const { return net.numPlaces() + rule; }
  unsigned lossOf(unsigned place) const {
    return countOf(net.rules.size()) + place;
  }
  /// If it is true, the condition holds.
  Literal implying(const Condition &condition);
  /// Adds lemmas until they leave a solution, or none.
  Found<Solution> refine(llvm::ArrayRef<Literal> assumptions, Budget &budget);
  /// Adds a lemma against the counts, if among the suspects are some of which
  /// none can be the first to fire. Returns whether it has.
  bool refuteFirstTurns(const Vector &counts, std::vector<unsigned> suspects,
                        Budget &budget);

  /// By place, what its tokens come to.
  std::vector<LinearExpr> tokens;
  std::vector<Condition> lemmas;

private:
  Condition inCounts(const Condition &condition) const;
  void addLemma(Condition lemma);
  Condition isUnused(unsigned rule) const;
  /// Keeps the rules that no run enables which has neither them nor the others.
  /// Of those, it keeps the ones that the proof needs.
  bool keepDisabled(std::vector<unsigned> &rules, std::vector<unsigned> &others,
                    Budget &budget);
  Found<Solution> solve(llvm::ArrayRef<Literal> assumptions, Budget &budget);

  const Net &net;
  Neighbours neighbours;
  IncrementalSolver solver;
};

} // namespace cprog

#endif // CPROG_SYSTEM_STATEEQUATION_H
