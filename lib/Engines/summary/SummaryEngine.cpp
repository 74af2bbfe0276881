// Puts a system with resets in place of each loop that has no closed form. What
// is left has more runs than the program, and lies in the class of the monoid
// route.

#include "cprog/Engines/Route.h"
#include "cprog/Facts/Hull.h"
#include "cprog/Facts/Invariants.h"
#include "cprog/Facts/LoopSummaries.h"
#include "cprog/Facts/ProductSearch.h"

using namespace cprog;

namespace {

/// Builds that system. The sums of a loop are counters of their own.
class Abstraction {
public:
  Abstraction(const LoopSummaries &summaries, const Hull &hull,
              const System &source)
      : outline(*summaries.rest), hull(hull),
        system(systemOf(outline, source)) {
    for (Transition &t : system.transitions)
      for (Input &input : t.inputs)
        if (input.isProduct())
          input = {};
    for (System::Counter &counter : system.counters)
      counter.natural = false;
    for (const LoopSummaries::Approximation &loop : summaries.approximate)
      replace(loop);
  }

  System take() { return removeInputs(std::move(system)); }

private:
  void replace(const LoopSummaries::Approximation &loop) {
    unsigned first = system.dimension();
    Update load;
    for (const LinearExpr &sum : loop.resets.sums)
      load.set(system.addCounter("sum " + std::to_string(system.dimension())),
               sum);
    llvm::BitVector changed(outline.dimension);
    for (unsigned index : loop.moves)
      for (const auto &[counter, value] : outline.moves[index].update.rows())
        changed.set(counter);
    // A run enters a state, goes round on the sums, and leaves from a copy.
    std::map<unsigned, unsigned> inner;
    for (unsigned state : loop.states) {
      System::State copy = system.states[state];
      inner[state] = system.addState(copy.name + " inside", copy.place);
      unsigned after = system.addState(copy.name + " after", copy.place);
      for (Transition &t : system.transitions)
        if (t.from == state)
          t.from = after;
      system.transitions.push_back({state, inner[state], {{}, load}});
      system.transitions.push_back(
          exitAt(state, changed, load, {inner[state], after}));
    }
    for (auto [index, step] : llvm::zip(loop.moves, loop.resets.steps))
      system.transitions[index] = {
          inner[outline.moves[index].from],
          inner[outline.moves[index].to],
          {{}, step.rename([&](unsigned sum) { return first + sum; })}};
  }

  /// Gives the changed counters any values that agree with the sums and the
  /// hull.
  Transition exitAt(unsigned state, const llvm::BitVector &changed,
                    const Update &load, Transition exit) const {
    for (unsigned counter : changed.set_bits())
      exit.step.update.set(counter, addInput(exit.inputs, {}));
    std::vector<Condition> parts;
    for (const auto &[counter, sum] : load.rows())
      parts.push_back(Condition::zero(sum - LinearExpr::variable(counter)));
    for (const Condition &fact : hull.linear[state].conjuncts()) {
      bool isLive = true;
      fact.forEachVariable(
          [&](unsigned v) { isLive &= outline.live[state][v]; });
      if (isLive)
        parts.push_back(fact);
    }
    exit.step.guard =
        exit.step.update.pullBack(Condition::all(std::move(parts)));
    return exit;
  }

  const Outline &outline;
  const Hull &hull;
  System system;
};

} // namespace

static Finding missBySummaries(const Problem &problem, Budget &budget) {
  const Hull *hull = problem.await<Hull>(budget);
  const LoopSummaries *summaries = problem.await<LoopSummaries>(budget);
  if (!hull || !summaries || !summaries->rest)
    return Finding::unknown("the system is too large");
  auto abstract = std::make_shared<const System>(
      Abstraction(*summaries, *hull, problem.system).take());
  Finding finding = solveByProduct(*abstract, *abstract, budget);
  if (finding.verdict == Verdict::Reachable)
    return Finding::unknown("the summaries of the loops allow a run");
  if (finding.verdict == Verdict::Unknown)
    return finding;
  finding = Finding::unsatisfiable([abstract, formula = finding.formula] {
    Certificate certificate = formula();
    certificate.trusts = "the summaries of the lemma's loops; and that the "
                         "formula of flows has all their runs";
    return certificate;
  });
  finding.explainLoops = [&problem](Budget &forText) {
    return explainByInvariants(problem, forText);
  };
  return finding;
}

CPROG_DEFINE_ROUTE(summary) = {
    .name = "summary",
    .summary = "The monoid route on summaries of the loops",
    .method = "Inner loops with closed forms become single steps. Any other "
              "loop becomes the sums of counters that each of its paths raises "
              "or resets by a constant, which `monoid` decides.",
    .why = "the summaries of the loops miss the target",
    .answers = Route::Answers::Unreachable,
    .evidence = Evidence::Formula,
    .engines = {{.run = missBySummaries,
                 .promise =
                     [](const Shape &shape) {
                       return std::min(forGuardedNests(shape), Promise::Remote);
                     },
                 .readsInputs = true}},
};
