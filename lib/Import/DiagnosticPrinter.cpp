#include "cprog/Import/Source.h"

#include "mlir/IR/BuiltinAttributes.h"
#include "llvm/Support/ConvertUTF.h"

using namespace mlir;
using namespace cprog;

StringRef cprog::dropCharacters(StringRef text, size_t count) {
  for (; count > 0 && !text.empty(); --count)
    text = text.substr(llvm::getNumBytesForUTF8(text[0]));
  return text;
}

std::string cprog::shorten(StringRef text, size_t width) {
  bool fits = dropCharacters(text, width).empty();
  std::string kept =
      fits ? text.str()
           : text.drop_back(dropCharacters(text, width - 3).size()).str() +
                 "...";
  for (char &c : kept)
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F')
      c = ' ';
  return kept;
}

DiagnosticPrinter::DiagnosticPrinter(MLIRContext *context, const Source &source,
                                     raw_ostream &os)
    : ScopedDiagnosticHandler(context), source(source), os(os) {
  setHandler([this](Diagnostic &diagnostic) { print(diagnostic); });
}

void DiagnosticPrinter::print(const Diagnostic &diagnostic) {
  if (diagnostic.getSeverity() == DiagnosticSeverity::Remark)
    return;
  bool isError = diagnostic.getSeverity() == DiagnosticSeverity::Error;
  print(diagnostic.getLocation(), isError ? "error" : "warning",
        diagnostic.str());
  for (const Diagnostic &note : diagnostic.getNotes()) {
    if (note.getLocation() == diagnostic.getLocation())
      os << "note: " << note << '\n';
    else
      print(note.getLocation(), "note", note.str());
  }
  constexpr unsigned mostUses = 8;
  auto use = dyn_cast<CallSiteLoc>(diagnostic.getLocation());
  for (unsigned shown = 0; use && shown < mostUses; ++shown) {
    print(use.getCaller(), "note", callNote);
    use = dyn_cast<CallSiteLoc>(use.getCaller());
  }
}

void DiagnosticPrinter::print(Location location, StringRef severity,
                              StringRef message) {
  constexpr size_t width = 100, messageWidth = 400;
  auto position = location->findInstanceOf<FileLineColLoc>();
  std::string heading = position ? position.getFilename().str() : source.name();
  if (position && position.getLine() != 0)
    heading += ":" + std::to_string(position.getLine()) + ":" +
               std::to_string(position.getColumn());
  heading += (": " + severity + ": " + shorten(message, messageWidth)).str();
  os << heading << '\n';
  if (first.empty() && severity == "error")
    first = heading;
  StringRef line;
  for (const Source *known : llvm::reverse(sources))
    if (position && position.getFilename() == known->name())
      line = known->line(position.getLine());
  if (line.empty())
    return;
  size_t column = std::max(position.getColumn(), 1U) - 1;
  size_t skipped = column < width - 10 ? 0 : column - width / 2;
  os << shorten(dropCharacters(line, skipped), width) << '\n';
  os.indent(std::min(column - skipped, width)) << "^\n";
}
