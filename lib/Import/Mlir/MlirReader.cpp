#include "../Isolation.h"
#include "../Readers.h"

#include "cprog/Dialect/Common/Locations.h"
#include "cprog/Import/Limits.h"

#include "mlir/AsmParser/AsmParser.h"
#include "mlir/AsmParser/AsmParserState.h"
#include "mlir/Bytecode/BytecodeReader.h"
#include "mlir/Parser/Parser.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace cprog;

/// Has room for the module, the program, and a condition in the deepest block.
static constexpr unsigned deepest = limits::nesting + 16;

/// MLIR reads decimal digits in cubic time. So a long number becomes a
/// hexadecimal one in the same columns.
static void shortenNumber(MutableArrayRef<char> digits, Place at,
                          Reporter &reporter) {
  Integer number = *Integer::parse({digits.data(), digits.size()});
  if (number.bits() > limits::constantBits)
    return reporter.refuse(at, "this number has too many bits",
                           limits::constantBits);
  std::string text = "0x" + number.str(16);
  text.resize(digits.size(), ' ');
  llvm::copy(text, digits.begin());
}

static bool isInName(char c) {
  return llvm::isAlnum(c) || StringRef("_$.%@#^!").contains(c);
}

/// MLIR's parser recurses without a limit, and is slow on long numbers, so both
/// limits are checked before it starts. Returns the text to give it.
static std::string withinLimits(std::string given, Reporter &reporter) {
  constexpr uint64_t longNumber = 500, longestWord = limits::constantBits / 3;
  StringRef text = given;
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
    else if (digits > longNumber &&
             (digits > i || !isInName(text[i - digits])) &&
             !isInName(given[i + 1]))
      shortenNumber({&given[i + 1 - digits], digits}, here, reporter);
    else if (StringRef("({[").contains(c) ||
             (c == '<' && i > 0 && llvm::isAlnum(text[i - 1])))
      ++depth;
    else if (StringRef(")}]").contains(c) ||
             (c == '>' && i > 0 && !StringRef(" -<").contains(text[i - 1])))
      depth -= depth > 0;
    if (depth > deepest)
      reporter.refuse(here, "this is nested too deeply", limits::nesting);
    if (digits > longestWord)
      reporter.refuse(here, "this number has too many bits",
                      limits::constantBits);
  }
  return given;
}

/// Gives the values of other people's code the names that they have in the
/// text.
static void keepNames(const AsmParserState &state, MLIRContext *context) {
  auto named = [&](const AsmParserState::SMDefinition &definition,
                   Location at) {
    const char *start = definition.loc.Start.getPointer();
    StringRef name(start, definition.loc.End.getPointer() - start);
    return name.consume_front("%") && !name.empty() && !llvm::isDigit(name[0])
               ? NameLoc::get(StringAttr::get(context, name), at)
               : at;
  };
  for (const AsmParserState::BlockDefinition &block : state.getBlockDefs())
    for (auto [argument, definition] :
         llvm::zip(block.block->getArguments(), block.arguments))
      argument.setLoc(named(definition, argument.getLoc()));
  for (const AsmParserState::OperationDefinition &own : state.getOpDefs())
    if (own.op->getNumResults() == 1 && own.resultGroups.size() == 1)
      own.op->setLoc(named(own.resultGroups[0].definition, own.op->getLoc()));
}

static unsigned secondsFor(const Source &source) {
  return 3 + (source.text().size() >> 19);
}

/// A child process has none of the context's threads.
static std::unique_ptr<MLIRContext> withoutThreads(MLIRContext *context) {
  auto own = std::make_unique<MLIRContext>(context->getDialectRegistry(),
                                           MLIRContext::Threading::DISABLED);
  own->allowUnregisteredDialects(context->allowsUnregisteredDialects());
  return own;
}

/// Some of MLIR's own parsers and verifiers crash on an attribute of the wrong
/// kind, so a child process goes first.
static void checkParserSurvives(const Source &source, StringRef text,
                                Reporter &reporter, MLIRContext *context) {
  auto crashesOn = [&](StringRef part, bool verifies) {
    return crashes(
        [&] {
          MLIRContext *own = withoutThreads(context).release();
          own->getDiagEngine().registerHandler([](Diagnostic &) {});
          parseSourceString<ModuleOp>(part.str(), ParserConfig(own, verifies))
              .release();
        },
        secondsFor(source));
  };
  if (!crashesOn(text, /*verifies=*/true))
    return;
  auto lines = llvm::to_vector(llvm::split(text, '\n'));
  auto *culprit = llvm::partition_point(lines, [&](StringRef line) {
    return !crashesOn(text.take_front(line.end() - text.begin()),
                      /*verifies=*/false);
  });
  auto line = static_cast<unsigned>(culprit - lines.begin());
  reporter.error(culprit == lines.end() ? Place() : Place{line + 1, 1})
      << "MLIR cannot read this: its parser or a verifier crashes, or runs out "
         "of memory";
}

static OwningOpRef<ModuleOp> readText(const std::string &text, StringRef name,
                                      Reporter &reporter, MLIRContext *context,
                                      bool keepsNames) {
  if (reporter.hadError())
    return nullptr;
  llvm::SourceMgr buffers;
  buffers.AddNewSourceBuffer(llvm::MemoryBuffer::getMemBuffer(text, name), {});
  Block top;
  AsmParserState state;
  if (failed(parseAsmSourceFile(buffers, &top, ParserConfig(context),
                                keepsNames ? &state : nullptr)))
    return nullptr;
  keepNames(state, context);
  return mlir::detail::constructContainerOpForParserIfNecessary<ModuleOp>(
      &top, context, reporter.locate({}));
}

static constexpr StringRef errorMark = "error: ";

/// The operations as text with their locations, or `errorMark`, a line, a
/// column and the error.
static std::string
printResult(const Source &source, MLIRContext *context,
            function_ref<LogicalResult(MLIRContext *, Block &)> read) {
  std::string text;
  llvm::raw_string_ostream os(text);
  ScopedDiagnosticHandler handler(context, [&](Diagnostic &diagnostic) {
    if (!text.empty() || diagnostic.getSeverity() != DiagnosticSeverity::Error)
      return;
    auto position = diagnostic.getLocation()->findInstanceOf<FileLineColLoc>();
    bool isHere = position && position.getFilename() == source.name();
    os << errorMark << (isHere ? placeOf(position) : Place()).str() << ':'
       << diagnostic;
  });
  Block top;
  if (failed(read(context, top)))
    return text.empty() ? (errorMark + "0:0:it is damaged").str() : text;
  text.clear();
  for (Operation &op : top)
    op.print(os, OpPrintingFlags().enableDebugInfo().assumeVerified());
  return text;
}

OwningOpRef<ModuleOp>
cprog::readIsolated(const Source &source, Reporter &reporter,
                    MLIRContext *context, StringRef what,
                    function_ref<LogicalResult(MLIRContext *, Block &)> read) {
  std::optional<std::string> text = runIsolated(
      [&] { return printResult(source, withoutThreads(context).get(), read); },
      secondsFor(source));
  StringRef error = text ? StringRef(*text) : "0:0:it is damaged, or too large";
  if (text && !error.consume_front(errorMark))
    return readText(withinLimits(*text, reporter), source.name(), reporter,
                    context,
                    /*keepsNames=*/false);
  Place place;
  for (unsigned *number : {&place.line, &place.column})
    if (!error.consumeInteger(10, *number))
      error.consume_front(":");
  reporter.error(place) << (place.isKnown()
                                ? ""
                                : "cannot read this " + what.str() + ": ")
                        << Source("", error).text();
  return nullptr;
}

OwningOpRef<ModuleOp> cprog::readMlir(const Source &source, Reporter &reporter,
                                      MLIRContext *context) {
  if (!source.bytecode().empty())
    return readIsolated(source, reporter, context, "bytecode",
                        [&](MLIRContext *own, Block &top) {
                          return readBytecodeFile(
                              {source.bytecode(), source.name()}, &top,
                              ParserConfig(own));
                        });
  std::string text = withinLimits(source.text(), reporter);
  if (!reporter.hadError())
    checkParserSurvives(source, text, reporter, context);
  return readText(text, source.name(), reporter, context,
                  !StringRef(text).contains("cprog.program") &&
                      !StringRef(text).contains("vass.system"));
}
