#include "cprog/Facts/Hull.h"

#include <set>

using namespace cprog;

namespace {

class HullAnalysis {
public:
  HullAnalysis(const System &system, Budget &budget)
      : hulls(system.states.size()), system(system), budget(budget),
        graph(system.graph()), components(graph), added(hulls.size()),
        forwarded(system.transitions.size()) {}

  bool run() {
    for (const Condition &cube : casesOf(system.init)) {
      AffineLattice start;
      for (auto [i, range] :
           llvm::enumerate(boundsIn(cube, system.dimension()))) {
        if (range.isPoint())
          start.point.set(i, *range.low);
        else if (!budget.exhausted())
          start.directions.insert(Vector::unit(i), budget);
      }
      if (assume(start, cube))
        addImage(system.start, start, {});
    }
    while (!pending.empty() && !budget.exhausted() && !exploded) {
      unsigned state = pending.extract(pending.begin()).value().second;
      for (unsigned edge : graph.outgoing(state))
        if (budget.spend())
          propagate(edge);
    }
    return !budget.exhausted() && !exploded;
  }

  std::vector<std::optional<AffineLattice>> hulls;

private:
  static std::vector<Condition> casesOf(const Condition &condition) {
    constexpr size_t mostCases = 16;
    return condition.cubes(mostCases).value_or(std::vector{condition});
  }

  bool assume(AffineLattice &hull, const Condition &cube) {
    return llvm::all_of(cube.conjuncts(), [&](const Condition &part) {
      if (!part.isAtom() || !budget.spend(1 + hull.directions.basis().size()))
        return true;
      const LinearExpr &expr = part.expr();
      if (llvm::all_of(hull.directions.basis(), [&](auto &row) {
            return expr.terms.dot(row.second).isZero();
          }))
        return part.acceptsSign(
            (expr.terms.dot(hull.point) + expr.constant).sign());
      return part.kind() != Condition::Kind::Zero ||
             hull.intersect(expr, budget);
    });
  }

  void addDirection(unsigned state, Vector direction) {
    budget.spend(8 + direction.size());
    Lattice &lattice = hulls[state]->directions;
    direction = lattice.reduce(std::move(direction), budget);
    exploded = exploded || direction.norm().bits() > maxValueBits;
    if (exploded || !lattice.insert(direction, budget))
      return;
    added[state].push_back(std::move(direction));
    pending.emplace(components.of[state], state);
  }

  void addPoint(unsigned state, Vector point) {
    if (hulls[state])
      return addDirection(state, point - hulls[state]->point);
    exploded = exploded || point.norm().bits() > maxValueBits;
    budget.spend(point.size());
    hulls[state] = {std::move(point)};
    pending.emplace(components.of[state], state);
  }

  void addImage(unsigned state, const AffineLattice &hull,
                const Update &update) {
    addPoint(state, update.image(hull.point));
    for (const auto &[pivot, row] : llvm::reverse(hull.directions.basis()))
      if (budget.spend(update.size()))
        addDirection(state, update.linearImage(row));
  }

  /// The inputs are further dimensions, which the step leaves at 0.
  void propagateWithInputs(const Transition &t) {
    InputsAt at{system.dimension()};
    auto [guard, update] = at.place(t.step, t.inputs);
    AffineLattice wide = *hulls[t.from];
    for (unsigned k = 0; k < t.inputs.size(); ++k) {
      wide.directions.insert(Vector::unit(at.first + k), budget);
      update.set(at.first + k, 0);
    }
    for (const Condition &cube : casesOf(guard))
      if (AffineLattice passing = wide; assume(passing, cube))
        addImage(t.to, passing, update);
  }

  void propagate(unsigned edge) {
    const Transition &t = system.transitions[edge];
    if (!t.inputs.empty())
      return propagateWithInputs(t);
    const auto &[guard, update] = t.step;
    if (!guard.isTrue()) {
      for (const Condition &cube : casesOf(guard))
        if (AffineLattice passing = *hulls[t.from]; assume(passing, cube))
          addImage(t.to, passing, update);
      return;
    }
    // Without a guard, only what is new since the last visit matters.
    std::optional<size_t> &done = forwarded[edge];
    if (!done || added[t.from].size() - *done >
                     hulls[t.from]->directions.basis().size()) {
      done = added[t.from].size();
      addImage(t.to, AffineLattice(*hulls[t.from]), update);
    }
    while (*done < added[t.from].size() && budget.spend(update.size()))
      addDirection(t.to, update.linearImage(added[t.from][(*done)++]));
  }

  const System &system;
  Budget &budget;
  Graph graph;
  Components components;
  /// By state, the directions in the order in which they made it grow.
  std::vector<std::vector<Vector>> added;
  std::vector<std::optional<size_t>> forwarded;
  std::set<std::pair<unsigned, unsigned>> pending;
  bool exploded = false;
};

} // namespace

std::optional<std::vector<std::optional<AffineLattice>>>
cprog::latticeHull(const System &system, Budget &budget) {
  HullAnalysis analysis(system, budget);
  if (!analysis.run())
    return std::nullopt;
  return std::move(analysis.hulls);
}
