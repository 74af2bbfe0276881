#include "Witness.h"

#include "cprog/Dialect/CProg/ProgramBuilder.h"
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

/// Whether such a run is a witness.
static bool isAnswer(CProgStatus status) {
  return status == CProgReached || status == CProgFailed;
}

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
    limit =
        flags.steps != 0 ? flags.steps : (witness ? UINT64_MAX : randomSteps);
    if (witness)
      stream.emplace(witness->choices);
    CProgStatus status = native->run(
        values, [&](const auto &question) { return answer(question); });
    if (overflowed)
      status = CProgOverflow;
    if (isAnswer(status) && stream && stream->next())
      return emitError(program.getLoc(),
                       "the witness goes on after the program's end");
    static constexpr std::array names = {"reached",  "missed",  "blocked",
                                         "overflow", "stopped", "failed"};
    llvm::outs() << names[status] << '\n';
    if (status == CProgFailed)
      llvm::outs() << "assertion: " << assertion.str() << '\n';
    llvm::outs() << "choices: " << choices
                 << (last.isKnown() ? ", the last at " + last.str() : "")
                 << "\nvalues: " << describe() << '\n';
    return status;
  }

private:
  int32_t answer(const NativeProgram::Question &question) {
    constexpr int32_t stop = -1;
    if (question.alternatives == CProgAssertion)
      assertion = question.at;
    if (steps++ == limit || llvm::outs().has_error())
      return stop;
    if (question.alternatives == CProgAssertion)
      return 0;
    bool wantsValue = question.alternatives == CProgHavoc;
    RunStep guessed = stream ? RunStep() : guess(question);
    const RunStep *step = stream ? stream->next() : &guessed;
    if (!step || step->inputs.empty() == wantsValue)
      return stop;
    ++choices;
    last = question.at;
    if (flags.trace)
      llvm::outs() << last.str()
                   << (wantsValue ? ": value " + step->inputs[0].str()
                                  : ": choice " + std::to_string(step->index))
                   << " with " << describe() << '\n';
    overflowed = wantsValue && !llvm::to_integer(step->inputs[0].str(),
                                                 values[question.forced], 10);
    return overflowed ? stop : static_cast<int32_t>(step->index);
  }

  RunStep guess(const NativeProgram::Question &question) {
    if (question.alternatives != CProgHavoc)
      return {static_cast<unsigned>(question.forced >= 0
                                        ? question.forced
                                        : random() % question.alternatives)};
    // Small values get past the `assume` that often follows.
    constexpr unsigned mostBits = 8;
    uint64_t bound = uint64_t{2} << (random() % mostBits);
    auto value = static_cast<int64_t>(random() % bound);
    bool isNegative = !declared.natural[question.forced] && random() % 2 == 0;
    return {.inputs = {isNegative ? -value : value}};
  }

  std::string describe() {
    std::vector<std::string> parts;
    for (auto [counter, value] : llvm::zip(declared.counters, values))
      if (!counter.getLocal())
        parts.push_back((counter.getName() + " = " + Twine(value)).str());
    return llvm::join(parts, ", ");
  }

  /// With a quotient or a product in `init`, that is a reachability question.
  Solution solveInit(const Condition &affinePart) {
    constexpr double seconds = 10;
    if (Budget budget = Budget::forSeconds(seconds); declared.initTests.empty())
      return solveLinear(affinePart, declared.counters.size(), budget);
    OwningOpRef<ModuleOp> module = ModuleOp::create(program.getLoc());
    ProgramBuilder builder(*module, "start", program.getLoc());
    for (CounterOp counter : declared.counters)
      builder.addCounter(counter.getName());
    builder.init(affinePart, llvm::to_vector(llvm::seq(builder.numCounters())));
    for (const auto &[op, condition] : declared.initTests)
      builder.with(declared.inputsOf(op)).assume(condition);
    PassManager passes(program.getContext());
    buildDecidePipeline(passes, {.timeout = seconds, .threads = 1});
    if (failed(passes.run(*module)))
      return {};
    SourceAnswer found =
        *readVerdict(*module->getOps<vass::SystemOp>().begin());
    Solution start{found.verdict == Verdict::Reachable ? Outcome::Yes
                                                       : Outcome::Unknown};
    for (CounterOp counter : declared.counters)
      start.values.push_back(found.initial[counter.getName().str()]);
    return start;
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
    Solution start = solveInit(Condition::all(std::move(parts)));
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
  std::optional<ChoiceStream> stream;
  uint64_t choices = 0, steps = 0, limit = 0;
  Place last, assertion;
  bool overflowed = false;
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
  Format format = formatOf(flags.file).value_or(Format::CProg);
  if (format == Format::C || format == Format::LLVM)
    return emitError(UnknownLoc::get(&context),
                     "cprog-run takes a program; 'cprogc --emit=cprog' makes "
                     "one of this code");
  Imported input = importSource(*source, format, &context, *defines);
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
  cl::ParseCommandLineOptions(argc, argv,
                              "Runs a counter program as native code.\n\n"
                              "The exit status is 0 if the run reaches the "
                              "target or fails an assertion,\n"
                              "1 on bad input, and 2 if it misses the target, "
                              "blocks, overflows or is stopped.\n");
  FailureOr<CProgStatus> status = run(flags);
  llvm::outs().flush();
  if (llvm::outs().has_error()) {
    llvm::errs() << "cprog-run: error: cannot write to standard output\n";
    llvm::outs().clear_error();
    return 1;
  }
  if (failed(status))
    return 1;
  return isAnswer(*status) ? 0 : 2;
}
