#include "Parser.h"

#include "cprog/Import/Import.h"

using namespace mlir;
using namespace cprog;
using Kind = Statement::Kind;

template <typename T>
static bool append(std::vector<T> &list, std::optional<T> item) {
  if (item)
    list.push_back(std::move(*item));
  return item.has_value();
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
    InFlightDiagnostic error = expected("'=', '+=' or '-='");
    if (at("=="))
      error.attachNote() << "to test a condition, write 'assume' before it";
    return false;
  }
  statement.words.push_back(take());
  if (!parseList(statement, &Parser::parseValue))
    return false;
  if (statement.counters.size() == statement.values.size())
    return true;
  reporter.error(statement.words[0].at)
      << "the left side has " << statement.counters.size()
      << " and the right side has " << statement.values.size() << " entries";
  return false;
}

bool Parser::parseAfterName(Statement &statement) {
  StringRef name = statement.first.text;
  if (accept(":")) {
    statement.kind = Kind::Label;
    return true;
  }
  if (accept("(")) {
    statement.kind = Kind::Use;
    return (at(")") || parseList(statement, &Parser::parseValue)) &&
           expect(")");
  }
  bool assigns = at(Token::Kind::Symbol) && !at("{") && !at("?");
  if (assigns && !atStatementEnd())
    return parseUpdate(statement);
  InFlightDiagnostic error = reporter.error(statement.first.at);
  error << "'" << name << "' does not start a statement";
  if (name.equals_insensitive("zero"))
    error.attachNote() << "the zero test is written 'zero?'";
  else if (isKeyword(name.lower()))
    error.attachNote() << "keywords are lower case: write '" << name.lower()
                       << "'";
  else
    suggestName(error, name, keywords());
  return false;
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
    return parseList(s, &Parser::parseBlock, "or");
  case Kind::For:
    return parseWord(s) && expect("in") && parseValue(s) && expect("..") &&
           parseValue(s) && parseBlock(s);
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
