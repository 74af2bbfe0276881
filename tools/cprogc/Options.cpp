#include "Options.h"

#include "Output.h"

#include "cprog/Smt/Check.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/StringSaver.h"

using namespace cprog;
namespace cl = llvm::cl;

void cprog::reportError(const llvm::Twine &message) {
  llvm::errs() << "cprogc: error: " << message << '\n';
}

namespace {

struct Flags {
  cl::OptionCategory category{"Options"};
  cl::cat ours{category};
  cl::list<std::string> files{cl::Positional, cl::desc("FILE..."), ours};
  cl::opt<std::string> from{
      "from", cl::value_desc("format"), ours,
      cl::desc("Read cprog, dioph, spec, pnml, lola, tts, smt2, mlir, "
               "llvm or c, whatever the suffix")};
  cl::list<std::string> defines{"D", cl::Prefix, cl::value_desc("NAME=VALUE"),
                                ours, cl::desc("Override a constant")};
  cl::opt<std::string> entry{
      "entry", cl::value_desc("name"), ours,
      cl::desc("Start in this function, and not in main or any public one")};
  cl::list<std::string> clangFlags{
      "clang-flag", cl::value_desc("flag"), ours,
      cl::desc("Pass this on to clang, such as -m32")};
  cl::opt<bool> json{"json", cl::desc("Print one JSON object per input"), ours};
  cl::opt<Answers> answers{
      "answers", cl::desc("Print the answer as a competition expects it"), ours,
      cl::values(clEnumValN(Answers::SmtLib, "smtlib",
                            "sat, unsat or unknown, and the model"),
                 clEnumValN(Answers::Contest, "mcc",
                            "FORMULA ID TRUE, FALSE or CANNOT_COMPUTE"))};
  cl::opt<double> timeout{
      "timeout", cl::init(60), cl::value_desc("seconds"), ours,
      cl::desc(
          "Give up on an input after this time (default 60, 0 for never)")};
  cl::opt<unsigned> memory{
      "memory", cl::value_desc("MB"), ours,
      cl::desc("Give up on an input past this memory (by default the jobs "
               "share half of what is available)")};
  cl::opt<unsigned> threads{
      "threads", cl::value_desc("N"), ours,
      cl::desc("Run N engines at a time; with 1 the output is repeatable")};
  cl::opt<unsigned> jobs{"jobs", cl::init(1), cl::value_desc("N"), ours,
                         cl::desc("Work on N inputs at a time; also -j N")};
  cl::opt<Verdict> expect{
      "expect", cl::desc("Exit with 3 on the other verdict"), ours,
      cl::values(clEnumValN(Verdict::Reachable, "reachable", "A run exists"),
                 clEnumValN(Verdict::Unreachable, "unreachable", "None does"),
                 clEnumValN(Verdict::Equivalent, "equivalent",
                            "It encodes the equations"),
                 clEnumValN(Verdict::Different, "different", "It does not"))};
  cl::opt<std::string> encodes{
      "encodes", cl::value_desc("file"), ours,
      cl::desc(
          "Compare the runs with the solutions of the equations in this file")};
  cl::opt<std::string> route{
      "route", cl::init("auto"), cl::value_desc("name"), ours,
      cl::desc("Use only one of the routes below (default auto, for all)")};
  std::string routeSummary = "\nROUTES:\n" + summariseRoutes();
  cl::extrahelp routeHelp{routeSummary};
  cl::opt<bool> listRoutes{"list-routes", ours,
                           cl::desc("Describe the routes, in Markdown")};
  cl::opt<bool> strict{
      "strict", ours,
      cl::desc("Look for mistakes of the engines, and make each an error")};
  cl::opt<bool> each{"each", ours,
                     cl::desc("Answer for each assertion, and for the target")};
  cl::opt<std::string> property{
      "property", cl::value_desc("name"), ours,
      cl::desc("Ask only about 'target', an assertion's LINE or LINE:COLUMN, "
               "or an id of --query")};
  cl::opt<std::string> query{
      "query", cl::value_desc("file"), ours,
      cl::desc("Ask these formulas of a net: the contest's XML, LoLA's, or "
               "BFC's target")};
  cl::opt<std::string> target{
      "target", cl::value_desc("condition"), ours,
      cl::desc("Ask for this in place of the input's own target")};
  cl::opt<bool> deadlock{"deadlock", ours,
                         cl::desc("Ask for values on which no transition of a "
                                  "net, no rule of a model, or no round of the "
                                  "last loop, can run")};
  cl::opt<bool> wholeRun{"whole-run", ours,
                         cl::desc("Show every step of a long witness")};
  cl::opt<bool> growingRepeats{
      "growing-repeats", ours,
      cl::desc("With --json, let the count of a repeat vary with the round")};
  cl::opt<bool> colourWitness{
      "colour-witness", ours,
      cl::desc("With --emit=dot, colour a run to the target")};
  cl::alias colorWitness{"color-witness", cl::aliasopt(colourWitness),
                         cl::desc("The same as --colour-witness")};
  cl::opt<bool> relax{"relax", cl::desc("Take the integer relaxation"), ours};
  cl::opt<bool> classify{"classify", ours,
                         cl::desc("Report the class and the monoid")};
  cl::opt<std::string> certificate{
      "certificate", cl::value_desc("file"), ours,
      cl::desc("For unreachable or equivalent, write an SMT-LIB script that "
               "proves it")};
  cl::opt<std::string> check{
      "check", cl::value_desc("solver"), cl::ValueOptional, ours,
      cl::desc("Print such a verdict only once cvc5 or z3, or this solver, has "
               "confirmed that script")};
  cl::opt<std::string> output{
      "o", cl::init("-"), cl::value_desc("file"), ours,
      cl::desc("Write here and not to standard output")};
  cl::opt<Form> emit{
      "emit", cl::desc("Compile in place of deciding"), ours,
      cl::values(
          clEnumValN(Form::Mlir, "mlir", "The cprog dialect"),
          clEnumValN(Form::Vass, "vass", "The affine Z-VASS"),
          clEnumValN(Form::ZVass, "zvass", "Identity matrices only"),
          clEnumValN(Form::OneCounter, "one-counter", "The one-counter net"),
          clEnumValN(Form::Monogenic, "monogenic", "One matrix and no guard"),
          clEnumValN(Form::CProg, "cprog", "Source text"),
          clEnumValN(Form::Dot, "dot", "The system for Graphviz"),
          clEnumValN(Form::SmtLib, "smtlib", "A formula, sat if reachable"),
          clEnumValN(Form::Relation, "relation", "The reachability relation"),
          clEnumValN(Form::Chc, "chc", "Horn clauses, sat if unreachable"),
          clEnumValN(Form::Pnml, "pnml", "A Petri net, if the input is one"),
          clEnumValN(Form::Std, "std", "Upstream MLIR dialects"),
          clEnumValN(Form::LLVM, "llvm", "LLVM IR"))};
};

} // namespace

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
    if (name != "help" && name != "h" && name != "version")
      option->removeArgument();
  Flags flags;
  cl::SetVersionPrinter(
      [](llvm::raw_ostream &os) { os << "cprogc " CPROG_VERSION "\n"; });
  llvm::BumpPtrAllocator memory;
  llvm::StringSaver saver(memory);
  if (!cl::ParseCommandLineOptions(
          argc, spellOutJobs(argc, argv, saver).data(),
          "Decides whether a counter program can reach its target, or fail an\n"
          "assertion, or whether it encodes some equations.\n\n"
          "The exit status is 0 if decided, 1 on bad input, 2 for unknown,\n"
          "and 3 if the verdict is not the expected one.\n",
          &llvm::errs()))
    return std::nullopt;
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
