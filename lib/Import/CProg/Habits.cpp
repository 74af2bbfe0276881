#include "Habits.h"
#include "../Hints.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace cprog;

/// For the words that start a statement elsewhere. `{0}` is the next name.
static const char *hintForWord(StringRef word) {
  return StringSwitch<const char *>(word.lower())
      .Cases({"int", "long", "short", "integer", "integers", "counter", "var",
              "vars", "let", "auto"},
             "write 'counters {0}'")
      .Cases({"unsigned", "uint", "size_t", "nat", "natural"},
             "write 'naturals {0}'")
      .Cases({"bool", "boolean"}, "write 'counters {0}', and use 0 and 1")
      .Cases({"constant", "final", "constexpr"}, "write 'const {0} = ...'")
      .Cases({"def", "fn", "func", "function", "proc", "procedure", "void"},
             "write 'macro {0}(...) {{ ... }'")
      .Cases({"elif", "elsif", "elseif"}, "write 'else if'")
      .Cases({"return", "exit", "stop"}, "write 'halt' to go to the end")
      .Cases({"pass", "nop"}, "write 'skip'")
      .Cases({"do", "repeat"},
             "write 'while true {{ ...; if COND {{ break } }'")
      .Cases({"switch", "match"}, "write 'if' and 'else if'")
      .Case("either", "write 'choose {{ ... } or {{ ... }'")
      .Cases({"require", "requires", "await", "__verifier_assume"},
             "write 'assume' and the condition")
      .Cases({"ensure", "ensures", "invariant", "check", "__verifier_assert"},
             "write 'assert' and the condition")
      .Cases({"abort", "fail", "error", "reach_error"}, "write 'assert false'")
      .Cases({"read", "input"}, "write 'havoc {0}'")
      .Cases({"print", "printf", "println"},
             "there is no output; write an 'assert' or a 'target', and read "
             "the values in the witness")
      .Default(nullptr);
}

std::string cprog::hintForStatement(const Token &word, const Token &next) {
  const char *hint = hintForWord(word.text);
  if (!hint)
    return "";
  std::string name =
      next.kind == Token::Kind::Name ? shorten(next.text, 40) : "x";
  return formatv(/*Validate=*/false, hint, name);
}

std::string cprog::hintForCall(StringRef name) {
  if (name.contains_insensitive("nondet") || name.starts_with("rand") ||
      name == "input")
    return "write 'havoc x' for any value, or 'choose' for any branch";
  return StringSwitch<std::string>(name)
      .Case("abs", "write 'if x < 0 { x = -x }'")
      .Cases({"min", "max"}, "write an 'if' that compares the two")
      .Case("pow", "write 'x^2'")
      .Cases({"sqrt", "isqrt"},
             "write 'havoc r; assume r >= 0, r^2 <= x, x < (r + 1)^2'")
      .Case("range", "write 'for i in 0..n'")
      .Case("havoc", "write 'havoc x', without parentheses")
      .Default(hintForStatement({Token::Kind::Name, name}, {}));
}

std::string cprog::hintForUpdate(StringRef counter, const Token &found) {
  const char *hint =
      StringSwitch<const char *>(found.text)
          .Case("++", "write '{0} += 1'")
          .Case("-", "write '{0} -= 1'")
          .Cases({"*=", "/=", "%="}, "write '{0} = {0} {1} ...'")
          .Cases({"<", "'", ":="}, "write '{0} = ...'")
          .Case("==", "to test a condition, write 'assume' before it")
          .Default("");
  return formatv(/*Validate=*/false, hint, counter, found.text.take_front());
}

static const char *hintAfter(StringRef previous, StringRef found) {
  bool isAny = found == "*" || found == "?";
  if (isAny && previous == "=")
    return "write 'havoc x' to give x any value";
  if (isAny && previous == "if")
    return "write 'choose { ... } or { ... }'";
  if (isAny && previous == "while")
    return "write 'loop { ... }'";
  if (isAny && previous == "(")
    return "write 'choose' for any branch, or 'loop' for any number of rounds";
  if (previous == "for" && found == "(")
    return "write 'for i in 0..10 { ... }' for constant bounds, and else "
           "'while'";
  if (previous == "loop" && found != ":")
    return "'loop' runs any number of times; write 'for i in 0..10' or "
           "'while COND' for a given number";
  return nullptr;
}

std::string cprog::hintInProgram(const Token &previous, const Token &found) {
  if (const char *hint = hintAfter(previous.text, found.text))
    return hint;
  return StringSwitch<std::string>(found.text)
      .Cases({":", "then", "do", "begin"}, "write the block in '{' and '}'")
      .Cases({"elif", "elsif", "elseif"}, "write 'else if'")
      .Case("?", "write 'if COND { x = ... } else { x = ... }'")
      .Case("mod", "write '%'")
      .Case("div", "write '/'")
      .Case("<<", "write '* 2^k'")
      .Case(">>", "write '/ 2^k'")
      .Cases({"->", "implies"}, "write 'not A or B' for an implication")
      .Case("=>", "write '>=', or 'not A or B' for an implication")
      .Cases({"..=", "...", "to"},
             "write 'a..b + 1', since 'a..b' leaves out b")
      .Case("\"", "there is no text; write it in a comment, after '//'")
      .Cases({"++", "-"}, previous.kind == Token::Kind::Name ||
                                  previous.kind == Token::Kind::Number
                              ? ""
                              : "write 'x += 1' or 'x -= 1'")
      .Default(hintForSymbol(previous, found));
}

/// Whether the text starts with a divisor, and holds nothing but arithmetic.
static bool readsAsDivisor(StringRef text,
                           function_ref<bool(StringRef)> isConstant) {
  auto isInWord = [](char c) { return isAlnum(c) || c == '_'; };
  bool wantsOperand = true, isFirst = true;
  for (text = text.ltrim(" \t("); !text.empty();
       text = text.ltrim(wantsOperand ? " \t(" : " \t)")) {
    StringRef piece =
        wantsOperand ? text.take_while(isInWord) : text.take_while([](char c) {
          return StringRef("+-*/%^=!<>,").contains(c);
        });
    if (piece.empty())
      return !wantsOperand && StringRef(";{}#").contains(text[0]);
    if (std::exchange(isFirst, false) && !isConstant(piece) &&
        piece.find_first_not_of("0123456789_") != StringRef::npos)
      return false;
    text = text.substr(piece.size());
    wantsOperand = !wantsOperand;
  }
  return !wantsOperand;
}

void cprog::warnAboutComment(const Lexer::Comment &comment, Reporter &reporter,
                             function_ref<bool(StringRef)> isConstant) {
  StringRef text = comment.text;
  if (text.consume_front("#define ")) {
    auto [name, value] = text.trim().split(' ');
    if (isConstant(name) || value.empty())
      return;
    auto warning = emitWarning(reporter.locate(comment.at))
                   << "'#' starts a comment, so this defines nothing";
    warning.attachNote() << "write 'const " << shorten(name, 40) << " = "
                         << shorten(value.trim(), 40) << "'";
  } else if (readsAsDivisor(text.substr(2), isConstant)) {
    auto warning = emitWarning(reporter.locate(comment.at))
                   << "'//' starts a comment, and does not divide";
    warning.attachNote()
        << "write '/', which rounds down, or '#' for a comment";
  }
}
