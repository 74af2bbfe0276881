#include "../Readers.h"

#include "mlir/Dialect/DLTI/DLTI.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMIRToLLVMTranslation.h"
#include "mlir/Target/LLVMIR/Import.h"
#include "llvm/AsmParser/AsmParserContext.h"
#include "llvm/AsmParser/Parser.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/DIBuilder.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace cprog;

/// Gives a module without debug information the lines and names of its text.
static void describeText(llvm::Module &module, StringRef name,
                         const llvm::AsmParserContext &text) {
  llvm::DIBuilder builder(module);
  llvm::DIFile *file = builder.createFile(name, "");
  builder.createCompileUnit(llvm::dwarf::DW_LANG_C, file, "", false, "", 0);
  for (llvm::Function &function : module) {
    if (function.isDeclaration())
      continue;
    auto locate = [&](std::optional<llvm::FileLocRange> range) {
      llvm::FileLoc start = range.value_or(llvm::FileLocRange()).Start;
      return Place{start.Line + 1, start.Col + 1};
    };
    unsigned firstLine = locate(text.getFunctionLocation(&function)).line;
    llvm::DISubprogram *scope = builder.createFunction(
        file, function.getName(), "", file, firstLine,
        builder.createSubroutineType(builder.getOrCreateTypeArray({})),
        firstLine, llvm::DINode::FlagZero,
        llvm::DISubprogram::SPFlagDefinition);
    function.setSubprogram(scope);
    auto giveName = [&](llvm::Value &value, Place place,
                        llvm::BasicBlock &block) {
      if (!value.hasName())
        return;
      auto *variable = builder.createAutoVariable(scope, value.getName(), file,
                                                  place.line, nullptr);
      auto *at = llvm::DILocation::get(module.getContext(), place.line,
                                       place.column, scope);
      auto before = block.getTerminator()->getIterator();
      if (isa<llvm::AllocaInst>(value))
        builder.insertDeclare(&value, variable, builder.createExpression(), at,
                              before);
      else
        builder.insertDbgValueIntrinsic(&value, variable,
                                        builder.createExpression(), at, before);
    };
    for (llvm::Argument &argument : function.args())
      giveName(argument, {firstLine, 1}, function.getEntryBlock());
    for (llvm::BasicBlock &block : function) {
      for (llvm::Instruction &instruction : block) {
        Place place = locate(text.getInstructionLocation(&instruction));
        instruction.setDebugLoc(llvm::DILocation::get(
            module.getContext(), place.line, place.column, scope));
        if (isa<llvm::AllocaInst, llvm::PHINode, llvm::CallInst>(instruction))
          giveName(instruction, place, block);
      }
    }
  }
  builder.finalize();
}

static bool isValid(llvm::Module &module, Location at) {
  std::string faults;
  llvm::raw_string_ostream os(faults);
  if (!llvm::verifyModule(module, &os))
    return true;
  auto [first, rest] = StringRef(faults).split('\n');
  emitError(at) << first << " " << rest.split('\n').first.trim();
  return false;
}

static std::unique_ptr<llvm::Module> parseText(const std::string &text,
                                               StringRef name,
                                               llvm::LLVMContext &llvm,
                                               MLIRContext *context) {
  llvm::SMDiagnostic error;
  llvm::AsmParserContext places;
  std::unique_ptr<llvm::Module> module = llvm::parseAssembly(
      {text, name}, error, llvm, nullptr,
      [](StringRef, StringRef) { return std::nullopt; }, &places);
  if (!module) {
    emitError(FileLineColLoc::get(context, name, std::max(error.getLineNo(), 0),
                                  error.getColumnNo() + 1),
              error.getMessage());
    return nullptr;
  }
  if (!isValid(*module, FileLineColLoc::get(context, name, 0, 0)))
    return nullptr;
  if (module->debug_compile_units().empty())
    describeText(*module, name, places);
  return module;
}

static std::unique_ptr<llvm::Module>
parse(const Source &source, llvm::LLVMContext &llvm, MLIRContext *context) {
  if (source.bytecode().empty())
    return parseText(source.text(), source.name(), llvm, context);
  Location at = FileLineColLoc::get(context, source.name(), 0, 0);
  auto module =
      llvm::parseBitcodeFile({source.bytecode(), source.name()}, llvm);
  if (!module) {
    emitError(at, toString(module.takeError()));
    return nullptr;
  }
  if (!isValid(**module, at))
    return nullptr;
  if (!(*module)->debug_compile_units().empty())
    return std::move(*module);
  std::string text;
  llvm::raw_string_ostream os(text);
  std::exchange(*module, nullptr)->print(os, nullptr);
  return parseText(text, source.name(), llvm, context);
}

/// Nothing needs them in locations, where they are most of the text.
static void dropScopes(ModuleOp module) {
  AttrTypeReplacer replacer;
  replacer.addReplacement([](FusedLoc fused) -> std::optional<Attribute> {
    return FusedLoc::get(fused.getContext(), fused.getLocations());
  });
  replacer.recursivelyReplaceElementsIn(module, /*replaceAttrs=*/false,
                                        /*replaceLocs=*/true);
}

OwningOpRef<ModuleOp> cprog::readLLVM(const Source &source, Reporter &reporter,
                                      MLIRContext *context) {
  return readIsolated(
      source, reporter, context, "LLVM IR", [&](MLIRContext *own, Block &top) {
        DialectRegistry registry;
        registerLLVMDialectImport(registry);
        own->appendDialectRegistry(registry);
        own->loadDialect<LLVM::LLVMDialect, DLTIDialect>();
        llvm::LLVMContext llvm;
        std::unique_ptr<llvm::Module> module = parse(source, llvm, own);
        OwningOpRef<ModuleOp> imported =
            module
                ? translateLLVMIRToModule(std::move(module), own,
                                          /*emitExpensiveWarnings=*/false,
                                          /*dropDICompositeTypeElements=*/false,
                                          /*loadAllDialects=*/false)
                : nullptr;
        if (!imported)
          return failure();
        dropScopes(*imported);
        top.push_back(imported.release());
        return success();
      });
}
