#include "ComparisonReport.h"
#include "Trace.h"

#include "llvm/ADT/StringExtras.h"

using namespace cprog;

static constexpr size_t longestSentence = 400;

static std::string valuesOf(const SourceComparison &comparison) {
  std::vector<std::string> parts;
  for (auto [name, value] : llvm::zip(comparison.unknowns, comparison.values))
    parts.push_back(name + " = " + abbreviated(value));
  return parts.empty() ? "()" : shorten(llvm::join(parts, ", "), SIZE_MAX);
}

static void writeExtra(const Report &report, const Source *source,
                       bool wholeRun, llvm::raw_ostream &os) {
  os << "extra: this run gives " << valuesOf(*report.comparison)
     << ", which is no solution\n";
  // The program of other equations is nothing that their author has seen.
  if (!report.isSolution)
    writeTrace(report, source, wholeRun, os);
  if (!report.broken) {
    os << "fails: " << report.negative
       << " is negative, and no line 'integers' names it\n";
    return;
  }
  const auto &[at, text, left, right] = *report.broken;
  os << "fails: " << shorten(text, longestSentence) << ", in line " << at.line
     << " of the equations\nsides: " << abbreviated(left) << " on the left, "
     << abbreviated(right) << " on the right\n";
}

static void writeMissing(const Report &report, const Source *source,
                         llvm::raw_ostream &os) {
  constexpr size_t mostRemarks = 6;
  const Cause &cause = report.comparison->cause;
  os << "missing: the solution " << valuesOf(*report.comparison)
     << " has no run\n";
  if (!cause.sentence.empty())
    os << "cause: " << shorten(cause.sentence, longestSentence) << '\n';
  for (const auto &[at, text] :
       llvm::ArrayRef(cause.remarks).take_front(mostRemarks))
    if (at.isKnown())
      os << annotatedLine(at, text, report, source) << '\n';
  if (report.comparison->sound)
    os << "sound: every run does give a solution\n";
}

void cprog::writeComparison(const Report &report, const Source *source,
                            bool wholeRun, llvm::raw_ostream &os) {
  const SourceComparison &comparison = *report.comparison;
  if (comparison.difference == Comparison::Difference::Extra)
    return writeExtra(report, source, wholeRun, os);
  if (comparison.difference == Comparison::Difference::Missing)
    return writeMissing(report, source, os);
  if (comparison.verdict == Verdict::Unknown)
    os << "reason: " << report.answer.reason << '\n';
  auto writeHalf = [&](llvm::StringRef name, llvm::StringRef claim,
                       const std::optional<Comparison::Proof> &proof) {
    if (!proof) {
      os << name << ": not proved\n";
      return;
    }
    os << name << ": " << claim << ", because " << proof->why << '\n';
    writeLoops("", proof->loops, report, source, os);
  };
  writeHalf("sound", "every run gives a solution", comparison.sound);
  writeHalf("complete", "every solution has a run", comparison.complete);
  if (!comparison.complete)
    os << "tested: a run was found for " << comparison.tested
       << " of the solutions\n";
  writeCertificateLine(report.answer, os);
}
