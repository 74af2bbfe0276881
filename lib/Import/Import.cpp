#include "Readers.h"

#include "mlir/Bytecode/BytecodeReader.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/MemoryBufferRef.h"

using namespace mlir;
using namespace cprog;

std::optional<Format> cprog::formatNamed(StringRef name) {
  return llvm::StringSwitch<std::optional<Format>>(name)
      .CaseLower("cprog", Format::CProg)
      .CaseLower("dioph", Format::Dioph)
      .CaseLower("spec", Format::Spec)
      .CaseLower("mlir", Format::Mlir)
      .CaseLower("mlirbc", Format::Mlir)
      .CaseLower("smt2", Format::Horn)
      .CaseLower("chc", Format::Horn)
      .CaseLower("ll", Format::LLVM)
      .CaseLower("bc", Format::LLVM)
      .CaseLower("llvm", Format::LLVM)
      .CaseLower("c", Format::C)
      .CaseLower("i", Format::C)
      .CaseLower("pnml", Format::Pnml)
      .CaseLower("tapn", Format::Pnml)
      .CaseLower("xml", Format::Pnml)
      .CaseLower("lola", Format::Lola)
      .CaseLower("tts", Format::Tts)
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

static Imported importWith(Reporter &reporter, const Source &source,
                           Format format, MLIRContext *context,
                           const Defines &defines,
                           ArrayRef<std::string> clangFlags) {
  Imported result;
  if (format != Format::CProg && format != Format::C && !defines.empty()) {
    reporter.error({})
        << "-D needs a .cprog or a .c file, since no other has constants";
    return result;
  }
  if (bool isMlir = isBytecode({source.bytecode(), ""});
      !source.bytecode().empty() &&
      format != (isMlir ? Format::Mlir : Format::LLVM)) {
    reporter.error({}) << (isMlir ? "this is MLIR bytecode; use --from=mlir"
                                  : "this is LLVM bitcode; use --from=llvm");
    return result;
  }
  if (format == Format::Mlir)
    return {readMlir(source, reporter, context)};
  if (format == Format::LLVM)
    return {readLLVM(source, reporter, context)};
  if (format == Format::C)
    return {readC(source, reporter, context, defines, clangFlags)};
  result.module = ModuleOp::create(reporter.locate({}));
  ProgramBuilder builder(*result.module, "main", reporter.locate({}));
  if (format == Format::CProg)
    result.constants = readCProg(source, reporter, builder, defines);
  else if (format == Format::Spec)
    readSpec(source, reporter, builder);
  else if (format == Format::Horn)
    result.clauses = std::make_shared<const HornClauses>(
        readHorn(source, reporter, builder));
  else if (format == Format::Dioph)
    result.equations = readDioph(source, reporter, builder);
  else
    result.net = std::make_shared<const SourceNet>(
        (format == Format::Pnml   ? readPnml
         : format == Format::Lola ? readLola
                                  : readTts)(source, reporter, builder));
  if (reporter.hadError())
    result.module = nullptr;
  result.statements = std::move(reporter.statements);
  return result;
}

Imported cprog::importSource(const Source &source, Format format,
                             MLIRContext *context, const Defines &defines) {
  return importSource(source, format, context, defines, {});
}

Imported cprog::importSource(const Source &source, Format format,
                             MLIRContext *context, const Defines &defines,
                             ArrayRef<std::string> clangFlags) {
  Reporter reporter(context, source);
  return importWith(reporter, source, format, context, defines, clangFlags);
}

NameIndex cprog::indexSource(const Source &source, Format format,
                             MLIRContext *context) {
  Reporter reporter(context, source);
  reporter.names.emplace();
  importWith(reporter, source, format, context, {}, {});
  return std::move(*reporter.names);
}
