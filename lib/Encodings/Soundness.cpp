#include "Soundness.h"
#include "Script.h"

#include "cprog/Math/Predicate.h"
#include "cprog/System/Growth.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Twine.h"

using namespace cprog;
using namespace cprog::encodings;

void Soundness::use(const Ways &found) {
  ways = &found;
  escapes.clear();
  lostEscape = false;
  for (const Way &way : found.all)
    for (const Formula &part : subject.equations.formula.conjuncts())
      if (Formula formula = sharpened(way.offer.guard && !part);
          !formula.isFalse())
        escapes.push_back({&way, formula, Query(formula)});
}

void Soundness::offer(std::optional<Witness> witness, llvm::StringRef finder) {
  Budget share(subject.budget, 2000 * unitsPerMillisecond);
  Found<Values> final = witness ? checkWitness(subject.system, *witness, share)
                                : Outcome::Unknown;
  Values values;
  if (final.exists())
    for (const auto &[name, counter, isEnd] : subject.equations.unknowns)
      values.push_back((isEnd ? *final : witness->initial)[counter]);
  if (final.isImpossible() ||
      (final.exists() && subject.equations.formula.holds(values)))
    return subject.mistakes.push_back(
        (finder + " gave a run that is not an extra one").str());
  std::optional<Run> run;
  if (final.exists())
    run = subject.options.growingRepeats || !grows(witness->run)
              ? std::move(witness->run)
              : spelledOut(witness->run);
  if (run)
    extra = {{std::move(witness->initial), std::move(*run)}, std::move(values)};
  else
    sawLongRun = true;
}

void Soundness::takeEscape(const Escape &escape, Point point) {
  size_t count = subject.numUnknowns();
  const Way *way = escape.way;
  Budget brief(subject.budget, 50 * unitsPerMillisecond);
  for (const Escape &other : escapes) {
    if (auto smaller = findSmaller(
            other.formula, count, sizeOf(point.first(count)),
            [](const Point &) { return true; }, brief))
      std::tie(way, point) = std::pair(other.way, std::move(*smaller));
  }
  Budget share(subject.budget, UINT64_MAX);
  offer(ways->runOf(*way, point, subject, share), "a closed form");
  lostEscape = true;
}

void Soundness::searchWays(double effort) {
  uint64_t units = unitsOf(effort) / std::max<size_t>(escapes.size(), 1) + 1;
  for (auto escape = escapes.begin(); escape != escapes.end() && !extra;) {
    Found<Point> point = escape->query.advance(units, subject.budget);
    if (point.exists())
      takeEscape(*escape, std::move(*point));
    escape = point.gaveUp() ? std::next(escape) : escapes.erase(escape);
  }
}

Answer Soundness::askRoutes(double effort, bool wantsProof) {
  System question = subject.system;
  std::vector<unsigned> holders = subject.keepStartValues(question);
  Predicate fails;
  fails.condition = fails.spell(
      !subject.equations.formula.rename([&](unsigned i) { return holders[i]; }),
      question.dimension());
  aimAt(question, question.end, question.target && fails.condition,
        std::move(fails.inputs));
  return subject.ask(std::move(question), effort, wantsProof);
}

Certificate Soundness::certificateOfWays() const {
  Script script(
      "Every run gives a solution, by the closed forms of the loops.");
  script.name("unknown", subject.unknownNames());
  for (const Way &way : ways->all)
    script.refute("So do the runs along one path.",
                  {way.offer.guard, !subject.equations.formula});
  return {"formula",
          "the lowering of the program, the closed forms of its loops, and the "
          "elimination of variables",
          script.text()};
}

void Soundness::advance(double effort) {
  if (proved || extra)
    return;
  searchWays(effort);
  bool hasAll = ways && ways->hasEveryRun && !lostEscape;
  if (hasAll && escapes.empty()) {
    proved.emplace().proof.why =
        "the closed forms of the loops imply the equations";
    if (!subject.options.certify)
      return;
    constexpr unsigned mostCounters = 64;
    constexpr double effortForInvariant = 2000;
    if (subject.system.dimension() <= mostCounters)
      proved->certificate =
          askRoutes(effortForInvariant, /*wantsProof=*/true).certificate;
    if (!proved->certificate || proved->certificate->kind != "invariant")
      proved->certificate = certificateOfWays();
    return;
  }
  if (extra || sawLongRun || (turns++ == 0 && hasAll))
    return;
  Answer answer = askRoutes(effort, /*wantsProof=*/true);
  if (answer.verdict == Verdict::Reachable)
    offer(subject.witnessOf(answer), "the " + answer.route + " route");
  else if (answer.verdict == Verdict::Unreachable)
    proved = Half{{"the " + answer.route + " route finds no other run",
                   std::move(answer.loops)},
                  std::move(answer.certificate)};
}

void Soundness::doubleCheck() {
  constexpr double effort = 20;
  if (askRoutes(effort, /*wantsProof=*/false).verdict == Verdict::Reachable)
    subject.mistakes.emplace_back(
        "the equations were said to hold on all runs, but a route has another");
}
