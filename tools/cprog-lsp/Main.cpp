#include "Server.h"
#include "Worker.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/MemoryBuffer.h"

#include <csignal>
#include <malloc.h>
#include <unistd.h>

using namespace llvm;
using namespace cprog;

/// The text comes on standard input.
static int work(StringRef task, StringRef uri, StringRef format,
                double seconds) {
  // Typing comes first.
  if (task == "decide")
    std::ignore = nice(10);
  // Each arena would reserve a part of the limited address space.
  mallopt(M_ARENA_MAX, 2);
  Expected<lsp::URIForFile> file = lsp::URIForFile::fromURI(uri);
  auto text = MemoryBuffer::getSTDIN();
  if (errorToBool(file.takeError()) || !text)
    return 1;
  Document document{*file, Source(file->file().str(), (*text)->getBuffer()),
                    formatNamed(format).value_or(Format::CProg)};
  if (task == "decide")
    writeVerdicts(document, seconds, outs());
  else
    writeReading(document, outs());
  outs().flush();
  // Engines may still be cleaning up.
  _exit(0);
}

int main(int argc, char **argv) {
  cl::OptionCategory category("Options");
  cl::opt<double> timeout(
      "timeout", cl::init(20), cl::value_desc("seconds"), cl::cat(category),
      cl::desc(
          "Give up on a saved file after this time (default 20, 0 for never)"));
  cl::opt<bool> stdio("stdio", cl::cat(category),
                      cl::desc("Use the standard streams, as it always does"));
  cl::opt<std::string> task("task", cl::ReallyHidden),
      uri("uri", cl::ReallyHidden), format("from", cl::ReallyHidden);
  cl::HideUnrelatedOptions(category);
  cl::SetVersionPrinter(
      [](raw_ostream &os) { os << "cprog-lsp " CPROG_VERSION "\n"; });
  if (!cl::ParseCommandLineOptions(
          argc, argv, "The language server for what cprogc reads\n", &errs()))
    return 1;
  if (!(timeout >= 0)) {
    errs() << "cprog-lsp: error: --timeout needs a number of seconds, or 0 for "
              "no limit\n";
    return 1;
  }
  std::signal(SIGCHLD, SIG_DFL);
  return task.empty() ? serve(timeout) : work(task, uri, format, timeout);
}
