#include "Reductions.h"

#include "cprog/Import/Import.h"

#include <csignal>

using namespace cprog;

static constexpr llvm::StringRef usage =
    "Writes the paper's reductions as counter programs.\n\n"
    "cprog-gen pcp TOP/BOTTOM...   reachable if the binary tiles have a match\n"
    "cprog-gen lba MACHINE WORD    reachable if the automaton accepts the "
    "word\n"
    "cprog-gen dioph EQUATIONS     reachable if the equations have a "
    "solution\n";

static mlir::LogicalResult generate(llvm::ArrayRef<std::string> arguments,
                                    llvm::raw_ostream &os) {
  mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
  llvm::StringRef command =
      arguments.empty() ? "" : llvm::StringRef(arguments[0]);
  Source source("cprog-gen", "");
  DiagnosticPrinter diagnostics(&context, source, llvm::errs());
  if (command == "pcp" && arguments.size() > 1)
    return writePostProgram(arguments.drop_front(), &context, os);
  if ((command == "lba" && arguments.size() == 3) ||
      (command == "dioph" && arguments.size() == 2)) {
    llvm::ErrorOr<Source> file = Source::open(arguments[1]);
    source = file ? std::move(*file) : Source(arguments[1], "");
    if (!file)
      return mlir::emitError(mlir::UnknownLoc::get(&context),
                             describeOpenError(file.getError()));
    return command == "lba"
               ? writeAutomatonProgram(source, arguments[2], &context, os)
               : writeEquationsProgram(source, &context, os);
  }
  bool isAsked =
      command == "--help" || command == "-h" || command == "--version";
  (isAsked ? os : llvm::errs())
      << (command == "--version" ? "cprog-gen " CPROG_VERSION "\n" : usage);
  return mlir::success(isAsked);
}

int main(int argc, char **argv) {
  std::signal(SIGPIPE, SIG_IGN);
  std::string text;
  llvm::raw_string_ostream os(text);
  if (failed(generate(std::vector<std::string>(argv + 1, argv + argc), os)))
    return 1;
  (llvm::outs() << text).flush();
  if (!llvm::outs().has_error())
    return 0;
  llvm::errs() << "cprog-gen: error: cannot write to standard output: "
               << llvm::outs().error().message() << '\n';
  llvm::outs().clear_error();
  return 1;
}
