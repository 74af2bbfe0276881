#include "OneCounter/Net.h"
#include "OneCounter/NetSearch.h"
#include "Smt/Z3.h"
#include "cprog/Solver/RunFormula.h"

using namespace cprog;

static void renumber(Run &run, llvm::ArrayRef<unsigned> numbers) {
  for (RunStep &step : run) {
    if (step.isRepeat())
      renumber(step.body, numbers);
    else
      step.index = numbers[step.index];
  }
}

/// A run to the target that only adds, in the system's own numbers.
static std::optional<Witness> finishByAdditions(const System &system,
                                                unsigned from, Condition init,
                                                Budget &budget) {
  std::vector<unsigned> numbers;
  auto formula =
      encodeRuns(additionsOf(system, from, std::move(init), &numbers), budget);
  Solution solution = formula ? formula->solve(solveCondition, budget) : Solution();
  if (!solution.exists())
    return std::nullopt;
  Run run = formula->runOf(solution.values);
  renumber(run, numbers);
  solution.values.resize(system.dimension());
  return Witness{std::move(solution.values), std::move(run)};
}

/// The net's run guesses a sum, follows the system, and tests the sum.
static std::optional<Witness> mapBack(const System &system,
                                      const OneCounterNet &reduction,
                                      const Witness &inNet, Budget &budget) {
  Replayer replayer(reduction.net, inNet.initial, budget);
  std::optional<Integer> firstSum;
  Run run;
  for (const RunStep &step : inNet.run) {
    bool isInSystem = replayer.state < system.states.size();
    if (isInSystem && !firstSum)
      firstSum = replayer.values[0];
    std::optional<unsigned> last =
        step.isRepeat() ? std::nullopt : reduction.lastMultiplication[step.index];
    if (!last) {
      if (!replayer.execute(step))
        return std::nullopt;
      if (isInSystem)
        run.push_back(step);
      continue;
    }
    const Transition &t = system.transitions[*last];
    std::optional<Witness> tail = finishByAdditions(
        system, t.to,
        afterMultiplication(system, reduction.sum, t) &&
            equalTo(replayer.values, system.dimension()),
        budget);
    Solution start = solveCondition(
        system.init && Condition::zero({reduction.sum, -*firstSum}),
        system.dimension(), budget);
    if (!tail || !start.exists())
      return std::nullopt;
    run.push_back({*last});
    llvm::append_range(run, tail->run);
    return Witness{std::move(start.values), std::move(run)};
  }
  return std::nullopt;
}

Finding cprog::runOneCounter(const Problem &problem, Budget &budget) {
  const System &system = problem.system;
  if (std::optional<std::string> obstacle = oneCounterObstacle(system))
    return Finding::unknown(*obstacle);
  if (system.dimension() == 1)
    return searchNet(problem.owner, budget);
  if (auto witness = finishByAdditions(system, system.start, system.init, budget))
    return Finding::reachable(std::move(*witness));
  std::optional<OneCounterNet> reduction = buildOneCounterNet(system, budget);
  if (!reduction)
    return Finding::unknown("Z3 did not solve a query about the additions");
  Finding finding = searchNet(std::make_shared<System>(reduction->net), budget);
  if (finding.verdict == Verdict::Reachable) {
    auto witness = mapBack(system, *reduction, finding.witness, budget);
    return witness ? Finding::reachable(std::move(*witness)) : Finding();
  }
  if (finding.certify)
    finding.certify = [ofNet = finding.certify](Budget &forCertificate) {
      std::optional<Certificate> certificate = ofNet(forCertificate);
      if (certificate)
        certificate->trusts = "the lowering of the program, and its reduction "
                              "to the one-counter net that the script states";
      return certificate;
    };
  return finding;
}
