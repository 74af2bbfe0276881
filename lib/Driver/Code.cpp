// Other people's code, and the file that its lines are in.

#include "Job.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"

#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace mlir;
using namespace cprog;

bool Job::isCode() {
  if (format == Format::C || format == Format::LLVM)
    return true;
  bool hasFunction = false, hasProgram = false;
  input.module->walk<WalkOrder::PreOrder>([&](Operation *op) {
    hasFunction |= isa<FunctionOpInterface>(op);
    hasProgram |= isa<ProgramOp, vass::SystemOp>(op);
    return isa<ModuleOp>(op) ? WalkResult::advance() : WalkResult::skip();
  });
  return hasFunction && !hasProgram;
}

/// The file that the locations of the entry point into.
static StringRef fileOfEntry(ModuleOp module, StringRef entry) {
  StringRef file;
  module.walk([&](FunctionOpInterface function) {
    auto position = function.getLoc()->findInstanceOf<FileLineColLoc>();
    if (position && !function.isExternal() &&
        (file.empty() || function.getName() == entry))
      file = position.getFilename();
  });
  return file;
}

/// It has no lines if the file cannot be found.
static Source listingOf(StringRef file, const Source &source, Format format) {
  namespace path = llvm::sys::path;
  if (format == Format::C &&
      path::filename(file) == path::filename(source.name()))
    return {file.str(), source.text()};
  SmallString<128> beside = path::parent_path(source.name());
  path::append(beside, path::filename(file));
  for (StringRef candidate : {file, beside.str()})
    if (llvm::sys::fs::is_regular_file(candidate))
      if (llvm::ErrorOr<Source> opened = Source::open(candidate))
        return {file.str(), opened->text()};
  return {file.str(), ""};
}

LogicalResult Job::lift() {
  if (options.target || options.deadlock || options.encodes)
    return emitError(input.module->getLoc(),
                     "code is only asked about its assertions, so --target, "
                     "--deadlock and --encodes do not apply; add an assertion");
  enter("lifting");
  report.code.emplace();
  diagnostics.callNote = "in the function called here";
  StringRef file = fileOfEntry(*input.module, options.entry.value_or("main"));
  if (!file.empty() && file != source.name()) {
    report.code->listing =
        std::make_shared<Source>(listingOf(file, source, *format));
    diagnostics.addSource(*report.code->listing);
  }
  if (failed(apply([&](OpPassManager &passes) {
        passes.addPass(
            createLiftToCProg({options.entry.value_or(""), /*join=*/true}));
      })))
    return failure();
  if (!hasAssertions(cast<ProgramOp>(subject())))
    emitWarning(subject()->getLoc(),
                "there is no assertion here, or in a function that this calls");
  return success();
}
