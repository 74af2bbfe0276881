#include "Readers.h"

#include "cprog/Import/Limits.h"

#include "mlir/AsmParser/AsmParser.h"
#include "mlir/IR/Verifier.h"
#include "mlir/Parser/Parser.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace cprog;

std::optional<Format> cprog::formatNamed(StringRef name) {
  return llvm::StringSwitch<std::optional<Format>>(name)
      .CaseLower("cprog", Format::CProg)
      .CaseLower("dioph", Format::Dioph)
      .CaseLower("spec", Format::Spec)
      .CaseLower("mlir", Format::Mlir)
      .Default(std::nullopt);
}

std::optional<Format> cprog::formatOf(StringRef path) {
  return path == "-" ? Format::CProg : formatNamed(path.rsplit('.').second);
}

std::optional<Defines> cprog::readDefines(ArrayRef<std::string> arguments,
                                          raw_ostream &errors) {
  Defines defines;
  for (StringRef argument : arguments) {
    auto [name, text] = argument.split('=');
    if (name.trim().empty() || text.trim().empty()) {
      errors << "<command line>: error: '" << argument
             << "' is not of the form NAME=VALUE\n";
      return std::nullopt;
    }
    MLIRContext context(MLIRContext::Threading::DISABLED);
    Source source("<value of " + name.str() + ">", text);
    DiagnosticPrinter diagnostics(&context, source, errors);
    std::optional<Integer> value = readConstant(source, &context);
    if (!value)
      return std::nullopt;
    defines[name.trim().str()] = std::move(*value);
  }
  return defines;
}

/// MLIR's parser recurses without a limit, and reads long numbers in quadratic
/// time, so both limits are checked before it starts.
static void checkMlirLimits(StringRef text, Reporter &reporter) {
  // Room for the module, the program, and a condition in the deepest block.
  constexpr unsigned deepest = limits::nesting + 16;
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

static OwningOpRef<ModuleOp> readMlir(const Source &source, Reporter &reporter,
                                      MLIRContext *context) {
  checkMlirLimits(source.text(), reporter);
  if (reporter.hadError())
    return nullptr;
  llvm::SourceMgr buffers;
  buffers.AddNewSourceBuffer(
      llvm::MemoryBuffer::getMemBuffer(source.text(), source.name()), {});
  Block top;
  if (failed(parseAsmSourceFile(buffers, &top, ParserConfig(context))))
    return nullptr;
  return mlir::detail::constructContainerOpForParserIfNecessary<ModuleOp>(
      &top, context, reporter.locate({}));
}

Imported cprog::importSource(const Source &source, Format format,
                             MLIRContext *context, const Defines &defines) {
  Reporter reporter(context, source);
  Imported result;
  if (format != Format::CProg && !defines.empty()) {
    reporter.error({})
        << "-D needs a .cprog file, since no other has constants";
    return result;
  }
  if (format == Format::Mlir) {
    result.module = readMlir(source, reporter, context);
    return result;
  }
  result.module = ModuleOp::create(reporter.locate({}));
  ProgramBuilder builder(*result.module, "main", reporter.locate({}));
  if (format == Format::CProg)
    readCProg(source, reporter, builder, defines);
  else if (format == Format::Spec)
    readSpec(source, reporter, builder);
  else
    result.equations = readDioph(source, reporter, builder);
  if (reporter.hadError())
    result.module = nullptr;
  return result;
}
