#include "Hints.h"

#include "cprog/Math/Integer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;
using namespace cprog;

static constexpr size_t longestNumber = 100;

std::optional<std::string> cprog::wholeNumberFor(StringRef digits,
                                                 StringRef fraction) {
  StringRef decimals = fraction.take_while(isDigit);
  StringRef rest = fraction.substr(decimals.size());
  unsigned exponent = 0;
  if (!rest.empty() &&
      (!rest.consume_front_insensitive("e") || rest.getAsInteger(10, exponent)))
    return std::nullopt;
  decimals = decimals.rtrim('0');
  std::optional<Integer> factor = Integer::parse((digits + decimals).str());
  if (digits.size() > longestNumber || !factor || exponent < decimals.size())
    return std::nullopt;
  exponent -= decimals.size();
  if (exponent == 0)
    return factor->str();
  return (*factor == 1 ? "" : factor->str() + " * ") + "10^" + utostr(exponent);
}

static std::optional<std::string> decimalFor(StringRef word) {
  for (auto [prefix, base] : {std::pair("0x", 16), {"0b", 2}, {"0o", 8}})
    if (word.size() <= longestNumber && word.starts_with_insensitive(prefix))
      if (std::optional<Integer> value = Integer::parse(word.substr(2), base))
        return value->str();
  return std::nullopt;
}

std::string cprog::hintForNumber(StringRef word) {
  StringRef digits =
      word.take_while([](char c) { return isDigit(c) || c == '_'; });
  StringRef rest = word.substr(digits.size());
  if (std::optional<std::string> decimal = decimalFor(word))
    return "numbers are decimal: write '" + *decimal + "'";
  if (std::optional<std::string> whole = wholeNumberFor(digits, rest))
    return "write '" + *whole + "'";
  if (rest.size() > 1 ? rest.find_first_not_of("uUlL") == StringRef::npos
                      : rest == "L" || rest == "U")
    return ("numbers have no suffix: write '" + digits + "'").str();
  return ("for a product, write '" + digits + "*" + rest + "'").str();
}

std::string cprog::hintForSymbol(const Token &, const Token &found) {
  return StringSwitch<const char *>(found.text)
      .Cases({"&&", "&"}, "write 'and'")
      .Cases({"||", "|"}, "write 'or'")
      .Case("!", "write 'not'")
      .Cases({"<>", "!==", "~=", "/="}, "write '!='")
      .Case("===", "write '=='")
      .Case("=<", "write '<='")
      .Case("=>", "write '>='")
      .Case("**", "write '^'")
      .Case(":=", "write '='")
      .Case("++", "write '+= 1'")
      .Case("*=", "write the product out, as in 'x = 2*x'")
      .Default("");
}
