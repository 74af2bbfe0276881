#ifndef CPROG_LIB_ENGINES_CLOSED_FORM_LOOPFORM_H
#define CPROG_LIB_ENGINES_CLOSED_FORM_LOOPFORM_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Polynomials.h"
#include "cprog/Math/Update.h"

namespace cprog {

/// `expr` on counters whose values are polynomials.
LinearExpr evaluateOn(const LinearExpr &expr,
                      llvm::ArrayRef<LinearExpr> values);
void applyTo(const Update &update, std::vector<LinearExpr> &values);

/// The values after any number of rounds of an update. It exists if, for each
/// independent block of counters, some power of the matrix is unipotent on the
/// start values: then they are polynomials on each residue class of rounds.
class LoopForm {
public:
  /// New variables are defined by conditions that go into `definitions`.
  LoopForm(Polynomials &polynomials, std::vector<Condition> &definitions)
      : polynomials(polynomials), definitions(definitions) {}

  bool derive(const Update &update, std::vector<LinearExpr> values,
              Budget &budget);

  /// Requires that `rounds` is not negative.
  std::vector<LinearExpr> valuesAfter(const LinearExpr &rounds);
  /// The value of `expr`, if a single polynomial gives it for all rounds.
  std::optional<LinearExpr> valueAfter(const LinearExpr &expr,
                                       const LinearExpr &rounds);

private:
  /// One value per counter of a block.
  using Point = std::vector<LinearExpr>;

  struct Block {
    std::vector<unsigned> counters;
    /// The values after 0, 1, 2, ... rounds.
    std::vector<Point> history;
    /// After `lead` rounds, differences of this order and stride vanish.
    unsigned lead = 0, period = 1, order = 1;
  };

  void extend(Block &block, const Update &update, size_t rounds,
              Budget &budget);
  bool findPattern(Block &block, const Update &update, Budget &budget);
  static LinearExpr difference(const Block &block, size_t member, unsigned from,
                               unsigned order);
  LinearExpr interpolate(const Block &block, size_t member, unsigned from,
                         const LinearExpr &strides);
  LinearExpr binomialTimes(const LinearExpr &n, unsigned k, LinearExpr factor);

  Polynomials &polynomials;
  std::vector<Condition> &definitions;
  std::vector<LinearExpr> start, scratch;
  std::vector<Block> blocks;
  /// The variables that stand for binomial coefficients.
  std::vector<std::tuple<LinearExpr, unsigned, LinearExpr>> binomials;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_CLOSED_FORM_LOOPFORM_H
