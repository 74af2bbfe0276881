// Follows each path through the components with symbolic values, and takes each
// loop in closed form. This turns the squaring gadget back into n².

#include "Evidence.h"
#include "Geometric.h"
#include "PowerSolver.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Invariants.h"
#include "cprog/Math/Elimination.h"

#include "llvm/ADT/BitVector.h"

#include <list>

using namespace cprog;

namespace {

/// Transitions that a path takes `rounds` times, and `undo` if that is
/// negative.
struct Segment {
  Run body, undo;
  Polynomial rounds;
};

struct Path {
  unsigned state;
  /// Its formula holds for every run along the path, and perhaps for more. Its
  /// dependents are the values of the counters.
  Elimination known;
  std::vector<Segment> segments;
  /// The conjuncts of the target that `known` does not include yet.
  std::vector<const Condition *> open;
  /// Then `known` means nothing.
  bool isTooLarge = false;
  /// What some variables of `known` stand for.
  std::vector<Exponential> powers;

  std::vector<Polynomial> &values() { return known.dependents; }
};

class ClosedFormSearch {
public:
  ClosedFormSearch(const Problem &problem, Budget &budget)
      : problem(problem), system(problem.system), budget(budget),
        useful(system.usefulStates()), variables(system.dimension()) {}

  Finding run() {
    findChangingCounters();
    Path first{system.start};
    std::vector<Interval> start = boundsIn(system.init, system.dimension());
    for (unsigned i = 0; i < system.dimension(); ++i) {
      first.values().emplace_back(
          substituteFixed(LinearExpr::variable(i), start));
      fixed.push_back(start[i].isPoint() ? start[i].low : std::nullopt);
    }
    require(first, system.init);
    for (const Condition &part : system.target.conjuncts())
      first.open.push_back(&part);
    if (useful[system.start])
      waiting.push_back(std::move(first));
    while (!witness && !budget.exhausted() &&
           (!waiting.empty() || !unsolved.empty())) {
      if (!waiting.empty())
        enterComponent(waiting.pop_back_val());
      else
        unsolved.remove_if(
            [&](Leaf &leaf) { return !witness && advance(leaf); });
    }
    if (witness)
      return Finding::reachable(std::move(*witness));
    if (!waiting.empty() || !unsolved.empty())
      giveUp("there are too many paths");
    if (pathsGivenUp == 0)
      return refutation();
    return explosions == pathsGivenUp && !budget.exhausted()
               ? Finding::explosion()
               : Finding::unknown(obstacle);
  }

private:
  struct Leaf {
    Path path;
    PowerSolver solver;
  };

  /// By component, the counters that such a row sets there or later.
  std::vector<llvm::BitVector>
  countersAhead(llvm::function_ref<bool(const Update::Row &)> isSuch) const {
    std::vector ahead(problem.components.members.size(),
                      llvm::BitVector(system.dimension()));
    for (unsigned c = ahead.size(); c-- > 0;) {
      for (unsigned state : problem.components.members[c]) {
        for (unsigned index : problem.graph.outgoing(state)) {
          const Transition &t = system.transitions[index];
          ahead[c] |= ahead[problem.components.of[t.to]];
          for (const Update::Row &row : t.step.update.rows())
            if (isSuch(row))
              ahead[c].set(row.counter);
        }
      }
    }
    return ahead;
  }

  void findChangingCounters() {
    changing = countersAhead([](const Update::Row &) { return true; });
    notOnlyScaled = countersAhead([](const Update::Row &row) {
      const auto &[terms, constant] = row.value;
      return !constant.isZero() || terms.size() != 1 ||
             terms.front().index != row.counter;
    });
  }

  template <typename Term>
  Term on(const Term &term, Path &path) {
    Budget share(budget, UINT64_MAX);
    Term result = term.substitute(
        [&](unsigned counter) { return &path.values()[counter]; }, share);
    path.isTooLarge |= share.exhausted();
    return result;
  }

  void require(Path &path, const Condition &condition) {
    path.known.formula =
        std::move(path.known.formula) && on(Formula(condition), path);
  }

  void giveUp(std::string reason) {
    if (pathsGivenUp++ == 0)
      obstacle = std::move(reason);
  }

  /// So few terms grow too large by squarings in a row, whose values explode.
  static bool isSparse(Path &path) {
    return llvm::all_of(path.values(), [](const Polynomial &value) {
      return value.terms().size() <= 4;
    });
  }

  /// Returns whether the path is worth following.
  bool simplify(Path &path) {
    budget.spend(16 * (path.values().size() + path.known.formula.size() +
                       path.segments.size()));
    bool wasSparse = isSparse(path);
    Budget share(budget, UINT64_MAX);
    path.known.solveEquations(
        [&](unsigned variable) {
          return llvm::none_of(path.powers, [&](const Exponential &power) {
            return variable == power.exponent || variable == power.value;
          });
        },
        share);
    if (path.isTooLarge || share.exhausted()) {
      giveUp("the polynomials grow too large");
      explosions += wasSparse;
      return false;
    }
    return !path.known.formula.isFalse();
  }

  void take(Path &path, unsigned index) {
    const Transition &t = system.transitions[index];
    require(path, t.step.guard);
    std::vector<Polynomial> results;
    for (const Update::Row &row : t.step.update.rows())
      results.push_back(on(Polynomial(row.value), path));
    for (auto [row, result] : llvm::zip(t.step.update.rows(), results))
      path.values()[row.counter] = std::move(result);
    path.segments.push_back({{{index}}, {}, 1});
    path.state = t.to;
  }

  bool takeLoop(Path &path, llvm::ArrayRef<unsigned> cycle, Run undo = {}) {
    GuardedUpdate round;
    unsigned count = variables++;
    Segment segment{{}, std::move(undo), Polynomial::variable(count)};
    for (unsigned index : cycle) {
      round.append(system.transitions[index].step);
      segment.body.push_back({index});
    }
    Assignment start;
    auto note = [&](unsigned i) { start.set(i, path.values()[i]); };
    round.guard.forEachVariable(note);
    round.update.forEachVariable(note);
    constexpr uint64_t units = 200 * unitsPerMillisecond;
    Budget share(budget, units);
    std::optional<Closure> closure =
        closureWithPowers(round, start, count, variables, path.powers, share);
    if (!closure) {
      bool isTooLarge = share.exhausted() && share.spent() < units;
      giveUp(isTooLarge ? "the polynomials grow too large"
                        : "no closed form was found for the loop" +
                              atPlace(system.transitions[cycle[0]].place));
      explosions += isTooLarge && isSparse(path);
      return false;
    }
    for (const Update::Row &row : round.update.rows())
      path.values()[row.counter] = closure->values.valueOf(row.counter);
    path.known.formula = Formula::all(
        {segment.undo.empty() ? Formula::nonNegative(segment.rounds)
                              : Formula(),
         std::move(closure->formula), std::move(path.known.formula)});
    path.segments.push_back(std::move(segment));
    if (constexpr size_t mostLogged = 64; log->loops.size() < mostLogged)
      log->loops.push_back({system.transitions[cycle[0]].place,
                            std::move(round.update), std::move(start),
                            std::move(closure->values), count});
    return simplify(path);
  }

  /// Takes the loops of one state in turn, which is all that a run can do if
  /// they commute.
  bool takeLoops(Path &path, llvm::ArrayRef<unsigned> loops) {
    constexpr size_t mostLoops = 64;
    auto stepOf = [&](unsigned index) {
      return &system.transitions[index].step;
    };
    auto commute = [&](unsigned a, unsigned b) {
      return a == b || (stepOf(a)->guard.isTrue() &&
                        stepOf(a)->update.then(stepOf(b)->update) ==
                            stepOf(b)->update.then(stepOf(a)->update));
    };
    if (loops.size() > mostLoops || !llvm::all_of(loops, [&](unsigned a) {
          return llvm::all_of(loops, [&](unsigned b) { return commute(a, b); });
        })) {
      giveUp("the loops" + atPlace(system.transitions[loops[0]].place) +
             " do not commute");
      return false;
    }
    if (loops.size() == 2 && stepOf(loops[0])->update.isTranslation() &&
        stepOf(loops[0])->update.then(stepOf(loops[1])->update).isIdentity())
      return takeLoop(path, loops[0], {{loops[1]}});
    return llvm::all_of(loops, [&](unsigned i) { return takeLoop(path, i); });
  }

  std::vector<unsigned> cyclicEdgesFrom(unsigned state) const {
    std::vector<unsigned> edges;
    for (unsigned index : problem.graph.outgoing(state))
      if (problem.isOnCycle(system.transitions[index]))
        edges.push_back(index);
    return edges;
  }

  /// A conjunct of the target whose counters are final can be used right away.
  void requireSettled(Path &path) {
    llvm::erase_if(path.open, [&](const Condition *part) {
      bool isZeroTest =
          part->kind() == Condition::Kind::Zero && part->expr().asVariable();
      const llvm::BitVector &later =
          (isZeroTest ? notOnlyScaled
                      : changing)[problem.components.of[path.state]];
      bool isSettled = true;
      part->forEachVariable([&](unsigned i) { isSettled &= !later[i]; });
      if (isSettled)
        require(path, *part);
      return isSettled;
    });
  }

  void enterComponent(Path path) {
    requireSettled(path);
    if (!simplify(path))
      return;
    size_t size =
        problem.components.members[problem.components.of[path.state]].size();
    if (size == 1) {
      if (takeLoops(path, cyclicEdgesFrom(path.state)))
        leave(path);
      return;
    }
    std::vector<unsigned> cycle;
    for (unsigned state = path.state; cycle.size() < size;
         state = problem.graph.target(cycle.back())) {
      std::vector<unsigned> edges = cyclicEdgesFrom(state);
      if (edges.size() != 1)
        return giveUp("the cycles" +
                      atPlace(system.transitions[edges[0]].place) +
                      " are nested");
      cycle.push_back(edges[0]);
    }
    if (!takeLoop(path, cycle))
      return;
    for (unsigned index : cycle) {
      leave(path);
      take(path, index);
    }
  }

  void leave(const Path &path) {
    for (unsigned index : llvm::reverse(problem.graph.outgoing(path.state))) {
      const Transition &t = system.transitions[index];
      if (!problem.isOnCycle(t) && useful[t.to]) {
        waiting.push_back(path);
        take(waiting.back(), index);
      }
    }
    if (path.state == system.end)
      finish(path);
  }

  void finish(Path path) {
    constexpr size_t mostUnsolved = 256;
    for (const Condition *part : path.open)
      require(path, *part);
    path.values().clear();
    if (!simplify(path))
      return;
    PowerSolver solver(path.known.formula, path.powers, variables);
    Leaf leaf{std::move(path), std::move(solver)};
    if (advance(leaf))
      return;
    if (unsolved.size() < mostUnsolved)
      unsolved.push_back(std::move(leaf));
    else
      giveUp("there are too many paths");
    if (variables * (unsolved.size() + 4) > engineBytes / 64)
      budget.exhaust();
  }

  /// Returns whether the leaf is done with.
  bool advance(Leaf &leaf) {
    budget.spend(variables);
    Solution solution = leaf.solver.advance(budget);
    if (solution.isImpossible())
      log->rests.push_back(
          {leaf.path.known.formula, leaf.path.powers, leaf.solver.argument()});
    if (!solution.exists())
      return solution.isImpossible();
    Values &values = solution.values;
    leaf.path.known.complete(values);
    for (auto [value, given] : llvm::zip(values, fixed))
      value = given.value_or(value);
    Witness candidate{llvm::ArrayRef(values).take_front(system.dimension())};
    for (const Segment &segment : leaf.path.segments) {
      Integer rounds = segment.rounds.evaluate(values);
      appendRepeat(candidate.run,
                   rounds.sign() < 0 ? segment.undo : segment.body,
                   abs(rounds));
    }
    Budget forReplay(budget, 1000 * unitsPerMillisecond);
    Found<Values> final = checkWitness(system, candidate, forReplay);
    if (final.exists())
      witness = std::move(candidate);
    else
      giveUp(final.gaveUp()
                 ? "a run is too long to check"
                 : "a guard changes in a way that has no closed form");
    return true;
  }

  Finding refutation() {
    Finding finding =
        Finding::unsatisfiable([log = log] { return log->evidence(); });
    finding.explainLoops = [&problem = problem](Budget &forText) {
      Budget brief(forText, 10 * unitsPerMillisecond);
      return explainByInvariants(problem, brief);
    };
    std::vector<std::string> arguments;
    for (const PathLog::Rest &rest : log->rests)
      arguments.push_back(rest.argument);
    finding.argument = joinArguments(arguments);
    return finding;
  }

  const Problem &problem;
  const System &system;
  Budget &budget;
  std::vector<bool> useful;
  /// The first are the counters at the start, unless `fixed` has their values.
  unsigned variables;
  std::vector<std::optional<Integer>> fixed;
  /// By component, the counters that it or a later one may change.
  std::vector<llvm::BitVector> changing, notOnlyScaled;
  llvm::SmallVector<Path, 0> waiting;
  std::list<Leaf> unsolved;
  std::shared_ptr<PathLog> log = std::make_shared<PathLog>();
  std::optional<Witness> witness;
  std::string obstacle;
  unsigned pathsGivenUp = 0, explosions = 0;
};

} // namespace

static Finding solveClosedForms(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  if (system.dimension() * system.states.size() > engineBytes / 64)
    return Finding::unknown("the system is too large");
  return ClosedFormSearch(problem, budget).run();
}

static Promise promiseOfClosedForms(const Shape &shape) {
  // The monogenic form of a square or two has more counters than this.
  constexpr unsigned few = 8;
  if (!shape.hasGuardOnCycle)
    return shape.isFlat && !shape.hasFiniteMonoid && shape.dimension > few
               ? Promise::Leads
               : Promise::Fair;
  if (shape.standsForEquations)
    return Promise::Leads;
  return shape.isFlat ? Promise::Good : Promise::Fair;
}

CPROG_DEFINE_ROUTE(closedForm) = {
    .name = "closed-form",
    .summary = "Loops as polynomials",
    .method =
        "Loops that are not nested become polynomials and powers, block "
        "by block. Number theory, normal forms, moduli, interval splitting, a "
        "sieved search and Z3 solve the result.",
    .why = "every loop that matters has a closed form",
    .whyReachable = "the loops of the run have closed forms",
    .evidence = Evidence::Formula,
    .engines = {{solveClosedForms, promiseOfClosedForms}},
};
