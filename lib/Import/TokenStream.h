#ifndef CPROG_LIB_IMPORT_TOKENSTREAM_H
#define CPROG_LIB_IMPORT_TOKENSTREAM_H

#include "Lexer.h"

#include "cprog/Math/Integer.h"

namespace cprog {

/// What every reader does with tokens: look, take, expect and recover.
class TokenStream {
public:
  enum class LineEnds : uint8_t { Ignored, EndStatements };

  TokenStream(const Source &source, Reporter &reporter, LineEnds lineEnds);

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

  Reporter &reporter;

private:
  Token fetch();
  Token nextAfter(const Token &previous);

  Lexer lexer;
  LineEnds lineEnds;
  unsigned brackets = 0;
  std::optional<Token> held;
  Token current;
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_TOKENSTREAM_H
