// Writes the program that the reader makes of equations, with the paper's
// macros in place of its squares and products.

#include "Reductions.h"

#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Import/Import.h"
#include "cprog/Math/Interval.h"
#include "cprog/Math/Text.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/FormatVariadic.h"

using namespace mlir;
using namespace cprog;

// In these, {0} to {3} are the names of the four macros.
static constexpr const char *squaring = R"(
// y += x, and x = 0. It blocks if x is negative.
macro {0}(x, y) {{
  loop {{ x, y += -1, 1 }
  zero? x
}

// y -= x, and x = 0. It blocks if x is negative.
macro {1}(x, y) {{
  loop {{ x, y += -1, -1 }
  zero? x
}

// t += s^2, and s = 0, since the first s odd numbers add up to s^2.
macro {2}(s, t) {{
  counters x, y, z, copy
  loop {{ s, x, copy += -1, 1, 1 }
  zero? s
  loop {{ x, y, z += -1, 1, 2 * y + 1 }
  zero? x
  {0}(z, t)
  // With y at 0 again, all squarings can share one matrix.
  {1}(copy, y)
  zero? y
}
)";

static constexpr const char *multiplying = R"(
// t += s * u, and s = u = 0, since 2 * s * u = (s + u)^2 - s^2 - u^2.
macro {3}(s, u, t) {{
  counters sum, squares, twice
  sum = s + u
  {2}(sum, twice)
  {2}(s, squares)
  {2}(u, squares)
  {1}(squares, twice)
  loop {{ twice, t += -2, 1 }
  zero? twice
}
)";

namespace {

class EncodingWriter {
public:
  EncodingWriter(ProgramOp program, raw_ostream &os)
      : program(program), declared(program), os(os) {}

  LogicalResult nameCounters() {
    for (CounterOp counter : declared.counters)
      if (!counter.getLocal())
        taken.insert(stemOf(counter.getName()));
    llvm::StringMap<unsigned> unknowns;
    for (auto [number, counter] : llvm::enumerate(declared.counters))
      unknowns[counter.getName()] = number;
    for (CounterOp counter : declared.counters) {
      StringRef name = counter.getName();
      bool isEnd = name.consume_back("'");
      auto start = unknowns.find(name);
      bool hasStart = isEnd && start != unknowns.end() &&
                      !declared.counters[start->second].getLocal();
      if (!counter.getLocal() && hasStart)
        swaps.emplace_back(start->second, names.size());
      if (counter.getLocal() || hasStart)
        addName(fresh(counter.getName()));
      else if (isKeyword(stemOf(name)) || !addName(name))
        return emitError(counter.getLoc(),
                         "no counter of a program can be called ")
               << name;
    }
    for (StringRef name :
         {"transferInto", "removeFrom", "squareInto", "multiplyInto"})
      macros.push_back(fresh(name));
    return success();
  }

  void write() {
    std::vector<std::string> declarations;
    for (const auto &[name, size] : sizes)
      declarations.push_back(size > 0 ? name + "[" + std::to_string(size) + "]"
                                      : name);
    writeList("counters", declarations);
    writeQuestion();
    bool multiplies = !program.getOps<MultiplyOp>().empty();
    std::string definitions;
    if (multiplies || !program.getOps<SquareOp>().empty())
      definitions = std::string(squaring) + (multiplies ? multiplying : "");
    os << llvm::formatv(/*Validate=*/false, definitions.c_str(), macros[0],
                        macros[1], macros[2], macros[3])
       << '\n';
    for (Operation &op : *program.getBody())
      if (std::string text = statement(&op); !text.empty())
        os << text << '\n';
    for (auto [start, end] : swaps)
      os << llvm::formatv("{0}, {1} = {1}, {0}\n", names[start], names[end]);
  }

private:
  static StringRef stemOf(StringRef name) {
    return name.take_until([](char c) { return c == '[' || c == '\''; });
  }

  std::string fresh(StringRef wish) {
    std::string name;
    for (char c : wish)
      if (!StringRef("]-").contains(c))
        name += c == '\'' ? "_end" : c == '[' ? "_" : std::string(1, c);
    while (isKeyword(name) || !taken.insert(name).second)
      name += '_';
    return name;
  }

  /// Fails unless the name, which may be an element, fits the earlier ones.
  bool addName(StringRef name) {
    auto [stem, index] = name.split('[');
    uint32_t position = 0;
    if (!index.empty() && index.drop_back().getAsInteger(10, position))
      return false;
    uint64_t size = index.empty() ? 0 : uint64_t{position} + 1;
    auto [entry, isNew] = sizes.try_emplace(stem.str(), size);
    if ((entry->second == 0) != (size == 0))
      return false;
    entry->second = std::max(entry->second, size);
    names.push_back(name.str());
    return true;
  }

  template <typename Term>
  std::string textOf(const Term &term) const {
    return cprog::textOf(term,
                         [&](unsigned counter) { return names[counter]; });
  }

  void writeList(StringRef keyword, ArrayRef<std::string> parts) {
    if (!parts.empty())
      os << keyword << ' ' << llvm::join(parts, ", ") << '\n';
  }

  void writeQuestion() {
    std::vector<Interval> bounds = boundsIn(declared.init, names.size());
    std::vector<std::string> starts;
    for (auto [name, range] : llvm::zip(names, bounds))
      if (!range.isPoint())
        starts.push_back(name + (range.low ? " >= 0" : " == " + name));
    writeList("init", starts);
    auto atEnd = [&](unsigned counter) {
      for (auto [start, end] : swaps)
        if (counter == start || counter == end)
          return start + end - counter;
      return counter;
    };
    for (TargetOp op : program.getOps<TargetOp>())
      os << "target " << textOf(declared.conditionOf(op).rename(atEnd)) << '\n';
  }

  std::string statement(Operation *op) const {
    auto call = [&](const std::string &macro) {
      auto operands = llvm::map_range(op->getOperands(), [&](Value counter) {
        return names[declared.table.numberOf(counter)];
      });
      return macro + "(" + llvm::join(operands, ", ") + ")";
    };
    return TypeSwitch<Operation *, std::string>(op)
        .Case([&](UpdateOp) { return textOf(declared.stepOf(op)->update); })
        .Case([&](SquareOp) { return call(macros[2]); })
        .Case([&](MultiplyOp) { return call(macros[3]); })
        .Case([&](IfOp branch) {
          return "if " + textOf(declared.conditionOf(branch)) + " { " +
                 statement(&op->getRegion(0).front().front()) + " }";
        })
        .Default(std::string());
  }

  ProgramOp program;
  Declarations declared;
  raw_ostream &os;
  llvm::StringSet<> taken;
  /// By counter.
  std::vector<std::string> names;
  std::vector<std::string> macros;
  /// What to declare, with the size of an array or else 0.
  llvm::MapVector<std::string, uint64_t, std::map<std::string, unsigned>> sizes;
  /// The counters of `x` and `x'`, which change places at the end.
  std::vector<std::pair<unsigned, unsigned>> swaps;
};

} // namespace

LogicalResult cprog::writeEquationsProgram(const Source &equations,
                                           MLIRContext *context,
                                           raw_ostream &os) {
  Imported input = importSource(equations, Format::Dioph, context);
  if (!input.module)
    return failure();
  EncodingWriter writer(cast<ProgramOp>(input.module->getBody()->front()), os);
  if (failed(writer.nameCounters()))
    return failure();
  os << "// Its runs give the solutions of\n";
  for (const Equations::Line &line : input.equations->lines)
    os << "//   " << shorten(equations.excerpt(line.extent), SIZE_MAX) << '\n';
  writer.write();
  return success();
}
