#include "DirectedSearch.h"

#include "Estimator.h"

#include "cprog/Facts/Blocks.h"
#include "cprog/Math/Numbering.h"

#include <cmath>
#include <queue>

using namespace cprog;

static double firingsIn(const Vector &counts) {
  double total = 0;
  for (const Vector::Entry &count : counts)
    total += count.value.toDouble();
  return total;
}

namespace {

/// A marking gets a linear program of its own only when its turn comes. Until
/// then it goes by what that of its parent says.
class DirectedSearch {
public:
  DirectedSearch(const Net &net, const Condition &cube, Budget &budget)
      : net(net), budget(budget), estimator(net, cube) {}

  std::optional<Witness> run() {
    add(net.initial, {}, 0);
    while (!witness && !queue.empty() && bytes < engineBytes &&
           budget.spend(net.numPlaces() + 4 * estimator.rules.size())) {
      unsigned number = std::get<2>(queue.top());
      queue.pop();
      Values marking = markings[number].toDense(net.numPlaces());
      if (std::optional<double> estimate = estimator.estimate(marking, budget))
        expand(number, marking, *estimate);
    }
    return std::move(witness);
  }

private:
  struct Origin {
    unsigned parent;
    Run steps;
    /// The firings since the start.
    double depth;
  };

  /// Its successors are those by one rule, and the one where the solution
  /// sticks.
  void expand(unsigned number, const Values &marking, double estimate) {
    constexpr double negligible = 0.01, mostFirings = 1e15;
    constexpr unsigned attempts = 2;
    double depth = origins[number].depth;
    Vector::Entries counts;
    for (unsigned rule : estimator.rules) {
      double firings = std::min(estimator.firingsOf(rule), mostFirings);
      if (firings > negligible)
        counts.push_back({rule, std::llround(firings + negligible)});
      if (!net.rules[rule].isEnabled(marking) || !budget.spend(marking.size()))
        continue;
      Values next = marking;
      net.rules[rule].fire(next);
      add(next, {number, {{rule}}, depth + 1},
          estimate + (firings > negligible ? -std::min(firings, 1.0)
                                           : 1 + estimator.penaltyOf(rule)));
    }
    Vector plan(std::move(counts));
    Fired fired = fireInBlocks(net, marking, plan, attempts, budget);
    double done = firingsIn(plan - fired.left);
    add(fired.marking, {number, std::move(fired.run), depth + done},
        estimate - done);
  }

  void add(const Values &marking, Origin origin, double estimate) {
    // Without a price on detours the search would sink into one of them.
    constexpr double weightOfDepth = 0.25, resolution = 16;
    auto [number, isNew] = markings.insert(Vector::fromDense(marking));
    if (!isNew || witness)
      return;
    bytes += 200 + sizeof(Vector::Entry) * markings[number].size() +
             sizeof(RunStep) * origin.steps.size();
    queue.emplace(
        std::round((estimate + weightOfDepth * origin.depth) * resolution),
        -origin.depth, number);
    origins.push_back(std::move(origin));
    if (!net.target.holds(marking))
      return;
    Run run;
    for (; number != 0; number = origins[number].parent)
      llvm::append_range(run, llvm::reverse(origins[number].steps));
    std::ranges::reverse(run);
    witness = net.witnessOf(std::move(run), marking);
  }

  using Entry = std::tuple<double, double, unsigned>;

  const Net &net;
  Budget &budget;
  Estimator estimator;
  Numbering<Vector> markings;
  std::vector<Origin> origins;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::optional<Witness> witness;
  uint64_t bytes = 0;
};

} // namespace

std::optional<Witness>
cprog::searchTowards(const Net &net, const Condition &cube, Budget &budget) {
  return DirectedSearch(net, cube, budget).run();
}
