#include "ExpressionText.h"

#include "cprog/Export/Export.h"
#include "cprog/Import/Source.h"

#include "llvm/ADT/StringExtras.h"

using namespace cprog;
using Lines = std::vector<std::string>;

static constexpr llvm::StringRef runColour = "#d55e00", runShade = "#ffe3cc";

/// Graphviz reads backslash sequences and HTML entities in both kinds of label.
static std::string escaped(llvm::StringRef text, bool isHtml) {
  std::string result;
  for (char c : text) {
    if (c == '\\' || (c == '"' && !isHtml))
      result += {'\\', c};
    else if (c == '&' ||
             (isHtml && llvm::is_contained({'<', '>', '"', ']'}, c)))
      result += c == '&' ? "&amp;" : "&#" + std::to_string(int{c}) + ";";
    else
      result += c;
  }
  return result;
}

/// Breaks the text at blanks, if it can before `and`, `or` or after a comma.
static Lines wrapped(llvm::StringRef raw) {
  // Graphviz refuses a string of more than 16384 bytes.
  constexpr size_t longest = 600, width = 44;
  std::string all = shorten(Source("", raw).text(), longest);
  Lines lines;
  for (llvm::StringRef rest = all; !rest.empty();) {
    size_t cut = rest.size();
    for (llvm::StringRef gap : {", ", " and ", " or ", " + ", " "}) {
      size_t found = rest.take_front(width + gap.size()).rfind(gap);
      if (cut > width && found != llvm::StringRef::npos && found > 0)
        cut = found + (gap[0] == ',');
    }
    lines.push_back(rest.take_front(cut).str());
    rest = rest.drop_front(cut).ltrim(' ');
  }
  return lines;
}

static std::string labelOf(const Lines &lines, bool isHtml = false) {
  return llvm::join(llvm::map_range(lines,
                                    [&](const std::string &line) {
                                      return escaped(line, isHtml);
                                    }),
                    isHtml ? "<br/>" : "\\n");
}

static void countSteps(const Run &run, const Integer &rounds, Values &counts) {
  for (const RunStep &step : run) {
    if (step.isRepeat())
      countSteps(step.body, rounds * step.count, counts);
    else
      counts[step.index] += rounds;
  }
}

namespace {

class DotWriter {
public:
  DotWriter(const System &system, const Run *run, llvm::raw_ostream &os)
      : system(system), graph(system.graph()), os(os),
        counts(system.transitions.size()), hasRun(run != nullptr) {
    for (const System::Counter &counter : system.counters)
      names.push_back(counter.name);
    if (run)
      countSteps(*run, 1, counts);
  }

  void write() {
    os << "digraph system {\n  node [fontname=Helvetica];\n"
          "  edge [fontname=Helvetica];\n";
    writeEnd("init", system.init);
    writeEnd("target", system.target);
    std::vector<unsigned> edges;
    for (unsigned state = 0; state < system.states.size(); ++state)
      writeState(state, edges);
    os << "  init -> s" << system.start << " [style=dashed" << colour(hasRun)
       << "];\n  s" << system.end << " -> target [style=dashed"
       << colour(hasRun) << "];\n";
    for (unsigned index : edges)
      writeEdge(index);
    os << "}\n";
  }

private:
  static std::string colour(bool isOnRun) {
    return isOnRun ? (", color=\"" + runColour + "\", fontcolor=\"" +
                      runColour + "\", penwidth=2")
                         .str()
                   : "";
  }

  std::string guardOf(const Transition &t) const {
    if (t.step.guard.isTrue())
      return "";
    return ExpressionText(names, t.inputs).of(t.step.guard);
  }

  std::string updateOf(const Transition &t) const {
    ExpressionText text(names, t.inputs);
    Lines rows;
    for (const Update::Row &row : t.step.update.rows()) {
      const Integer &offset = row.value.constant;
      rows.push_back(
          names[row.counter] +
          (row.isTranslation()
               ? (offset.sign() < 0 ? " -= " : " += ") + abs(offset).str()
               : " = " + text.of(row.value)));
    }
    return llvm::join(rows, ", ");
  }

  std::string countOf(unsigned index) const {
    constexpr size_t longest = 20;
    return counts[index].isZero()
               ? ""
               : shorten(counts[index].str(), longest) + " ×";
  }

  void writeEnd(llvm::StringRef name, const Condition &condition) {
    os << "  " << name << " [shape=plaintext, label=\"" << name << "\\n"
       << labelOf(wrapped(ExpressionText(names).of(condition))) << "\"];\n";
  }

  /// Adds the transitions that its table does not hold to `edges`.
  void writeState(unsigned state, std::vector<unsigned> &edges) {
    constexpr size_t fewestInTable = 2;
    std::vector<unsigned> loops;
    for (unsigned index : graph.outgoing(state))
      (graph.target(index) == state ? loops : edges).push_back(index);
    Lines name = wrapped(system.states[state].name);
    os << "  s" << state;
    if (loops.size() >= fewestInTable)
      return writeTable(name, loops);
    llvm::append_range(edges, loops);
    bool isOnRun = (hasRun && state == system.start) ||
                   llvm::any_of(graph.incoming(state), [&](unsigned index) {
                     return !counts[index].isZero();
                   });
    os << " [label=\"" << labelOf(name) << '"' << colour(isOnRun) << "];\n";
  }

  void writeTable(const Lines &name, llvm::ArrayRef<unsigned> loops) {
    auto writeRow = [&](const Lines &cells, llvm::StringRef shade) {
      os << "    <tr>";
      for (const std::string &cell : llvm::drop_end(cells, hasRun ? 0 : 1))
        os << R"(<td align="left" balign="left" bgcolor=")" << shade << "\">"
           << labelOf(wrapped(cell), /*isHtml=*/true) << "</td>";
      os << "</tr>\n";
    };
    os << R"( [shape=plain, label=<<table border="0" cellborder="1" )"
       << R"(cellspacing="0" cellpadding="4">)"
       << "\n    <tr><td colspan=\"" << (hasRun ? 4 : 3) << "\">"
       << labelOf(name, /*isHtml=*/true) << "</td></tr>\n";
    writeRow({"line", "when", "do", "taken"}, "#eeeeee");
    for (unsigned index : loops) {
      const Transition &t = system.transitions[index];
      writeRow({t.place.isKnown() ? std::to_string(t.place.line) : "",
                guardOf(t), updateOf(t), countOf(index)},
               counts[index].isZero() ? "white" : runShade);
    }
    os << "  </table>>];\n";
  }

  void writeEdge(unsigned index) {
    const Transition &t = system.transitions[index];
    Lines lines;
    if (!t.step.guard.isTrue())
      lines = wrapped("[" + guardOf(t) + "]");
    if (t.failure())
      lines.push_back("the assertion" + atPlace(*t.failure()) + " fails");
    else
      llvm::append_range(lines, wrapped(updateOf(t)));
    if (counts[index] > 1)
      lines.push_back(countOf(index));
    os << "  s" << t.from << " -> s" << t.to << " [label=\"" << labelOf(lines)
       << '"' << colour(!counts[index].isZero()) << "];\n";
  }

  const System &system;
  Graph graph;
  llvm::raw_ostream &os;
  Lines names;
  /// By transition, how often the run takes it.
  Values counts;
  bool hasRun;
};

} // namespace

void cprog::writeDot(const System &system, llvm::raw_ostream &os) {
  DotWriter(system, nullptr, os).write();
}

void cprog::writeDotWithRun(const System &system, const Run &run,
                            llvm::raw_ostream &os) {
  DotWriter(system, &run, os).write();
}
