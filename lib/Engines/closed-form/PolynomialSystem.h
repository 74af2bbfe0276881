#ifndef CPROG_LIB_ENGINES_CLOSED_FORM_POLYNOMIALSYSTEM_H
#define CPROG_LIB_ENGINES_CLOSED_FORM_POLYNOMIALSYSTEM_H

#include "cprog/Math/Polynomials.h"
#include "cprog/Smt/Z3.h"

#include <memory>
#include <queue>

namespace cprog {

/// A condition on polynomials, simplified by solving equations for variables.
struct PolynomialSystem {
  /// Eliminates the variables that an equation gives outright, the newest
  /// first, here and in `dependents`. Fails if the polynomials grow too large.
  bool simplify(Polynomials &polynomials,
                llvm::MutableArrayRef<LinearExpr> dependents, Budget &budget);
  /// Gives the eliminated variables their values.
  void complete(const Polynomials &polynomials, Values &values) const;

  Condition condition;
  std::vector<std::pair<unsigned, LinearExpr>> eliminated;
};

/// Whether arithmetic on the polynomial could take unreasonably long.
bool isTooLarge(const Polynomials &polynomials, const LinearExpr &polynomial);

/// Declares the variables of the condition, and asserts it.
void writePolynomialQuery(const Polynomials &polynomials,
                          const Condition &condition, llvm::raw_ostream &os);

/// Looks for integer solutions of a condition on polynomials, in rounds of
/// growing effort: by moduli, by splitting boxes, and with Z3.
class PolynomialSolver {
public:
  PolynomialSolver(Polynomials &polynomials, Condition condition);

  /// A solution has a value for each variable, by its number.
  Solution advance(Budget &budget);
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
  Solution searchBoxes(Budget &budget);
  Interval rangeOf(const LinearExpr &polynomial) const;
  bool mayHold(const Box &box, Budget &budget);
  bool mayHoldFarOut(const Box &box, Budget &budget);
  std::optional<Solution> solveIfLinear(Budget &budget);
  void split(Box box);
  void push(Box box);

  Polynomials &polynomials;
  Condition condition;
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
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_CLOSED_FORM_POLYNOMIALSYSTEM_H
