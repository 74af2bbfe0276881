#include "Component.h"

using namespace cprog;

static bool resets(const Transition &transition, unsigned counter) {
  const LinearExpr *value = transition.step.update.find(counter);
  return value && value->isConstant();
}

namespace {

/// The edges inside one copy of the component, and those that lead into it.
struct Layer {
  std::map<unsigned, unsigned> nodes;
  std::vector<unsigned> inside, entering;
};

class ResetEncoder {
public:
  ResetEncoder(const System &system, Component &component, RunFormula &formula)
      : system(system), component(component), formula(formula) {}

  std::vector<unsigned> encode() {
    // Counters that the same transitions reset share their last reset.
    std::map<std::vector<unsigned>, std::vector<unsigned>> groups;
    for (unsigned counter : component.mixed) {
      std::vector<unsigned> resetting;
      for (unsigned index : component.transitions)
        if (resets(system.transitions[index], counter))
          resetting.push_back(index);
      groups[resetting].push_back(counter);
    }
    for (unsigned state : component.exits)
      component.exitNodes[state] = formula.network.addNode();
    for (size_t i = 0; i <= groups.size(); ++i)
      addLayer();
    for (unsigned state : component.entries)
      component.entryNodes[state] = layers[0].nodes[state];
    for (const auto &[resetting, counters] : groups)
      encodeLastReset(counters);
    std::vector<unsigned> edges;
    for (const Layer &layer : layers)
      llvm::append_range(
          edges, llvm::concat<const unsigned>(layer.inside, layer.entering));
    return edges;
  }

private:
  void addLayer() {
    Layer layer;
    for (unsigned state : component.states)
      layer.nodes[state] = formula.network.addNode();
    for (unsigned index : component.transitions) {
      const Transition &t = system.transitions[index];
      layer.inside.push_back(
          formula.addEdge(layer.nodes[t.from], layer.nodes[t.to], index));
      if (!layers.empty() && !t.step.update.isTranslation())
        layer.entering.push_back(formula.addEdge(layers.back().nodes[t.from],
                                                 layer.nodes[t.to], index));
    }
    for (auto [state, node] : component.exitNodes)
      formula.addEdge(layer.nodes[state], node);
    layers.push_back(std::move(layer));
  }

  LinearExpr sumOver(llvm::ArrayRef<unsigned> edges,
                     llvm::function_ref<Integer(const Transition &)> weight) {
    Vector::Entries terms;
    for (unsigned edge : edges) {
      const RunFormula::Edge &info = formula.edges[edge];
      terms.push_back(
          {info.count, weight(system.transitions[*info.transition])});
    }
    return {Vector(std::move(terms)), 0};
  }

  LinearExpr named(const LinearExpr &value) {
    LinearExpr name = formula.newVariable();
    formula.constraints.push_back(Condition::zero(name - value));
    return name;
  }

  void encodeLastReset(llvm::ArrayRef<unsigned> counters) {
    auto isReset = [&](const Transition &t) -> Integer {
      return resets(t, counters[0]) ? 1 : 0;
    };
    std::vector<LinearExpr> results, gains(counters.size());
    for (size_t i = 0; i < counters.size(); ++i)
      results.push_back(formula.newVariable());
    LinearExpr laterResets;
    std::vector<Condition> cases;
    for (const Layer &layer : llvm::reverse(layers)) {
      bool isFirst = &layer == layers.data();
      LinearExpr lastReset = sumOver(layer.entering, isReset);
      laterResets = named(laterResets + sumOver(layer.inside, isReset));
      std::vector<Condition> parts = {Condition::nonNegative(-laterResets)};
      if (!isFirst)
        parts.push_back(Condition::nonNegative(lastReset - 1));
      for (auto [counter, result, gain] : llvm::zip(counters, results, gains)) {
        auto adds = [&](const Transition &t) {
          return t.step.update.valueOf(counter).constant;
        };
        gain = named(gain + sumOver(layer.inside, adds) +
                     sumOver(layer.entering, adds));
        parts.push_back(Condition::zero(
            result - gain - (isFirst ? component.values.valueOf(counter) : 0)));
      }
      cases.push_back(Condition::all(std::move(parts)));
      laterResets += lastReset;
    }
    formula.constraints.push_back(Condition::any(std::move(cases)));
    for (auto [counter, result] : llvm::zip(counters, results))
      component.values.set(counter, result);
  }

  const System &system;
  Component &component;
  RunFormula &formula;
  std::vector<Layer> layers;
};

} // namespace

std::vector<unsigned> cprog::encodeResets(const System &system,
                                          Component &component,
                                          RunFormula &formula) {
  return ResetEncoder(system, component, formula).encode();
}
