#include "Job.h"

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Math/Thread.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Portfolio/Machine.h"

#include "llvm/Support/BuryPointer.h"

using namespace mlir;
using namespace cprog;

static double secondsSince(Budget::Clock::time_point start) {
  return millisecondsSince(start) / 1000;
}

Job::Job(const Source &source, const JobOptions &options)
    : source(source), options(options),
      report{.file = source.name(), .isRelaxed = options.relax},
      diagnostics(&context, source,
                  options.diagnostics ? *options.diagnostics : collected) {
  DialectRegistry registry;
  registerDialects(registry);
  context.appendDialectRegistry(registry);
  context.printOpOnDiagnostic(false);
}

Report Job::run() {
  auto work = [&] {
    if (options.encodes)
      return compare();
    if (!options.emit && !options.classify)
      return decide();
    if (options.property && !options.query) {
      FailureOr<Property> asked = findProperty(*options.property);
      Properties others = listProperties();
      llvm::erase(others, asked.value_or(Property()));
      if (failed(asked) || failed(keep({*asked}, others)))
        return failure();
    }
    return options.emit ? compile(*options.emit) : classify();
  };
  if (failed(read()) || failed(setTarget()) || failed(work()))
    report = {.file = report.file,
              .error = diagnostics.firstError(),
              .diagnostics = std::move(report.diagnostics)};
  if (report.answer.certificate)
    quoteSource(*report.answer.certificate);
  report.seconds = secondsSpent();
  return std::move(report);
}

void Job::enter(const char *stage) const {
  if (options.onStage)
    options.onStage(stage);
}

double Job::secondsSpent() const { return secondsSince(began); }

bool Job::isLate() const {
  return options.solver.seconds > 0 && secondsSpent() > options.solver.seconds;
}

double Job::secondsLeft() const {
  constexpr double moment = 1e-6;
  if (variant.deadline)
    return std::max(-secondsSince(*variant.deadline), moment);
  double limit = options.solver.seconds;
  return limit <= 0 ? 0 : std::max(limit - secondsSince(began), moment);
}

LogicalResult Job::read() {
  enter("reading");
  Location nowhere = UnknownLoc::get(&context);
  format = options.format ? options.format : formatOf(source.name());
  if (!format)
    return emitError(
        nowhere,
        "the suffix is not .cprog, .dioph, .spec, .pnml, "
        ".lola, .tts, .smt2, .mlir, .mlirbc, .ll, .bc or .c; use --from");
  if (llvm::is_contained({Format::Mlir, Format::LLVM, Format::C}, *format)) {
    DialectRegistry registry;
    registerCodeDialects(registry);
    context.appendDialectRegistry(registry);
  }
  input = importSource(source, *format, &context, options.defines,
                       options.clangFlags);
  if (!input.module)
    return failure();
  if (isCode()) {
    if (failed(lift()))
      return failure();
  } else if (options.entry) {
    return emitError(nowhere,
                     "--entry needs a module with functions, LLVM IR or C");
  }
  if (!llvm::hasSingleElement(*input.module->getBody()) ||
      !isa<ProgramOp, vass::SystemOp>(subject()))
    return emitError(nowhere, "cprogc takes one 'cprog.program', one "
                              "'vass.system', or functions; for "
                              "other modules use cprog-opt");
  report.clauses = input.clauses;
  report.net = input.net;
  report.statements = std::move(input.statements);
  llvm::sort(report.statements,
             [](Extent a, Extent b) { return a.start < b.start; });
  return success();
}

LogicalResult Job::apply(Pipeline build) {
  PassManager passes(&context);
  // The readers verify their results, and the tests those of the passes.
  passes.enableVerifier(false);
  build(passes);
  return passes.run(*input.module);
}

Report cprog::runJob(const Source &source, const JobOptions &options) {
  Report report;
  auto work = [&] {
    auto job = std::make_unique<Job>(source, options);
    report = job->run();
    // The process is about to end, and freeing a large module takes a while.
    if (options.solver.abandonEngines)
      llvm::BuryPointer(std::move(job));
  };
  // The readers and MLIR recurse as deep as `limits::nesting` allows.
  constexpr size_t stackBytes = 32 << 20;
  if (Thread thread;
      stackBytesLeft() < stackBytes && thread.start(stackBytes, work))
    thread.join();
  else
    work();
  return report;
}
