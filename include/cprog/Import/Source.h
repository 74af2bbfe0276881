#ifndef CPROG_IMPORT_SOURCE_H
#define CPROG_IMPORT_SOURCE_H

#include "cprog/Math/Place.h"

#include "mlir/IR/Diagnostics.h"
#include "llvm/Support/ErrorOr.h"

#include <string>
#include <vector>

namespace cprog {

/// The text from `start` up to `end`.
struct Extent {
  Place start, end;
};

/// An input as UTF-8 with `\n` line ends, however it was saved.
class Source {
public:
  /// Understands byte-order marks, UTF-16, Windows-1252, CRLF and CR.
  Source(std::string name, llvm::StringRef bytes);

  /// Reads a file, or standard input for `-`. Fails past `limits::fileBytes`.
  static llvm::ErrorOr<Source> open(llvm::StringRef path);

  const std::string &name() const { return fileName; }
  const std::string &text() const { return decoded; }
  /// The bytes as they were, if they are MLIR bytecode or LLVM bitcode, and
  /// else nothing.
  const std::string &bytecode() const { return binary; }
  /// Counted from 1. Empty if there is no such line.
  llvm::StringRef line(unsigned number) const;
  /// On one line, and without comments.
  std::string excerpt(Extent extent) const;

private:
  std::string fileName, decoded, binary;
  std::vector<size_t> lineStarts;
};

/// A message for a failure of `Source::open`.
std::string describeOpenError(std::error_code error);

/// While it lives, prints each diagnostic with its source line, a caret, and
/// the uses of the macros that it stands in.
class DiagnosticPrinter : public mlir::ScopedDiagnosticHandler {
public:
  DiagnosticPrinter(mlir::MLIRContext *context, const Source &source,
                    llvm::raw_ostream &os);

  /// Also shows the lines of another source, which must outlive this.
  void addSource(const Source &other) { sources.push_back(&other); }
  /// What the note on each use says.
  llvm::StringRef callNote = "in the macro used here";
  /// The first line of the first error.
  const std::string &firstError() const { return first; }

private:
  void print(const mlir::Diagnostic &diagnostic);
  void print(mlir::Location location, llvm::StringRef severity,
             llvm::StringRef message);

  const Source &source;
  std::vector<const Source *> sources = {&source};
  llvm::raw_ostream &os;
  std::string first;
};

/// Where UTF-8 text that begins at a place ends.
Place placeAfter(Place start, llvm::StringRef text);
llvm::StringRef dropCharacters(llvm::StringRef text, size_t count);
/// Cuts `text` to `width` characters, and blanks its control characters.
std::string shorten(llvm::StringRef text, size_t width);

} // namespace cprog

#endif // CPROG_IMPORT_SOURCE_H
