#include "NetSearch.h"
#include "Reduction.h"

#include "cprog/Engines/Route.h"
#include "cprog/Facts/RunFormula.h"
#include "cprog/Smt/Z3.h"

using namespace cprog;

/// A run to the target that only adds, in the system's own numbers.
static Found<Witness> finishByAdditions(const System &system, unsigned from,
                                        Condition init, Budget &budget) {
  std::vector<unsigned> numbers;
  auto formula =
      encodeRuns(additionsOf(system, from, std::move(init), &numbers), budget);
  if (!formula || !formula->isComplete)
    return Outcome::Unknown;
  Solution solution = formula->solve(solveCondition, budget);
  if (!solution.exists())
    return solution.outcome;
  Witness witness = formula->witnessOf(solution.values, system);
  renumber(witness.run, numbers);
  return witness;
}

static Found<Witness> mapBack(const System &system,
                              const OneCounterNet &reduction,
                              const Witness &inNet, Budget &budget) {
  Found<NetRun> run = NetRun::of(system, reduction, inNet, budget);
  if (!run.exists())
    return run.outcome();
  const Transition &last = system.transitions[run->lastMultiplication];
  Found<Witness> tail = finishByAdditions(
      system, last.to,
      afterMultiplication(system, reduction.sumAt(last.from), last) &&
          equalTo(run->lastSum, system.dimension()),
      budget);
  if (!tail.exists())
    return tail;
  Solution start = solveCondition(
      system.init && Condition::zero({reduction.sum, -run->firstSum}),
      system.dimension(), budget);
  if (!start.exists())
    return start.outcome;
  run->middle.push_back({run->lastMultiplication});
  llvm::append_range(run->middle, tail->run);
  return Witness{std::move(start.values), std::move(run->middle)};
}

static Finding decideByNet(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  if (system.dimension() == 1)
    return searchNet(problem.owner, budget);
  Found<Witness> direct =
      finishByAdditions(system, system.start, system.init, budget);
  if (direct.exists())
    return Finding::reachable(std::move(*direct));
  std::optional<OneCounterNet> reduction;
  if (direct.isImpossible())
    reduction = buildOneCounterNet(system, budget);
  if (!reduction)
    return Finding::unknown("Z3 did not solve a query about the additions");
  Finding finding = searchNet(std::make_shared<System>(reduction->net), budget);
  if (finding.verdict == Verdict::Reachable) {
    auto witness = mapBack(system, *reduction, finding.witness, budget);
    if (witness.isImpossible())
      return Finding::mistake("a run of the net that does not map back");
    return witness.exists() ? Finding::reachable(std::move(*witness))
                            : Finding();
  }
  if (finding.invariant)
    finding.invariant = [ofNet = finding.invariant] {
      StatedInvariant invariant = ofNet();
      invariant.reduction =
          "the reduction of the lemma's steps to a one-counter net";
      return invariant;
    };
  return finding;
}

static Found<std::string> findSecondSum(const Problem &problem, Budget &) {
  return Found<std::string>::exactly(oneCounterObstacle(problem.system));
}

static Promise promiseOfNet(const Shape &shape) {
  if (shape.hasGuardOnCycle)
    return Promise::None;
  return shape.hasFiniteMonoid ? Promise::Slight : Promise::Decides;
}

CPROG_DEFINE_ROUTE(oneCounter) = {
    .name = "one-counter",
    .summary = "Decides one counter, or the all-ones matrix, without guards",
    .method = "Backwards over arithmetic progressions. The work grows with the "
              "digits of `init` and `target`, and with the periods of the "
              "cycles. One step may take the sum, and later ones spread it.",
    .why = "one sum of the counters is all that the matrices read",
    .evidence = Evidence::Invariant,
    // Solvers take minutes over its many remainders.
    .lendsEvidence = false,
    .obstacle = findSecondSum,
    .guarantee =
        Guarantee{
            .covers = "No guards, and one counter or matrices that all read "
                      "the same sum, as the powers of the all-ones matrix do.",
            .meaning = "decidable through a one-counter net",
            .gap = findSecondSum},
    .engines = {{decideByNet, promiseOfNet}},
};
