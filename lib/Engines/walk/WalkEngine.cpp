#include "NetWalks.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Outlined.h"
#include "cprog/Facts/Walker.h"

using namespace cprog;

namespace {

class Search {
public:
  Search(const Outline &outline, Budget &budget)
      : outline(outline), walker(outline), budget(budget) {
    walker.likesEdges = true;
  }

  std::optional<Witness> run() {
    constexpr unsigned shortest = 128, mostBits = 64;
    llvm::ArrayRef<unsigned> first = outline.graph.outgoing(outline.start);
    // Walks of each length get about the same share.
    for (uint64_t walk = 1; !first.empty() && budget.spend(100); ++walk) {
      walker.restart();
      walker.reach = pow(Integer(2), 1 + walker.random() % mostBits);
      if (reachesEnd(outline.moves[first[walk % first.size()]],
                     shortest * (walk & -walk)))
        return witness();
    }
    return std::nullopt;
  }

private:
  const Move *tryToEnd(unsigned state, Values &values) {
    for (unsigned index : outline.graph.outgoing(state))
      if (const Move &move = outline.moves[index];
          move.to == outline.end && walker.tryMove(move, values, budget))
        return &move;
    return nullptr;
  }

  bool reachesEnd(const Move &first, uint64_t steps) {
    constexpr uint64_t mostBits = 2000;
    std::optional<Values> values =
        walker.solve(first.guard, first.variables(), budget);
    path.clear();
    for (const Move *move = values ? &first : nullptr;
         move && path.size() < steps;) {
      move->complete(*values);
      path.emplace_back(move, *values);
      if (move->to == outline.end)
        return true;
      if (!budget.spend(32 + 16 * values->size()) ||
          !move->update.apply(*values) ||
          llvm::any_of(*values,
                       [](auto &value) { return value.bits() > mostBits; }))
        return false;
      unsigned state = move->to;
      move = tryToEnd(state, *values);
      if (!move)
        move = walker.tryMoves(state, *values, budget);
    }
    return false;
  }

  Witness witness() const {
    Values initial = path[0].second;
    initial.resize(outline.dimension);
    return {std::move(initial), runThrough(path)};
  }

  const Outline &outline;
  Walker walker;
  Budget &budget;
  std::vector<std::pair<const Move *, Values>> path;
};

} // namespace

static Finding walkAtRandom(const Problem &problem, Budget &budget) {
  const Outlined *outlined = problem.await<Outlined>(budget);
  if (!outlined || !outlined->outline)
    return Finding::unknown("the system is too large");
  Budget share(budget, 300 * unitsPerMillisecond);
  std::optional<Witness> witness = Search(*outlined->outline, share).run();
  return witness ? Finding::reachable(std::move(*witness))
                 : Finding::unknown("no random run met the target");
}

/// Nets have engines of their own, and no values to pick.
static Promise promiseOfWalks(const Shape &shape) {
  return shape.hasGuardOnCycle && !shape.isNatural ? Promise::Remote
                                                   : Promise::None;
}

CPROG_DEFINE_ROUTE(walk) = {
    .name = "walk",
    .summary = "Random runs",
    .method =
        "Runs the steps from loop to loop on random values of up to 64 "
        "bits, and on those at the ends of their ranges. Products cost it "
        "no more than sums. On a Petri net it walks on machine words, blindly "
        "or towards the target, and fires a transition many times at once.",
    .why = "a random run met the target",
    .answers = Route::Answers::Reachable,
    .engines = {{.run = walkAtRandom,
                 .promise = promiseOfWalks,
                 .readsInputs = true},
                {walkOnNet, forNets<Promise::Leads>}},
};
