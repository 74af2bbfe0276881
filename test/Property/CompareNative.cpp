// Runs each program natively and in the replayer, on the same random choices.

#include "cprog/Bridge/Bridge.h"
#include "cprog/Execution/NativeProgram.h"
#include "cprog/Import/Import.h"
#include "cprog/Math/Interval.h"
#include "cprog/System/Run.h"

#include "llvm/ADT/StringExtras.h"

#include <random>

using namespace cprog;
using llvm::isa;
using Statements = llvm::ArrayRef<mlir::Operation *>;

static bool fitsInWord(const Integer &value) {
  int64_t word = 0;
  return llvm::to_integer(value.str(), word);
}

static bool isInIdleCycle(const System &program, const Graph &graph,
                          unsigned state) {
  unsigned at = state;
  for (size_t i = 0; i < program.states.size() && at != program.end; ++i) {
    const Transition &next = program.transitions[graph.outgoing(at)[0]];
    if (!next.choices.empty() || next.to == state)
      return next.choices.empty();
    at = next.to;
  }
  return false;
}

static CProgStatus interpret(const System &program, Statements statements,
                             Values &values, llvm::ArrayRef<RunStep> choices) {
  Budget unlimited;
  Replayer replayer(program, values, unlimited);
  Graph graph = program.graph();
  while (replayer.state != program.end) {
    if (isInIdleCycle(program, graph, replayer.state))
      return CProgBlocked;
    llvm::ArrayRef<unsigned> ways = graph.outgoing(replayer.state);
    RunStep next;
    if (!program.transitions[ways[0]].choices.empty()) {
      if (choices.empty())
        return CProgStopped;
      next = choices.consume_front();
    }
    next.index = ways[next.index];
    if (isa<InitOp>(statements[next.index])) {
      replayer.state = graph.target(next.index);
      continue;
    }
    if (!replayer.execute(next)) {
      if (program.transitions[next.index].asserts)
        return CProgFailed;
      return isa<TargetOp>(statements[next.index]) ? CProgMissed : CProgBlocked;
    }
    if (!llvm::all_of(replayer.values, fitsInWord))
      return CProgOverflow;
    values = replayer.values;
  }
  return program.target.holds(values) ? CProgReached : CProgMissed;
}

/// Returns the status if both agree.
static std::optional<CProgStatus> compareOnce(const System &program,
                                              Statements statements,
                                              const NativeProgram &native,
                                              std::mt19937_64 &random) {
  constexpr size_t mostChoices = 200;
  bool isHuge = random() % 4 == 0;
  std::vector<int64_t> words;
  for (const Interval &range : boundsIn(program.init, program.dimension()))
    words.push_back(isHuge
                        ? static_cast<int64_t>(random() >> (1 + random() % 40))
                        : range.clamp(0).small());
  Values values(words.begin(), words.end());
  cprog::Run choices;
  bool idles = false;
  CProgStatus status =
      native.run(words, [&](const NativeProgram::Question &asked) {
        if (asked.alternatives == CProgAssertion) {
          idles = asked.forced == 1;
          return -1;
        }
        if (choices.size() == mostChoices)
          return -1;
        if (asked.alternatives == CProgHavoc) {
          words[asked.forced] =
              static_cast<int64_t>(random() % 9) -
              (program.counters[asked.forced].natural ? 0 : 4);
          choices.push_back({.inputs = {words[asked.forced]}});
          return 0;
        }
        bool obeys = asked.forced >= 0 && random() % 20 != 0;
        auto choice = static_cast<int32_t>(
            obeys ? asked.forced : random() % asked.alternatives);
        choices.push_back({static_cast<unsigned>(choice)});
        return choice;
      });
  if (idles)
    return status;
  CProgStatus expected = interpret(program, statements, values, choices);
  if (status == expected && values == Values(words.begin(), words.end()))
    return status;
  return std::nullopt;
}

int main(int argc, char **argv) {
  constexpr int runsPerProgram = 200;
  std::mt19937_64 random(argc);
  std::array<unsigned, CProgFailed + 1> counts{};
  for (const char *path : llvm::ArrayRef(argv, argc).drop_front()) {
    mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
    Imported input = importSource(*Source::open(path), Format::CProg, &context);
    ProgramOp op = *input.module->getOps<ProgramOp>().begin();
    std::vector<mlir::Operation *> statements;
    System program = mirrorProgram(op, statements);
    NativeProgram native = *NativeProgram::compile(op);
    for (int i = 0; i < runsPerProgram; ++i) {
      std::optional<CProgStatus> status =
          compareOnce(program, statements, native, random);
      if (!status) {
        llvm::errs() << path << ": run " << i << " differs\n";
        return 1;
      }
      ++counts[*status];
    }
  }
  llvm::interleaveComma(counts, llvm::outs() << "runs by status: ");
  llvm::outs() << '\n';
}
