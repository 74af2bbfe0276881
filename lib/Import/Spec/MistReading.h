#ifndef CPROG_LIB_IMPORT_SPEC_MISTREADING_H
#define CPROG_LIB_IMPORT_SPEC_MISTREADING_H

#include "../Lexer.h"

#include "cprog/Math/Interval.h"
#include "cprog/Math/Update.h"

namespace cprog {

/// Follows a model as the tool mist would read it, and warns once for each rule
/// or list of guards that mist would refuse or give another meaning.
///
/// To mist, `x' = SUM + n` adds n to x, and then empties each other variable of
/// the sum into x. That x keeps its tokens does not depend on the sum.
class MistReading {
public:
  struct Assignment {
    unsigned variable;
    Place at;
    /// The variables of the sum.
    llvm::SmallVector<unsigned, 2> addends;
    std::optional<Integer> constant;
  };

  explicit MistReading(Reporter &reporter) : reporter(reporter) {}

  void declare(const Token &name);
  /// Begins a rule, or a list of guards outside one.
  void beginList();
  void limit(unsigned variable, const Interval &range, Place at);
  void checkNumber(const Integer &value, const Token &spelt);
  void assign(Assignment assignment);
  /// Takes what the rule means here.
  void endRule(const Update &update, Place at);

  void refuse(Place at, const llvm::Twine &what);

private:
  struct Variable {
    llvm::StringRef name;
    /// What the guards allow, if `list` is the present one.
    Interval range;
    unsigned list = 0;
  };

  const Interval *rangeOf(unsigned variable) const;
  std::string quoted(unsigned variable) const;
  /// Says which transfers get in each other's way, if any do.
  std::optional<std::string> findClash() const;
  /// Says how the rule differs in mist, if it does.
  std::optional<std::string> findDifference(const Update &update) const;

  Reporter &reporter;
  std::vector<Variable> variables;
  std::vector<Assignment> assignments;
  unsigned list = 1, warnedList = 0;
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_SPEC_MISTREADING_H
