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

bool Replayer::fire(const Transition &transition, Summary *summary) {
  const auto &[guard, update] = transition.step;
  if (transition.from != state || !guard.holds(values))
    return false;
  state = transition.to;
  if (transition.product) {
    auto [source, factor, destination] = *transition.product;
    if (values[source].sign() < 0 || values[factor].sign() < 0)
      return false;
    values[destination] += values[source] * values[factor];
    values[source] = values[factor] = 0;
    if (summary)
      summary->isAffine = false;
    return budget.spend(values[destination].words()) &&
           values[destination].bits() <= maxValueBits;
  }
  if (summary)
    summary->append(guard.cubeAround(values), update);
  update.apply(values);
  return budget.spend(4) &&
         llvm::all_of(update.rows(), [&](const Update::Row &row) {
           const Integer &value = values[row.counter];
           return budget.spend(value.words()) && value.bits() <= maxValueBits;
         });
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

bool Replayer::execute(const RunStep &step, Summary *summary) {
  if (!step.isRepeat())
    return step.index < system.transitions.size() &&
           fire(system.transitions[step.index], summary);
  auto runBody = [&](Summary *into) {
    return llvm::all_of(
        step.body, [&](const RunStep &inner) { return execute(inner, into); });
  };
  constexpr int64_t worthJumping = 16;
  for (int64_t round = 1; step.count >= round; ++round) {
    Integer left = step.count - round;
    if (left < worthJumping || !llvm::has_single_bit(uint64_t(round))) {
      if (!runBody(summary))
        return false;
      continue;
    }
    Summary once;
    unsigned before = state;
    if (!runBody(&once))
      return false;
    if (summary) {
      summary->append(Condition::all(once.guards), once.update);
      summary->isAffine &= once.isAffine;
    }
    if (once.isAffine && state == before && jump(once, left, summary))
      break;
  }
  return true;
}

std::optional<Values> cprog::replay(const System &system,
                                    const Witness &witness, Budget &budget) {
  if (witness.initial.size() != system.dimension() ||
      !system.init.holds(witness.initial))
    return std::nullopt;
  Replayer replayer(system, witness.initial, budget);
  for (const RunStep &step : witness.run)
    if (!replayer.execute(step))
      return std::nullopt;
  if (replayer.state != system.end || !system.target.holds(replayer.values))
    return std::nullopt;
  return std::move(replayer.values);
}
