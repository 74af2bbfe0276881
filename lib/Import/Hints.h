#ifndef CPROG_LIB_IMPORT_HINTS_H
#define CPROG_LIB_IMPORT_HINTS_H

#include "Lexer.h"

// What someone who is used to another language probably meant. Each hint names
// what to write, and is empty if there is none.

namespace cprog {

/// For a word that starts with a digit, such as `1e6`.
std::string hintForNumber(llvm::StringRef word);
/// `25 * 10^2` for the parts `2` and `5e3`, if they make a whole number.
std::optional<std::string> wholeNumberFor(llvm::StringRef digits,
                                          llvm::StringRef fraction);
/// For an unexpected token in any format.
std::string hintForSymbol(const Token &previous, const Token &found);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_HINTS_H
