#include "Scanner.h"

#include "../Pasted.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace cprog;

StringRef Scanner::advance(size_t bytes) {
  StringRef taken = rest.take_front(bytes);
  rest = rest.substr(bytes);
  here = placeAfter(here, taken);
  return taken;
}

Scanner::Word Scanner::scanUpTo(char end, Kind kind) {
  Place start = here;
  size_t last = rest.find(end, 1);
  if (last != StringRef::npos)
    return {kind, advance(last + 1).drop_front().drop_back(), start, true};
  fail(start) << "this '" << StringRef(&end, 1) << "' is never closed";
  return next;
}

static size_t lengthOfSpace(StringRef text) {
  return llvm::isSpace(text[0]) || text == "\x1A" ? 1
                                                  : lengthOfPastedBlank(text);
}

static bool isInSymbol(char c) {
  return llvm::isAlnum(c) || StringRef("~!@$%^&*_-+=<>.?/:#'").contains(c);
}

Scanner::Word Scanner::scan() {
  while (!rest.empty() && !isInSymbol(rest[0])) {
    Place start = here;
    if (rest[0] == '(' || rest[0] == ')') {
      Kind kind = rest[0] == '(' ? Kind::Open : Kind::Close;
      return {kind, advance(1), start};
    }
    if (rest[0] == '|' || rest[0] == '"')
      return scanUpTo(rest[0], rest[0] == '|' ? Kind::Symbol : Kind::Other);
    size_t blank = rest[0] == ';' ? rest.find('\n') : lengthOfSpace(rest);
    if (blank == 0) {
      fail(start) << "this character needs a symbol in '|' around it";
      return next;
    }
    advance(blank);
  }
  Word word{Kind::Symbol, "", here};
  word.text = advance(rest.find_if_not(isInSymbol));
  if (word.text.empty())
    word.kind = Kind::End;
  else if (llvm::all_of(word.text, llvm::isDigit))
    word.kind = Kind::Numeral;
  else if (llvm::isDigit(word.text[0]) ||
           StringRef("#:").contains(word.text[0]))
    word.kind = Kind::Other;
  return word;
}

Scanner::Word Scanner::take() {
  Word taken = next;
  if (at(Kind::Open))
    starts.push_back(taken.at);
  else if (at(Kind::Close) && !starts.empty())
    starts.pop_back();
  if (!at(Kind::End))
    next = scan();
  return taken;
}

Scanner::Word Scanner::expect(Kind kind, StringRef what) {
  constexpr size_t longest = 40;
  if (at(Kind::End) && !starts.empty())
    fail(starts[0]) << "this '(' is never closed";
  else if (!at(kind))
    fail(next.at) << "expected " << what << ", but found '"
                  << shorten(next.text, longest) << "'";
  return take();
}

void Scanner::skipItems() {
  for (size_t depth = starts.size();
       goesOn() || (starts.size() > depth && !at(Kind::End));)
    take();
}

InFlightDiagnostic Scanner::fail(Place place) {
  bool isFirst = !hasFailed();
  InFlightDiagnostic error = reporter.error(place);
  if (!isFirst)
    error.abandon();
  next = {Kind::End, "", place};
  return error;
}

void Scanner::refuse(Place place, const Twine &what, uint64_t limit) {
  if (!hasFailed())
    reporter.refuse(place, what, limit);
  next = {Kind::End, "", place};
}
