#include "cprog/Export/Export.h"

#include "cprog/Import/Source.h"

using namespace cprog;

/// Graphviz reads backslash sequences and HTML entities in a label.
static std::string escaped(llvm::StringRef text) {
  // Graphviz refuses a string of more than 16384 bytes.
  constexpr size_t longest = 1000;
  std::string result;
  for (char c : shorten(Source("", text).text(), longest)) {
    if (c == '"' || c == '\\')
      result += '\\';
    result += c;
    if (c == '&')
      result += "amp;";
  }
  return result;
}

void cprog::writeDot(const System &system, llvm::raw_ostream &os) {
  auto textOf = [&](const auto &value) {
    std::string text;
    llvm::raw_string_ostream stream(text);
    value.print(stream, [&](unsigned i) { stream << system.counters[i].name; });
    return escaped(text);
  };
  os << "digraph system {\n  rankdir=LR;\n"
        "  init [shape=plaintext, label=\"init\\n"
     << textOf(system.init)
     << "\"];\n  target [shape=plaintext, label=\"target\\n"
     << textOf(system.target) << "\"];\n";
  for (auto [number, state] : llvm::enumerate(system.states))
    os << "  s" << number << " [label=\"" << escaped(state.name) << "\"];\n";
  os << "  init -> s" << system.start << " [style=dashed];\n  s" << system.end
     << " -> target [style=dashed];\n";
  for (const Transition &t : system.transitions) {
    os << "  s" << t.from << " -> s" << t.to << " [label=\"";
    if (!t.step.guard.isTrue())
      os << '[' << textOf(t.step.guard) << "]\\n";
    os << textOf(t.step.update) << "\"];\n";
  }
  os << "}\n";
}
