#include "Worker.h"

#include "cprog/Driver/Driver.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace cprog;
using Severity = lsp::DiagnosticSeverity;

/// An assertion should hold, but a target may be meant to be reached.
static Severity severityOf(const SourceAnswer &answer) {
  if (answer.verdict == Verdict::Unknown || !answer.vacuous.empty())
    return Severity::Warning;
  return answer.verdict == Verdict::Reachable && answer.assertion
             ? Severity::Error
             : Severity::Information;
}

static std::string headlineOf(const Report &report,
                              const PropertyResult &result) {
  const SourceAnswer &answer = result.answer;
  std::string remark = remarkOn(report, result);
  if (answer.verdict == Verdict::Unknown)
    return "unknown: " + remark;
  if (answer.assertion && answer.verdict == Verdict::Reachable)
    return remark;
  std::string verdict =
      answer.assertion ? "holds" : nameOf(answer.verdict).str();
  return verdict + (answer.vacuous.empty() ? " " : ", but is ") + remark;
}

static lsp::Range rangeOf(const Property &property, const Report &report,
                          const Document &document) {
  if (report.code && report.code->listing)
    return document.rangeAt({});
  for (Extent extent : report.statements)
    if (property
            ? extent.start == property
            : StringRef(document.source.excerpt(extent)).starts_with("target "))
      return document.rangeOf(extent);
  return document.rangeAt(property.value_or(Place()));
}

/// Leaves the result in the report.
static lsp::Diagnostic describe(PropertyResult result, Report &report,
                                const Document &document) {
  std::string message = headlineOf(report, result), text;
  report.answer = std::move(result.answer);
  report.run = std::move(result.run);
  const SourceAnswer &answer = report.answer;
  raw_string_ostream os(text);
  writeText(report, &document.source, os);
  // The headline has the verdict and the route.
  for (StringRef line : drop_begin(split(StringRef(text).trim(), '\n'), 1))
    if (answer.verdict != Verdict::Unknown && !line.starts_with("route: "))
      message += "\n" + line.str();
  lsp::Diagnostic diagnostic = document.diagnosticAt(
      rangeOf(answer.assertion, report, document), severityOf(answer), message);
  for (const LoopInvariant &loop : answer.loops)
    if (!report.code || !report.code->listing)
      document.addRelated(diagnostic, loop.at,
                          "invariant: " + join(loop.facts, ", "));
  return diagnostic;
}

void cprog::writeVerdicts(const Document &document, double seconds,
                          raw_ostream &os) {
  Report report = runJob(document.source, {.format = document.format,
                                           .solver = {.seconds = seconds,
                                                      .explain = true,
                                                      .abandonEngines = true,
                                                      .growingRepeats = true},
                                           .each = true,
                                           .explainsEach = true});
  std::vector<lsp::Diagnostic> diagnostics;
  if (!report.error.empty())
    diagnostics.push_back(document.diagnosticAt(
        document.rangeAt({}), Severity::Information,
        "no verdict: " + StringRef(report.error).split("error: ").second));
  for (PropertyResult &result : std::exchange(report.each, {}))
    diagnostics.push_back(describe(std::move(result), report, document));
  os << json::Value(diagnostics);
}
