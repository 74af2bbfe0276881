#include "cprog/Export/Report.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace cprog;

static constexpr size_t lineWidth = 100;

static std::string abbreviated(const Integer &value) {
  constexpr size_t longest = 40, kept = 12;
  std::string text = value.str();
  if (text.size() <= longest)
    return text;
  return llvm::formatv("{0}...{1} ({2} digits)", text.substr(0, kept),
                       text.substr(text.size() - kept),
                       abs(value).str().size());
}

static std::string sourceAt(const Source *source, Place place) {
  constexpr size_t width = 44;
  return llvm::formatv(
      "{0,5} | {1}", place.line,
      shorten(source ? source->line(place.line).trim() : "", width));
}

namespace {

/// Shows the statements that change counters, each with the new values.
class Trace {
public:
  Trace(const Report &report, const Source *source)
      : report(report), program(report.program), source(source) {}

  void write(llvm::raw_ostream &os) {
    constexpr size_t headLines = 9, tailLines = 7;
    const Witness &witness = report.run.witness;
    Budget unlimited;
    Replayer replayer(program, witness.initial, unlimited);
    std::vector<const RunStep *> steps;
    for (const RunStep &step : witness.run)
      if (isVisible(step))
        steps.push_back(&step);
    auto [head, tail] = std::pair(fitting(steps, headLines),
                                  fitting(llvm::reverse(steps), tailLines));
    os << "start: " << describe(witness.initial) << '\n';
    size_t position = 0;
    for (const RunStep &step : witness.run) {
      bool isShown = isVisible(step) &&
                     (position < head || position + tail >= steps.size());
      if (isVisible(step) && position++ == head && !isShown)
        os << "  ... " << steps.size() - head - tail
           << " more; --json has the whole run\n";
      Values before = isShown ? replayer.values : Values();
      replayer.execute(step);
      if (!isShown)
        continue;
      std::vector<std::string> lines = linesOf(step);
      lines[0] = llvm::formatv("{0,-54}{1}", lines[0],
                               describe(replayer.values, &before));
      for (const std::string &line : lines)
        os << llvm::StringRef(shorten(line, 120)).rtrim() << '\n';
    }
    os << "end:   " << describe(report.run.final) << '\n';
  }

private:
  bool isVisible(const RunStep &step) const {
    if (step.isRepeat())
      return llvm::any_of(step.body,
                          [&](auto &inner) { return isVisible(inner); });
    const Transition &t = program.transitions[step.index];
    return t.product || !t.step.update.isIdentity();
  }

  std::vector<std::string> linesOf(const RunStep &step) const {
    if (!step.isRepeat())
      return {sourceAt(source, program.transitions[step.index].place)};
    constexpr size_t mostLines = 4;
    std::vector<std::string> lines = {"  " + abbreviated(step.count) +
                                      " times:"};
    for (const RunStep &inner : step.body)
      if (lines.size() <= mostLines && isVisible(inner))
        for (const std::string &line : linesOf(inner))
          lines.push_back("  " + line);
    if (lines.size() > mostLines) {
      lines.resize(mostLines);
      lines.emplace_back("      ...");
    }
    return lines;
  }

  /// How many of the first steps fit in so many lines.
  template <typename Steps>
  size_t fitting(const Steps &steps, size_t lines) const {
    size_t count = 0, used = 0;
    for (const RunStep *step : steps) {
      used += linesOf(*step).size();
      if (used > lines)
        break;
      ++count;
    }
    return count;
  }

  /// The values that differ from `before`; of many counters, those not 0.
  std::string describe(const Values &values,
                       const Values *before = nullptr) const {
    constexpr size_t few = 8;
    bool hidesZeros = !before && report.shown.size() > few;
    std::vector<std::string> parts;
    for (unsigned i : report.shown)
      if (parts.size() < lineWidth &&
          (before ? values[i] != (*before)[i]
                  : !hidesZeros || !values[i].isZero()))
        parts.push_back(program.counters[i].name + " = " +
                        abbreviated(values[i]));
    if (hidesZeros && parts.size() < report.shown.size())
      parts.emplace_back(parts.empty() ? "all 0" : "the rest 0");
    return shorten(llvm::join(parts, ", "), lineWidth);
  }

  const Report &report;
  const System &program;
  const Source *source;
};

} // namespace

static void writeClassification(const Classification &result,
                                const Source *source, llvm::raw_ostream &os) {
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
  for (Place place : result.unbounded)
    os << sourceAt(source, place) << '\n';
  os << "reachability: " << result.meaning << "\nroute: "
     << (result.route == "auto" ? "all engines side by side" : result.route)
     << '\n';
}

void cprog::writeText(const Report &report, const Source *source,
                      llvm::raw_ostream &os) {
  if (!report.error.empty())
    return;
  if (report.classification)
    return writeClassification(*report.classification, source, os);
  const SourceAnswer &answer = report.answer;
  os << nameOf(answer.verdict) << '\n';
  if (answer.verdict == Verdict::Unknown) {
    os << "reason: " << answer.reason << '\n';
    return;
  }
  os << "route: " << answer.route << ", because " << answer.why << '\n';
  if (report.isRelaxed)
    os << "relaxed: "
       << (answer.verdict == Verdict::Reachable
               ? "the program itself may have no such run\n"
               : "this holds for the program too\n");
  if (!answer.invariant.empty())
    os << "at the end: " << shorten(answer.invariant, 4 * lineWidth) << '\n';
  if (answer.certificate)
    os << "certificate: " << answer.certificate->kind << "; it trusts "
       << answer.certificate->trusts << '\n';
  if (answer.verdict != Verdict::Reachable)
    return;
  if (!report.isSolution)
    return Trace(report, source).write(os);
  os << "solution: ";
  llvm::interleaveComma(report.shown, os, [&](unsigned i) {
    os << report.program.counters[i].name << " = "
       << report.run.witness.initial[i];
  });
  os << '\n';
}

void cprog::writeLine(const Report &report, llvm::raw_ostream &os) {
  os << shorten(Source("", report.file).text(), SIZE_MAX) << ": ";
  if (!report.error.empty())
    os << "error\n";
  else if (report.classification)
    os << nameOf(report.classification->matrixClass) << '\n';
  else
    os << nameOf(report.answer.verdict) << '\n';
}
