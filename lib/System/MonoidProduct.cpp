#include "cprog/System/MonoidProduct.h"

#include "llvm/ADT/DenseMap.h"

using namespace cprog;

MonoidProduct::MonoidProduct(
    const System &system, const Graph &graph, llvm::ArrayRef<unsigned> exits,
    std::vector<unsigned> keptRows,
    llvm::function_ref<bool(const Transition &)> follows, size_t limit,
    Budget &budget)
    : rows(std::move(keptRows)) {
  std::vector<unsigned> key;
  key.reserve(rows.size() + 1);
  for (unsigned counter : rows)
    key.push_back(forms.numberOf(Vector::unit(counter)));
  key.emplace_back();
  for (unsigned exit : exits) {
    key.back() = exit;
    pairs.insert(key);
  }
  llvm::DenseMap<std::pair<unsigned, unsigned>, std::pair<unsigned, Integer>>
      pulledBack;
  // A formula made from the edges takes several times their memory.
  size_t mostEdges = engineBytes / (1000 + 100 * rows.size());
  for (unsigned to = 0; to < size(); ++to) {
    for (unsigned index : graph.incoming(stateOf(to))) {
      const Transition &transition = system.transitions[index];
      if (!follows(transition))
        continue;
      if (!budget.spend(32 + 4 * rows.size()) || edges.size() > mostEdges) {
        isComplete = false;
        return;
      }
      Vector::Entries effect;
      for (unsigned i = 0; i < rows.size(); ++i) {
        auto [entry, isNew] = pulledBack.try_emplace({pairs[to][i], index});
        if (isNew) {
          LinearExpr row =
              transition.step.update.pullBack(LinearExpr(rowOf(to, i), 0));
          budget.spend((8 + row.terms.size()) * (1 + row.bits() / 8));
          entry->second = {forms.numberOf(row.terms), row.constant};
        }
        key[i] = entry->second.first;
        effect.push_back({rows[i], entry->second.second});
      }
      key.back() = transition.from;
      std::optional<unsigned> from =
          size() < limit ? pairs.numberOf(key) : pairs.find(key);
      if (from)
        edges.push_back({*from, to, index, Vector(std::move(effect))});
      else
        isComplete = false;
    }
  }
}
