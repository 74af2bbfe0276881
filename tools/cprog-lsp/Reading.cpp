#include "Worker.h"

#include "cprog/Pipelines/Pipelines.h"

using namespace llvm;
using namespace cprog;
using Kind = NameIndex::Kind;

/// None for a place in another file, whose name then goes before the message.
static Place placeIn(const Document &document, mlir::Location location,
                     std::string &message) {
  auto position = location->findInstanceOf<mlir::FileLineColLoc>();
  if (!position)
    return {};
  Place place{position.getLine(), position.getColumn()};
  if (position.getFilename() == document.source.name())
    return place;
  message.insert(0, position.getFilename().str() + ":" + place.str() + ": ");
  return {};
}

static lsp::Diagnostic convert(const mlir::Diagnostic &given,
                               const Document &document) {
  bool isError = given.getSeverity() == mlir::DiagnosticSeverity::Error;
  std::string message = given.str();
  Place place = placeIn(document, given.getLocation(), message);
  for (const mlir::Diagnostic &note : given.getNotes())
    if (note.getLocation() == given.getLocation())
      message += "\n" + note.str();
  lsp::Diagnostic diagnostic =
      document.diagnosticAt(document.rangeAt(place),
                            isError ? lsp::DiagnosticSeverity::Error
                                    : lsp::DiagnosticSeverity::Warning,
                            message);
  auto relate = [&](mlir::Location location, std::string text) {
    Place at = placeIn(document, location, text);
    document.addRelated(diagnostic, at, text);
  };
  for (const mlir::Diagnostic &note : given.getNotes())
    if (note.getLocation() != given.getLocation())
      relate(note.getLocation(), note.str());
  for (auto use = dyn_cast<mlir::CallSiteLoc>(given.getLocation()); use;
       use = dyn_cast<mlir::CallSiteLoc>(use.getCaller()))
    relate(use.getCaller(), "in the macro used here");
  return diagnostic;
}

static lsp::SymbolKind symbolKindOf(Kind kind) {
  switch (kind) {
  case Kind::Counter:
  case Kind::Parameter:
    return lsp::SymbolKind::Variable;
  case Kind::Constant:
    return lsp::SymbolKind::Constant;
  case Kind::Macro:
  case Kind::Transition:
    return lsp::SymbolKind::Function;
  case Kind::Label:
    return lsp::SymbolKind::Key;
  case Kind::Claim:
    return lsp::SymbolKind::Boolean;
  }
  llvm_unreachable("every kind is handled");
}

static json::Value symbolsOf(const NameIndex &index, const Document &document) {
  std::vector<lsp::DocumentSymbol> symbols;
  std::map<unsigned, size_t> macros;
  for (const auto &[number, own] : enumerate(index.definitions)) {
    if (own.kind == Kind::Parameter)
      continue;
    auto macro = own.owner ? macros.find(*own.owner) : macros.end();
    if (own.kind == Kind::Macro && !own.owner)
      macros[number] = symbols.size();
    // A declaration of many counters would be the range of each.
    (macro == macros.end() ? symbols : symbols[macro->second].children)
        .emplace_back(
            own.name, symbolKindOf(own.kind),
            document.rangeOf(own.kind == Kind::Counter ? own.at : own.whole),
            document.rangeOf(own.at))
        .detail = own.meaning;
  }
  return symbols;
}

/// What it is, and the line that says so with its comment.
static std::string hoverOf(const NameIndex::Definition &definition,
                           const Source &source) {
  constexpr size_t longest = 200;
  StringRef line =
      source.line(definition.at.start.line).take_front(4 * longest);
  return definition.name + ": " + definition.meaning + "\n" +
         json::fixUTF8(shorten(line.trim(), longest));
}

void cprog::writeReading(const Document &document, raw_ostream &os) {
  mlir::DialectRegistry registry;
  registerDialects(registry);
  registerCodeDialects(registry);
  mlir::MLIRContext context(registry, mlir::MLIRContext::Threading::DISABLED);
  context.printOpOnDiagnostic(false);
  std::vector<lsp::Diagnostic> diagnostics;
  json::Array definitions, uses;
  mlir::ScopedDiagnosticHandler handler(&context, [&](mlir::Diagnostic &given) {
    if (given.getSeverity() != mlir::DiagnosticSeverity::Remark)
      diagnostics.push_back(convert(given, document));
  });
  NameIndex index = indexSource(document.source, document.format, &context);
  for (const auto &[number, own] : enumerate(index.definitions)) {
    definitions.push_back(
        json::Object{{"range", document.rangeOf(own.at)},
                     {"hover", hoverOf(own, document.source)}});
    if (own.kind != Kind::Claim)
      index.uses.push_back({own.at, static_cast<unsigned>(number)});
  }
  for (const auto &[at, definition] : index.uses)
    uses.push_back(json::Object{{"range", document.rangeOf(at)},
                                {"definition", definition}});
  os << json::Object{{"diagnostics", diagnostics},
                     {"symbols", symbolsOf(index, document)},
                     {"definitions", std::move(definitions)},
                     {"uses", std::move(uses)}};
}
