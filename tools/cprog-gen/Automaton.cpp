#include "Reductions.h"

#include "mlir/IR/BuiltinAttributes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FormatVariadic.h"

using namespace mlir;
using namespace cprog;
using llvm::formatv;

namespace {

struct Machine {
  struct Move {
    size_t from, read, to, write;
    int direction;
  };

  std::vector<std::string> states, letters;
  std::optional<size_t> start;
  std::vector<size_t> accepting;
  std::vector<Move> moves;
};

} // namespace

static size_t numberIn(std::vector<std::string> &names, StringRef name) {
  if (!llvm::is_contained(names, name))
    names.push_back(name.str());
  return llvm::find(names, name) - names.begin();
}

static StringRef firstLetter(StringRef text) {
  return text.take_front(llvm::getNumBytesForUTF8(text[0]));
}

/// Returns what is wrong with the line, or nothing.
static StringRef readLine(ArrayRef<StringRef> words, Machine &machine) {
  if (words.size() == 6 && words[2] == "->") {
    if (firstLetter(words[1]) != words[1] || firstLetter(words[4]) != words[4])
      return "a letter is a single character";
    if (words[5] != "left" && words[5] != "right")
      return "the head moves 'left' or 'right'";
    machine.moves.push_back({numberIn(machine.states, words[0]),
                             numberIn(machine.letters, words[1]),
                             numberIn(machine.states, words[3]),
                             numberIn(machine.letters, words[4]),
                             words[5] == "left" ? -1 : 1});
  } else if (words[0] == "start" && words.size() == 2) {
    if (machine.start)
      return "there is a start state already";
    machine.start = numberIn(machine.states, words[1]);
  } else if (words[0] == "accept" && words.size() > 1) {
    for (StringRef state : words.drop_front())
      machine.accepting.push_back(numberIn(machine.states, state));
  } else {
    return "expected 'start STATE', 'accept STATE...' or "
           "'STATE LETTER -> STATE LETTER left|right'";
  }
  return "";
}

static FailureOr<Machine> readMachine(const Source &source,
                                      MLIRContext *context) {
  Machine machine;
  auto at = [&](unsigned line) {
    return FileLineColLoc::get(context, source.name(), line, 1);
  };
  for (unsigned line = 1, last = llvm::count(source.text(), '\n') + 1;
       line <= last; ++line) {
    SmallVector<StringRef> words;
    llvm::SplitString(source.line(line).split('#').first, words);
    if (StringRef fault = words.empty() ? "" : readLine(words, machine);
        !fault.empty())
      return emitError(at(line), fault);
  }
  if (!machine.start || machine.accepting.empty())
    return emitError(at(0), "the machine needs a 'start' and an 'accept' line");
  return machine;
}

/// A step guesses the letter under the head. A wrong guess leaves two counters
/// of one cell above 0 for ever.
static void writeSteps(const Machine &machine, size_t state, size_t cell,
                       size_t length, raw_ostream &os) {
  std::vector<std::string> ways;
  for (const auto &[from, read, to, write, direction] : machine.moves) {
    size_t next = cell + direction;
    if (from != state || next >= length)
      continue;
    std::string step =
        read == write ? formatv("cell{0}[{1}], y += 1, 1", cell, read).str()
                      : formatv("cell{0}[{1}], cell{0}[{2}], y = cell{0}[{2}], "
                                "cell{0}[{1}] + 1, y + 1",
                                cell, read, write)
                            .str();
    ways.push_back(formatv("{0}; goto state{1}_at{2}", step, to, next));
  }
  if (llvm::is_contained(machine.accepting, state))
    ways.emplace_back("goto check");
  if (ways.empty())
    ways.emplace_back("assume false");
  os << formatv("state{0}_at{1}: choose {{ ", state, cell)
     << llvm::join(ways, " }\n  or { ") << " }\n";
}

LogicalResult cprog::writeAutomatonProgram(const Source &source, StringRef word,
                                           MLIRContext *context,
                                           raw_ostream &os) {
  FailureOr<Machine> machine = readMachine(source, context);
  if (failed(machine))
    return failure();
  std::vector<size_t> tape;
  Source decoded("", word);
  for (StringRef rest = decoded.text(); !rest.empty();
       rest = rest.substr(firstLetter(rest).size()))
    tape.push_back(numberIn(machine->letters, firstLetter(rest)));
  if (tape.empty())
    return emitError(UnknownLoc::get(context), "the word needs a letter");
  os << "// A linear bounded automaton. cellI[A] is above 0 if cell I has "
        "letter A.\n";
  for (auto [i, letter] : llvm::enumerate(machine->letters))
    os << "// letter " << i << ": " << shorten(letter, 80) << '\n';
  for (auto [i, state] : llvm::enumerate(machine->states))
    os << "// state " << i << ": " << shorten(state, 80) << '\n';
  size_t letters = machine->letters.size();
  os << formatv("counters y\ninit y == {0}\ntarget y == 0\n", tape.size());
  for (auto [cell, letter] : llvm::enumerate(tape))
    os << formatv("counters cell{0}[{1}]\ninit cell{0}[{2}] == 1\n"
                  "for a in 0..{1} {{ target cell{0}[a] == 0 }\n",
                  cell, letters, letter);
  os << formatv("\ngoto state{0}_at0\n", *machine->start);
  for (size_t state = 0; state < machine->states.size(); ++state)
    for (size_t cell = 0; cell < tape.size(); ++cell)
      writeSteps(*machine, state, cell, tape.size(), os);
  os << "\n// After right guesses, one counter per cell holds all of "
        "y.\ncheck:\n";
  for (size_t cell = 0; cell < tape.size(); ++cell)
    for (size_t letter = 0; letter < letters; ++letter)
      os << formatv("{0} {{ loop {{ cell{1}[{2}], y -= 1, 1 } }\n",
                    letter == 0 ? "choose" : "  or", cell, letter);
  return success();
}
