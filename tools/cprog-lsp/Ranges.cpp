#include "Worker.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace cprog;

lsp::Position Document::positionOf(Place place) const {
  if (!place.isKnown())
    return {};
  StringRef line = source.line(place.line);
  StringRef before = line.drop_back(
      dropCharacters(line, std::max(place.column, 1U) - 1).size());
  int units = 0;
  for (unsigned char byte : before)
    if ((byte & 0xC0) != 0x80)
      units += byte >= 0xF0 ? 2 : 1;
  return {static_cast<int>(place.line - 1), units};
}

lsp::Range Document::rangeOf(Extent extent) const {
  return {positionOf(extent.start), positionOf(extent.end)};
}

lsp::Range Document::rangeAt(Place place) const {
  if (!place.isKnown())
    return rangeOf({{1, 1}, placeAfter({1, 1}, source.line(1))});
  StringRef word =
      dropCharacters(source.line(place.line), std::max(place.column, 1U) - 1)
          .take_while(
              [](char c) { return isAlnum(c) || c == '_' || !isASCII(c); });
  return rangeOf({place, placeAfter(place, word.empty() ? " " : word)});
}

static std::string asUtf8(const Twine &message) {
  std::string text = message.str();
  return json::isUTF8(text) ? text : json::fixUTF8(text);
}

lsp::Diagnostic Document::diagnosticAt(lsp::Range range,
                                       lsp::DiagnosticSeverity severity,
                                       const Twine &message) const {
  return {range, severity, "cprog", asUtf8(message)};
}

void Document::addRelated(lsp::Diagnostic &diagnostic, Place place,
                          const Twine &message) const {
  if (!diagnostic.relatedInformation)
    diagnostic.relatedInformation.emplace();
  diagnostic.relatedInformation->emplace_back(
      lsp::Location(uri, rangeAt(place)), asUtf8(message));
}
