#ifndef CPROG_LIB_IMPORT_CPROG_HABITS_H
#define CPROG_LIB_IMPORT_CPROG_HABITS_H

#include "../Lexer.h"

// Hints for the habits that people bring to a `.cprog` file. Each names what to
// write, and is empty if there is none.

namespace cprog {

/// For a word that is no statement.
std::string hintForStatement(const Token &word, const Token &next);
/// For a name before `(` that is no macro.
std::string hintForCall(llvm::StringRef name);
/// For a counter that no `=`, `+=` or `-=` follows.
std::string hintForUpdate(llvm::StringRef counter, const Token &found);
/// For any other unexpected token.
std::string hintInProgram(const Token &previous, const Token &found);

/// Warns if the comment reads as code: a division, or a definition.
void warnAboutComment(const Lexer::Comment &comment, Reporter &reporter,
                      llvm::function_ref<bool(llvm::StringRef)> isConstant);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_CPROG_HABITS_H
