#include "Saturation.h"
#include "Selection.h"

#include "cprog/Engines/Route.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

namespace {

/// The markings of a net in one order.
struct Diagram {
  Diagram(const Net &net, PlaceOrder order, Budget &parent, uint64_t units)
      : net(net), order(std::move(order)), budget(parent, units),
        forest(budget) {}

  /// One `let` for each level, from the bottom up, gives the nodes names.
  std::string termOver(llvm::ArrayRef<std::string> places) const {
    std::vector<llvm::SmallSetVector<Forest::Node, 4>> levels(order.size() + 1);
    levels[0].insert(all);
    for (size_t level = 0; level < order.size(); ++level)
      for (Forest::Node node : levels[level])
        for (Forest::Edge edge : forest.edgesOf(node))
          levels[level + 1].insert(edge.rest);
    std::string text;
    llvm::raw_string_ostream os(text);
    os << "(let ((n" << Forest::unit << " true))";
    for (size_t level = order.size(); level-- > 0;) {
      os << "\n  (let (";
      for (Forest::Node node : levels[level]) {
        os << "(n" << node << " (or false";
        for (auto [value, rest] : forest.edgesOf(node))
          os << " (and (= " << places[order[level]] << " " << value << ") n"
             << rest << ")";
        os << "))";
      }
      os << ")";
    }
    os << " n" << all << std::string(order.size() + 1, ')');
    return text;
  }

  StatedInvariant invariantOf(const System &system) const {
    Invariant atEnd(system);
    atEnd.require(system.end, !system.target);
    StatedInvariant invariant{system, atEnd.statedFor(system).terms};
    for (auto [state, term] : llvm::enumerate(invariant.terms)) {
      if (state == system.end && net.endsInExits)
        continue;
      std::vector<std::string> places = counterSymbols(system, "now");
      for (unsigned other : net.states)
        places.emplace_back(other == state ? "1" : "0");
      term = termOver(places);
    }
    return invariant;
  }

  const Net &net;
  const PlaceOrder order;
  Budget budget;
  Forest forest;
  Forest::Node all = Forest::none;
};

} // namespace

/// Means nothing if the budget of the diagram ends.
static Finding explore(const System &system, const FlatNet &flat,
                       const std::shared_ptr<Diagram> &diagram) {
  auto &[net, order, budget, forest, all] = *diagram;
  Saturation saturation(net, order, forest, budget);
  all = saturation.run();
  Forest::Node met = select(all, net.target, order, forest, budget);
  if (met == Forest::none || budget.exhausted())
    return Finding::unreachable(
        [&system, diagram] { return diagram->invariantOf(system); });
  std::vector<int32_t> marking;
  for (; met != Forest::unit; met = forest.edgesOf(met)[0].rest)
    marking.push_back(forest.edgesOf(met)[0].value);
  std::vector<Burst> way = saturation.wayTo(std::move(marking));
  if (budget.exhausted())
    return {};
  return Finding::reachable(witnessAlong(flat, std::move(way), budget));
}

/// An order may be a thousand times worse than another, so they take turns.
static Finding exploreInDiagrams(const Problem &problem, Budget &budget) {
  const FlatNet *flat = problem.await<FlatNet>(budget);
  if (!flat || !flat->net)
    return Finding::unknown(flat ? flat->obstacle : "");
  std::vector<PlaceOrder> orders = suggestOrders(*flat->net, budget);
  for (uint64_t units = 20 * unitsPerMillisecond; !orders.empty(); units *= 4) {
    for (PlaceOrder &order : std::exchange(orders, {})) {
      auto diagram =
          std::make_shared<Diagram>(*flat->net, order, budget, units);
      Finding finding = explore(problem.system, *flat, diagram);
      if (!diagram->budget.exhausted())
        return finding;
      if (diagram->budget.spent() > units && !budget.exhausted())
        orders.push_back(std::move(order));
    }
  }
  return Finding::unknown("the diagram grows too large");
}

static Promise promiseOfDiagrams(const Shape &shape) {
  return shape.isNet && !shape.isCoverability() ? Promise::Leads
                                                : Promise::None;
}

CPROG_DEFINE_ROUTE(diagram) = {
    .name = "diagram",
    .summary = "All markings of a bounded Petri net at once",
    .method = "Saturation on a decision diagram with a level for each place. "
              "Its work goes by how the parts of a net depend on each other, "
              "and not by the number of markings.",
    .why = "a decision diagram holds all reachable markings",
    .evidence = Evidence::Invariant,
    .engines = {{.run = exploreInDiagrams,
                 .promise = promiseOfDiagrams,
                 .needsWarmUp = true}},
};
