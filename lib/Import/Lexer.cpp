#include "Lexer.h"
#include "Hints.h"
#include "Pasted.h"

#include "cprog/Import/Import.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;
using namespace cprog;
using Kind = Token::Kind;

std::string Token::describe() const {
  if (kind == Kind::End)
    return "the end of the file";
  if (kind == Kind::LineEnd)
    return "the end of the line";
  return "'" + shorten(text, 40) + "'";
}

/// The alphabets with their accents, subscripts, and the scripts of East Asia.
static bool isLetter(char32_t c) {
  return c == U'µ' || (c >= 0xC0 && c < 0x2000 && c != U'×' && c != U'÷') ||
         (c >= 0x2080 && c <= 0x2089) || (c >= 0x3040 && c <= 0xD7AF);
}

static size_t wordLength(StringRef text) {
  size_t length = 0;
  while (length < text.size()) {
    char c = text[length];
    if (isAlnum(c) || c == '_')
      ++length;
    else if (!isASCII(c) && isLetter(firstCharacter(text.substr(length))))
      length += getNumBytesForUTF8(c);
    else
      break;
  }
  return length;
}

bool cprog::isWord(StringRef text) {
  const UTF8 *begin = text.bytes_begin();
  return !text.empty() && !isDigit(text[0]) &&
         isLegalUTF8String(&begin, text.bytes_end()) &&
         wordLength(text) == text.size();
}

StringRef Lexer::advance(size_t bytes) {
  StringRef taken = rest.take_front(bytes);
  rest = rest.substr(bytes);
  here = placeAfter(here, taken);
  return taken;
}

StringRef Lexer::takeWord() { return advance(wordLength(rest)); }

void Lexer::skipComment() {
  Place at = here;
  StringRef text = advance(rest.find('\n'));
  if ((followsOperand && text[0] == '/') || text.starts_with("#define "))
    suspects.push_back({text, at});
}

void Lexer::skipBlockComment() {
  auto error = reporter.error(here) << "'/*' does not start a comment";
  error.attachNote() << "write '//' before each line of it";
  advance(2);
  advance(rest.find("*/"));
  advance(2);
}

void Lexer::skipBlanks() {
  while (!rest.empty()) {
    char c = rest[0];
    if (c != '\n' && isSpace(c))
      advance(1);
    else if (c == '#' || rest.starts_with("//"))
      skipComment();
    else if (rest.starts_with("/*"))
      skipBlockComment();
    else if (size_t length = isASCII(c) ? 0 : lengthOfPastedBlank(rest))
      advance(length);
    else
      return;
  }
}

Token Lexer::lexNumber() {
  Place at = here;
  StringRef text = takeWord();
  StringRef digits =
      text.take_while([](char c) { return isDigit(c) || c == '_'; });
  if (digits.size() < text.size()) {
    auto error = reporter.error(at)
                 << "'" << text << "' is neither a number nor a name";
    error.attachNote() << hintForNumber(text);
    return {Kind::Invalid, text, at};
  }
  if (rest.size() > 1 && rest[0] == '.' && isDigit(rest[1])) {
    auto error = reporter.error(at)
                 << "numbers are integers, and have no decimal point";
    advance(1);
    if (std::optional<std::string> whole = wholeNumberFor(text, takeWord()))
      error.attachNote() << "write '" << *whole << "'";
    return {Kind::Invalid, text, at};
  }
  return {Kind::Number, text, at};
}

bool Lexer::lexSuperscript() {
  static constexpr std::u32string_view raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹";
  Place at = here;
  std::string digits;
  while (!rest.empty()) {
    size_t digit = raised.find(firstCharacter(rest));
    if (digit == raised.npos)
      break;
    digits += static_cast<char>('0' + digit);
    advance(getNumBytesForUTF8(rest[0]));
  }
  if (!digits.empty())
    exponent = {Kind::Number, exponentDigits.emplace_back(digits), at};
  return !digits.empty();
}

Token Lexer::lexSymbol() {
  static constexpr auto pairs = std::to_array<StringRef>(
      {"==", "!=", "<=", ">=", "+=", "-=", "..", "->", "&&", "||", "++",
       "**", "*=", "/=", "%=", ":=", "<>", "<<", ">>", "=>", "=<", "~="});
  Place at = here;
  if (isASCII(rest[0])) {
    bool mayGoOn = rest.size() > 1 && isPunct(rest[1]);
    if (mayGoOn &&
        is_contained({"===", "!==", "..=", "..."}, rest.take_front(3)))
      return {Kind::Symbol, advance(3), at};
    if (mayGoOn && is_contained(pairs, rest.take_front(2)))
      return {Kind::Symbol, advance(2), at};
    if (isPunct(rest[0]))
      return {Kind::Symbol, advance(1), at};
  }
  if (std::optional<PastedSymbol> symbol = findPastedSymbol(rest)) {
    advance(symbol->typed.size());
    return {Kind::Symbol, symbol->meant, at};
  }
  if (lexSuperscript())
    return {Kind::Symbol, "^", at};
  reporter.error(at) << "unexpected character U+"
                     << utohexstr(firstCharacter(rest), false, 4);
  return {Kind::Invalid, advance(getNumBytesForUTF8(rest[0])), at};
}

Token Lexer::next() {
  Token token = lex();
  token.end = here.column;
  followsOperand = token.kind == Kind::Name || token.kind == Kind::Number ||
                   token.is(")") || token.is("]");
  return token;
}

Token Lexer::lex() {
  if (exponent)
    return *std::exchange(exponent, std::nullopt);
  skipBlanks();
  Place at = here;
  if (rest.empty() || reporter.stopped())
    return {Kind::End, "", at};
  if (rest.consume_front("\n")) {
    here = {at.line + 1, 1};
    return {Kind::LineEnd, "\n", at};
  }
  if (isDigit(rest[0]))
    return lexNumber();
  if (rest.starts_with("zero?"))
    return {Kind::Symbol, advance(5), at};
  if (hasQuotes && rest[0] == '"')
    if (size_t end = rest.find_first_of("\"\n", 1);
        end != StringRef::npos && rest[end] == '"')
      return {Kind::Name, advance(end + 1), at};
  if (StringRef word = takeWord(); !word.empty())
    return {Kind::Name, word, at};
  return lexSymbol();
}
