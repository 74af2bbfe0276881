// What a leg does, and the values and the run along a way.

#include "Ways.h"

#include "cprog/Math/Orbit.h"
#include "cprog/System/Growth.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

Assignment encodings::argumentsOf(const Move &move,
                                  llvm::ArrayRef<Polynomial> counters,
                                  llvm::ArrayRef<Polynomial> parameters) {
  llvm::SmallVector<unsigned> read = move.guard.variables();
  for (const auto &[counter, value] : move.update.rows()) {
    value.addVariablesTo(read);
    Polynomial::variable(counter).addVariablesTo(read);
  }
  forEachVarying(
      move.run, [&](const Polynomial &number) { number.addVariablesTo(read); });
  Assignment arguments;
  for (unsigned variable : read)
    if (!isRoundVariable(variable))
      arguments.set(variable, move.isParameter(variable)
                                  ? parameters[variable - move.dimension]
                                  : counters[variable]);
  return arguments;
}

std::optional<Assignment> encodings::closedFormOf(const Move &loop,
                                                  const Assignment &start,
                                                  unsigned k, Budget &budget) {
  std::optional<std::vector<Orbit>> orbits =
      orbitsOf(loop.update, start, k, /*allowsPeriods=*/false, budget);
  if (!orbits)
    return std::nullopt;
  Assignment values = start;
  for (Orbit &orbit : *orbits) {
    if (!orbit.lead.empty())
      return std::nullopt;
    for (auto [counter, value] : llvm::zip(orbit.variables, orbit.laps[0]))
      values.set(counter, std::move(value));
  }
  return values;
}

/// A monotone value needs a test at one end, and a concave one at both.
static std::optional<Formula> atomInAllRounds(const Formula &atom, unsigned k,
                                              const Formula &known,
                                              Budget &budget) {
  if (!atom.reads(k))
    return atom;
  if (atom.kind() != Formula::Kind::NonNegative)
    return std::nullopt;
  Polynomial round = Polynomial::variable(k);
  auto change = [&](const Polynomial &value) {
    return value.substitute(k, round + 1, budget) - value;
  };
  auto isNeverNegative = [&](const Polynomial &value) {
    return isImpossible(sharpened(known && Formula::nonNegative(round) &&
                                  !Formula::nonNegative(value)),
                        Effort::Glance, budget);
  };
  Polynomial slope = change(atom.polynomial());
  Formula first = atom.substitute(k, 0, budget);
  Formula last = atom.substitute(k, round - 1, budget);
  if (isNeverNegative(slope))
    return first;
  if (isNeverNegative(-slope))
    return last;
  if (isNeverNegative(-change(slope)))
    return first && last;
  return std::nullopt;
}

std::optional<Formula> encodings::inAllRounds(const Formula &guard, unsigned k,
                                              const Formula &known,
                                              Budget &budget) {
  std::vector<Formula> parts, steady = {known};
  llvm::copy_if(guard.conjuncts(), std::back_inserter(steady),
                [&](const Formula &atom) { return !atom.reads(k); });
  for (const Formula &atom : guard.conjuncts()) {
    std::optional<Formula> part =
        atomInAllRounds(atom, k, Formula::all(steady), budget);
    if (!part)
      return std::nullopt;
    parts.push_back(std::move(*part));
  }
  return Formula::all(std::move(parts));
}

bool Ways::follow(const Way &way, llvm::ArrayRef<Polynomial> terms,
                  llvm::function_ref<void(const Stage &)> visit,
                  Budget &budget) const {
  std::vector<Polynomial> counters = terms.take_front(arena.outline.dimension);
  terms = terms.drop_front(counters.size());
  for (const Leg &leg : way.legs) {
    const Move &move = *leg.move;
    Stage stage{leg, argumentsOf(move, counters, terms), levelAbove(move.run),
                1};
    terms = terms.drop_front(move.parameters.size());
    unsigned round = levelZero + stage.level;
    if (leg.repeats) {
      std::optional<Assignment> closed =
          closedFormOf(move, stage.values, round, budget);
      if (!closed)
        return false;
      stage.values = std::move(*closed);
      stage.rounds = terms.consume_front();
    }
    for (const auto &[counter, value] : move.update.rows())
      counters[counter] = leg.repeats
                              ? stage.values.valueOf(counter).substitute(
                                    round, stage.rounds, budget)
                              : stage.values.pullBack(value, budget);
    visit(stage);
  }
  return !budget.exhausted();
}

std::optional<Witness> Ways::runOf(const Way &way, const Point &point,
                                   const Subject &subject,
                                   Budget &budget) const {
  Witness witness;
  std::vector<Polynomial> terms;
  for (const Polynomial &term : way.offer.terms) {
    terms.emplace_back(point.valueOf(term));
    if (witness.initial.size() < subject.system.dimension())
      witness.initial.push_back(terms.back().constant());
  }
  auto add = [&](const Stage &stage) {
    bool undoes = stage.rounds.constant().sign() < 0;
    Run body = substitute(
        (undoes ? stage.leg.undo : stage.leg.move)->run,
        [&](unsigned variable) { return stage.values.find(variable); }, budget);
    appendRepeat(witness.run, std::move(body),
                 undoes ? -stage.rounds : stage.rounds, stage.level);
  };
  if (!follow(way, terms, add, budget))
    return std::nullopt;
  return witness;
}
