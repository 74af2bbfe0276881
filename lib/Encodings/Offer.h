#ifndef CPROG_LIB_ENCODINGS_OFFER_H
#define CPROG_LIB_ENCODINGS_OFFER_H

#include "cprog/Math/Elimination.h"
#include "cprog/System/Move.h"

namespace cprog::encodings {

/// The variables from here on are the parameters of an offer. Those below are
/// given, or quotients of given ones.
inline constexpr unsigned firstParameter = 1U << 24;
inline bool isOpen(unsigned variable) { return variable >= firstParameter; }

/// Numbers to choose, which will do for any parameters that satisfy the guard.
struct Offer {
  Formula guard;
  std::vector<Polynomial> terms;
  /// A parameter may be best where one of these is 0.
  std::vector<Polynomial> hints;
};

/// Quotients of some given variables, as the variables after those.
class Quotients {
public:
  explicit Quotients(unsigned given) : table{.dimension = given} {}

  /// Rounds down. The divisor is positive.
  Polynomial of(const Polynomial &dividend, const Integer &divisor);
  /// Says what the quotients among these variables are.
  Formula definitionsFor(llvm::SmallVector<unsigned> variables) const;
  Formula define(const Formula &formula) const {
    return formula && definitionsFor(formula.variables());
  }
  /// Takes the names of the given variables.
  std::string nameOf(unsigned variable,
                     llvm::ArrayRef<std::string> names) const;

  /// Its parameters are the quotients.
  Move table;
};

/// Eliminates the parameters that an equation gives as an integer.
void solveParameters(Elimination &system, Budget &budget);

/// Some offers without parameters, each a case of this one. They have all its
/// given values if the parameters only have linear bounds with simple factors,
/// and else they are good guesses.
std::vector<Offer> chooseParameters(const Offer &offer, Quotients &quotients,
                                    Budget &budget);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_OFFER_H
