#include "Plans.h"
#include "Script.h"

#include "cprog/System/Growth.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace cprog;
using namespace cprog::encodings;

Formula encodings::differsFrom(llvm::ArrayRef<Integer> values) {
  return !Formula(equalTo(values));
}

Plans::Plans(const Subject &subject)
    : gaps{subject.equations.formula}, subject(&subject),
      quotients(subject.numUnknowns()) {}

Plans::Plans(const Subject &subject, const Ways &ways, Budget &budget)
    : Plans(subject) {
  this->ways = &ways;
  constexpr size_t mostGaps = 256;
  for (const Way &way : ways.all) {
    Budget share(budget, 100 * unitsPerMillisecond);
    for (Offer &offer : chooseParameters(way.offer, quotients, share))
      if (gaps.size() <= mostGaps && closeGaps(offer.guard, budget))
        plans.push_back({&way, std::move(offer)});
  }
}

/// Returns whether that made a difference.
bool Plans::closeGaps(const Formula &covered, Budget &budget) {
  std::vector<Formula> parts = covered.conjuncts();
  std::ranges::sort(parts, [](const Formula &a, const Formula &b) {
    return std::pair(a.degree(), a.size()) < std::pair(b.degree(), b.size());
  });
  Formula defined = quotients.definitionsFor(covered.variables());
  auto isEmpty = [&](const Formula &formula) {
    budget.spend(16 * formula.size());
    return isImpossible(sharpened(formula), Effort::Glance, budget);
  };
  bool isUseful = false;
  for (Formula &gap : std::exchange(gaps, {})) {
    if (budget.exhausted() || isEmpty(gap && defined && covered)) {
      gaps.push_back(std::move(gap));
      continue;
    }
    isUseful = true;
    for (const Formula &part : parts) {
      Formula inside = gap && quotients.definitionsFor(part.variables());
      if (Formula outside = inside && !part; !isEmpty(outside)) {
        gaps.push_back(std::move(outside));
        gap = std::move(inside) && part;
      }
    }
  }
  return isUseful;
}

Outcome Plans::hasRun(llvm::ArrayRef<Integer> solution, Budget &budget) const {
  Values values = solution;
  quotients.table.complete(values);
  if (llvm::any_of(plans, [&](const Plan &plan) {
        budget.spend(8 * plan.offer.guard.size());
        return plan.offer.guard.holds(values);
      }))
    return Outcome::Yes;
  if (!ways)
    return Outcome::Unknown;
  Outcome outcome = ways->hasEveryRun ? Outcome::No : Outcome::Unknown;
  for (const Way &way : ways->all) {
    Budget share(budget, UINT64_MAX);
    Formula rest = withValues(way.offer.guard, solution, share);
    if (share.exhausted())
      return Outcome::Unknown;
    if (rest.isFalse())
      continue;
    Found<Point> point = Query(rest).advance(5 * unitsPerMillisecond, share);
    if (point.exists())
      return Outcome::Yes;
    if (point.gaveUp())
      outcome = Outcome::Unknown;
  }
  return outcome;
}

std::optional<Witness> Plans::runFor(Values solution, Budget &budget) const {
  quotients.table.complete(solution);
  Point point;
  for (auto [variable, value] : llvm::enumerate(solution))
    point.values[variable] = value;
  for (const auto &[way, offer] : plans)
    if (offer.guard.holds(solution))
      return ways->runOf({way->legs, offer}, point, *subject, budget);
  return std::nullopt;
}

std::vector<LoopInvariant> Plans::describe(Budget &budget) const {
  constexpr size_t mostPlans = 4;
  std::vector<LoopInvariant> loops;
  std::vector<std::string> names = subject->unknownNames();
  auto nameOf = [&](unsigned v) { return quotients.nameOf(v, names); };
  for (const Plan &plan : plans) {
    Formula where = withoutRedundancy(
        plan.offer.guard,
        subject->equations.formula &&
            quotients.definitionsFor(plan.offer.guard.variables()),
        budget);
    std::vector<Formula> own = where.conjuncts();
    llvm::erase_if(own, [&](const Formula &part) {
      return llvm::is_contained(subject->equations.formula.conjuncts(), part);
    });
    std::string ending =
        plans.size() == 1 || own.empty()
            ? ""
            : ", where " + textOf(Formula::all(std::move(own)), nameOf);
    auto add = [&](const Ways::Stage &stage) {
      if (stage.leg.repeats)
        loops.push_back({stage.leg.move->place,
                         stage.leg.move->from,
                         {"rounds: " + textOf(stage.rounds, nameOf) + ending}});
    };
    if (plans.size() > mostPlans ||
        !ways->follow(*plan.way, plan.offer.terms, add, budget))
      return {};
  }
  return loops;
}

/// What could go wrong in a round of a leg. The variables of the move come
/// after the `given` ones, and its round comes last.
static Formula faultIn(const Ways::Stage &stage, unsigned given,
                       Budget &budget) {
  const Move &move = *stage.leg.move;
  Polynomial round = Polynomial::variable(given + move.variables());
  auto valueIn = [&](unsigned variable, const Polynomial &number) {
    return stage.values.valueOf(variable).substitute(levelZero + stage.level,
                                                     number, budget);
  };
  auto shift = [&](unsigned variable) { return given + variable; };
  llvm::SmallVector<unsigned> read = move.guard.variables();
  std::vector<Formula> premises, claims = {move.guard.rename(shift)};
  for (const auto &[counter, value] : move.update.rows()) {
    value.addVariablesTo(read);
    claims.push_back(Formula::zero(
        value.rename(shift) - (stage.leg.repeats
                                   ? valueIn(counter, round + 1)
                                   : stage.values.pullBack(value, budget))));
  }
  for (unsigned variable : read)
    premises.push_back(Formula::zero(Polynomial::variable(shift(variable)) -
                                     valueIn(variable, round)));
  Formula isRound = stage.leg.repeats && !stage.leg.undo
                        ? Formula::nonNegative(round) &&
                              Formula::nonNegative(stage.rounds - round - 1)
                        : Formula();
  Formula fault = Formula::all(std::move(premises)) && isRound &&
                  !Formula::all(std::move(claims));
  return stage.leg.undo ? fault : fault || !Formula::nonNegative(stage.rounds);
}

std::optional<Certificate> Plans::certificate(llvm::ArrayRef<Values> others,
                                              Budget &budget) const {
  std::vector<std::string> names = subject->unknownNames();
  auto nameOf = [&](unsigned v) { return quotients.nameOf(v, names); };
  unsigned given = quotients.table.variables();
  Script script("Every solution has a run, with the rounds of each loop as a "
                "term.");
  script.name("unknown", names);
  script.nameUpTo(given, "quotient");
  if (ways)
    script.name("now", ways->arena.system.counterNames());
  script.assume(quotients.definitionsFor(llvm::to_vector(llvm::seq(given))));
  std::vector<Formula> uncovered;
  for (const Plan &plan : plans)
    uncovered.push_back(!plan.offer.guard);
  for (const Values &solution : others)
    uncovered.push_back(differsFrom(solution));
  script.refute(
      others.empty() ? "Each solution falls under one of the cases."
                     : "Each solution falls under one of the cases, or is one "
                       "of those whose runs were found one by one.",
      {subject->equations.formula, Formula::all(std::move(uncovered))});
  for (const Plan &plan : plans) {
    script.open("The case " + textOf(plan.offer.guard, nameOf) + ".",
                plan.offer.guard);
    auto add = [&](const Ways::Stage &stage) {
      std::string at = atPlace(stage.leg.move->place);
      script.refute(stage.leg.repeats
                        ? "The loop" + at + " follows its closed form for " +
                              textOf(stage.rounds, nameOf) + " rounds."
                        : "The step" + at + " does not block.",
                    faultIn(stage, given, budget));
    };
    if (!ways->follow(*plan.way, plan.offer.terms, add, budget))
      return std::nullopt;
    script.close();
  }
  std::vector<llvm::StringRef> trusts;
  if (!plans.empty())
    trusts.emplace_back("the steps from loop to loop that the script states, "
                        "with inner loops summarised, and that each query "
                        "starts with the values of the one before");
  if (!others.empty())
    trusts.emplace_back("the runs of single solutions");
  return Certificate{"strategy",
                     trusts.empty() ? "the equations as the script states them"
                                    : llvm::join(trusts, ", and "),
                     script.text()};
}
