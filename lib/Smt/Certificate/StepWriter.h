#ifndef CPROG_LIB_SMT_CERTIFICATE_STEPWRITER_H
#define CPROG_LIB_SMT_CERTIFICATE_STEPWRITER_H

#include "cprog/Smt/SmtWriter.h"

namespace cprog {

/// Writes terms over the array `now`. So a step takes as much text as it has in
/// the program, however many counters there are.
class StepWriter {
public:
  StepWriter(llvm::ArrayRef<std::string> counters, llvm::raw_ostream &os);

  /// Gives the counters from this one on their places in the array.
  void defineSlots(size_t first);
  /// Defines the guard and the effect under these names. Both take the array,
  /// and then the free inputs.
  void define(const Transition &transition, llvm::StringRef guard,
              llvm::StringRef effect);
  /// The same for the effect alone.
  void defineEffect(const Transition &transition, llvm::StringRef name);

  std::vector<std::string> slots;
  SmtWriter smt;

private:
  InputsAt inputsAt() const { return {static_cast<unsigned>(slots.size())}; }
  /// Returns what ends the definition.
  std::string begin(llvm::StringRef name, llvm::StringRef sort,
                    llvm::ArrayRef<Input> inputs);
};

/// `|guard 3|`
inline std::string numbered(llvm::StringRef role, size_t number) {
  return smtSymbol(role, std::to_string(number));
}

/// `(function now a b)`
std::string callOn(llvm::StringRef function, llvm::StringRef array,
                   llvm::ArrayRef<std::string> inputs = {});

/// `at line 5, column 3`, for a comment.
std::string whereIs(const Transition &transition);

} // namespace cprog

#endif // CPROG_LIB_SMT_CERTIFICATE_STEPWRITER_H
