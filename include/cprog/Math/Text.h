#ifndef CPROG_MATH_TEXT_H
#define CPROG_MATH_TEXT_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <string>

namespace cprog {

/// What an expression, a condition or an update prints with these names.
template <typename Term>
std::string textOf(const Term &term,
                   llvm::function_ref<std::string(unsigned)> nameOf) {
  std::string text;
  llvm::raw_string_ostream os(text);
  term.print(os, [&](unsigned variable) { os << nameOf(variable); });
  return text;
}

} // namespace cprog

#endif // CPROG_MATH_TEXT_H
