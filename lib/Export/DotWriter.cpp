#include "ExpressionText.h"

#include "cprog/Export/Export.h"
#include "cprog/Import/Source.h"

#include "llvm/ADT/MapVector.h"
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
    for (unsigned state = 0; state < system.states.size(); ++state)
      writeState(state);
    os << "  init -> s" << system.start << " [style=dashed" << colour(hasRun)
       << "];\n  s" << system.end << " -> target [style=dashed"
       << colour(hasRun) << "];\n";
    for (unsigned state = 0; state < system.states.size(); ++state)
      writeEdgesFrom(state);
    os << "}\n";
  }

private:
  using Bundles = llvm::MapVector<unsigned, std::vector<unsigned>>;

  static std::string colour(bool isOnRun) {
    return isOnRun ? (", color=\"" + runColour + "\", fontcolor=\"" +
                      runColour + "\", penwidth=2")
                         .str()
                   : "";
  }

  std::string guardOf(const Transition &t) const {
    std::vector<Condition> parts = t.step.guard.conjuncts();
    // A natural counter that gets a remainder needs no test.
    for (auto [k, input] : llvm::enumerate(t.inputs))
      if (input.kind == Input::Kind::Quotient)
        llvm::erase(parts, Condition::nonNegative(
                               input.left - inputValue(k) * input.divisor()));
    if (t.step.guard.isTrue() || parts.empty())
      return "";
    return ExpressionText(names, t.inputs).of(Condition::all(std::move(parts)));
  }

  std::string effectOf(const Transition &t) const {
    if (t.failure())
      return "the assertion" + atPlace(*t.failure()) + " fails";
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

  bool takesAny(llvm::ArrayRef<unsigned> transitions) const {
    return llvm::any_of(
        transitions, [&](unsigned index) { return !counts[index].isZero(); });
  }

  bool hasTable(unsigned state) const {
    return llvm::count_if(graph.outgoing(state), [&](unsigned index) {
             return graph.target(index) == state;
           }) >= 2;
  }

  void writeState(unsigned state) {
    Lines name = wrapped(system.states[state].name);
    os << "  s" << state;
    if (hasTable(state))
      return writeTable(name, bundlesFrom(state)[state]);
    os << " [label=\"" << labelOf(name) << '"'
       << colour((hasRun && state == system.start) ||
                 takesAny(graph.incoming(state)))
       << "];\n";
  }

  /// The transitions that leave the state, by where they lead.
  Bundles bundlesFrom(unsigned state) const {
    Bundles bundles;
    for (unsigned index : graph.outgoing(state))
      bundles[graph.target(index)].push_back(index);
    return bundles;
  }

  /// Many steps between two states get a table too, on one edge.
  void writeEdgesFrom(unsigned from) {
    constexpr size_t fewestInTable = 3;
    for (const auto &[to, bundle] : bundlesFrom(from)) {
      if (to == from && hasTable(from))
        continue;
      if (bundle.size() < fewestInTable) {
        for (unsigned index : bundle)
          writeEdge(index);
        continue;
      }
      os << "  t" << bundle[0];
      writeTable({"one of"}, bundle);
      std::string style = colour(takesAny(bundle));
      os << "  s" << from << " -> t" << bundle[0] << " [arrowhead=none" << style
         << "];\n  t" << bundle[0] << " -> s" << to << " [label=\"\"" << style
         << "];\n";
    }
  }

  void writeTable(const Lines &name, llvm::ArrayRef<unsigned> transitions) {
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
    for (unsigned index : transitions) {
      const Transition &t = system.transitions[index];
      writeRow({t.place.isKnown() ? std::to_string(t.place.line) : "",
                guardOf(t), effectOf(t), countOf(index)},
               counts[index].isZero() ? "white" : runShade);
    }
    os << "  </table>>];\n";
  }

  void writeEdge(unsigned index) {
    const Transition &t = system.transitions[index];
    Lines lines;
    if (std::string guard = guardOf(t); !guard.empty())
      lines = wrapped("[" + guard + "]");
    llvm::append_range(lines, wrapped(effectOf(t)));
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
