#include "ComparisonReport.h"
#include "HornReport.h"
#include "NetReport.h"
#include "Trace.h"

#include "cprog/System/Properties.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Unicode.h"

using namespace cprog;

static constexpr size_t lineWidth = 100;

static void writeClassification(const Report &report, const Source *source,
                                llvm::raw_ostream &os) {
  const Classification &result = *report.classification;
  os << "class: " << nameOf(result.matrixClass)
     << "\ndimension: " << result.dimension << "\nmonoid: "
     << (result.isFinite == Outcome::Yes ? "finite" : "infinite");
  if (result.size)
    os << ", size " << *result.size;
  if (result.norm)
    os << ", norm " << *result.norm;
  if (!result.unbounded.empty())
    os << "; the powers of these steps in a row never repeat:";
  os << '\n';
  // A step may be several statements, and a statement several steps.
  std::vector<Place> places = result.unbounded;
  places.erase(llvm::unique(places), places.end());
  for (Place place : places)
    os << numberedLine(
              place,
              shorten(source ? source->line(place.line).trim() : "", lineWidth))
       << '\n';
  os << "reachability: " << result.meaning << "\nroute: "
     << (result.route == "auto" ? "all engines side by side" : result.route)
     << '\n';
}

static llvm::StringRef meaningOf(llvm::StringRef vacuous) {
  return llvm::StringSwitch<llvm::StringRef>(vacuous)
      .Case("init", "no values satisfy 'init'")
      .Case("target", "no values satisfy the target")
      .Case("end", "no run reaches the end")
      .Default("no run reaches the assertion");
}

std::string cprog::remarkOn(const Report &report,
                            const PropertyResult &result) {
  const auto &[answer, run] = result;
  if (answer.verdict == Verdict::Unknown)
    return answer.reason;
  if (!answer.vacuous.empty())
    return "vacuous: " + meaningOf(answer.vacuous).str();
  if (!run.failed)
    return "by " + answer.route;
  std::string values = valuesRead(report, run);
  return "fails" +
         (values.empty() ? "" : " with " + shorten(values, lineWidth));
}

static int widthOf(llvm::StringRef text) {
  return std::max(llvm::sys::unicode::columnWidthUTF8(text), 0);
}

static void writeRow(llvm::ArrayRef<std::string> row,
                     llvm::ArrayRef<int> widths, llvm::raw_ostream &os) {
  for (auto [width, cell] : llvm::zip(widths, row))
    (os << cell).indent(width - widthOf(cell) + 2);
  os << row.back() << '\n';
}

static llvm::StringRef wordFor(std::optional<bool> truth) {
  if (!truth)
    return "";
  return *truth ? "true" : "false";
}

void cprog::writeRowOfQuery(const Report &report, std::optional<size_t> query,
                            llvm::raw_ostream &os) {
  std::array<std::string, 4> row = {"property", "verdict", "formula", "remark"};
  std::array<int, 3> widths = {widthOf(row[0]), widthOf("unreachable"),
                               widthOf(row[2])};
  for (const Query &other : report.queries)
    widths[0] = std::max(widths[0], widthOf(shorten(other.id, SIZE_MAX)));
  if (query) {
    const PropertyResult &result = report.each[*query];
    row = {
        shorten(report.queries[*query].id, SIZE_MAX),
        nameOf(result.answer.verdict).str(),
        wordFor(truthOf(report.queries[*query], result.answer.verdict)).str(),
        remarkOn(report, result)};
  }
  writeRow(row, widths, os);
}

static void writeTable(const Report &report, const Source *source,
                       llvm::raw_ostream &os) {
  constexpr size_t longestStatement = 60;
  std::vector<std::array<std::string, 4>> rows = {
      {"property", "verdict", "statement", "remark"}};
  for (const PropertyResult &result : report.each) {
    const Property &property = result.answer.assertion;
    rows.push_back({nameOf(property), nameOf(result.answer.verdict).str(),
                    property ? shorten(statementAt(*property, report, source),
                                       longestStatement)
                             : "",
                    remarkOn(report, result)});
  }
  std::array<int, 3> widths{};
  for (const auto &row : rows)
    for (auto [width, cell] : llvm::zip(widths, row))
      width = std::max(width, widthOf(cell));
  for (const auto &row : rows)
    writeRow(row, widths, os);
}

static void writeReport(const Report &report, const Source *source,
                        bool wholeRun, llvm::raw_ostream &os) {
  if (!report.error.empty())
    return;
  if (report.code && report.code->listing)
    source = report.code->listing.get();
  if (report.classification)
    return writeClassification(report, source, os);
  if (!report.each.empty() && !report.queries.empty()) {
    writeRowOfQuery(report, std::nullopt, os);
    for (size_t query = 0; query < report.each.size(); ++query)
      writeRowOfQuery(report, query, os);
    return;
  }
  if (!report.each.empty()) {
    writeTable(report, source, os);
    if (report.code)
      os << "caveat: " << undefinedRuns << '\n';
    return;
  }
  const SourceAnswer &answer = report.answer;
  os << nameOf(answer.verdict) << '\n';
  if (report.comparison)
    return writeComparison(report, source, wholeRun, os);
  if (answer.verdict == Verdict::Unknown) {
    os << "reason: " << answer.reason << '\n';
    return;
  }
  if (report.isOfProperty && !report.queries.empty())
    os << "formula: " << wordFor(truthOf(report.queries[0], answer.verdict))
       << '\n';
  os << "route: " << answer.route << ", because " << answer.why << '\n';
  if (report.code && answer.verdict == Verdict::Unreachable)
    os << "caveat: " << undefinedRuns << '\n';
  if (report.code && report.code->listing)
    os << "source: " << shorten(source->name(), 4 * lineWidth) << '\n';
  if (report.isRelaxed)
    os << "relaxed: "
       << (answer.verdict == Verdict::Reachable
               ? "the program itself may have no such run\n"
               : "this holds for the program too\n");
  std::string atEnd = report.net && !answer.invariant.empty()
                          ? withNames(*report.net, answer.invariant)
                          : answer.invariant;
  if (!answer.vacuous.empty())
    os << "vacuous: " << meaningOf(answer.vacuous) << '\n';
  else if (!atEnd.empty())
    os << "at the end: " << shorten(atEnd, 4 * lineWidth) << '\n';
  if (answer.vacuous != "init")
    writeLoops("invariants:\n", answer.loops, report, source, os);
  writeCertificateLine(answer, os);
  if (answer.verdict != Verdict::Reachable)
    return;
  if (report.run.failed)
    os << "failed: the assertion" << atPlace(*answer.assertion) << '\n';
  if (!report.derivation.empty())
    return writeDerivation(report, wholeRun, os);
  if (!report.isSolution)
    return writeTrace(report, source, wholeRun, os);
  os << "solution: ";
  llvm::interleaveComma(report.shown, os, [&](unsigned i) {
    os << report.program.counters[i].name << " = "
       << report.run.witness.initial[i];
  });
  os << '\n';
}

void cprog::writeText(const Report &report, const Source *source,
                      llvm::raw_ostream &os) {
  writeReport(report, source, /*wholeRun=*/false, os);
}

void cprog::writeLongText(const Report &report, const Source *source,
                          llvm::raw_ostream &os) {
  writeReport(report, source, /*wholeRun=*/true, os);
}

static std::string headOfLine(const Report &report) {
  return shorten(Source("", report.file).text(), SIZE_MAX) + ": ";
}

void cprog::writeLineOfQuery(const Report &report, size_t query,
                             llvm::raw_ostream &os) {
  const SourceAnswer &answer = report.each[query].answer;
  os << headOfLine(report)
     << shorten(propertyName(report, answer, query), SIZE_MAX) << ": "
     << nameOf(answer.verdict) << '\n';
}

void cprog::writeLine(const Report &report, llvm::raw_ostream &os) {
  std::string file = headOfLine(report);
  if (!report.error.empty())
    os << file << "error\n";
  else if (report.classification)
    os << file << nameOf(report.classification->matrixClass) << '\n';
  else if (report.each.empty())
    os << file << nameOf(report.answer.verdict) << '\n';
  for (size_t query = 0; query < report.each.size(); ++query)
    writeLineOfQuery(report, query, os);
}
