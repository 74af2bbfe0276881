#ifndef CPROG_SMT_POLYNOMIALSOLVER_H
#define CPROG_SMT_POLYNOMIALSOLVER_H

#include "cprog/Math/Formula.h"
#include "cprog/Smt/Z3.h"

#include <memory>
#include <queue>

namespace cprog {

/// Declares the variables of the formula, and asserts it.
void writePolynomialQuery(const Formula &formula, llvm::raw_ostream &os);

/// Looks for integer solutions of a formula, in rounds of growing effort: with
/// `solvePolynomials`, by splitting boxes, by moduli, by the values of a
/// variable that has few, and with Z3.
class PolynomialSolver {
public:
  /// The variables have numbers below `numVariables`.
  PolynomialSolver(Formula formula, unsigned numVariables);

  /// A solution has a value for each variable, by its number.
  Solution advance(Budget &budget);
  /// Whether more rounds are of no use.
  bool gaveUp() const;
  /// After a refutation, the modulus that gave it, if one did.
  std::optional<int64_t> modulus() const { return refutingModulus; }

private:
  struct Box {
    /// One range per member of `nonlinear`.
    std::vector<Interval> ranges;
    /// Small values come first, and among those the last box split.
    uint64_t scale, serial;

    bool operator<(const Box &other) const {
      return std::tie(other.scale, serial) < std::tie(scale, other.serial);
    }
  };

  Outcome hasSolutionModulo(int64_t modulus, Budget &budget) const;
  bool refuteByModuli(size_t count, Budget &budget);
  Solution tryNormalForms(Budget &budget) const;
  void splitIntoCases(Budget &budget);
  Solution advanceCases(Budget &budget);
  Solution searchBoxes(Budget &budget);
  Interval rangeOf(const Polynomial &polynomial) const;
  bool mayHold(const Box &box, Budget &budget);
  bool mayHoldFarOut(const Box &box, Budget &budget);
  std::optional<Solution> solveIfLinear(Budget &budget);
  void split(Box box);
  void push(Box box);

  Formula formula;
  /// The conjuncts that some box may fail, the cheapest first.
  std::vector<Formula> tests;
  /// The variables that occur, and those of them that occur in a product.
  std::vector<unsigned> variables, nonlinear;
  /// By variable; those of `nonlinear` follow the box at hand.
  std::vector<Interval> bounds;
  std::priority_queue<Box> boxes;
  uint64_t serial = 0;
  unsigned round = 0, nextModulus = 0;
  bool lostBoxes = false;
  std::optional<int64_t> refutingModulus;
  std::unique_ptr<Z3Query> query;
  /// If set, `cases` stand in place of the formula, each with its value of
  /// this.
  std::optional<unsigned> decided;
  std::vector<std::pair<Integer, std::unique_ptr<PolynomialSolver>>> cases;
};

} // namespace cprog

#endif // CPROG_SMT_POLYNOMIALSOLVER_H
