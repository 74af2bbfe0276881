#include "Pasted.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

#include <array>

using namespace llvm;
using namespace cprog;

char32_t cprog::firstCharacter(StringRef text) {
  UTF32 character = 0;
  const UTF8 *begin = text.bytes_begin();
  convertUTF8Sequence(&begin, text.bytes_end(), &character, lenientConversion);
  return character;
}

size_t cprog::lengthOfPastedBlank(StringRef text) {
  char32_t c = isASCII(text[0]) ? 0 : firstCharacter(text);
  bool isBlank = c == 0xA0 || (c >= 0x2000 && c <= 0x200B) || c == 0x202F ||
                 c == 0x205F || c == 0x3000 || c == 0xFEFF;
  return isBlank ? getNumBytesForUTF8(text[0]) : 0;
}

std::optional<PastedSymbol> cprog::findPastedSymbol(StringRef text) {
  static constexpr std::array<PastedSymbol, 18> pasted = {{{"≥", ">="},
                                                           {"⩾", ">="},
                                                           {"≤", "<="},
                                                           {"⩽", "<="},
                                                           {"≠", "!="},
                                                           {"−=", "-="},
                                                           {"−>", "->"},
                                                           {"−", "-"},
                                                           {"–=", "-="},
                                                           {"–", "-"},
                                                           {"×", "*"},
                                                           {"·", "*"},
                                                           {"⋅", "*"},
                                                           {"∗", "*"},
                                                           {"→", "->"},
                                                           {"′", "'"},
                                                           {"’", "'"},
                                                           {"∙", "*"}}};
  if (!text.empty() && !isASCII(text[0]))
    for (PastedSymbol symbol : pasted)
      if (text.starts_with(symbol.typed))
        return symbol;
  return std::nullopt;
}
