// Runs each program natively and in the replayer, on the same random choices.

#include "cprog/Bridge/Bridge.h"
#include "cprog/Execution/NativeProgram.h"
#include "cprog/Import/Import.h"
#include "cprog/Math/Interval.h"
#include "cprog/System/Run.h"

#include "llvm/ADT/StringExtras.h"

#include <random>

using namespace cprog;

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

static CProgStatus interpret(const System &program, Values &values,
                             llvm::ArrayRef<int32_t> choices) {
  Budget unlimited;
  Replayer replayer(program, values, unlimited);
  Graph graph = program.graph();
  while (replayer.state != program.end) {
    if (isInIdleCycle(program, graph, replayer.state))
      return CProgBlocked;
    llvm::ArrayRef<unsigned> ways = graph.outgoing(replayer.state);
    unsigned next = ways[0];
    if (!program.transitions[next].choices.empty()) {
      if (choices.empty())
        return CProgStopped;
      next = ways[choices.consume_front()];
    }
    if (!replayer.execute({next}))
      return CProgBlocked;
    if (!llvm::all_of(replayer.values, fitsInWord))
      return CProgOverflow;
    values = replayer.values;
  }
  return program.target.holds(values) ? CProgReached : CProgMissed;
}

/// Returns the status if both agree.
static std::optional<CProgStatus> compareOnce(const System &program,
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
  std::vector<int32_t> choices;
  CProgStatus status =
      native.run(words, [&](const NativeProgram::Question &asked) {
        if (choices.size() == mostChoices)
          return -1;
        bool obeys = asked.forced >= 0 && random() % 20 != 0;
        return choices.emplace_back(obeys ? asked.forced
                                          : random() % asked.alternatives);
      });
  CProgStatus expected = interpret(program, values, choices);
  if (status == expected && values == Values(words.begin(), words.end()))
    return status;
  return std::nullopt;
}

int main(int argc, char **argv) {
  constexpr int runsPerProgram = 200;
  std::mt19937_64 random(argc);
  std::array<unsigned, CProgStopped + 1> counts{};
  for (const char *path : llvm::ArrayRef(argv, argc).drop_front()) {
    mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
    Imported input = importSource(*Source::open(path), Format::CProg, &context);
    ProgramOp op = *input.module->getOps<ProgramOp>().begin();
    System program = mirrorProgram(op);
    NativeProgram native = *NativeProgram::compile(op);
    for (int i = 0; i < runsPerProgram; ++i) {
      std::optional<CProgStatus> status = compareOnce(program, native, random);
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
