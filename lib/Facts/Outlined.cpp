#include "cprog/Facts/Outlined.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

std::optional<Outlined> Outlined::prove(const Problem &problem,
                                        Budget &budget) {
  constexpr size_t mostArguments = 200'000;
  const System &system = problem.system;
  if (system.dimension() * system.transitions.size() > mostArguments)
    return Outlined();
  Budget share(budget, 1000 * unitsPerMillisecond);
  Outlined fact{Outline::of(system, share)};
  return budget.exhausted() ? std::nullopt : std::optional(std::move(fact));
}

namespace {

/// Words the facts of one loop.
class Wording {
public:
  Wording(const System &system, llvm::ArrayRef<Move::Parameter> quotients)
      : system(system), quotients(quotients) {}

  std::vector<std::string> of(const Formula &facts) {
    std::vector<std::string> texts;
    for (const Formula &fact : facts.conjuncts()) {
      std::string text;
      llvm::raw_string_ostream os(text);
      readsHelper = false;
      fact.print(os, [&](unsigned variable) { printName(variable, os); });
      if (!readsHelper)
        texts.push_back(std::move(text));
    }
    if (!ghosts.empty() && !texts.empty())
      texts.back() += " (for some " +
                      llvm::join(llvm::make_second_range(ghosts), ", ") + ")";
    return texts;
  }

private:
  void printName(unsigned variable, llvm::raw_ostream &os) {
    if (variable < system.dimension()) {
      readsHelper |= system.counters[variable].isHelper;
      os << system.counters[variable].name;
    } else if (size_t k = variable - system.dimension(); k < quotients.size()) {
      os << '(';
      quotients[k].of.over(quotients[k].divisor).print(os, [&](unsigned v) {
        printName(v, os);
      });
      os << ')';
    } else {
      os << nameOfGhost(variable);
    }
  }

  const std::string &nameOfGhost(unsigned variable) {
    std::string &name = ghosts[variable];
    auto isTaken = [&](auto &counter) { return counter.name == name; };
    while (name.empty() || llvm::any_of(system.counters, isTaken))
      name = ++suffix == 1 ? "k" : "k" + std::to_string(suffix);
    return name;
  }

  const System &system;
  llvm::ArrayRef<Move::Parameter> quotients;
  llvm::MapVector<unsigned, std::string> ghosts;
  unsigned suffix = 0;
  bool readsHelper = false;
};

} // namespace

std::vector<LoopInvariant>
cprog::describeLoops(const Outline &outline, const System &system,
                     llvm::ArrayRef<Move::Parameter> quotients,
                     llvm::function_ref<Formula(unsigned)> factsAt) {
  std::vector<LoopInvariant> loops;
  for (unsigned state = 0; state < system.states.size(); ++state) {
    if (!outline.isHead[state])
      continue;
    LoopInvariant loop{system.states[state].place, state,
                       Wording(system, quotients).of(factsAt(state))};
    if (!loop.facts.empty())
      loops.push_back(std::move(loop));
  }
  return loops;
}
