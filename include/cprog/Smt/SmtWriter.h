#ifndef CPROG_SMT_SMTWRITER_H
#define CPROG_SMT_SMTWRITER_H

#include "cprog/Math/Predicate.h"
#include "cprog/System/System.h"

namespace cprog {

/// Writes SMT-LIB terms.
class SmtWriter {
public:
  /// A variable beyond `names` is called `v` and its number.
  explicit SmtWriter(llvm::raw_ostream &os, std::vector<std::string> names = {})
      : names(std::move(names)), os(os) {}

  SmtWriter &operator<<(llvm::StringRef text);
  SmtWriter &operator<<(const LinearExpr &expr);
  SmtWriter &operator<<(const Condition &condition);
  /// Writes the numerator.
  SmtWriter &operator<<(const Polynomial &polynomial);
  SmtWriter &operator<<(const Formula &formula);
  /// `names` has just the counters.
  SmtWriter &operator<<(const Predicate &predicate);

  std::string nameOf(unsigned variable) const;
  /// Declares the variables from `first` up to `end`.
  void declare(unsigned first, unsigned end);
  /// Writes `(a Int) (b Int)` for them.
  void bind(unsigned first, unsigned end);
  /// Adds the inputs to `names`, and returns what ends their scope. Without a
  /// quantifier, the free ones must be bound already.
  std::string bindInputs(llvm::ArrayRef<Input> inputs,
                         llvm::StringRef quantifier);
  /// Writes `(predicate a b)`, on the counters as `update` leaves them.
  void call(llvm::StringRef predicate, unsigned dimension,
            const Update &update = {});

  /// Writes the array with the rows stored in it. The name of each of their
  /// counters must be its `valueInArray`.
  SmtWriter &store(llvm::ArrayRef<Update::Row> rows, llvm::StringRef array);

  std::vector<std::string> names;

private:
  void write(const Integer &value);
  /// Calls `use` on a writer that names each numbered monomial.
  template <typename Use>
  SmtWriter &withMonomials(Use use);

  llvm::raw_ostream &os;
};

/// A symbol such as `|start x|`. Different names give different symbols, and
/// none can end the symbol early or collide with a word of SMT-LIB.
std::string smtSymbol(llvm::StringRef role, llvm::StringRef name);
std::vector<std::string> counterSymbols(const System &system,
                                        llvm::StringRef role);
/// The name of the predicate that describes a state.
std::string stateSymbol(const System &system, unsigned state);
/// The quoted symbols of a term that have this role, each once.
std::vector<llvm::StringRef> symbolsIn(llvm::StringRef term,
                                       llvm::StringRef role);
/// `|counter x|`, where the arrays of a certificate have that counter.
std::string slotOf(llvm::StringRef counter);
/// Its value in the array `now`.
std::string valueInArray(llvm::StringRef counter);

/// Declarations and Horn clauses that are satisfiable exactly when the target
/// is unreachable. `known` is empty, or by state a term over the `now` symbols
/// that may be assumed there.
void writeHornClauses(const System &system, llvm::raw_ostream &os,
                      llvm::ArrayRef<std::string> known = {});

} // namespace cprog

#endif // CPROG_SMT_SMTWRITER_H
