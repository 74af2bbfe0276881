#include "Words.h"

#include "../Pasted.h"
#include "NetDraft.h"

#include "llvm/ADT/StringExtras.h"

using namespace cprog;
using llvm::StringRef;

Words::Words(const Source &source, Reporter &reporter, Syntax syntax)
    : reporter(reporter), rest(source.text()), hasBraces(syntax.hasBraces) {
  for (unsigned char mark : syntax.marks)
    isMark[mark] = endsName[mark] = true;
  for (unsigned char c : StringRef(" \t\n\v\f"))
    endsName[c] = true;
  endsName[hasBraces ? '{' : '#'] = true;
  take();
}

void Words::advance(size_t bytes) {
  here = placeAfter(here, rest.take_front(bytes));
  rest = rest.substr(bytes);
}

void Words::skipBlanks() {
  while (!rest.empty()) {
    size_t length = 1;
    if (!hasBraces && rest[0] == '#') {
      length = rest.find('\n');
    } else if (hasBraces && (rest[0] == '{' || rest.starts_with("/*"))) {
      StringRef closing = rest[0] == '{' ? "}" : "*/";
      length = rest.find(closing, closing.size());
      if (length == StringRef::npos)
        reporter.error(here) << "this comment does not end";
      else
        length += closing.size();
    } else if (size_t pasted = lengthOfPastedBlank(rest)) {
      length = pasted;
    } else if (!llvm::isSpace(rest[0]) || isMark[rest.bytes_begin()[0]]) {
      return;
    }
    advance(length);
  }
}

size_t Words::lengthOfName() const {
  constexpr unsigned char firstLeadByte = 0xC2;
  for (auto [length, c] : llvm::enumerate(rest.bytes()))
    if (endsName[c] ||
        (c >= firstLeadByte && lengthOfPastedBlank(rest.substr(length))))
      return length;
  return rest.size();
}

StringRef Words::take() {
  skipBlanks();
  if (reporter.stopped())
    rest = "";
  start = here;
  StringRef next = rest.take_front(std::max<size_t>(lengthOfName(), 1));
  advance(next.size());
  if (auto symbol = findPastedSymbol(next); symbol && symbol->typed == next)
    next = symbol->meant;
  return std::exchange(word, next);
}

bool Words::atNumber() const {
  return !word.empty() && llvm::all_of(word, llvm::isDigit);
}

bool Words::accept(StringRef text) {
  if (!at(text))
    return false;
  take();
  return true;
}

bool Words::expect(StringRef text) {
  if (!at(text))
    expected("'" + text + "'");
  return accept(text);
}

std::optional<Integer> Words::expectCount(const llvm::Twine &what) {
  if (!atNumber()) {
    expected(what);
    return std::nullopt;
  }
  std::optional<Integer> count =
      readCount(word, what, [&] { return start; }, reporter);
  take();
  return count;
}

mlir::InFlightDiagnostic Words::expected(const llvm::Twine &what) {
  return reporter.error(start)
         << "expected " << what << ", found "
         << (word.empty()   ? "the end of the file"
             : word == "\n" ? "the end of the line"
                            : "'" + shorten(word, 40) + "'");
}
