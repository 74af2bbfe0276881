#include "cprog/Facts/Blocks.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"

#include <random>

using namespace cprog;

namespace {

/// Always fires the first rule of a list that can. Rules go by their ranks in
/// that list.
class Attempt {
public:
  Attempt(const Net &net, Values marking, llvm::ArrayRef<Vector::Entry> list,
          bool isGentle, Budget &budget)
      : marking(std::move(marking)), net(net), list(list), isGentle(isGentle),
        budget(budget), awake(list.size(), true) {
    for (auto [rank, entry] : llvm::enumerate(list)) {
      left.push_back(entry.value);
      for (const Net::Arc &arc : ruleAt(rank).arcs)
        if (arc.least.sign() > 0 || arc.most)
          testers[arc.place].push_back(rank);
    }
  }

  void run() {
    constexpr size_t mostBlocks = 50'000;
    for (size_t passes = 1; blocks.size() < mostBlocks && firePass(); ++passes)
      while (repeatLast(4 * (passes & -passes)))
        ;
  }

  Run takeRun() {
    Run run;
    for (Block &block : blocks)
      llvm::move(block.run, std::back_inserter(run));
    return run;
  }

  Values marking, left;

private:
  struct Block {
    Run run;
    Vector counts;
    /// Made on demand, unless the block is a repeat.
    std::optional<Net::Rule> whole;
  };

  const Net::Rule &ruleAt(unsigned rank) const {
    return net.rules[list[rank].index];
  }

  void fire(const Net::Rule &rule, const Integer &rounds) {
    if (rounds == 1)
      rule.fire(marking);
    else
      rule.repeated(rounds).fire(marking);
    for (const Net::Arc &arc : rule.arcs) {
      auto found = testers.find(arc.place);
      if (found == testers.end())
        continue;
      budget.spend(4 + found->second.size());
      for (unsigned rank : found->second)
        awake.set(rank);
    }
  }

  /// Goes on until a rule would have a second turn. Fails if none has a first.
  bool firePass() {
    Run run;
    Vector::Entries counts;
    llvm::BitVector hasFired(list.size());
    for (int rank; (rank = awake.find_first()) >= 0 && budget.spend(16);) {
      Integer rounds = left[rank].isZero()
                           ? 0
                           : ruleAt(rank).mostRounds(marking, left[rank]);
      if (rounds.isZero()) {
        awake.reset(rank);
        continue;
      }
      if (hasFired[rank])
        break;
      hasFired.set(rank);
      if (isGentle)
        rounds = ceilDiv(rounds, 2);
      fire(ruleAt(rank), rounds);
      left[rank] -= rounds;
      appendRepeat(run, {{list[rank].index}}, rounds);
      counts.push_back({static_cast<unsigned>(rank), std::move(rounds)});
    }
    if (run.empty())
      return false;
    blocks.push_back({std::move(run), Vector(std::move(counts))});
    return true;
  }

  /// The steps have fired in a row, so they fit together.
  Net::Rule join(llvm::ArrayRef<RunStep> steps) {
    budget.spend(32 * steps.size());
    if (size_t half = steps.size() / 2; half > 0)
      return *join(steps.take_front(half)).then(join(steps.drop_front(half)));
    return steps[0].isRepeat() ? join(steps[0].body).repeated(steps[0].count)
                               : net.rules[steps[0].index];
  }

  /// Repeats up to so many of the last blocks, if that gets far.
  bool repeatLast(size_t most) {
    constexpr size_t longestPeriod = 256;
    constexpr int64_t fewestRounds = 3;
    most = std::min({most, longestPeriod, blocks.size()});
    Vector counts;
    Net::Rule round;
    for (size_t length = 1; length <= most; ++length) {
      Block &first = blocks[blocks.size() - length];
      counts.addMultiple(1, first.counts);
      Integer rounds = left[counts.front().index];
      for (const auto &[rank, count] : counts)
        rounds = std::min(rounds, left[rank] / count);
      if (rounds < fewestRounds ||
          !budget.spend(8 * (counts.size() + round.arcs.size())))
        return false;
      if (!first.whole)
        first.whole = join(first.run);
      round = *first.whole->then(round);
      rounds = round.mostRounds(marking, rounds);
      if (rounds >= fewestRounds) {
        collapse(length, round, std::move(counts), rounds);
        return true;
      }
    }
    return false;
  }

  void collapse(size_t length, const Net::Rule &round, Vector counts,
                const Integer &more) {
    fire(round, more);
    for (const auto &[rank, count] : counts)
      left[rank].addProduct(-more, count);
    Run body, run;
    for (Block &block : llvm::MutableArrayRef(blocks).take_back(length))
      llvm::move(block.run, std::back_inserter(body));
    blocks.resize(blocks.size() - length);
    appendRepeat(run, std::move(body), more + 1);
    blocks.push_back({std::move(run), std::move(counts) * (more + 1),
                      round.repeated(more + 1)});
  }

  const Net &net;
  llvm::ArrayRef<Vector::Entry> list;
  /// Whether a rule leaves half of what it could take to the others.
  bool isGentle;
  Budget &budget;
  /// The rules that may have become enabled.
  llvm::BitVector awake;
  llvm::DenseMap<unsigned, llvm::SmallVector<unsigned, 4>> testers;
  std::vector<Block> blocks;
};

} // namespace

Fired cprog::fireInBlocks(const Net &net, const Values &marking,
                          const Vector &counts, unsigned attempts,
                          Budget &budget) {
  std::vector<Vector::Entry> list(counts.begin(), counts.end());
  // NOLINTNEXTLINE(bugprone-random-generator-seed): answers must be repeatable.
  std::minstd_rand random;
  Fired best{{}, marking, counts};
  auto sizeOf = [](const Vector &left) {
    Integer total;
    for (const Vector::Entry &entry : left)
      total += entry.value;
    return total;
  };
  for (unsigned number = 1; number <= attempts && !best.left.empty() &&
                            budget.spend(marking.size() + 64 * list.size());
       ++number) {
    Attempt attempt(net, marking, list, /*isGentle=*/number % 4 == 3, budget);
    attempt.run();
    Vector::Entries rest;
    for (auto [entry, count] : llvm::zip(list, attempt.left))
      rest.push_back({entry.index, count});
    Vector left(std::move(rest));
    if (number % 4 == 0)
      llvm::shuffle(list.begin(), list.end(), random);
    // What was left over may have missed its turn.
    auto isDone = [&](auto &entry) { return left[entry.index].isZero(); };
    auto done = llvm::to_vector(llvm::make_filter_range(list, isDone));
    llvm::erase_if(list, isDone);
    llvm::append_range(list, done);
    if (sizeOf(left) < sizeOf(best.left))
      best = {attempt.takeRun(), std::move(attempt.marking), std::move(left)};
  }
  return best;
}
