// What text from a web page or a word processor has in place of ASCII.

#ifndef CPROG_LIB_IMPORT_PASTED_H
#define CPROG_LIB_IMPORT_PASTED_H

#include "llvm/ADT/StringRef.h"

#include <optional>

namespace cprog {

/// Requires valid UTF-8 that is not empty.
char32_t firstCharacter(llvm::StringRef text);

/// The bytes of the one that the text begins with, or 0.
size_t lengthOfPastedBlank(llvm::StringRef text);

struct PastedSymbol {
  llvm::StringRef typed, meant;
};
/// The one that the text begins with.
std::optional<PastedSymbol> findPastedSymbol(llvm::StringRef text);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_PASTED_H
