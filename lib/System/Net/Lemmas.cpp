// A lock is a place with too few tokens for some rules, or too many. The first
// of the rules behind a set of locks can only fire after another rule has
// worked on one of them. Read from the end of a run, the same holds of the
// last. Siphons and traps are the sets for which there is no such other rule.

#include "Lemmas.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"

using namespace cprog;

namespace {

struct Lock {
  static Lock numbered(unsigned number) { return {number / 2, number % 2 > 0}; }
  unsigned number() const { return 2 * place + (isTooFull ? 1 : 0); }

  unsigned place;
  bool isTooFull;
};

class Locks {
public:
  /// Seen from the start, or from the end with its marking.
  Locks(const Net &net, const Neighbours &neighbours, const Values *final,
        Budget &budget)
      : net(net), neighbours(neighbours), marking(final ? *final : net.initial),
        isBackwards(final), budget(budget) {}

  /// Returns the lemmas, if the rules that may open locks leave some of those
  /// that are used behind them.
  std::vector<Condition> refute(const Vector &counts, bool onlyUsedOpen) {
    constexpr size_t mostLemmas = 8;
    mayOpen = llvm::BitVector(net.rules.size(), !onlyUsedOpen);
    for (const Vector::Entry &count : counts)
      mayOpen.set(count.index);
    openLocks();
    std::vector<Condition> lemmas;
    for (const Vector::Entry &count : counts) {
      if (closedLocks[count.index] == 0 || lemmas.size() == mostLemmas)
        continue;
      Closure closure = smallClosureOf(count.index, counts);
      if (llvm::any_of(closure.rules,
                       [&](unsigned rule) { return closedLocks[rule] == 0; }))
        continue;
      lemmas.push_back(lemmaFor(closure.locks.getArrayRef()));
      // One lemma speaks for them all.
      for (unsigned rule : closure.rules)
        closedLocks[rule] = 0;
    }
    return lemmas;
  }

private:
  struct Closure {
    llvm::SmallSetVector<unsigned, 16> locks, rules;
  };

  std::optional<Lock> lockOf(const Net::Arc &arc) const {
    const Integer &tokens = marking[arc.place];
    if (isBackwards && arc.resets)
      return tokens == arc.change
                 ? std::nullopt
                 : std::optional(Lock{arc.place, tokens > arc.change});
    Integer before = isBackwards ? tokens - arc.change : tokens;
    return arc.admits(before)
               ? std::nullopt
               : std::optional(Lock{arc.place, before > arc.least});
  }

  llvm::ArrayRef<unsigned> openersOf(Lock lock) const {
    return lock.isTooFull != isBackwards ? neighbours[lock.place].lowerers
                                         : neighbours[lock.place].raisers;
  }

  void openLocks() {
    closedLocks.assign(net.rules.size(), 0);
    isOpen = llvm::BitVector(2 * net.numPlaces());
    std::vector<llvm::SmallVector<unsigned, 2>> waiting(isOpen.size());
    std::vector<unsigned> free;
    for (unsigned rule : mayOpen.set_bits()) {
      budget.spend(4 * net.rules[rule].arcs.size());
      for (const Net::Arc &arc : net.rules[rule].arcs) {
        if (std::optional<Lock> lock = lockOf(arc)) {
          waiting[lock->number()].push_back(rule);
          ++closedLocks[rule];
        }
      }
      if (closedLocks[rule] == 0)
        free.push_back(rule);
    }
    auto open = [&](Lock lock) {
      isOpen.set(lock.number());
      for (unsigned rule : std::exchange(waiting[lock.number()], {}))
        if (--closedLocks[rule] == 0)
          free.push_back(rule);
    };
    for (size_t i = 0; i < free.size(); ++i) {
      for (const Net::Arc &arc : net.rules[free[i]].arcs) {
        if (arc.mayRaise())
          open({arc.place, isBackwards});
        if (arc.mayLower())
          open({arc.place, !isBackwards});
      }
    }
  }

  /// Locks that hold the rule back, and all rules that may open them.
  Closure closureOf(unsigned first) const {
    Closure closure;
    closure.rules.insert(first);
    for (size_t i = 0; i < closure.rules.size(); ++i) {
      std::optional<Lock> best;
      auto rank = [&](Lock lock) {
        return std::pair(!closure.locks.contains(lock.number()),
                         openersOf(lock).size());
      };
      for (const Net::Arc &arc : net.rules[closure.rules[i]].arcs)
        if (std::optional<Lock> lock = lockOf(arc);
            lock && !isOpen[lock->number()] &&
            (!best || rank(*lock) < rank(*best)))
          best = lock;
      budget.spend(32);
      if (closure.locks.insert(best->number()))
        for (unsigned rule : openersOf(*best))
          if (mayOpen[rule])
            closure.rules.insert(rule);
    }
    return closure;
  }

  /// The rule that came last is nearest to the cause.
  Closure smallClosureOf(unsigned rule, const Vector &counts) const {
    Closure best = closureOf(rule);
    while (true) {
      Closure next = closureOf(
          *llvm::find_if(llvm::reverse(best.rules), [&](unsigned other) {
            return !counts[other].isZero();
          }));
      if (next.locks.size() >= best.locks.size())
        return best;
      best = std::move(next);
    }
  }

  Condition lemmaFor(llvm::ArrayRef<unsigned> numbers) const {
    llvm::BitVector isBehind(net.rules.size()), opens = isBehind;
    Vector::Entries inEmptyPlaces;
    std::vector<Condition> ways;
    for (Lock lock : llvm::map_range(numbers, Lock::numbered)) {
      const Neighbours::Of &near = neighbours[lock.place];
      for (unsigned rule : llvm::concat<const unsigned>(
               near.raisers, near.lowerers, near.needers, near.limiters))
        if (std::optional<Lock> own = lockOf(*net.rules[rule].find(lock.place));
            own && own->isTooFull == lock.isTooFull)
          isBehind.set(rule);
      for (unsigned rule : openersOf(lock))
        opens.set(rule);
      LinearExpr more = LinearExpr::variable(lock.place) - marking[lock.place];
      if (isBackwards && marking[lock.place].isZero())
        inEmptyPlaces.push_back({lock.place, 1});
      else if (isBackwards)
        ways.push_back(
            Condition::nonNegative((lock.isTooFull ? -more : more) - 1));
    }
    auto sumOf = [&](const llvm::BitVector &rules) {
      Vector::Entries counts;
      for (unsigned rule : rules.set_bits())
        counts.push_back({net.numPlaces() + rule, 1});
      return LinearExpr(Vector(std::move(counts)), 0);
    };
    ways.push_back(Condition::nonNegative(
        sumOf(opens.reset(isBehind)) +
        LinearExpr(Vector(std::move(inEmptyPlaces)), -1)));
    std::vector<Condition> unused;
    for (unsigned rule : isBehind.set_bits())
      unused.push_back(Condition::nonNegative(
          -LinearExpr::variable(net.numPlaces() + rule)));
    budget.spend(100 * unused.size());
    ways.push_back(Condition::all(std::move(unused)));
    return Condition::any(std::move(ways));
  }

  const Net &net;
  const Neighbours &neighbours;
  const Values &marking;
  bool isBackwards;
  Budget &budget;
  llvm::BitVector mayOpen, isOpen;
  /// By rule.
  std::vector<unsigned> closedLocks;
};

} // namespace

std::vector<Condition>
cprog::findLemmas(const Net &net, const Neighbours &neighbours,
                  const StateEquation::Solution &solution, Budget &budget) {
  // Locks that no rule at all can open give the stronger lemmas.
  for (bool onlyUsedOpen : {false, true}) {
    std::vector<Condition> lemmas = Locks(net, neighbours, nullptr, budget)
                                        .refute(solution.counts, onlyUsedOpen);
    llvm::append_range(lemmas, Locks(net, neighbours, &solution.marking, budget)
                                   .refute(solution.counts, onlyUsedOpen));
    if (!lemmas.empty())
      return lemmas;
  }
  return {};
}
