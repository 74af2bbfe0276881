#include "Completeness.h"
#include "Script.h"
#include "StrategyProof.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

Completeness::Completeness(Subject &subject)
    : subject(subject), plans(subject), solutions(subject) {
  takeGaps();
}

void Completeness::takeGaps() {
  gaps.clear();
  singles.clear();
  for (const Formula &formula : plans.gaps)
    gaps.push_back({formula, Query(formula)});
}

void Completeness::use(const Ways &ways, double effort) {
  Budget share(subject.budget, unitsOf(effort));
  plans = Plans(subject, ways, share);
  takeGaps();
}

Verdict Completeness::askRoutes(const Values &solution, double effort) {
  return subject.ask(subject.pinnedTo(solution, /*pinsEnd=*/true), effort)
      .verdict;
}

Outcome Completeness::hasRun(const Values &solution, double effort) {
  if (tested.contains(solution))
    return Outcome::Yes;
  Outcome outcome = plans.hasRun(solution, subject.budget);
  if (outcome == Outcome::Unknown) {
    Verdict verdict = askRoutes(solution, effort);
    if (verdict != Verdict::Unknown)
      outcome = verdict == Verdict::Reachable ? Outcome::Yes : Outcome::No;
  }
  if (outcome == Outcome::Yes)
    tested.insert(solution);
  return outcome;
}

bool Completeness::examine(const Values &solution, double effort) {
  Outcome outcome = hasRun(solution, effort);
  if (outcome == Outcome::No)
    missing = solution;
  return outcome != Outcome::Unknown;
}

void Completeness::shrinkMissing(double effort) {
  size_t count = subject.numUnknowns();
  unsigned triesLeft = 24;
  auto isMissing = [&](const Point &point) {
    if (triesLeft == 0)
      return false;
    --triesLeft;
    return hasRun(point.first(count), effort) == Outcome::No;
  };
  Budget brief(subject.budget, 100 * unitsPerMillisecond);
  for (const Gap &gap : gaps)
    if (std::optional<Point> smaller =
            findSmaller(gap.formula, count, sizeOf(*missing), isMissing, brief))
      missing = smaller->first(count);
}

static std::string whyComplete(bool hasPlans, size_t singles) {
  if (singles == 0)
    return hasPlans ? "closed forms give the rounds of each loop"
                    : "the equations have no solution";
  return (hasPlans ? "closed forms leave only " : "the equations have only ") +
         std::to_string(singles) +
         (singles == 1 ? " solution, and it has a run"
                       : " solutions, and each has a run");
}

void Completeness::searchGaps(double effort) {
  constexpr size_t firstSingles = 16;
  constexpr unsigned lastDoubling = 4;
  size_t enough = firstSingles << std::min(turns, lastDoubling);
  uint64_t units = unitsOf(effort) / std::max<size_t>(gaps.size(), 1) + 1;
  for (auto gap = gaps.begin(); gap != gaps.end() && !isDone();) {
    Found<Point> point = gap->query.advance(units, subject.budget);
    if (!point.exists()) {
      gap = point.gaveUp() ? std::next(gap) : gaps.erase(gap);
      continue;
    }
    // A gap with few solutions runs dry this way.
    Values solution = point->first(subject.numUnknowns());
    bool isOut =
        examine(solution, effort) && !missing && singles.size() < enough;
    if (isOut) {
      gap->formula = std::move(gap->formula) && differsFrom(solution);
      singles.push_back(std::move(solution));
    }
    gap->query = Query(gap->formula);
    if (!isOut)
      ++gap;
  }
  if (!gaps.empty() || isDone())
    return;
  proved.emplace().proof.why = whyComplete(!plans.empty(), singles.size());
  if (Budget brief(subject.budget, 50 * unitsPerMillisecond);
      subject.options.explain && singles.empty())
    proved->proof.loops = plans.describe(brief);
  if (Budget share(subject.budget, UINT64_MAX); subject.options.certify)
    proved->certificate = plans.certificate(singles, share);
}

void Completeness::testSamples(double effort) {
  if (waiting.size() < static_cast<size_t>(effort))
    llvm::append_range(waiting,
                       solutions.more(unitsOf(effort), subject.budget));
  // Those that stay open go to the back, and wait for more effort.
  constexpr size_t mostOpen = 2;
  std::vector<Values> open;
  size_t taken = 0;
  for (; taken < waiting.size() && static_cast<double>(taken) < effort &&
         open.size() < mostOpen && !isDone();
       ++taken)
    if (!examine(waiting[taken], effort))
      open.push_back(waiting[taken]);
  waiting.erase(waiting.begin(),
                waiting.begin() + static_cast<ptrdiff_t>(taken));
  llvm::append_range(waiting, open);
}

bool Completeness::isFunction(double effort) {
  if (!twoEndsQuery) {
    const auto &[unknowns, formula] = subject.equations;
    auto other = [&](unsigned i) -> unsigned {
      return unknowns[i].isEnd ? unknowns.size() + i : i;
    };
    std::vector<Formula> differences;
    for (unsigned i = 0; i < unknowns.size(); ++i)
      differences.push_back(Formula::nonZero(Polynomial::variable(i) -
                                             Polynomial::variable(other(i))));
    twoEnds = formula && formula.rename(other) &&
              Formula::any(std::move(differences));
    twoEndsQuery.emplace(twoEnds);
  }
  if (hasTwoEnds == Outcome::Unknown)
    hasTwoEnds =
        twoEndsQuery->advance(unitsOf(effort), subject.budget).outcome();
  return hasTwoEnds == Outcome::No;
}

// If every run gives the one solution that its start has, any run will do. The
// strategy then need not know the end, and its proof needs no products.
void Completeness::tryStrategies(bool knowsEnd, double effort) {
  constexpr size_t mostCounters = 100, mostSamples = 40;
  const auto &[unknowns, formula] = subject.equations;
  std::optional<Strategies> &known = strategies[knowsEnd];
  if (subject.system.dimension() > mostCounters)
    return;
  Budget share(subject.budget, unitsOf(4 * effort));
  if (!known) {
    std::vector<Formula> premise = formula.conjuncts();
    llvm::erase_if(premise, [&](const Formula &part) {
      return !knowsEnd && part.degree() > 1 &&
             llvm::any_of(part.variables(),
                          [&](unsigned i) { return unknowns[i].isEnd; });
    });
    if (std::optional<Arena> arena = Arena::of(subject, knowsEnd, {}, share))
      known.emplace(std::move(*arena), Formula::all(std::move(premise)), share);
    if (share.exhausted())
      known.reset();
    if (!known)
      return;
  }
  std::vector<Values> samples(tested.begin(), tested.end());
  sortBySize(samples);
  samples.resize(std::min(samples.size(), mostSamples));
  for (const Strategy &strategy :
       known->findFitting(std::move(samples), std::min(turns, 2U) + 1, share)) {
    Trial trial = tryToProve(strategy, known->arena, subject, effort);
    proved = std::move(trial.proved);
    if (trial.unranked)
      unranked = trial.unranked;
    if (trial.loss && formula.holds(*trial.loss) &&
        !examine(*trial.loss, effort))
      waiting.push_back(*trial.loss);
    if (isDone())
      break;
  }
  if (knowsEnd || !proved || !proved->certificate)
    return;
  Script script("The start values leave the equations only one solution.");
  script.name("unknown", subject.unknownNames());
  script.name("other", subject.unknownNames());
  script.refute("So the run of the strategy ends at that one.",
                {Formula(), twoEnds});
  proved->certificate->script += "(reset)\n" + script.text();
}

void Completeness::advance(double effort, bool isSound) {
  if (isDone())
    return;
  searchGaps(effort);
  if (!isDone())
    testSamples(effort);
  if (!isDone() && isSound && subject.hasEndUnknown() && isFunction(effort))
    tryStrategies(/*knowsEnd=*/false, effort);
  if (!isDone())
    tryStrategies(/*knowsEnd=*/true, effort);
  if (missing)
    shrinkMissing(effort);
  ++turns;
}

void Completeness::doubleCheck() {
  constexpr double effort = 20;
  constexpr size_t mostSamples = 4;
  if (missing) {
    if (askRoutes(*missing, effort) == Verdict::Reachable)
      subject.mistakes.emplace_back(
          "a solution was said to have no run, but a route has one");
    return;
  }
  std::vector<Values> samples = solutions.more(unitsOf(effort), subject.budget);
  for (const Values &solution :
       llvm::ArrayRef(samples).take_front(mostSamples)) {
    Budget share(subject.budget, unitsOf(10 * effort));
    std::optional<Witness> run = plans.runFor(solution, share);
    if (run ? checkWitness(subject.pinnedTo(solution, /*pinsEnd=*/true), *run,
                           share)
                  .isImpossible()
            : askRoutes(solution, effort) == Verdict::Unreachable)
      subject.mistakes.emplace_back(
          "every solution was said to have a run, but that of one is wrong");
  }
}
