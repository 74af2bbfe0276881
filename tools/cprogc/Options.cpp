#include "Options.h"

#include "Flags.h"
#include "Output.h"

#include "cprog/Smt/Check.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/StringSaver.h"

using namespace cprog;

void cprog::reportError(const llvm::Twine &message) {
  llvm::errs() << "cprogc: error: " << message << '\n';
}

static bool isSameFile(const std::string &a, const std::string &b) {
  return !a.empty() && a != "-" && b != "-" &&
         (a == b || llvm::sys::fs::equivalent(a, b)) &&
         (!llvm::sys::fs::exists(a) || llvm::sys::fs::is_regular_file(a));
}

/// What is wrong with the options, or nothing.
static std::string findConflict(const Options &options) {
  const JobOptions &job = options.job;
  bool decides = !job.emit && !job.classify;
  if (options.files.empty())
    return "there is no input file; see --help";
  if (!(job.solver.seconds >= 0))
    return "--timeout needs a number of seconds, or 0 for no limit";
  if (options.jobs == 0)
    return "--jobs needs at least 1";
  if (job.solver.route != "auto" &&
      !llvm::is_contained(routeNames(), job.solver.route))
    return "there is no route '" + job.solver.route +
           "'; the routes are auto, " + llvm::join(routeNames(), ", ");
  if (job.emit && (job.classify || options.json))
    return "--emit goes with neither --classify nor --json";
  if (!decides && (options.expect || !options.certificate.empty()))
    return "--expect and --certificate need a verdict, which --emit and "
           "--classify do not give";
  if (!decides && job.solver.certify)
    return "--check needs a verdict, which --emit and --classify do not give";
  if (job.each && (!decides || job.property))
    return "--each goes with none of --emit, --classify and --property";
  if (options.answers != Answers::Own &&
      (!decides || options.json || job.each || job.relax || options.isBatch()))
    return "--answers takes one input file, and goes with none of --emit, "
           "--classify, --json, --each and --relax";
  bool compares = options.encodes.has_value();
  if (compares && (!decides || job.each || job.property || job.relax ||
                   options.answers != Answers::Own))
    return "--encodes goes with none of --emit, --classify, --each, "
           "--property, --relax and --answers";
  if (options.expect && compares != (options.expect == Verdict::Equivalent ||
                                     options.expect == Verdict::Different))
    return compares ? "with --encodes, --expect takes equivalent or different"
                    : "--expect=" + nameOf(*options.expect).str() +
                          " needs --encodes";
  if (job.target && job.deadlock)
    return "--target and --deadlock both replace the target";
  if (options.query && (job.target || job.deadlock))
    return "--query goes with neither --target nor --deadlock";
  if (options.query && options.answers == Answers::SmtLib)
    return "with --query, --answers takes mcc";
  if (job.colourWitness && job.emit != Form::Dot)
    return "--colour-witness needs --emit=dot";
  if (options.isBatch() && (job.emit || !options.certificate.empty()))
    return "--emit and --certificate take one input file";
  std::vector<std::string> inputs = options.files;
  if (compares)
    inputs.push_back(*options.encodes);
  if (options.query)
    inputs.push_back(*options.query);
  if (llvm::count(inputs, "-") > 1)
    return "standard input can be read only once";
  if (isSameFile(options.certificate, options.output))
    return "-o and --certificate name the same file";
  for (const std::string &file : inputs)
    if (isSameFile(options.output, file) ||
        isSameFile(options.certificate, file))
      return "the output would replace the input '" + file + "'";
  return "";
}

/// Spells `-j` and `-j4` out. An option `-j` that takes its value from the same
/// word would also take the rest of a mistyped `--json` for one.
static std::vector<const char *> spellOutJobs(int argc, char **argv,
                                              llvm::StringSaver &saver) {
  std::vector<const char *> arguments(argv, argv + argc);
  for (const char *&argument : llvm::drop_begin(arguments)) {
    llvm::StringRef rest = argument;
    if (rest == "--")
      break;
    if (!rest.consume_front("-j") && !rest.consume_front("--j"))
      continue;
    if (rest.empty())
      argument = "--jobs";
    else if (rest.consume_front("=") || llvm::isDigit(rest[0]))
      argument = saver.save("--jobs=" + rest).data();
  }
  return arguments;
}

std::optional<Options> Options::parse(int argc, char **argv) {
  // LLVM brings options of its own, and the shared library has a `--threads`.
  for (auto [name, option] : llvm::to_vector(cl::getRegisteredOptions()))
    option->removeArgument();
  Flags flags;
  // LLVM registers more later, and must not meet these.
  llvm::scope_exit unregister([] { cl::ResetCommandLineParser(); });
  llvm::BumpPtrAllocator memory;
  llvm::StringSaver saver(memory);
  if (!cl::ParseCommandLineOptions(argc, spellOutJobs(argc, argv, saver).data(),
                                   "", &llvm::errs()))
    return std::nullopt;
  if (flags.help || flags.version)
    exitNow(writeOutput("-", flags.help ? flags.helpText()
                                        : "cprogc " CPROG_VERSION "\n")
                ? Decided
                : BadInput);
  if (flags.listRoutes) {
    std::string text;
    llvm::raw_string_ostream os(text);
    describeRoutes(os);
    exitNow(writeOutput(flags.output, text) ? Decided : BadInput);
  }
  bool checks = flags.check.getNumOccurrences() > 0;
  Options options{
      .files = {flags.files.begin(), flags.files.end()},
      .job = {.format = formatNamed(flags.from),
              .relax = flags.relax,
              .classify = flags.classify,
              .solver = {.route = flags.route,
                         .seconds = flags.timeout,
                         .threads = flags.threads,
                         .explain = !flags.json &&
                                    flags.answers == Answers::Own &&
                                    flags.files.size() == 1,
                         .certify = checks || !flags.certificate.empty(),
                         .abandonEngines = true,
                         .strict = flags.strict,
                         .growingRepeats = flags.growingRepeats || !flags.json},
              .each = flags.each,
              .deadlock = flags.deadlock,
              .colourWitness = flags.colourWitness,
              .answersGetModel = flags.answers == Answers::SmtLib,
              .clangFlags = {flags.clangFlags.begin(), flags.clangFlags.end()}},
      .output = flags.output,
      .certificate = flags.certificate,
      .megabytes = flags.memory,
      .jobs = flags.jobs,
      .json = flags.json,
      .wholeRun = flags.wholeRun,
      .answers = flags.answers};
  if (flags.property.getNumOccurrences() > 0)
    options.job.property = flags.property;
  if (!flags.entry.empty())
    options.job.entry = flags.entry;
  if (flags.target.getNumOccurrences() > 0)
    options.job.target = flags.target;
  if (flags.encodes.getNumOccurrences() > 0)
    options.encodes = flags.encodes;
  if (flags.query.getNumOccurrences() > 0)
    options.query = flags.query;
  if (flags.emit.getNumOccurrences() > 0)
    options.job.emit = flags.emit;
  if (flags.expect.getNumOccurrences() > 0)
    options.expect = flags.expect;
  if (checks)
    options.job.checkers = findSolvers(flags.check);
  std::string conflict = findConflict(options);
  if (checks && options.job.checkers.empty())
    conflict = flags.check.empty()
                   ? "--check needs cvc5 or z3; install one of these packages"
                   : "--check finds no program '" + flags.check + "'";
  if (!flags.from.empty() && !options.job.format)
    conflict = "--from needs cprog, dioph, spec, pnml, lola, tts, smt2, mlir, "
               "llvm or c";
  if (!conflict.empty()) {
    reportError(conflict);
    return std::nullopt;
  }
  std::optional<Defines> defines = readDefines(flags.defines, llvm::errs());
  if (!defines)
    return std::nullopt;
  options.job.defines = std::move(*defines);
  return options;
}
