#ifndef CPROG_LIB_IMPORT_CPROG_PARSER_H
#define CPROG_LIB_IMPORT_CPROG_PARSER_H

#include "../Expression.h"

namespace cprog {

struct Statement;
using Statements = std::vector<Statement>;

/// A statement or declaration as it was written.
struct Statement {
  enum class Kind : uint8_t {
    Counters,
    Constant,
    Macro,
    Init,
    Target,
    Assume,
    Assert,
    Havoc,
    Zero,
    Update,
    Loop,
    While,
    If,
    Choose,
    ChooseIndex,
    For,
    Label,
    Goto,
    Halt,
    Break,
    Continue,
    Skip,
    Use,
    Move
  };
  Kind kind = Kind::Skip;
  /// The keyword or name that it starts with.
  Token first;
  /// What it declares or jumps to; the operator of an update; the `(` after
  /// `assert`, which may also be the use of a macro.
  std::vector<Token> words;
  /// The counters that it declares, assigns or tests.
  std::vector<Expression> counters;
  std::vector<Expression> values;
  std::vector<Statements> blocks;
  Place end;
};

/// Parses a `.cprog` file. After an error it goes on at the next statement.
class Parser : private ExpressionParser {
public:
  Parser(const Source &source, Reporter &reporter)
      : ExpressionParser(source, reporter, /*equations=*/false) {}

  /// The result points into the source and into this parser.
  Statements parseFile();
  using ExpressionParser::suspectComments;

private:
  Statements parseStatements();
  void recover();
  bool atStatementEnd() const;
  bool parseStatement(Statement &statement);
  bool parseAfterName(Statement &statement);
  bool parseDeclarations(Statement &statement);
  bool parseNewer(Statement &statement);
  std::string parenthesised() const;
  bool parseUse(Statement &statement);
  bool parseRange(Statement &statement);
  bool refuseStatement(const Token &word);
  bool parseUpdate(Statement &statement);
  bool parseIf(Statement &statement);
  bool parseMove(Statement &statement);
  bool parseBlock(Statement &statement);
  bool parseWord(Statement &statement);
  bool parseCounter(Statement &statement);
  bool parseValue(Statement &statement);
  bool parseTest(Statement &statement);
  bool parseList(Statement &statement, bool (Parser::*item)(Statement &),
                 llvm::StringRef separator = ",");
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_CPROG_PARSER_H
