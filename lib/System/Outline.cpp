#include "cprog/System/Outline.h"

#include "cprog/Math/Interval.h"
#include "cprog/Math/PolynomialProgram.h"
#include "cprog/System/Growth.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

/// The counters that matter before the move, given those that do after it.
static llvm::BitVector liveBefore(const Move &move, llvm::BitVector live) {
  llvm::SmallVector<unsigned> read = move.guard.variables();
  for (const auto &[counter, value] : move.update.rows())
    if (live[counter]) {
      llvm::append_range(read, value.variables());
      live.reset(counter);
    }
  for (unsigned variable : read)
    if (!move.isParameter(variable))
      live.set(variable);
  return live;
}

/// What a run of the system needs beyond the guard counts as read, so that the
/// values of the live counters give the counts of its repeats.
static llvm::BitVector readByRun(const Move &move) {
  llvm::BitVector read(move.dimension);
  auto note = [&](const Polynomial &number) {
    for (unsigned variable : number.variables())
      if (variable < move.dimension)
        read.set(variable);
  };
  forEachVarying(move.run, note);
  for (const Move::Parameter &parameter : move.parameters)
    note(parameter.of);
  return read;
}

void Outline::index(Budget &budget) {
  graph = Graph(graph.numNodes());
  for (const Move &move : moves)
    graph.addEdge(move.from, move.to);
  isHead.assign(graph.numNodes(), false);
  order = graph.postOrder(
      start, [&](unsigned edge) { isHead[graph.target(edge)] = true; });
  std::ranges::reverse(order);
  live.assign(graph.numNodes(), llvm::BitVector(dimension));
  for (auto [here, given] : llvm::zip(live, watched))
    here |= given;
  for (const Move &move : moves)
    live[move.from] |= readByRun(move);
  for (bool isChanged = true; isChanged && !budget.exhausted();) {
    isChanged = false;
    for (unsigned state : llvm::reverse(order)) {
      for (unsigned index : graph.outgoing(state)) {
        const Move &move = moves[index];
        budget.spend(8 * (move.guard.size() + move.update.rows().size()));
        llvm::BitVector needed = liveBefore(move, live[move.to]);
        isChanged |= needed.test(live[state]);
        live[state] |= needed;
      }
    }
  }
  for (Move &move : moves)
    for (unsigned counter :
         llvm::to_vector(llvm::make_first_range(move.update.rows())))
      if (!live[move.to][counter])
        move.update.keep(counter);
}

/// Puts the loop in front of each other way out of its state, if any number of
/// its rounds is a single move.
static bool foldLoop(Outline &outline, unsigned index, Budget &budget) {
  std::vector<Move> &moves = outline.moves;
  unsigned state = moves[index].from;
  std::optional<Repetition> rounds = repetitionOf(moves[index], {}, {}, budget);
  if (!rounds || !rounds->isExact)
    return false;
  Formula allowsNone =
      rounds->move.guard.substitute(outline.dimension, 0, budget);
  std::vector<std::pair<unsigned, Move>> exits;
  for (unsigned out : outline.graph.outgoing(state)) {
    if (out == index)
      continue;
    for (unsigned in : outline.graph.incoming(state))
      if (in != index && !follows(moves[in].update.pullBack(allowsNone, budget),
                                  moves[in].then(moves[out], budget).guard,
                                  Effort::Brief, budget))
        return false;
    exits.emplace_back(out, rounds->move.then(moves[out], budget));
    exits.back().second.place = moves[out].place;
    exits.back().second.simplify(budget);
  }
  if (budget.exhausted())
    return false;
  for (auto &[out, exit] : exits)
    moves[out] = std::move(exit);
  moves[index].guard = Formula::constant(false);
  return true;
}

std::vector<bool>
cprog::whereAlways(const Outline &outline,
                   llvm::function_ref<bool(const Move &, bool)> holdsAfter,
                   Budget &budget) {
  std::vector<bool> holds(outline.graph.numNodes(), true);
  holds[outline.start] = false;
  for (bool isChanged = true; std::exchange(isChanged, false);) {
    if (!budget.spend(8 * outline.moves.size()))
      return std::vector(holds.size(), false);
    for (const Move &move : outline.moves) {
      if (holds[move.to] && !holdsAfter(move, holds[move.from])) {
        holds[move.to] = false;
        isChanged = true;
      }
    }
  }
  return holds;
}

/// Takes a helper that is 0 whenever a run is at a state out of the moves from
/// there. The lowering of a product leaves it so.
static void dropZeroHelper(Outline &outline, unsigned helper, Budget &budget) {
  std::vector<bool> isZero = whereAlways(
      outline,
      [&](const Move &move, bool wasZero) {
        const Polynomial *value = move.update.find(helper);
        return value ? value->isZero() : wasZero;
      },
      budget);
  Polynomial zero;
  for (Move &move : outline.moves) {
    if (!isZero[move.from])
      continue;
    bool isKept = !move.update.find(helper);
    move.substitute([&](unsigned v) { return v == helper ? &zero : nullptr; },
                    budget);
    if (isKept)
      move.update.set(helper, 0);
  }
}

std::optional<Outline> Outline::of(const System &system, Budget &budget,
                                   bool keepsAll) {
  llvm::BitVector kept;
  for (const System::Counter &counter : system.counters)
    kept.push_back(keepsAll && !counter.isHelper);
  return of(system, std::move(kept), budget);
}

std::optional<Outline> Outline::of(const System &system, llvm::BitVector kept,
                                   Budget &budget) {
  unsigned states = system.states.size();
  Outline outline{system.dimension(), states, states + 1};
  outline.graph = Graph(states + 2);
  if (kept.any()) {
    outline.watched.resize(states + 2);
    outline.watched[outline.end] = std::move(kept);
  }
  auto addTest = [&](unsigned from, unsigned to, const Condition &condition) {
    outline.graph.addEdge(from, to);
    outline.moves.push_back(
        {from, to, outline.dimension, {}, Formula(condition)});
  };
  addTest(outline.start, system.start, system.init);
  std::vector<unsigned> helpers;
  for (auto [counter, range] :
       llvm::enumerate(boundsIn(system.init, system.dimension()))) {
    if (system.counters[counter].isHelper && range == Interval::point(0)) {
      helpers.push_back(counter);
      outline.moves[0].update.set(counter, 0);
    }
  }
  addTest(system.end, outline.end, system.target);
  std::vector<bool> useful = system.usefulStates();
  std::vector<unsigned> products;
  for (auto [index, t] : llvm::enumerate(system.transitions)) {
    if (!useful[t.from] || !useful[t.to] || !budget.spend(200))
      continue;
    unsigned edge = outline.graph.addEdge(t.from, t.to);
    outline.moves.push_back(Move::of(system, index, outline.dimension, budget));
    if (t.multiplies && t.from == t.to)
      products.push_back(edge);
  }
  for (unsigned index : products) {
    Budget share(budget, 20 * unitsPerMillisecond);
    foldLoop(outline, index, share);
  }
  llvm::erase_if(outline.moves,
                 [](auto &move) { return move.guard.isFalse(); });
  outline.index(budget);
  contract(outline, budget);
  for (unsigned helper : helpers)
    dropZeroHelper(outline, helper, budget);
  outline.index(budget);
  return budget.exhausted() ? std::nullopt : std::optional(std::move(outline));
}
