#include "cprog/Facts/Configurations.h"

using namespace cprog;

namespace {

class AbstractSearch {
public:
  AbstractSearch(const Problem &problem, const Abstraction &abstraction,
                 const Pruner *pruner, Budget &budget)
      : problem(problem), system(problem.system), abstraction(abstraction),
        pruner(pruner), budget(budget),
        seen(std::make_shared<Configurations>(system.dimension())) {}

  Found<std::shared_ptr<Configurations>> run() {
    Values next(system.dimension());
    Options options;
    for (auto [i, range] : llvm::enumerate(boundsIn(system.init, next.size())))
      options.emplace_back(i, abstraction.classesIn(range));
    if (Outcome hit = addAll(system.start, next, options, system.init);
        hit != Outcome::No)
      return !hit;
    for (unsigned i = 0; i < seen->size(); ++i) {
      Values classes = seen->valuesOf(i);
      for (unsigned index : problem.graph.outgoing(seen->stateOf(i))) {
        const Transition &t = system.transitions[index];
        if (!admits(t.step.guard, classes))
          continue;
        options.clear();
        for (const auto &[counter, value] : t.step.update.rows())
          options.emplace_back(counter, abstraction.classesOf(value, classes));
        next = classes;
        if (Outcome hit = addAll(t.to, next, options, {}); hit != Outcome::No)
          return !hit;
      }
    }
    return seen;
  }

private:
  /// Counters, each with the classes that it may be in.
  using Options = std::vector<std::pair<unsigned, Values>>;

  bool admits(const Condition &condition, llvm::ArrayRef<Integer> classes) {
    return condition.holdsGiven([&](const Condition &atom) {
      budget.spend(4 + atom.expr().terms.size());
      return abstraction.admits(atom, classes);
    });
  }

  /// Adds every combination that `filter` admits. Returns whether one
  /// meets the target.
  Outcome addAll(unsigned state, Values &classes, const Options &options,
                 const Condition &filter) {
    if (llvm::any_of(options,
                     [](auto &option) { return option.second.empty(); }))
      return Outcome::No;
    std::vector<size_t> picks(options.size());
    for (size_t carry = 0; carry <= picks.size();) {
      if (!budget.spend(16 + classes.size() + 8 * picks.size()) ||
          seen->isFull())
        return Outcome::Unknown;
      for (auto [option, pick] : llvm::zip(options, picks))
        classes[option.first] = option.second[pick];
      if (admits(filter, classes) &&
          !(pruner && pruner->isHopeless(state, classes)) &&
          seen->insert(state, classes) && state == system.end &&
          admits(system.target, classes))
        return Outcome::Yes;
      for (carry = 0; carry < picks.size() &&
                      ++picks[carry] == options[carry].second.size();
           ++carry)
        picks[carry] = 0;
      if (carry == picks.size())
        break;
    }
    return Outcome::No;
  }

  const Problem &problem;
  const System &system;
  const Abstraction &abstraction;
  const Pruner *pruner;
  Budget &budget;
  std::shared_ptr<Configurations> seen;
};

} // namespace

Found<std::shared_ptr<Configurations>>
cprog::searchAbstractly(const Problem &problem, const Abstraction &abstraction,
                        const Pruner *pruner, Budget &budget) {
  return AbstractSearch(problem, abstraction, pruner, budget).run();
}
