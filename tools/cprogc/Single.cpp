#include "Modes.h"
#include "Output.h"
#include "QueryPrinter.h"
#include "Watchdog.h"

#include "llvm/Support/FileSystem.h"

using namespace cprog;

static ExitStatus statusOf(const Options &options, const Report &report) {
  if (!report.error.empty())
    return BadInput;
  if (report.classification)
    return Decided;
  for (const auto &[answer, run] : report.each)
    if (answer.verdict != Verdict::Unknown &&
        options.expect.value_or(answer.verdict) != answer.verdict)
      return Unexpected;
  Verdict verdict = report.answer.verdict;
  if (verdict == Verdict::Unknown)
    return Undecided;
  return options.expect.value_or(verdict) == verdict ? Decided : Unexpected;
}

static bool writeCertificate(const std::string &path, const Report &report) {
  const Answer &answer = report.answer;
  if (path.empty())
    return true;
  if (answer.certificate)
    return writeOutput(path, answer.certificate->script);
  const Answer *owing = &answer;
  for (const PropertyResult &result : report.each)
    if (result.answer.verdict == Verdict::Unreachable &&
        !result.answer.certificate)
      owing = &result.answer;
  bool isOwed = owing->verdict == Verdict::Unreachable ||
                owing->verdict == Verdict::Equivalent;
  if (isOwed && report.comparison)
    reportError("no certificate was found in time for a half of the proof");
  else if (isOwed)
    reportError("the " + owing->route +
                " route leaves no certificate, and no other found one in time");
  if (llvm::sys::fs::is_regular_file(path))
    llvm::errs() << "cprogc: warning: no certificate was written, so '" << path
                 << "' is an older file\n";
  return !isOwed;
}

static ExitStatus deliver(const Options &options, const Report &report,
                          const Source *source, QueryPrinter &queries) {
  ExitStatus status = statusOf(options, report);
  std::string text;
  llvm::raw_string_ostream os(text);
  if (queries.hasBegun() && report.error.empty())
    text = queries.finish(report);
  else if (options.json)
    writeJson(report, os);
  else if (options.answers == Answers::Contest)
    writeContestAnswer(report, os);
  else if (options.answers == Answers::SmtLib)
    writeSmtLibAnswer(report, os);
  else if (options.isBatch())
    writeLine(report, os);
  else
    (options.wholeRun ? writeLongText : writeText)(report, source, os);
  bool written = writeCertificate(options.certificate, report);
  written &= writeOutput(
      options.isBatch() || status == BadInput ? "-" : options.output, text);
  return written ? status : BadInput;
}

static ExitStatus deliverCompiled(const Options &options,
                                  const Report &report) {
  if (!report.answer.reason.empty()) {
    reportError(report.answer.reason);
    return Undecided;
  }
  return report.error.empty() && writeOutput(options.output, report.compiled)
             ? Decided
             : BadInput;
}

void cprog::runSingle(const Options &options, const std::string &file) {
  Progress progress;
  QueryPrinter queries(options);
  auto finish = [&](Report &&report, const Source *source = nullptr) {
    Watchdog::dismiss();
    report.file = file;
    report.seconds = progress.elapsedSeconds();
    return options.job.emit ? deliverCompiled(options, report)
                            : deliver(options, report, source, queries);
  };
  JobOptions job = options.job;
  Watchdog::start(options, progress, [&](const std::string &reason) {
    Report report{.answer = {{.reason = reason}}};
    if (options.encodes)
      report.comparison.emplace();
    else
      report.answer.route = options.job.solver.route;
    queries.recall(report);
    exitNow(finish(std::move(report)));
  });
  auto open = [&](const std::string &path) {
    llvm::ErrorOr<Source> opened = Source::open(path);
    if (opened)
      return std::move(*opened);
    std::string error =
        path + ": error: " + describeOpenError(opened.getError());
    progress << error << '\n';
    exitNow(finish({.error = error}));
  };
  Source source = open(file);
  if (options.encodes && !job.encodes)
    job.encodes = open(*options.encodes);
  if (options.query && !job.query)
    job.query = open(*options.query);
  if (!job.format)
    job.format = formatOf(file);
  if (job.solver.seconds > 0)
    job.solver.seconds =
        std::max(job.solver.seconds - progress.elapsedSeconds(), 1e-6);
  job.diagnostics = &progress;
  job.onStage = Watchdog::enter;
  job.onQuery = [&](const Report &report, std::optional<size_t> query) {
    Watchdog::pauseFor([&] { queries.print(report, query); });
  };
  exitNow(finish(runJob(source, job), &source));
}
