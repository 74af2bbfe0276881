// Follows each path through the components with symbolic values, and takes each
// loop in closed form. This turns the squaring gadget back into n².

#include "LoopForm.h"
#include "PolynomialSystem.h"

#include "cprog/Engines/Route.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/Support/raw_ostream.h"

#include <list>

using namespace cprog;

namespace {

/// Transitions that a path takes `rounds` times, and `undo` if that is
/// negative.
struct Segment {
  Run body, undo;
  LinearExpr rounds;
};

struct Path {
  unsigned state;
  std::vector<LinearExpr> values;
  /// Holds for every run along the path, and perhaps for more.
  PolynomialSystem known;
  std::vector<Segment> segments;
  /// The conjuncts of the target that `known` does not include yet.
  std::vector<const Condition *> open;
};

class ClosedFormSearch {
public:
  ClosedFormSearch(const Problem &problem, Budget &budget)
      : problem(problem), system(problem.system), budget(budget),
        useful(system.usefulStates()) {}

  Finding run() {
    findChangingCounters();
    Path first{system.start};
    std::vector<Interval> start = boundsIn(system.init, system.dimension());
    for (unsigned i = 0; i < system.dimension(); ++i)
      polynomials->addVariable();
    for (unsigned i = 0; i < system.dimension(); ++i) {
      first.values.push_back(substituteFixed(LinearExpr::variable(i), start));
      if (start[i].isPoint())
        first.known.eliminated.emplace_back(i, *start[i].low);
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
    PolynomialSolver solver;
  };

  void findChangingCounters() {
    changing.assign(problem.components.members.size(),
                    llvm::BitVector(system.dimension()));
    for (unsigned c = changing.size(); c-- > 0;) {
      for (unsigned state : problem.components.members[c]) {
        for (unsigned index : problem.graph.outgoing(state)) {
          const Transition &t = system.transitions[index];
          changing[c] |= changing[problem.components.of[t.to]];
          for (const Update::Row &row : t.step.update.rows())
            changing[c].set(row.counter);
        }
      }
    }
  }

  static Condition on(const Condition &condition,
                      llvm::ArrayRef<LinearExpr> values) {
    return condition.mapExprs(
        [&](const LinearExpr &expr) { return evaluateOn(expr, values); });
  }

  static void require(Path &path, const Condition &condition) {
    path.known.condition =
        std::move(path.known.condition) && on(condition, path.values);
  }

  void giveUp(std::string reason) {
    if (pathsGivenUp++ == 0)
      obstacle = std::move(reason);
  }

  /// Returns whether the path is worth following.
  bool simplify(Path &path) {
    budget.spend(16 * (path.values.size() + path.known.condition.size() +
                       path.segments.size()));
    if (!path.known.simplify(*polynomials, path.values, budget) ||
        llvm::any_of(path.values, [&](const LinearExpr &value) {
          return isTooLarge(*polynomials, value);
        })) {
      giveUp("the polynomials grow too large");
      // So few terms grow this far by squarings in a row, whose values explode.
      explosions += llvm::all_of(path.values, [](const LinearExpr &value) {
        return value.terms.size() <= 3;
      });
      return false;
    }
    return !path.known.condition.isFalse();
  }

  void take(Path &path, unsigned index) {
    const Transition &t = system.transitions[index];
    require(path, t.step.guard);
    applyTo(t.step.update, path.values);
    path.segments.push_back({{{index}}, {}, 1});
    path.state = t.to;
  }

  /// What the guard of a loop says about its first and its last round.
  static Condition guardOverRounds(const Condition &guard, const Path &path,
                                   LoopForm &form, const LinearExpr &rounds) {
    return guard.mapAtoms([&](const Condition &atom) {
      LinearExpr first = evaluateOn(atom.expr(), path.values);
      std::optional<LinearExpr> last = form.valueAfter(atom.expr(), rounds - 1);
      if (!last)
        return on(atom, path.values);
      LinearExpr drift = *last - first;
      // By steps of one, a sum cannot pass 0 without meeting it.
      if (atom.kind() == Condition::Kind::NonZero &&
          (drift == rounds - 1 || drift == 1 - rounds))
        return (Condition::nonNegative(first - 1) &&
                Condition::nonNegative(*last - 1)) ||
               (Condition::nonNegative(-first - 1) &&
                Condition::nonNegative(-*last - 1));
      return on(atom, path.values) &&
             atom.mapExprs([&](const LinearExpr &) { return *last; });
    });
  }

  bool takeLoop(Path &path, llvm::ArrayRef<unsigned> cycle, Run undo = {}) {
    GuardedUpdate round;
    Segment segment{
        {}, std::move(undo), LinearExpr::variable(polynomials->addVariable())};
    for (unsigned index : cycle) {
      round.append(system.transitions[index].step);
      segment.body.push_back({index});
    }
    std::vector<Condition> parts;
    LoopForm form(*polynomials, parts);
    Budget share(budget, 200 * unitsPerMillisecond);
    if (!form.derive(round.update, path.values, share)) {
      giveUp("no polynomial closed form was found for the loop" +
             atPlace(system.transitions[cycle[0]].place));
      return false;
    }
    if (segment.undo.empty())
      parts.push_back(Condition::nonNegative(segment.rounds));
    // A disjunction may hold by one part in the first round and by another in
    // the last, so only conjuncts are followed through the rounds.
    std::vector<Condition> needed;
    for (const Condition &part : round.guard.conjuncts())
      needed.push_back(part.isAtom()
                           ? guardOverRounds(part, path, form, segment.rounds)
                           : on(part, path.values));
    parts.push_back(Condition::nonNegative(-segment.rounds) ||
                    Condition::all(std::move(needed)));
    path.values = form.valuesAfter(segment.rounds);
    parts.push_back(std::move(path.known.condition));
    path.known.condition = Condition::all(std::move(parts));
    path.segments.push_back(std::move(segment));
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
    const llvm::BitVector &later = changing[problem.components.of[path.state]];
    llvm::erase_if(path.open, [&](const Condition *part) {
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
    path.values.clear();
    if (!simplify(path))
      return;
    PolynomialSolver solver(*polynomials, path.known.condition);
    Leaf leaf{std::move(path), std::move(solver)};
    if (advance(leaf))
      return;
    if (unsolved.size() < mostUnsolved)
      unsolved.push_back(std::move(leaf));
    else
      giveUp("there are too many paths");
    if (polynomials->size() * (unsolved.size() + 4) > engineBytes / 64)
      budget.exhaust();
  }

  /// Returns whether the leaf is done with.
  bool advance(Leaf &leaf) {
    budget.spend(polynomials->size());
    Solution solution = leaf.solver.advance(budget);
    if (solution.isImpossible()) {
      refuted.push_back(leaf.path.known.condition);
      modulus = refuted.size() == 1 || modulus == leaf.solver.modulus()
                    ? leaf.solver.modulus()
                    : std::nullopt;
    }
    if (!solution.exists())
      return solution.isImpossible();
    Values &values = solution.values;
    leaf.path.known.complete(*polynomials, values);
    Witness candidate{llvm::ArrayRef(values).take_front(system.dimension())};
    for (const Segment &segment : leaf.path.segments) {
      Integer rounds = polynomials->evaluate(segment.rounds, values);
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
        Finding::unsatisfiable([polynomials = polynomials, refuted = refuted] {
          Certificate certificate{
              "formula", "the lowering of the program, the closed forms of its "
                         "loops, and the elimination of variables"};
          llvm::raw_string_ostream os(certificate.script);
          os << "; The paths to the target. The query is unsat.\n"
                "(set-logic QF_NIA)\n";
          writePolynomialQuery(*polynomials, Condition::any(refuted), os);
          os << "(check-sat)\n";
          return certificate;
        });
    if (modulus)
      finding.explain = [m = *modulus](Budget &) {
        return "the target is missed modulo " + std::to_string(m);
      };
    return finding;
  }

  const Problem &problem;
  const System &system;
  Budget &budget;
  std::vector<bool> useful;
  std::shared_ptr<Polynomials> polynomials = std::make_shared<Polynomials>();
  /// By component, the counters that it or a later one may change.
  std::vector<llvm::BitVector> changing;
  llvm::SmallVector<Path, 0> waiting;
  std::list<Leaf> unsolved;
  std::vector<Condition> refuted;
  std::optional<int64_t> modulus;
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

CPROG_DEFINE_ROUTE(closedForm) = {
    .name = "closed-form",
    .summary = "Loops as polynomials",
    .method = "Loops that are not nested become polynomials, block by block. "
              "Moduli, interval splitting and Z3 solve the result.",
    .why = "every loop that matters has a closed form",
    .whyReachable = "the loops of the run have closed forms",
    .evidence = Evidence::Formula,
    .engines = {{solveClosedForms, always<Promise::Fair>}},
};
