#include "Cause.h"
#include "Completeness.h"
#include "Soundness.h"

using namespace cprog;
using namespace cprog::encodings;

llvm::StringRef cprog::nameOf(Comparison::Difference difference) {
  static constexpr std::array names = {"", "extra", "missing"};
  return names[static_cast<size_t>(difference)];
}

namespace {

/// Gives the two halves turns that grow.
class Comparer {
public:
  Comparer(const System &system, const Specification &equations,
           const SolverOptions &options)
      : subject(system, equations, options), soundness(subject),
        completeness(subject) {}

  Comparison run() {
    constexpr double firstTurn = 20, growth = 3, shareOfRest = 0.125;
    constexpr unsigned mostTurns = 64;
    double effort = firstTurn;
    for (unsigned turn = 0;
         turn < mostTurns && !isDecided() && !subject.isOver(); ++turn) {
      findWays(effort);
      soundness.advance(effort);
      if (!soundness.extra)
        completeness.advance(effort, soundness.proved.has_value());
      // A late turn must leave time for the methods after it.
      effort = std::clamp(subject.secondsLeft() * 1000 * shareOfRest, firstTurn,
                          std::min(effort * growth, longestTurn));
    }
    if (subject.options.strict)
      doubleCheck();
    return conclude();
  }

private:
  static constexpr double longestTurn = 600'000;

  bool isDecided() const {
    return soundness.extra || completeness.missing ||
           (soundness.proved && completeness.proved);
  }

  /// Tries again as long as only the budget stood in the way.
  void findWays(double effort) {
    constexpr double lead = 50;
    if (!wantsWays)
      return;
    uint64_t units = unitsOf(lead * effort);
    Budget share(subject.budget, units);
    std::unique_ptr<Ways> found = Ways::of(subject, share);
    wantsWays = share.spent() >= units;
    if (!found)
      return;
    soundness.use(*found);
    completeness.use(*found, lead * effort);
    ways = std::move(found);
  }

  void doubleCheck() {
    if (soundness.proved)
      soundness.doubleCheck();
    if (completeness.proved || completeness.missing)
      completeness.doubleCheck();
  }

  std::string whyUnknown() {
    if (soundness.sawLongRun)
      return "there is an extra run, but it is too long to check or to list; "
             "try --growing-repeats";
    std::string reason = "no proof was found that ";
    if (!soundness.proved)
      reason += "every run gives a solution";
    if (!completeness.proved)
      reason += std::string(soundness.proved ? "" : ", nor that ") +
                "every solution has a run";
    if (ways && ways->hasEveryRun)
      reason += "; the loops have closed forms, but the equations that they "
                "lead to were neither solved nor refuted";
    else if (!completeness.proved && completeness.unranked)
      reason += "; no ranking function was found for the loop" +
                atPlace(*completeness.unranked);
    else if (ways && ways->obstacle.isKnown())
      reason += "; the loop" + atPlace(ways->obstacle) + " has no closed form";
    return reason +
           (subject.isOver() ? "; try a larger --timeout, or " : "; try ") +
           "a smaller gadget";
  }

  Comparison conclude() {
    if (subject.options.strict && !subject.mistakes.empty())
      return {.reason = subject.mistakes[0], .mistakes = subject.mistakes};
    Comparison result{.verdict = Verdict::Different,
                      .tested = completeness.numTested()};
    if (soundness.proved)
      result.sound = std::move(soundness.proved->proof);
    if (completeness.proved)
      result.complete = std::move(completeness.proved->proof);
    if (soundness.extra) {
      result.difference = Comparison::Difference::Extra;
      result.values = std::move(soundness.extra->values);
      result.witness = std::move(soundness.extra->witness);
    } else if (completeness.missing) {
      result.difference = Comparison::Difference::Missing;
      result.values = *completeness.missing;
      result.cause = explainMissing(subject, result.values);
    } else if (isDecided()) {
      result.verdict = Verdict::Equivalent;
      result.certificate = joined(soundness.proved->certificate,
                                  completeness.proved->certificate);
    } else {
      result.verdict = Verdict::Unknown;
      result.reason = whyUnknown();
    }
    result.mistakes = std::move(subject.mistakes);
    return result;
  }

  Subject subject;
  std::unique_ptr<Ways> ways;
  bool wantsWays = true;
  Soundness soundness;
  Completeness completeness;
};

} // namespace

Comparison cprog::compare(const System &system, const Specification &equations,
                          const SolverOptions &options) {
  return Comparer(system, equations, options).run();
}
