#include "../Readers.h"

#include "cprog/Math/ChildProcess.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace mlir;
using namespace cprog;

static std::optional<std::string> findClang() {
  if (const char *chosen = std::getenv("CPROG_CLANG")) {
    llvm::ErrorOr<std::string> path =
        llvm::sys::findProgramByName(*chosen ? chosen : "?");
    return path ? std::optional(*path) : std::nullopt;
  }
  // LLVM reads the bitcode of its own version and of older ones.
  for (StringRef name : {"clang-22", CPROG_LLVM_TOOLS "/clang", "clang"})
    if (llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(name);
        path && llvm::sys::fs::can_execute(*path))
      return *path;
  return std::nullopt;
}

/// Whether clang would read the same text from the disk.
static bool isOnDisk(const Source &source) {
  if (!llvm::sys::fs::is_regular_file(source.name()))
    return false;
  auto file = llvm::MemoryBuffer::getFile(source.name());
  return file && (*file)->getBuffer() == source.text();
}

static std::string lineDirectiveFor(StringRef name) {
  std::string text;
  llvm::raw_string_ostream os(text);
  os << "#line 1 \"";
  os.write_escaped(name) << "\"\n";
  return text;
}

static void reportErrors(StringRef messages, Reporter &reporter,
                         MLIRContext *context) {
  llvm::Regex pattern("^(.+):([0-9]+):([0-9]+): (fatal )?error: (.*)$");
  bool isReported = false;
  for (StringRef message : llvm::split(messages, '\n')) {
    SmallVector<StringRef> parts;
    unsigned line = 0, column = 0;
    if (!pattern.match(message, &parts) || !llvm::to_integer(parts[2], line) ||
        !llvm::to_integer(parts[3], column))
      continue;
    emitError(FileLineColLoc::get(context, parts[1], line, column), parts[5]);
    isReported = true;
  }
  if (!isReported)
    reporter.error({}) << "clang failed: "
                       << (messages.empty()
                               ? "it crashed, or ran out of time or memory"
                               : messages.split('\n').first);
}

OwningOpRef<ModuleOp> cprog::readC(const Source &source, Reporter &reporter,
                                   MLIRContext *context, const Defines &defines,
                                   ArrayRef<std::string> flags) {
  std::optional<std::string> clang = findClang();
  if (!clang) {
    reporter.error({}) << "C needs clang; install the package clang-22, or set "
                          "CPROG_CLANG to the program";
    return nullptr;
  }
  // Programs for verifiers leave much undeclared, as old C allowed.
  std::vector<std::string> arguments = {*clang,
                                        "-c",
                                        "-emit-llvm",
                                        "-O0",
                                        "-g",
                                        "-fdebug-compilation-dir=/",
                                        "-w",
                                        "-Wno-implicit-function-declaration",
                                        "-Wno-implicit-int",
                                        "-Wno-int-conversion",
                                        "-Wno-incompatible-pointer-types",
                                        "-Wno-return-type",
                                        "-fno-caret-diagnostics",
                                        "-fno-color-diagnostics",
                                        "-fno-crash-diagnostics",
                                        "-x",
                                        "c"};
  for (const auto &[name, value] : defines)
    arguments.push_back("-D" + name + "=" + value.str());
  llvm::append_range(arguments, flags);
  arguments.insert(arguments.end(), {"-o", "-"});
  std::string path = source.name(), input;
  if (path.starts_with('-') || path.starts_with('@'))
    path = "./" + path;
  // clang hands the bare name on, and takes `@x` for a file of options.
  if (isOnDisk(source) && !llvm::sys::path::filename(path).starts_with('@')) {
    arguments.push_back(path);
  } else {
    StringRef folder = llvm::sys::path::parent_path(path);
    arguments.insert(arguments.end(),
                     {"-iquote", folder.empty() ? "." : folder.str(), "-"});
    input = lineDirectiveFor(source.name()) + source.text();
  }
  constexpr unsigned seconds = 60;
  RunningProgram::Output output =
      RunningProgram(arguments, input, seconds).await();
  Source bitcode(source.name(), output.out);
  if (!bitcode.bytecode().empty())
    return readLLVM(bitcode, reporter, context);
  reportErrors(Source("", output.errors).text(), reporter, context);
  return nullptr;
}
