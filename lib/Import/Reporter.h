#ifndef CPROG_LIB_IMPORT_REPORTER_H
#define CPROG_LIB_IMPORT_REPORTER_H

#include "cprog/Import/NameIndex.h"

#include "mlir/IR/BuiltinAttributes.h"
#include "llvm/ADT/StringMap.h"

#include <set>

namespace cprog {

/// Emits a reader's errors: one per place, and only so many.
class Reporter {
public:
  Reporter(mlir::MLIRContext *context, const Source &source)
      : file(mlir::StringAttr::get(context, source.name())) {}

  /// Inside a macro, a location also holds the chain of its uses.
  mlir::Location locate(Place place) const;
  mlir::InFlightDiagnostic error(Place place);
  /// Reports that the input is past a limit, after which the reader stops.
  void refuse(Place place, const llvm::Twine &what, uint64_t limit);

  bool hadError() const { return !reported.empty(); }
  bool stopped() const { return givenUp; }

  /// For a format whose counters are all in one scope.
  void noteDefinition(llvm::StringRef name, Place at, NameIndex::Kind kind,
                      llvm::StringRef meaning);
  void noteUse(llvm::StringRef counter, Place at);

  /// Set if an editor wants them.
  std::optional<NameIndex> names;
  std::optional<mlir::Location> macroUse;
  std::vector<Extent> statements;

private:
  mlir::StringAttr file;
  std::set<Place> reported;
  llvm::StringMap<unsigned> counters;
  bool givenUp = false;
};

/// Adds "did you mean" if one of `known` is close to `name`.
void suggestName(mlir::InFlightDiagnostic &error, llvm::StringRef name,
                 llvm::ArrayRef<llvm::StringRef> known);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_REPORTER_H
