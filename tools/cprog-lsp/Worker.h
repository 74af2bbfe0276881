// What the server has other processes do. The results are in the protocol's
// terms.

#ifndef CPROG_TOOLS_CPROG_LSP_WORKER_H
#define CPROG_TOOLS_CPROG_LSP_WORKER_H

#include "cprog/Import/Import.h"

#include "llvm/Support/LSP/Protocol.h"

namespace cprog {

struct Document {
  /// The protocol counts from 0, and in units of UTF-16.
  llvm::lsp::Position positionOf(Place place) const;
  llvm::lsp::Range rangeOf(Extent extent) const;
  /// The word or the character there, and for no place the first line.
  llvm::lsp::Range rangeAt(Place place) const;
  llvm::lsp::Diagnostic diagnosticAt(llvm::lsp::Range range,
                                     llvm::lsp::DiagnosticSeverity severity,
                                     const llvm::Twine &message) const;
  void addRelated(llvm::lsp::Diagnostic &diagnostic, Place place,
                  const llvm::Twine &message) const;

  llvm::lsp::URIForFile uri;
  Source source;
  Format format;
};

// Both write at once, since the JSON of a diagnostic only refers to its URIs.

/// An object with `diagnostics`, `symbols`, `definitions` of a `range` and a
/// `hover` each, and `uses` of a `range` and the number of a `definition`.
void writeReading(const Document &document, llvm::raw_ostream &os);

/// A diagnostic for each property.
void writeVerdicts(const Document &document, double seconds,
                   llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_TOOLS_CPROG_LSP_WORKER_H
