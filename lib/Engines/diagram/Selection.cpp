#include "Selection.h"

#include <unordered_map>

using namespace cprog;
using Node = Forest::Node;

namespace {

/// For one comparison, whose variables are levels.
class Filter {
public:
  Filter(const Condition &atom, Forest &forest, Budget &budget)
      : atom(atom), forest(forest), budget(budget) {}

  /// `sum` is what the levels above have come to.
  Node apply(Node node, unsigned level, const Integer &sum) {
    constexpr size_t mostResults = 1 << 21;
    const Vector &terms = atom.expr().terms;
    if (level > terms.back().index)
      return atom.acceptsSign(sum.sign()) ? node : Forest::none;
    if (results.size() > mostResults)
      budget.exhaust();
    if (!budget.spend(8))
      return Forest::none;
    if (auto known = results.find({node, sum}); known != results.end())
      return known->second;
    Forest::Edges edges;
    const Integer &factor = terms[level];
    for (auto [value, rest] : forest.edgesOf(node))
      if (Node kept = apply(rest, level + 1, sum + factor * value);
          kept != Forest::none)
        edges.push_back({value, kept});
    return results[{node, sum}] = forest.make(edges);
  }

private:
  const Condition &atom;
  Forest &forest;
  Budget &budget;
  std::unordered_map<std::pair<Node, Integer>, Node, Hasher> results;
};

} // namespace

static Node selectByLevels(Node set, const Condition &condition, Forest &forest,
                           Budget &budget) {
  if (set == Forest::none)
    return set;
  if (condition.isAtom())
    return Filter(condition, forest, budget)
        .apply(set, 0, condition.expr().constant);
  bool isAnd = condition.kind() == Condition::Kind::And;
  Node result = isAnd ? set : Forest::none;
  // The plain parts of an `and` leave less for the others.
  for (bool takesAtoms : {true, false})
    for (const Condition &part : condition.parts())
      if (part.isAtom() == takesAtoms)
        result = isAnd ? selectByLevels(result, part, forest, budget)
                       : forest.unite(
                             result, selectByLevels(set, part, forest, budget));
  return result;
}

Node cprog::select(Node set, const Condition &condition,
                   const PlaceOrder &order, Forest &forest, Budget &budget) {
  std::vector<unsigned> levels = levelsIn(order);
  return selectByLevels(
      set, condition.rename([&](unsigned place) { return levels[place]; }),
      forest, budget);
}
