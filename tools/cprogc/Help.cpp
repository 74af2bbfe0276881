#include "Flags.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace cprog;

static constexpr StringLiteral opening = R"(Usage: cprogc [OPTION]... FILE...
Decides whether a counter program can fail an assertion or reach its target,
or whether it encodes some equations.

The suffix tells the format: .cprog, .dioph, .spec, .smt2, .pnml, .lola, .tts,
.mlir, .ll, .bc or .c. The file - is standard input. The first line of the
answer is reachable, unreachable or unknown.
)";

static constexpr StringLiteral closing = R"(
Exit status:
  0                     Decided, or the output was written
  1                     Bad input or bad options
  2                     The answer is unknown
  3                     Decided, but not as --expect said

Examples:
  cprogc --each ring-buffer.cprog
                        Check each assertion of a program
  cprogc --check --certificate=proof.smt2 cache.spec
                        Have another solver confirm a proof, and keep it
  cprogc --encodes=square.dioph square.cprog
                        Prove that a gadget computes a square
  cprogc --answers=smtlib phases.smt2
                        Solve Horn clauses
  cprogc --query=order.xml order.pnml
                        Ask formulas of a Petri net
  cprogc --json -j2 middle-broken.c root.c
                        Verify the assertions of two C files at a time
)";

/// What to type, and what that means.
using Rows = std::vector<std::pair<std::string, StringRef>>;

static Rows rowsOf(ArrayRef<const llvm::cl::Option *> options) {
  Rows rows;
  for (const llvm::cl::Option *option : options) {
    bool isShort = option->ArgStr.size() == 1;
    std::string value = option->ValueStr.upper();
    if (!value.empty())
      value.insert(0, isShort ? " " : "=");
    if (!value.empty() &&
        option->getValueExpectedFlag() == llvm::cl::ValueOptional)
      value = "[" + value + "]";
    rows.emplace_back((isShort ? "-" : "--") + option->ArgStr.str() + value,
                      option->HelpStr);
  }
  return rows;
}

/// In the layout that help2man and the shell's completion read.
static std::string section(StringRef title, const Rows &rows) {
  constexpr size_t indent = 24, width = 80;
  std::string text = "\n" + title.str() + ":\n";
  for (const auto &[typed, meaning] : rows) {
    std::string line = "  " + typed + " ";
    for (StringRef word : split(meaning, ' ')) {
      if (line.size() + 1 + word.size() > width)
        text += std::exchange(line, {}) + '\n';
      line.resize(std::max(line.size() + 1, indent), ' ');
      line += word;
    }
    text += line + '\n';
  }
  return text;
}

std::string Flags::helpText() {
  Rows forms, routes;
  for (unsigned i = 0; i < emit.getParser().getNumOptions(); ++i)
    forms.emplace_back(emit.getParser().getOption(i),
                       emit.getParser().getDescription(i));
  for (const Route *own : allRoutes())
    routes.emplace_back(own->name, own->summary);
  return opening.str() +
         section("Input", rowsOf({&from, std::addressof(defines), &entry,
                                  std::addressof(clangFlags)})) +
         section("Question", rowsOf({&each, &property, &target, &deadlock,
                                     &query, &encodes, &relax})) +
         section("Answer",
                 rowsOf({&json, &answers, &expect, &wholeRun, &growingRepeats,
                         &certificate, &check, &output})) +
         section("Search", rowsOf({&timeout, &memory, &threads, &jobs, &route,
                                   &strict})) +
         section("In place of an answer",
                 rowsOf({&emit, &colourWitness, &classify, &listRoutes, &help,
                         &version})) +
         section("Forms", forms) + section("Routes", routes) + closing.str();
}
