#include "Trace.h"

#include "NetReport.h"

#include "cprog/System/Growth.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Unicode.h"

using namespace cprog;

std::string cprog::abbreviated(const Integer &value) {
  constexpr size_t longest = 40, kept = 12;
  std::string text = value.str();
  if (text.size() <= longest)
    return text;
  return llvm::formatv("{0}...{1} ({2} digits)", text.substr(0, kept),
                       text.substr(text.size() - kept),
                       abs(value).str().size());
}

/// The count of a repeat, or the value that a `havoc` gives.
static std::string numberOf(const RunStep &step) {
  Polynomial number = numbersOf(step)[0];
  return number.isConstant() ? abbreviated(number.constant())
                             : textOfNumber(number);
}

/// About how many steps it stands for. A count that grows is taken as that of
/// the repeat around it.
static Integer lengthOf(const RunStep &step, const Integer &around = 1) {
  Integer count = step.varying.empty() ? step.count : around, inside;
  for (const RunStep &part : step.body)
    inside += lengthOf(part, count);
  return step.isRepeat() ? count * inside : 1;
}

static std::string assignment(const Report &report, unsigned counter,
                              const Values &values) {
  const std::string &name = report.net ? report.net->places[counter].label()
                                       : report.program.counters[counter].name;
  return shorten(name, SIZE_MAX) + " = " +
         abbreviated(report.valueOf(counter, values));
}

std::string cprog::statementAt(Place place, const Report &report,
                               const Source *source) {
  // Only generated code has longer statements.
  constexpr size_t longest = 1000;
  if (report.net) {
    const SourceNet::Node *transition = transitionAt(*report.net, place);
    return transition ? shorten(transition->label(), longest) : "the net";
  }
  if (!source)
    return "";
  auto found = llvm::partition_point(
      report.statements, [&](Extent extent) { return extent.start < place; });
  if (found != report.statements.end() && found->start == place)
    return shorten(source->excerpt(*found), longest);
  return shorten(source->line(place.line).trim(), longest);
}

std::string cprog::numberedLine(Place place, llvm::StringRef text) {
  return llvm::formatv("{0,5} | {1}", place.line, text);
}

std::string cprog::annotatedLine(Place place, llvm::StringRef note,
                                 const Report &report, const Source *source) {
  constexpr size_t longestHead = 44;
  std::string statement = statementAt(place, report, source);
  if (note.empty())
    return numberedLine(place, shorten(statement, 2 * longestHead));
  return llvm::formatv("{0,-54}{1}",
                       numberedLine(place, shorten(statement, longestHead)),
                       shorten(note, SIZE_MAX));
}

void cprog::writeLoops(llvm::StringRef heading,
                       std::vector<LoopInvariant> loops, const Report &report,
                       const Source *source, llvm::raw_ostream &os) {
  constexpr size_t mostLoops = 8, longestFacts = 200;
  llvm::sort(loops, [](auto &a, auto &b) {
    return std::tie(a.at, a.facts) < std::tie(b.at, b.facts);
  });
  std::vector<std::string> lines;
  for (const LoopInvariant &loop : loops) {
    std::string facts = llvm::join(loop.facts, ", ");
    if (report.net)
      facts = withNames(*report.net, facts);
    std::string line = annotatedLine(loop.at, facts, report, source);
    if (!facts.empty() && facts.size() <= longestFacts &&
        !llvm::is_contained(lines, line))
      lines.push_back(std::move(line));
  }
  if (!lines.empty() && lines.size() <= mostLoops)
    os << heading << llvm::join(lines, "\n") << '\n';
}

void cprog::writeCertificateLine(const Answer &answer, llvm::raw_ostream &os) {
  if (!answer.certificate)
    return;
  const auto &[kind, trusts, script, solver] = *answer.certificate;
  os << "certificate: " << kind
     << (solver.empty() ? "" : ", confirmed by " + solver) << "; it trusts "
     << trusts << '\n';
}

std::string cprog::headingOf(const RunStep &repeat) {
  std::string round = textOfNumber(roundVariable(repeat.level));
  return "  " + numberOf(repeat) + " times" +
         (repeat.level > 0 ? ", for " + round + " = 0, 1, ...:" : ":");
}

std::string cprog::valuesRead(const Report &report, const SourceRun &run) {
  std::vector<std::string> parts;
  if (auto origin = report.origins.find(*run.failed);
      origin != report.origins.end())
    for (unsigned counter : origin->second.reads)
      parts.push_back(assignment(report, counter, run.final));
  return llvm::join(parts, ", ");
}

namespace {

class Trace {
public:
  Trace(const Report &report, const Source *source, bool whole)
      : report(report), program(report.program), source(source), whole(whole) {}

  void write(llvm::raw_ostream &os) {
    const SourceRun &run = report.run;
    std::vector<const RunStep *> steps;
    for (const RunStep &step : run.witness.run)
      if (isVisible(step))
        steps.push_back(&step);
    constexpr size_t headLines = 9, tailLines = 7;
    size_t head = steps.size(), tail = 0;
    cutsRepeats = !whole && fitting(steps, screen) < steps.size();
    if (cutsRepeats && fitting(steps, screen) < steps.size()) {
      head = fitting(steps, headLines);
      tail = fitting(llvm::reverse(steps), tailLines);
    }
    std::vector<bool> shows(steps.size(), true);
    std::fill(shows.begin() + head, shows.end() - tail, false);
    // The longest repeat is where most of a long run happens.
    auto longest = std::max_element(
        steps.begin() + head, steps.end() - tail,
        [](auto *a, auto *b) { return lengthOf(*a) < lengthOf(*b); });
    if (longest != steps.end() - tail &&
        lengthOf(**longest) > static_cast<int64_t>(4 * steps.size()))
      shows[longest - steps.begin()] = true;
    Budget unlimited;
    Replayer replayer(program, run.witness.initial, unlimited);
    llvm::ArrayRef<unsigned> given =
        report.code ? report.code->given : report.shown;
    if (!report.code || !given.empty())
      os << "start: " << describe(given, run.witness.initial) << '\n';
    size_t position = 0;
    for (const RunStep &step : run.witness.run) {
      bool isShown = isVisible(step) && shows[position];
      if (isVisible(step) && !isShown &&
          (position == 0 || shows[position - 1])) {
        auto here = shows.begin() + static_cast<ptrdiff_t>(position);
        os << "  ... " << std::find(here, shows.end(), true) - here
           << " more; --whole-run shows them\n";
        calls.clear();
      }
      position += isVisible(step);
      Values before = isShown ? replayer.values : Values();
      replayer.execute(step);
      if (!isShown)
        continue;
      // A `havoc` may happen to give the old value, and code has none at first.
      if (!step.inputs.empty() || (report.code && !step.isRepeat()))
        for (const Update::Row &row :
             program.transitions[step.index].step.update.rows())
          before[row.counter] = replayer.values[row.counter] + 1;
      print(linesOf(step, calls),
            describe(report.shown, replayer.values, &before), os);
    }
    if (run.failed) {
      Lines lines = linesOf({*run.failed}, calls);
      std::string values = valuesRead(report, run);
      print(lines, "fails" + (values.empty() ? "" : " with " + values), os);
    }
    if (!report.code || !report.shown.empty())
      os << "end:   " << describe(report.shown, run.final) << '\n';
  }

private:
  static constexpr size_t screen = 30;

  struct Lines {
    std::vector<std::string> texts;
    /// The one that gets the new values.
    size_t main = 0;
  };

  const Origin &originOf(unsigned transition) const {
    static const Origin plain;
    auto found = report.origins.find(transition);
    return found == report.origins.end() ? plain : found->second;
  }

  bool isVisible(const RunStep &step) const {
    if (step.isRepeat())
      return llvm::any_of(step.body,
                          [&](auto &inner) { return isVisible(inner); });
    const Transition &t = program.transitions[step.index];
    auto isShown = [&](const Update::Row &row) {
      return !report.code || (llvm::binary_search(report.shown, row.counter) &&
                              !originOf(step.index).isHidden);
    };
    return t.product || llvm::any_of(t.step.update.rows(), isShown) ||
           !originOf(step.index).branch.empty();
  }

  std::string lineAt(Place place, size_t depth) const {
    return numberedLine(place, std::string(2 * depth, ' ') +
                                   statementAt(place, report, source));
  }

  /// `open` has the uses of macros that earlier lines have shown.
  Lines linesOf(const RunStep &step, std::vector<Place> &open) const {
    if (step.isRepeat())
      return linesOfRepeat(step, open);
    const Origin &origin = originOf(step.index);
    Lines lines;
    for (size_t depth =
             std::ranges::mismatch(open, origin.calls).in1 - open.begin();
         depth < origin.calls.size(); ++depth)
      lines.texts.push_back(lineAt(origin.calls[depth], depth));
    open = origin.calls;
    lines.main = lines.texts.size();
    lines.texts.push_back(
        lineAt(program.transitions[step.index].place, open.size()) +
        (origin.branch.empty() ? "" : "  -> " + origin.branch));
    return lines;
  }

  Lines linesOfRepeat(const RunStep &step, std::vector<Place> &open) const {
    // Past two screens, more lines make no difference to whether it fits.
    size_t mostLines = cutsRepeats ? 7 : whole ? SIZE_MAX : 2 * screen;
    Lines lines{{headingOf(step)}};
    std::vector<Place> inner;
    for (const RunStep &part : step.body) {
      if (!isVisible(part))
        continue;
      Lines more = linesOf(part, inner);
      if (part.hasInputs())
        more.texts[more.main] += "  -> " + numberOf(part);
      for (const std::string &text : more.texts)
        lines.texts.push_back("  " + text);
      if (lines.texts.size() > mostLines) {
        lines.texts.resize(mostLines - 1);
        lines.texts.emplace_back("      ...");
        break;
      }
    }
    open.clear();
    return lines;
  }

  static void print(const Lines &lines, llvm::StringRef note,
                    llvm::raw_ostream &os) {
    constexpr size_t column = 52, width = 120;
    for (auto [i, text] : llvm::enumerate(lines.texts)) {
      os << text;
      auto used = static_cast<size_t>(
          std::max(llvm::sys::unicode::columnWidthUTF8(text), 0));
      if (i == lines.main && !note.empty()) {
        if (used > column && used + note.size() > width) {
          os << '\n';
          used = 0;
        }
        os.indent(column - std::min(used, column) + 2) << note;
      }
      os << '\n';
    }
  }

  /// How many of the first steps fit in so many lines.
  template <typename Steps>
  size_t fitting(const Steps &steps, size_t lines) const {
    size_t count = 0, used = 0;
    std::vector<Place> open;
    for (const RunStep *step : steps) {
      used += linesOf(*step, open).texts.size();
      if (used > lines)
        break;
      ++count;
    }
    return count;
  }

  /// The values that differ from `before`; of many counters, those not 0.
  std::string describe(llvm::ArrayRef<unsigned> counters, const Values &values,
                       const Values *before = nullptr) const {
    constexpr size_t few = 8;
    size_t width = whole ? SIZE_MAX : 100;
    bool hidesZeros = !before && counters.size() > few;
    std::vector<std::string> parts;
    for (unsigned i : counters)
      if (parts.size() < width && (before ? values[i] != (*before)[i]
                                          : !hidesZeros || !values[i].isZero()))
        parts.push_back(assignment(report, i, values));
    if (hidesZeros && parts.size() < counters.size())
      parts.emplace_back(parts.empty() ? "all 0" : "the rest 0");
    return shorten(llvm::join(parts, ", "), width);
  }

  const Report &report;
  const System &program;
  const Source *source;
  bool whole, cutsRepeats = false;
  std::vector<Place> calls;
};

} // namespace

void cprog::writeTrace(const Report &report, const Source *source, bool whole,
                       llvm::raw_ostream &os) {
  Trace(report, source, whole).write(os);
}
