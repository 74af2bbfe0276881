#ifndef CPROG_LIB_IMPORT_TOKENSTREAM_H
#define CPROG_LIB_IMPORT_TOKENSTREAM_H

#include "Lexer.h"

#include "cprog/Math/Integer.h"

namespace cprog {

/// What every reader does with tokens: look, take, expect and recover.
class TokenStream {
public:
  enum class LineEnds : uint8_t { Ignored, EndStatements };

  TokenStream(const Source &source, Reporter &reporter, LineEnds lineEnds,
              bool hasQuotes = false);

  const Token &peek() const { return current; }
  bool at(llvm::StringRef spelling) const { return current.is(spelling); }
  bool at(Token::Kind kind) const { return current.kind == kind; }
  Token take();
  bool accept(llvm::StringRef spelling);
  bool expect(llvm::StringRef spelling);
  std::optional<Integer> expectNumber();
  /// Reports that something else was expected here.
  mlir::InFlightDiagnostic expected(const llvm::Twine &what);
  /// After an error, lets line ends count again in spite of open brackets.
  void forgetBrackets() { brackets = 0; }
  /// The token that was taken last.
  const Token &previous() const { return taken; }
  /// Notes that a statement began at `start`, and ends with the last token.
  void noteStatement(Place start) {
    reporter.statements.push_back({start, {taken.at.line, taken.end}});
  }
  llvm::ArrayRef<Lexer::Comment> suspectComments() const {
    return lexer.suspects;
  }

  Reporter &reporter;
  /// Says what to write in place of an unexpected token, or nothing.
  std::string (*hintFor)(const Token &previous, const Token &found);

private:
  Token fetch();
  Token nextAfter(const Token &previous);

  Lexer lexer;
  LineEnds lineEnds;
  unsigned brackets = 0;
  std::optional<Token> held;
  Token current, taken;
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_TOKENSTREAM_H
