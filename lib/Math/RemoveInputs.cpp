#include "cprog/Math/Inputs.h"
#include "cprog/Math/Interval.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

using namespace cprog;

namespace {

class InputRemoval {
public:
  InputRemoval(const GuardedUpdate &step, llvm::ArrayRef<Input> inputs,
               Carriers &carriers)
      : step(step), inputs(inputs), ranges(inputs.size()),
        hasLoops(inputs.size()) {
    GuardedUpdate spelt = InputsAt{firstInput}.place(step, inputs);
    std::vector<Condition> early;
    for (const Condition &part : spelt.guard.conjuncts())
      (readsInput(part) ? late : early).push_back(part);
    stages.push_back({{Condition::all(std::move(early))}});
    llvm::erase_if(late, [&](const Condition &part) { return bound(part); });
    findCarriers(carriers);
  }

  std::vector<Stage> run(llvm::ArrayRef<Choice> choices) {
    for (const Choice &choice : choices) {
      if (choice.kind != Choice::Kind::Input) {
        stages.back().choices.push_back(choice);
        continue;
      }
      addLoops(choice.index, choice.at);
      stages.back().choices.push_back({0, choice.at, Choice::Kind::Tally});
    }
    // The last choices must stay on the last stage, where they tell the end.
    std::vector<Choice> trailing;
    if (!stages.back().choices.empty() &&
        stages.back().choices.back().kind == Choice::Kind::Failure) {
      trailing.push_back(stages.back().choices.back());
      stages.back().choices.pop_back();
    }
    for (unsigned k = 0; k < inputs.size(); ++k)
      if (!hasLoops[k])
        addLoops(k, std::nullopt);
    llvm::append_range(stages.back().choices, trailing);
    finish(stages.back().step);
    return std::move(stages);
  }

private:
  /// Notes a bound on a single input. Returns whether leaving out one of its
  /// loops says as much.
  bool bound(const Condition &part) {
    if (!part.isAtom() || part.expr().terms.size() != 1)
      return false;
    unsigned k = part.expr().terms.front().index - firstInput;
    ranges[k].intersect(Interval::allowedBy(part));
    return part.kind() != Condition::Kind::NonZero &&
           part.expr().constant.isZero();
  }

  bool mayBeNegative(unsigned k) const {
    return !ranges[k].low || ranges[k].low->sign() < 0;
  }
  bool mayBePositive(unsigned k) const {
    return !ranges[k].high || ranges[k].high->sign() > 0;
  }

  /// The counter that gets an input carries it, if nothing needs its old value.
  void findCarriers(Carriers &carriers) {
    llvm::SmallDenseMap<unsigned, unsigned, 16> reads;
    for (const Condition &part : late)
      part.forEachVariable([&](unsigned variable) { ++reads[variable]; });
    llvm::SmallDenseMap<unsigned, unsigned, 16> readers;
    for (const Update::Row &row : step.update.rows())
      for (const Vector::Entry &term : row.value.terms)
        ++readers[term.index];
    holders.assign(inputs.size(), std::nullopt);
    for (const auto &[counter, value] : step.update.rows()) {
      std::optional<unsigned> variable = value.asVariable();
      if (!variable || !isInput(*variable) || readers[*variable] > 1 ||
          reads.contains(counter) || readers.contains(counter) ||
          (carriers.isNatural(counter) &&
           mayBeNegative(*variable - firstInput)))
        continue;
      holders[*variable - firstInput] = counter;
      stages[0].step.update.set(counter, 0);
    }
    std::array<unsigned, 2> ranks{};
    for (auto [k, holder] : llvm::enumerate(holders)) {
      if (holder)
        continue;
      bool natural = !mayBeNegative(k);
      holder = carriers.spare(ranks[natural]++, natural);
      spares.push_back(*holder);
    }
  }

  /// A witness records the value if it has a place.
  void addLoops(unsigned k, std::optional<Place> at) {
    hasLoops[k] = true;
    auto add = [&](int64_t change, Choice::Kind kind) {
      Stage::Loop &loop = stages.back().loops.emplace_back();
      loop.update = Update::translation(Vector::unit(*holders[k], change));
      if (at)
        loop.choices.push_back({0, *at, kind});
    };
    if (mayBePositive(k))
      add(1, Choice::Kind::Raise);
    if (mayBeNegative(k))
      add(-1, Choice::Kind::Lower);
    stages.emplace_back();
  }

  void finish(GuardedUpdate &last) {
    auto onCarriers = [&](unsigned variable) {
      return isInput(variable) ? *holders[variable - firstInput] : variable;
    };
    last.guard = Condition::all(std::move(late)).rename(onCarriers);
    for (const auto &[counter, value] : step.update.rows())
      last.update.set(counter, value.rename(onCarriers));
    for (unsigned spare : spares)
      last.update.set(spare, 0);
  }

  const GuardedUpdate &step;
  llvm::ArrayRef<Input> inputs;
  /// The conjuncts of the guard that must wait for the inputs.
  std::vector<Condition> late;
  // By input.
  std::vector<Interval> ranges;
  std::vector<std::optional<unsigned>> holders;
  std::vector<bool> hasLoops;
  std::vector<unsigned> spares;
  std::vector<Stage> stages;
};

} // namespace

std::vector<Stage> cprog::removeInputs(const GuardedUpdate &step,
                                       llvm::ArrayRef<Input> inputs,
                                       llvm::ArrayRef<Choice> choices,
                                       Carriers &carriers) {
  return InputRemoval(step, inputs, carriers).run(choices);
}
