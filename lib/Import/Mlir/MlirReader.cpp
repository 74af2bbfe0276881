#include "../Isolation.h"
#include "../Readers.h"

#include "cprog/Import/Limits.h"

#include "mlir/AsmParser/AsmParser.h"
#include "mlir/Bytecode/BytecodeReader.h"
#include "mlir/Parser/Parser.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace cprog;

/// Has room for the module, the program, and a condition in the deepest block.
static constexpr unsigned deepest = limits::nesting + 16;

/// MLIR's parser recurses without a limit, and reads long numbers in quadratic
/// time, so both limits are checked before it starts.
static void checkTextLimits(StringRef text, Reporter &reporter) {
  constexpr uint64_t longestNumber = limits::constantBits / 3;
  Place here{1, 0};
  unsigned depth = 0, digits = 0;
  bool inString = false, inComment = false;
  for (size_t i = 0; i < text.size() && !reporter.stopped(); ++i) {
    char c = text[i];
    here =
        c == '\n' ? Place{here.line + 1, 0} : Place{here.line, here.column + 1};
    digits = llvm::isDigit(c) ? digits + 1 : 0;
    if (c == '\n')
      inString = inComment = false;
    else if (inComment || (inString && c != '"'))
      i += inString && c == '\\';
    else if (c == '"')
      inString = !inString;
    else if (text.substr(i).starts_with("//"))
      inComment = true;
    else if (StringRef("({[").contains(c) ||
             (c == '<' && i > 0 && llvm::isAlnum(text[i - 1])))
      ++depth;
    else if (StringRef(")}]").contains(c) ||
             (c == '>' && i > 0 && !StringRef(" -<").contains(text[i - 1])))
      depth -= depth > 0;
    if (depth > deepest)
      reporter.refuse(here, "this is nested too deeply", limits::nesting);
    if (digits > longestNumber)
      reporter.refuse(here, "this number has too many bits",
                      limits::constantBits);
  }
}

static OwningOpRef<ModuleOp> readText(const std::string &text, StringRef name,
                                      Reporter &reporter,
                                      MLIRContext *context) {
  checkTextLimits(text, reporter);
  if (reporter.hadError())
    return nullptr;
  llvm::SourceMgr buffers;
  buffers.AddNewSourceBuffer(llvm::MemoryBuffer::getMemBuffer(text, name), {});
  Block top;
  if (failed(parseAsmSourceFile(buffers, &top, ParserConfig(context))))
    return nullptr;
  return mlir::detail::constructContainerOpForParserIfNecessary<ModuleOp>(
      &top, context, reporter.locate({}));
}

static constexpr StringRef errorMark = "error: ";

/// The operations as text with their locations, or `errorMark` and the error.
static std::string printBytecode(const Source &source, MLIRContext *context) {
  std::string text;
  llvm::raw_string_ostream os(text);
  ScopedDiagnosticHandler handler(context, [&](Diagnostic &diagnostic) {
    if (text.empty() && diagnostic.getSeverity() == DiagnosticSeverity::Error)
      os << errorMark << diagnostic;
  });
  Block top;
  if (failed(readBytecodeFile({source.bytecode(), source.name()}, &top,
                              ParserConfig(context))))
    return text.empty() ? (errorMark + "it is damaged").str() : text;
  for (Operation &op : top)
    op.print(os, OpPrintingFlags().enableDebugInfo().assumeVerified());
  return text;
}

OwningOpRef<ModuleOp> cprog::readMlir(const Source &source, Reporter &reporter,
                                      MLIRContext *context) {
  if (source.bytecode().empty())
    return readText(source.text(), source.name(), reporter, context);
  // MLIR's reader crashes on some damaged bytecode, and knows no limits. The
  // child has none of the context's threads.
  unsigned seconds = 3 + (source.bytecode().size() >> 19);
  std::optional<std::string> text = runIsolated(
      [&] {
        MLIRContext own(context->getDialectRegistry(),
                        MLIRContext::Threading::DISABLED);
        own.allowUnregisteredDialects(context->allowsUnregisteredDialects());
        return printBytecode(source, &own);
      },
      seconds);
  StringRef error = text ? StringRef(*text) : "it is damaged, or too large";
  if (text && !error.consume_front(errorMark))
    return readText(*text, source.name(), reporter, context);
  reporter.error({}) << "cannot read this bytecode: "
                     << Source("", error).text();
  return nullptr;
}
