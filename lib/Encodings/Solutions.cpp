#include "Solutions.h"
#include "Query.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

Solutions::Solutions(const Subject &subject)
    : equations(subject.equations.formula) {
  for (bool isEnd : {false, true})
    for (auto [i, unknown] : llvm::enumerate(subject.equations.unknowns))
      if (unknown.isEnd == isEnd)
        order.push_back(i);
  // The list of small solutions gets to the others.
  constexpr int64_t smallest = 4;
  std::set<Integer> tested;
  auto note = [&](const Condition &atom) {
    if (Integer size = abs(atom.expr().constant); size >= smallest)
      tested.insert(std::move(size));
  };
  subject.system.init.forEachAtom(note);
  subject.system.target.forEachAtom(note);
  for (const Transition &t : subject.system.transitions)
    t.step.guard.forEachAtom(note);
  constants.assign(tested.rbegin(), tested.rend());
}

void Solutions::add(const Values &solution) {
  if (equations.holds(solution) && seen.insert(solution).second)
    fresh.push_back(solution);
}

void Solutions::list(const Formula &given, std::vector<unsigned> open,
                     Values &values, Budget &budget) {
  Formula formula = lowerDegrees(given, budget);
  if (formula.isFalse() || !budget.spend(50 + 16 * formula.size()))
    return;
  if (open.empty())
    return add(values);
  for (const Formula &part : formula.conjuncts()) {
    if (part.kind() != Formula::Kind::Or || part.variables().size() > 1)
      continue;
    std::vector<Formula> rest = formula.conjuncts();
    llvm::erase(rest, part);
    for (const Formula &option : part.parts())
      list(Formula::all(rest) && option, open, values, budget);
    return;
  }
  auto next = llvm::find_if(open, [&](unsigned variable) {
    return formula.rangeOf(variable).isPoint();
  });
  unsigned variable = next == open.end() ? open[0] : *next;
  llvm::erase(open, variable);
  Interval range = formula.rangeOf(variable);
  Integer centre = range.clamp(0);
  int64_t left = range.isPoint() ? 1 : width;
  for (int64_t step = 0; step < 2 * width && left > 0; ++step) {
    values[variable] = centre + (step % 2 == 0 ? -step / 2 : step / 2 + 1);
    if (!range.contains(values[variable]))
      continue;
    --left;
    list(formula.substitute(variable, values[variable], budget), open, values,
         budget);
  }
}

void Solutions::addNear(const Integer &constant, Budget &budget) {
  // A factor of 0 often skips the code that matters.
  std::vector<Formula> notZero;
  for (unsigned variable : order)
    notZero.push_back(Formula::nonZero(Polynomial::variable(variable)));
  for (const Formula &wish : {Formula(), Formula::all(std::move(notZero))})
    for (unsigned variable : order)
      for (const Integer &value :
           {constant - 1, constant, constant + 1, -constant})
        if (Found<Point> point =
                Query(equations && wish &&
                      Formula::zero(Polynomial::variable(variable) - value))
                    .advance(1, budget);
            point.exists())
          add(point->first(order.size()));
}

std::vector<Values> Solutions::more(uint64_t units, Budget &budget) {
  // More would only take the time of the larger ones.
  size_t enough = units / unitsPerMillisecond;
  Budget share(budget, units / 2);
  while (fresh.size() < enough && !share.exhausted()) {
    Values values(order.size());
    list(equations, order, values, share);
    if (!share.exhausted())
      width += (width + 1) / 2;
    share.spend(100 * width);
  }
  for (uint64_t end = budget.spent() + units / 2;
       !constants.empty() && budget.spent() < end && !budget.exhausted();
       constants.pop_back())
    addNear(constants.back(), budget);
  sortBySize(fresh);
  return std::exchange(fresh, {});
}
