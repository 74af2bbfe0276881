#include "Witness.h"

#include "cprog/Execution/NativeProgram.h"
#include "cprog/Import/Import.h"
#include "cprog/Math/IntegerProgram.h"
#include "cprog/Pipelines/Pipelines.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"

#include <csignal>
#include <random>

using namespace mlir;
using namespace cprog;
namespace cl = llvm::cl;

namespace {

struct Flags {
  cl::OptionCategory category{"Options"};
  cl::cat ours{category};
  cl::opt<std::string> file{cl::Positional, cl::Required, cl::desc("FILE"),
                            ours};
  cl::list<std::string> defines{"D", cl::Prefix, cl::value_desc("NAME=VALUE"),
                                ours, cl::desc("Override a constant")};
  cl::opt<std::string> witness{
      "witness", cl::value_desc("file"), ours,
      cl::desc("Follow the output of 'cprogc --json'")};
  cl::list<std::string> starts{"set", cl::value_desc("COUNTER=VALUE"), ours,
                               cl::desc("Start a counter at this value")};
  cl::opt<uint64_t> seed{"seed", cl::desc("Seed the random choices"), ours};
  cl::opt<uint64_t> steps{
      "steps", ours,
      cl::desc(
          "Stop after so many choices (default 1000000 if they are random)")};
  cl::opt<bool> trace{"trace", cl::desc("Print each choice, with the values"),
                      ours};
};

class Runner {
public:
  Runner(const Flags &flags, ProgramOp program)
      : flags(flags), program(program), declared(program), random(flags.seed) {}

  /// Fails on bad input.
  FailureOr<CProgStatus> run(const std::optional<SourceAnswer> &witness,
                             const Defines &given) {
    if (failed(
            findStart(witness ? witness->initial : given, witness.has_value())))
      return failure();
    std::optional<NativeProgram> native = NativeProgram::compile(program);
    if (!native)
      return failure();
    constexpr uint64_t randomSteps = 1'000'000;
    uint64_t limit =
        flags.steps != 0 ? flags.steps : (witness ? UINT64_MAX : randomSteps);
    std::optional<ChoiceStream> stream;
    if (witness)
      stream.emplace(witness->choices);
    CProgStatus status = native->run(values, [&](const auto &question) {
      if (choices == limit || llvm::outs().has_error())
        return -1;
      std::optional<unsigned> choice =
          stream ? stream->next() : guess(question);
      if (!choice)
        return -1;
      ++choices;
      last = question.at;
      if (flags.trace)
        llvm::outs() << last.str() << ": choice " << *choice << " with "
                     << describe() << '\n';
      return static_cast<int32_t>(*choice);
    });
    if (status == CProgReached && stream && stream->next())
      return emitError(program.getLoc(),
                       "the witness goes on after the program's end");
    static constexpr std::array names = {"reached", "missed", "blocked",
                                         "overflow", "stopped"};
    llvm::outs() << names[status] << "\nchoices: " << choices
                 << (last.isKnown() ? ", the last at " + last.str() : "")
                 << "\nvalues: " << describe() << '\n';
    return status;
  }

private:
  std::optional<unsigned> guess(const NativeProgram::Question &question) {
    return question.forced >= 0 ? question.forced
                                : random() % question.alternatives;
  }

  std::string describe() {
    std::vector<std::string> parts;
    for (auto [counter, value] : llvm::zip(declared.counters, values))
      if (!counter.getLocal())
        parts.push_back((counter.getName() + " = " + Twine(value)).str());
    return llvm::join(parts, ", ");
  }

  /// Completes the given values to small ones that satisfy `init`.
  LogicalResult findStart(Defines given, bool isWitness) {
    std::vector<Condition> parts = {declared.init};
    for (auto [i, counter] : llvm::enumerate(declared.counters))
      if (auto entry = given.extract(counter.getName().str()))
        parts.push_back(
            Condition::zero(LinearExpr::variable(i) - entry.mapped()));
    if (!given.empty())
      return emitError(program.getLoc(), "there is no counter '")
             << given.begin()->first << "'";
    Budget budget = Budget::forSeconds(10);
    Solution start = solveLinear(Condition::all(std::move(parts)),
                                 declared.counters.size(), budget);
    if (!start.exists())
      return emitError(program.getLoc(),
                       isWitness ? "the witness does not satisfy 'init'"
                                 : "found no start values that satisfy 'init'");
    for (auto [counter, value] : llvm::zip(declared.counters, start.values))
      if (!llvm::to_integer(value.str(), values.emplace_back(), 10))
        return emitError(counter.getLoc(),
                         "the start value does not fit in 64 bits");
    return success();
  }

  const Flags &flags;
  ProgramOp program;
  Declarations declared;
  std::mt19937_64 random;
  std::vector<int64_t> values;
  uint64_t choices = 0;
  Place last;
};

} // namespace

static std::optional<Source> open(StringRef path) {
  llvm::ErrorOr<Source> source = Source::open(path);
  if (source)
    return std::move(*source);
  llvm::errs() << path << ": error: " << describeOpenError(source.getError())
               << '\n';
  return std::nullopt;
}

static FailureOr<CProgStatus> run(const Flags &flags) {
  DialectRegistry registry;
  registerDialects(registry);
  MLIRContext context(registry, MLIRContext::Threading::DISABLED);
  context.printOpOnDiagnostic(false);
  std::optional<Source> source = open(flags.file);
  std::optional<Defines> defines = readDefines(flags.defines, llvm::errs());
  std::optional<Defines> starts = readDefines(flags.starts, llvm::errs());
  if (!source || !defines || !starts)
    return failure();
  DiagnosticPrinter diagnostics(&context, *source, llvm::errs());
  Imported input =
      importSource(*source, formatOf(flags.file).value_or(Format::CProg),
                   &context, *defines);
  if (!input.module)
    return failure();
  auto programs = input.module->getOps<ProgramOp>();
  if (!llvm::hasSingleElement(programs))
    return emitError(UnknownLoc::get(&context),
                     "cprog-run takes one program; 'cprogc --emit=cprog' makes "
                     "one of a system");
  std::optional<SourceAnswer> witness;
  if (!flags.witness.empty()) {
    if (!starts->empty())
      return emitError(UnknownLoc::get(&context),
                       "a witness leaves no room for --set");
    if (std::optional<Source> text = open(flags.witness))
      witness = readWitness(*text, &context);
    if (!witness)
      return failure();
  }
  return Runner(flags, *programs.begin()).run(witness, *starts);
}

int main(int argc, char **argv) {
  std::signal(SIGPIPE, SIG_IGN);
  Flags flags;
  cl::HideUnrelatedOptions(flags.category);
  cl::SetVersionPrinter(
      [](raw_ostream &os) { os << "cprog-run " CPROG_VERSION "\n"; });
  cl::ParseCommandLineOptions(
      argc, argv,
      "Runs a counter program as native code.\n\n"
      "The exit status is 0 if the run reaches the target, 1 on bad input, "
      "and\n"
      "2 if it misses the target, blocks, overflows or is stopped.\n");
  FailureOr<CProgStatus> status = run(flags);
  llvm::outs().flush();
  if (llvm::outs().has_error()) {
    llvm::errs() << "cprog-run: error: cannot write to standard output\n";
    llvm::outs().clear_error();
    return 1;
  }
  if (failed(status))
    return 1;
  return *status == CProgReached ? 0 : 2;
}
