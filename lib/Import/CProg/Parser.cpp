#include "Parser.h"
#include "Habits.h"

#include "cprog/Import/Import.h"

#include "llvm/ADT/StringExtras.h"

#include <cstring>

using namespace mlir;
using namespace cprog;
using Kind = Statement::Kind;

template <typename T>
static bool append(std::vector<T> &list, std::optional<T> item) {
  if (item)
    list.push_back(std::move(*item));
  return item.has_value();
}

/// How a hint names a counter.
static std::string textOf(const Expression &counter) {
  return shorten(counter.token.text, 40) +
         (counter.kind == Expression::Kind::Element ? "[...]" : "");
}

bool Parser::parseWord(Statement &statement) {
  return append(statement.words, expectName());
}

bool Parser::parseCounter(Statement &statement) {
  std::optional<Token> name = expectName();
  return name && append(statement.counters, parseReference(*name));
}

bool Parser::parseValue(Statement &statement) {
  return append(statement.values, parseSum());
}

bool Parser::parseTest(Statement &statement) {
  return append(statement.values, parseConditions());
}

bool Parser::parseList(Statement &statement, bool (Parser::*item)(Statement &),
                       StringRef separator) {
  while ((this->*item)(statement))
    if (!accept(separator))
      return true;
  return false;
}

bool Parser::parseBlock(Statement &statement) {
  if (statement.blocks.empty())
    noteStatement(statement.first.at);
  accept("\n");
  Place opening = peek().at;
  Nesting nesting(depth);
  if (nesting.isTooDeep(reporter, opening) || !expect("{"))
    return false;
  statement.blocks.push_back(parseStatements());
  if (accept("}"))
    return true;
  reporter.error(opening) << "this '{' is never closed";
  return false;
}

bool Parser::parseIf(Statement &statement) {
  if (!parseTest(statement) || !parseBlock(statement))
    return false;
  if (!accept("else")) {
    statement.blocks.emplace_back();
    return true;
  }
  if (!at("if"))
    return parseBlock(statement);
  Nesting nesting(depth);
  return !nesting.isTooDeep(reporter, peek().at) &&
         parseStatement(statement.blocks.emplace_back().emplace_back());
}

bool Parser::parseMove(Statement &statement) {
  return parseCounter(statement) &&
         (!statement.first.is("multiply") ||
          (expect("with") && parseValue(statement))) &&
         expect(statement.first.is("remove") ? "from" : "into") &&
         parseCounter(statement);
}

bool Parser::parseUpdate(Statement &statement) {
  if (!append(statement.counters, parseReference(statement.first)) ||
      (accept(",") && !parseList(statement, &Parser::parseCounter)))
    return false;
  if (!at("=") && !at("+=") && !at("-=")) {
    std::string hint = hintForUpdate(textOf(statement.counters.back()), peek());
    if (hint.empty()) {
      expected("'=', '+=' or '-='");
      return false;
    }
    auto error = reporter.error(peek().at)
                 << "expected '=', '+=' or '-=', not " << peek().describe();
    error.attachNote() << hint;
    return false;
  }
  statement.words.push_back(take());
  if (statement.words[0].is("=") && (at("*") || at("?"))) {
    auto error = reporter.error(peek().at)
                 << "expected an expression, not " << peek().describe();
    error.attachNote() << "write 'havoc " << textOf(statement.counters[0])
                       << "' to give it any value";
    return false;
  }
  if (!parseList(statement, &Parser::parseValue))
    return false;
  if (llvm::is_contained({"<", "<=", ">", ">=", "==", "!="}, peek().text)) {
    auto error = reporter.error(peek().at)
                 << "expected a value, not a condition";
    error.attachNote() << "write 'if COND { x = ... } else { x = ... }'";
    return false;
  }
  if (statement.counters.size() == statement.values.size())
    return true;
  auto error = reporter.error(statement.words[0].at)
               << "the left side has " << statement.counters.size()
               << " and the right side has " << statement.values.size()
               << " entries";
  if (statement.counters.size() == 1 &&
      previous().kind == Token::Kind::Number && previous().text.size() == 3)
    error.attachNote() << "to group digits, write '1_000'";
  return false;
}

bool Parser::parseDeclarations(Statement &statement) {
  if (!parseList(statement, &Parser::parseCounter))
    return false;
  if (atStatementEnd() || !(at("=") || at(":") || at(Token::Kind::Name)))
    return true;
  Token after = take();
  auto error = reporter.error(after.at);
  if (after.is("=")) {
    error << "a declaration takes no value";
    Token value = peek();
    bool isShort = at(Token::Kind::Number) || at(Token::Kind::Name);
    if (isShort)
      take();
    error.attachNote() << "write 'init " << textOf(statement.counters.back())
                       << " == "
                       << (isShort && (atStatementEnd() || at(","))
                               ? shorten(value.text, 40)
                               : "...")
                       << "' on the next line";
  } else if (after.is(":")) {
    error << "a declaration takes no type";
    error.attachNote() << "write 'counters' for integers, or 'naturals'";
  } else {
    error << "expected the end of the statement, not " << after.describe();
    error.attachNote() << "write ',' between the names";
  }
  return false;
}

bool Parser::parseRange(Statement &statement) {
  return parseWord(statement) && expect("in") && parseValue(statement) &&
         expect("..") && parseValue(statement) && parseBlock(statement);
}

/// These words are not reserved. They start their statements where an update, a
/// label or the use of a macro cannot be meant.
static std::optional<Kind> newerKindOf(StringRef word) {
  return llvm::StringSwitch<std::optional<Kind>>(word)
      .Case("assert", Kind::Assert)
      .Case("havoc", Kind::Havoc)
      .Case("break", Kind::Break)
      .Case("continue", Kind::Continue)
      .Default(std::nullopt);
}

bool Parser::parseNewer(Statement &statement) {
  if (statement.kind == Kind::Havoc)
    return parseList(statement, &Parser::parseCounter);
  if (statement.kind != Kind::Assert)
    return true;
  if (at("("))
    statement.words.push_back(peek());
  return parseTest(statement);
}

bool Parser::refuseStatement(const Token &word) {
  StringRef name = word.text;
  InFlightDiagnostic error = reporter.error(word.at);
  error << "'" << name << "' does not start a statement";
  if (name.equals_insensitive("zero")) {
    error.attachNote() << "the zero test is written 'zero?'";
  } else if (isKeyword(name.lower()) || newerKindOf(name.lower())) {
    error.attachNote() << "keywords are lower case: write '" << name.lower()
                       << "'";
  } else if (std::string hint = hintForStatement(word, peek()); !hint.empty()) {
    error.attachNote() << hint;
  } else {
    SmallVector<StringRef> words(keywords());
    words.append({"assert", "havoc", "break", "continue"});
    suggestName(error, name, words);
  }
  return false;
}

/// The source text from the `(` at hand to the next `)`, without comments and
/// blanks.
std::string Parser::parenthesised() const {
  std::string text;
  // The source ends in a zero byte.
  for (const char *c = peek().text.end(); *c != ')' && *c != 0;) {
    if (*c == '#' || (*c == '/' && c[1] == '/'))
      c += std::strcspn(c, "\n");
    else if (!llvm::isSpace(*c++))
      text += c[-1];
  }
  return text;
}

bool Parser::parseUse(Statement &statement) {
  statement.kind = Kind::Use;
  // No macro takes a condition or a text, so the name is what went wrong.
  if (!hintForCall(statement.first.text).empty() &&
      parenthesised().find_first_of("=<>\"") != StringRef::npos)
    return refuseStatement(statement.first);
  return expect("(") &&
         (at(")") || parseList(statement, &Parser::parseValue)) && expect(")");
}

bool Parser::parseAfterName(Statement &statement) {
  if (accept(":")) {
    statement.kind = Kind::Label;
    return true;
  }
  if (std::optional<Kind> newer = newerKindOf(statement.first.text);
      newer && !llvm::is_contained({"=", "+=", "-=", ",", "["}, peek().text) &&
      (!at("(") || (newer == Kind::Assert && !parenthesised().empty()))) {
    statement.kind = *newer;
    return parseNewer(statement);
  }
  if (at("("))
    return parseUse(statement);
  bool assigns = at(Token::Kind::Symbol) && !at("{") && !at("?");
  return assigns && !atStatementEnd() ? parseUpdate(statement)
                                      : refuseStatement(statement.first);
}

bool Parser::parseStatement(Statement &s) {
  s.kind = llvm::StringSwitch<Kind>(peek().text)
               .Cases({"counters", "naturals"}, Kind::Counters)
               .Case("const", Kind::Constant)
               .Case("macro", Kind::Macro)
               .Case("init", Kind::Init)
               .Case("target", Kind::Target)
               .Case("assume", Kind::Assume)
               .Case("zero?", Kind::Zero)
               .Case("loop", Kind::Loop)
               .Case("while", Kind::While)
               .Case("if", Kind::If)
               .Case("choose", Kind::Choose)
               .Case("for", Kind::For)
               .Case("goto", Kind::Goto)
               .Case("halt", Kind::Halt)
               .Case("skip", Kind::Skip)
               .Cases({"transfer", "remove", "square", "multiply"}, Kind::Move)
               .Default(Kind::Update);
  if (s.kind == Kind::Update &&
      (!at(Token::Kind::Name) || isKeyword(peek().text))) {
    expected("a statement");
    return false;
  }
  s.first = take();
  switch (s.kind) {
  case Kind::Counters:
    return parseDeclarations(s);
  case Kind::Zero:
    return parseList(s, &Parser::parseCounter);
  case Kind::Constant:
    return parseWord(s) && expect("=") && parseValue(s);
  case Kind::Macro:
    return parseWord(s) && expect("(") &&
           (at(")") || parseList(s, &Parser::parseWord)) && expect(")") &&
           parseBlock(s);
  case Kind::Init:
  case Kind::Target:
  case Kind::Assume:
    return parseTest(s);
  case Kind::Loop:
    return parseBlock(s);
  case Kind::While:
    return parseTest(s) && parseBlock(s);
  case Kind::If:
    return parseIf(s);
  case Kind::Choose:
    if (!at(Token::Kind::Name))
      return parseList(s, &Parser::parseBlock, "or");
    s.kind = Kind::ChooseIndex;
    return parseRange(s);
  case Kind::For:
    return parseRange(s);
  case Kind::Goto:
    return parseList(s, &Parser::parseWord, "or");
  case Kind::Move:
    return parseMove(s);
  case Kind::Update:
    return parseAfterName(s);
  default:
    return true;
  }
}

bool Parser::atStatementEnd() const {
  return at("\n") || at(";") || at("}") || at(Token::Kind::End);
}

void Parser::recover() {
  unsigned line = peek().at.line;
  while (!atStatementEnd() && peek().at.line == line) {
    forgetBrackets();
    if (!at("{")) {
      take();
      continue;
    }
    Statement ignored;
    parseBlock(ignored);
    line = peek().at.line;
  }
  forgetBrackets();
}

Statements Parser::parseStatements() {
  Statements statements;
  while (!at("}") && !at(Token::Kind::End)) {
    if (accept("\n") || accept(";"))
      continue;
    Statement statement;
    bool parsed = parseStatement(statement);
    if (parsed && !atStatementEnd() && statement.kind != Kind::Label &&
        statement.blocks.empty()) {
      expected("the end of the statement");
      parsed = false;
    }
    statement.end = {previous().at.line, previous().end};
    if (parsed && statement.blocks.empty())
      noteStatement(statement.first.at);
    if (parsed)
      statements.push_back(std::move(statement));
    else if (reporter.stopped())
      break;
    else
      recover();
  }
  return statements;
}

Statements Parser::parseFile() {
  Statements statements = parseStatements();
  while (at("}")) {
    reporter.error(take().at) << "this '}' closes nothing";
    llvm::append_range(statements, parseStatements());
  }
  return statements;
}
