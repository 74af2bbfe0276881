#ifndef CPROG_LIB_IMPORT_LEXER_H
#define CPROG_LIB_IMPORT_LEXER_H

#include "Reporter.h"

#include <deque>

namespace cprog {

struct Token {
  enum class Kind : uint8_t { Name, Number, Symbol, LineEnd, End, Invalid };
  Kind kind = Kind::End;
  /// A symbol has its ASCII spelling, however it was typed.
  llvm::StringRef text;
  Place at;
  /// The column after it.
  unsigned end = 0;

  bool is(llvm::StringRef spelling) const { return text == spelling; }
  /// How a message refers to the token.
  std::string describe() const;
};

/// Splits any of the text formats into tokens. It reports what is no token,
/// and gives an invalid one in its place.
class Lexer {
public:
  /// With `hasQuotes`, any text in double quotes is a name, quotes included.
  Lexer(const Source &source, Reporter &reporter, bool hasQuotes)
      : rest(source.text()), reporter(reporter), hasQuotes(hasQuotes) {}

  Token next();

  struct Comment {
    llvm::StringRef text;
    Place at;
  };
  /// Those so far that may be meant as code: `#define`, and `//` after a value.
  std::vector<Comment> suspects;

private:
  Token lex();
  void skipComment();
  void skipBlockComment();
  void skipBlanks();
  llvm::StringRef advance(size_t bytes);
  llvm::StringRef takeWord();
  Token lexNumber();
  Token lexSymbol();
  bool lexSuperscript();

  llvm::StringRef rest;
  Place here{1, 1};
  Reporter &reporter;
  bool hasQuotes, followsOperand = false;
  /// An exponent such as `²` is two tokens.
  std::optional<Token> exponent;
  std::deque<std::string> exponentDigits;
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_LEXER_H
