#ifndef CPROG_LIB_EXPORT_EXPRESSIONTEXT_H
#define CPROG_LIB_EXPORT_EXPRESSIONTEXT_H

#include "cprog/Math/Inputs.h"

namespace cprog {

/// Writes expressions as the language does, with `/`, `%`, `*` and `^` in place
/// of inputs. A free input is `in0`, and so on.
class ExpressionText {
public:
  explicit ExpressionText(llvm::ArrayRef<std::string> names,
                          Inputs inputs = {});

  std::string of(const LinearExpr &expr) const;
  std::string of(const Condition &condition) const;

private:
  /// Puts in a variable for each remainder that makes it shorter.
  LinearExpr withRemainders(LinearExpr expr) const;
  std::string nameOf(unsigned variable, bool isFactor) const;
  std::string operand(const LinearExpr &expr) const;

  llvm::ArrayRef<std::string> names;
  Inputs inputs;
  /// By input, and then by the remainder of each.
  std::vector<std::string> texts;
};

} // namespace cprog

#endif // CPROG_LIB_EXPORT_EXPRESSIONTEXT_H
