#include "cprog/System/Run.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

/// What was executed, as one step whose convex guard suffices for it.
struct Replayer::Summary {
  std::vector<Condition> guards;
  Update update;
  bool isAffine = true;

  void append(const Condition &guard, const Update &next) {
    guards.push_back(update.pullBack(guard));
    update.append(next);
  }
};

Outcome Replayer::fire(const Transition &transition, Summary *summary) {
  auto isAffordable = [&](const Integer &value) {
    return budget.spend(value.words()) && value.bits() <= maxValueBits;
  };
  const auto &[guard, update] = transition.step;
  if (transition.from != state || !guard.holds(values))
    return Outcome::No;
  state = transition.to;
  if (transition.product) {
    auto [source, factor, destination] = *transition.product;
    if (values[source].sign() < 0 || values[factor].sign() < 0)
      return Outcome::No;
    values[destination] += values[source] * values[factor];
    values[source] = values[factor] = 0;
    if (summary)
      summary->isAffine = false;
    return isAffordable(values[destination]) ? Outcome::Yes : Outcome::Unknown;
  }
  if (summary)
    summary->append(guard.cubeAround(values), update);
  update.apply(values);
  for (const Update::Row &row : update.rows())
    if (!isAffordable(values[row.counter]))
      return Outcome::Unknown;
  return budget.spend(4) ? Outcome::Yes : Outcome::Unknown;
}

/// Says that `expr` changes by the same amount in every round. The changes of
/// the change obey a linear recurrence, so a few of them suffice.
static Condition changesSteadily(const LinearExpr &expr, const Update &round) {
  LinearExpr change = round.pullBack(expr) - expr;
  LinearExpr bend = round.pullBack(change) - change;
  std::vector<Condition> parts;
  for (size_t i = 0; i <= round.rows().size() && !bend.isZero(); ++i) {
    parts.push_back(Condition::zero(bend));
    bend = round.pullBack(bend);
  }
  return Condition::all(std::move(parts));
}

bool Replayer::jump(const Summary &round, const Integer &count,
                    Summary *summary) {
  Condition guard = Condition::all(round.guards);
  std::vector<Condition> needed = {guard};
  guard.forEachAtom([&](const Condition &atom) {
    needed.push_back(changesSteadily(atom.expr(), round.update));
  });
  Condition first = Condition::all(std::move(needed));
  if (!budget.spend(first.size() + round.update.size() * count.bits()) ||
      !first.holds(values))
    return false;
  std::optional<Update> power = round.update.power(count - 1);
  if (!power)
    return false;
  Condition last = power->pullBack(guard);
  if (!last.holds(values))
    return false;
  power->append(round.update);
  power->apply(values);
  if (summary)
    summary->append(first && last, *power);
  return true;
}

Outcome Replayer::attempt(const Run &run, Summary *summary) {
  for (const RunStep &step : run)
    if (Outcome outcome = attempt(step, summary); outcome != Outcome::Yes)
      return outcome;
  return Outcome::Yes;
}

Outcome Replayer::attempt(const RunStep &step, Summary *summary) {
  if (!step.isRepeat())
    return step.index < system.transitions.size()
               ? fire(system.transitions[step.index], summary)
               : Outcome::No;
  constexpr int64_t worthJumping = 16;
  for (int64_t round = 1; step.count >= round; ++round) {
    Integer left = step.count - round;
    bool triesJump =
        left >= worthJumping && llvm::has_single_bit(uint64_t(round));
    Summary once;
    unsigned before = state;
    if (Outcome outcome = attempt(step.body, triesJump ? &once : summary);
        outcome != Outcome::Yes)
      return outcome;
    if (!triesJump)
      continue;
    if (summary) {
      summary->append(Condition::all(once.guards), once.update);
      summary->isAffine &= once.isAffine;
    }
    if (once.isAffine && state == before && jump(once, left, summary))
      break;
  }
  return Outcome::Yes;
}

Found<Values> cprog::checkWitness(const System &system, const Witness &witness,
                                  Budget &budget) {
  if (witness.initial.size() != system.dimension() ||
      !system.init.holds(witness.initial))
    return Outcome::No;
  Replayer replayer(system, witness.initial, budget);
  for (const RunStep &step : witness.run)
    if (Outcome outcome = replayer.attempt(step); outcome != Outcome::Yes)
      return outcome;
  if (replayer.state != system.end || !system.target.holds(replayer.values))
    return Outcome::No;
  return std::move(replayer.values);
}
