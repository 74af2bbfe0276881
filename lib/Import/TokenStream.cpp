#include "TokenStream.h"
#include "Hints.h"

#include "cprog/Import/Limits.h"

using namespace mlir;
using namespace cprog;
using Kind = Token::Kind;

TokenStream::TokenStream(const Source &source, Reporter &reporter,
                         LineEnds lineEnds, bool hasQuotes)
    : reporter(reporter), hintFor(hintForSymbol),
      lexer(source, reporter, hasQuotes), lineEnds(lineEnds) {
  current = nextAfter(current);
}

Token TokenStream::fetch() {
  return held ? *std::exchange(held, std::nullopt) : lexer.next();
}

Token TokenStream::nextAfter(const Token &previous) {
  Token first = fetch();
  if (first.kind != Kind::LineEnd)
    return first;
  Token after = fetch();
  while (after.kind == Kind::LineEnd)
    after = fetch();
  if (lineEnds == LineEnds::Ignored || brackets > 0 ||
      llvm::is_contained({",", "+", "-", "*", "=", "+=", "-=", "and", "or"},
                         previous.text) ||
      llvm::is_contained({"and", "or", "else"}, after.text))
    return after;
  held = after;
  return first;
}

Token TokenStream::take() {
  if (at("(") || at("["))
    ++brackets;
  else if ((at(")") || at("]")) && brackets > 0)
    --brackets;
  taken = std::exchange(current, nextAfter(current));
  return taken;
}

bool TokenStream::accept(StringRef spelling) {
  if (!at(spelling))
    return false;
  take();
  return true;
}

bool TokenStream::expect(StringRef spelling) {
  if (accept(spelling))
    return true;
  expected("'" + spelling + "'");
  return false;
}

std::optional<Integer> TokenStream::expectNumber() {
  if (!at(Kind::Number)) {
    expected("a number");
    return std::nullopt;
  }
  Token token = take();
  std::string digits = token.text.str();
  llvm::erase(digits, '_');
  std::optional<Integer> value;
  if (digits.size() <= limits::constantBits)
    value = Integer::parse(digits);
  if (value && value->bits() <= limits::constantBits)
    return value;
  reporter.refuse(token.at, "this number has too many bits",
                  limits::constantBits);
  return std::nullopt;
}

InFlightDiagnostic TokenStream::expected(const Twine &what) {
  InFlightDiagnostic error = reporter.error(current.at);
  error << "expected " << what << ", not " << current.describe();
  if (std::string hint = hintFor(taken, current); !hint.empty())
    error.attachNote() << hint;
  for (StringRef word : {"and", "or", "not", "else", "into", "from", "with",
                         "in", "rules", "init", "target", "vars"})
    if (current.text != word && current.text.equals_insensitive(word))
      error.attachNote() << "keywords are lower case: write '" << word << "'";
  return error;
}
