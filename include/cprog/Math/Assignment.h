#ifndef CPROG_MATH_ASSIGNMENT_H
#define CPROG_MATH_ASSIGNMENT_H

#include "cprog/Math/Formula.h"
#include "cprog/Math/Update.h"

#include <map>

namespace cprog {

/// What an `Update` is for linear expressions, for polynomials. All that takes
/// a budget is under the terms of `Polynomial::substitute`.
class Assignment {
public:
  /// The identity.
  Assignment() = default;
  explicit Assignment(const Update &update);

  /// The variables that change, with their new values.
  const std::map<unsigned, Polynomial> &rows() const { return changed; }
  const Polynomial *find(unsigned variable) const;
  Polynomial valueOf(unsigned variable) const;
  void set(unsigned variable, Polynomial value);
  void keep(unsigned variable) { changed.erase(variable); }

  std::optional<Update> asLinear() const;

  /// Fails past `maxValueBits`.
  [[nodiscard]] bool apply(Values &values) const;
  /// What, before the assignment, has the value that the argument has after it.
  template <typename Term>
  Term pullBack(const Term &term, Budget &budget) const {
    return term.substitute([&](unsigned variable) { return find(variable); },
                           budget);
  }
  Assignment
  map(llvm::function_ref<Polynomial(const Polynomial &)> image) const;

  friend bool operator==(const Assignment &, const Assignment &) = default;

private:
  std::map<unsigned, Polynomial> changed;
};

} // namespace cprog

#endif // CPROG_MATH_ASSIGNMENT_H
