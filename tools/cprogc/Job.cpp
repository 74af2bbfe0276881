#include "Job.h"

#include "Output.h"
#include "Watchdog.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Export/Export.h"
#include "cprog/Export/Report.h"
#include "cprog/Math/SharedLibrary.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Transforms/Passes.h"

using namespace mlir;
using namespace cprog;

namespace {

class Job {
public:
  Job(const Options &options, const std::string &file, bool isOneOfMany)
      : options(options), isOneOfMany(isOneOfMany),
        report{.file = file, .isRelaxed = options.relax} {
    DialectRegistry registry;
    registerDialects(registry);
    context.appendDialectRegistry(registry);
    context.printOpOnDiagnostic(false);
  }

  [[noreturn]] void run() {
    Watchdog::start(options, [this](const std::string &why) { giveUp(why); });
    read();
    if (options.emit)
      emit(*options.emit);
    if (options.classify)
      classify();
    else
      decide();
    finish(report);
  }

private:
  using Pipeline = function_ref<void(OpPassManager &)>;

  [[noreturn]] void fail() {
    report.error = diagnostics->firstError();
    finish(report);
  }

  [[noreturn]] void fail(const Twine &message) {
    emitError(UnknownLoc::get(&context), message);
    fail();
  }

  [[noreturn]] void giveUp(const std::string &reason) {
    Watchdog::dismiss();
    if (options.emit) {
      reportError(reason);
      exitNow(Undecided);
    }
    Report unknown{.file = report.file};
    unknown.answer.route = options.route;
    unknown.answer.reason = reason;
    finish(unknown);
  }

  ExitStatus statusOf(const Report &result) const {
    if (!result.error.empty())
      return BadInput;
    if (result.classification)
      return Decided;
    if (result.answer.verdict == Verdict::Unknown)
      return Undecided;
    return options.expect.value_or(result.answer.verdict) ==
                   result.answer.verdict
               ? Decided
               : Unexpected;
  }

  bool writeCertificate(const Answer &answer) const {
    if (options.certificate.empty() || answer.verdict != Verdict::Unreachable)
      return true;
    if (answer.certificate)
      return writeOutput(options.certificate, answer.certificate->script);
    reportError("the " + answer.route +
                " route leaves no certificate, and no other found one in time");
    return false;
  }

  [[noreturn]] void finish(Report &result) {
    Watchdog::dismiss();
    result.seconds = Watchdog::elapsedSeconds();
    std::string text;
    llvm::raw_string_ostream os(text);
    if (options.json)
      writeJson(result, os);
    else if (isOneOfMany)
      writeLine(result, os);
    else
      writeText(result, &result == &report && source ? &*source : nullptr, os);
    ExitStatus status = statusOf(result);
    bool written = writeCertificate(result.answer);
    written &= writeOutput(
        isOneOfMany || status == BadInput ? "-" : options.output, text);
    exitNow(written ? status : BadInput);
  }

  void read() {
    Watchdog::enter("reading");
    llvm::ErrorOr<Source> opened = Source::open(report.file);
    source = opened ? std::move(*opened) : Source(report.file, "");
    diagnostics.emplace(&context, *source, llvm::errs());
    if (!opened)
      fail(describeOpenError(opened.getError()));
    std::optional<Format> format =
        options.from ? options.from : formatOf(report.file);
    if (!format)
      fail("the suffix is not .cprog, .dioph, .spec or .mlir; use --from");
    input = importSource(*source, *format, &context, options.defines);
    if (!input.module)
      fail();
    if (!llvm::hasSingleElement(*input.module->getBody()) ||
        !isa<ProgramOp, vass::SystemOp>(subject()))
      fail("cprogc takes one 'cprog.program' or one 'vass.system'; for other "
           "modules use cprog-opt");
  }

  Operation *subject() { return &input.module->getBody()->front(); }
  System system() { return readSystem(cast<vass::SystemOp>(subject())); }

  void apply(Pipeline build) {
    PassManager passes(&context);
    // The readers verify their results, and the tests those of the passes.
    passes.enableVerifier(false);
    build(passes);
    if (failed(passes.run(*input.module)))
      fail();
  }

  void apply(std::unique_ptr<Pass> pass) {
    apply([&](OpPassManager &passes) { passes.addPass(std::move(pass)); });
  }

  void raise() {
    if (isa<ProgramOp>(subject()))
      return;
    apply(createConvertVASSToCProg());
    // Callers of its native code look for `cprog_main`.
    cast<ProgramOp>(subject()).setSymName("main");
  }

  void lowerTo(Form form) {
    if (llvm::is_contained(
            {Form::Mlir, Form::CProg, Form::Monogenic, Form::Std, Form::LLVM},
            form))
      raise();
    switch (form) {
    case Form::Mlir:
    case Form::CProg:
      return;
    case Form::ZVass:
      return apply(buildZVASSPipeline);
    case Form::OneCounter:
      return apply(buildOneCounterPipeline);
    case Form::Monogenic:
      return apply(createConvertCProgToMonogenic());
    case Form::Std:
      return apply(createConvertCProgToStd());
    case Form::LLVM:
      return apply(buildLLVMPipeline);
    case Form::Vass:
    case Form::Dot:
      return apply(buildVASSPipeline);
    case Form::SmtLib:
    case Form::Relation:
    case Form::Chc:
      apply(buildVASSPipeline);
      return apply(createVASSFuse());
    }
  }

  LogicalResult write(Form form, raw_ostream &os) {
    if (form == Form::SmtLib)
      return writeSmtLib(system(), subject()->getLoc(), os);
    if (form == Form::Relation)
      return writeRelation(system(), subject()->getLoc(), os);
    if (form == Form::LLVM)
      return writeLLVMIR(*input.module, os);
    if (form == Form::Dot)
      writeDot(system(), os);
    else if (form == Form::Chc)
      writeChc(system(), os);
    else if (form != Form::CProg)
      input.module->print(os, OpPrintingFlags().assumeVerified());
    else
      writeCProg(cast<ProgramOp>(subject()), os);
    return success();
  }

  [[noreturn]] void emit(Form form) {
    Watchdog::enter("compiling");
    if (options.relax)
      apply(buildRelaxPipeline);
    lowerTo(form);
    std::string text;
    llvm::raw_string_ostream os(text);
    if (failed(write(form, os)))
      fail();
    Watchdog::dismiss();
    exitNow(writeOutput(options.output, text) ? Decided : BadInput);
  }

  double secondsLeft() const {
    constexpr double moment = 1e-6;
    return options.timeout == 0
               ? 0
               : std::max(options.timeout - Watchdog::elapsedSeconds(), moment);
  }

  void classify() {
    Watchdog::enter("classifying");
    if (options.relax)
      apply(buildRelaxPipeline);
    apply(createConvertCProgToVASS());
    apply(createVASSClassify({secondsLeft()}));
    report.classification = readClassification(cast<vass::SystemOp>(subject()));
    if (report.classification->isFinite == Outcome::Unknown)
      giveUp(missingLibraries().empty()
                 ? "the time ran out while classifying; try a larger --timeout"
                 : withMissingLibraries("the monoid may be infinite"));
  }

  /// Puts the program that a witness must be replayed on into the report.
  void recallSource() {
    Operation *op = &original->getBody()->front();
    if (auto program = dyn_cast<ProgramOp>(op)) {
      report.program = mirrorProgram(program);
      for (auto [i, counter] : llvm::enumerate(program.getOps<CounterOp>()))
        if (!counter.getLocal())
          report.shown.push_back(i);
    } else {
      report.program = readSystem(cast<vass::SystemOp>(op));
      llvm::append_range(report.shown, llvm::seq(report.program.dimension()));
    }
    if (options.relax)
      report.program = relax(std::move(report.program));
  }

  void decide() {
    Watchdog::enter("lowering");
    apply([&](OpPassManager &passes) {
      passes.addPass(createVASSNumberChoices());
      if (options.relax) {
        passes.addPass(createCProgRelaxNaturals());
        passes.addPass(createVASSRelax());
      }
    });
    original = input.module->clone();
    if (options.relax)
      apply(buildRelaxPipeline);
    apply(buildSimplifyPipeline);
    Watchdog::enter("deciding");
    apply(createVASSReach({.route = options.route,
                           .timeout = secondsLeft(),
                           .threads = options.threads,
                           .explain = !options.json && !isOneOfMany,
                           .certify = !options.certificate.empty(),
                           .abandonEngines = true,
                           .strict = options.strict,
                           .equations = input.equations.has_value()}));
    report.answer = *readVerdict(cast<vass::SystemOp>(subject()));
    if (report.answer.verdict == Verdict::Reachable)
      checkWitness();
  }

  void checkWitness() {
    Watchdog::enter("replaying the run");
    recallSource();
    Budget unlimited;
    std::optional<SourceRun> run =
        replayOnSource(report.program, report.answer, unlimited);
    if (!run)
      giveUp(options.relax
                 ? "the relaxed run goes through a product in a cycle, "
                   "and is no run of the source; try without --relax"
                 : "the run that was found does not replay on the "
                   "source; try another --route");
    report.run = std::move(*run);
    if (!input.equations)
      return;
    Values solution;
    for (unsigned unknown : report.shown)
      solution.push_back(report.run.witness.initial[unknown]);
    if (!input.equations->areSolvedBy(solution))
      giveUp("the values that were found do not solve the equations; try "
             "another --route");
    report.isSolution = true;
  }

  const Options &options;
  bool isOneOfMany;
  MLIRContext context{MLIRContext::Threading::DISABLED};
  std::optional<Source> source;
  std::optional<DiagnosticPrinter> diagnostics;
  Imported input;
  OwningOpRef<ModuleOp> original;
  Report report;
};

} // namespace

void cprog::runJob(const Options &options, const std::string &file,
                   bool isOneOfMany) {
  Job(options, file, isOneOfMany).run();
}
