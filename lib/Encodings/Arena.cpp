#include "Arena.h"
#include "Offer.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

std::optional<Arena> Arena::of(const Subject &subject, bool knowsEnd,
                               llvm::BitVector kept, Budget &budget) {
  constexpr size_t mostArguments = 100'000'000;
  System system = subject.system;
  if (system.dimension() * system.transitions.size() > mostArguments)
    return std::nullopt;
  std::vector<unsigned> holders = subject.keepStartValues(system);
  std::vector<Polynomial> start;
  for (const Interval &range : boundsIn(system.init, system.dimension()))
    start.push_back(range.isPoint()
                        ? Polynomial(*range.low)
                        : Polynomial::variable(firstParameter + start.size()));
  for (auto [i, unknown] : llvm::enumerate(subject.equations.unknowns)) {
    if (!unknown.isEnd) {
      start[unknown.counter] = start[holders[i]] = Polynomial::variable(i);
      continue;
    }
    holders[i] = system.addCounter(unknown.name);
    start.push_back(Polynomial::variable(i));
    if (knowsEnd)
      system.target =
          std::move(system.target) &&
          Condition::compare(LinearExpr::variable(unknown.counter),
                             Relation::Equal, LinearExpr::variable(holders[i]));
  }
  kept.resize(system.dimension());
  std::optional<Outline> outline = Outline::of(system, std::move(kept), budget);
  if (!outline)
    return std::nullopt;
  for (System::Counter &counter : system.counters)
    counter.natural = false;
  return Arena{std::move(system), std::move(*outline), std::move(holders),
               std::move(start)};
}
