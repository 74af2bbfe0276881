#include "Stretch.h"

#include "cprog/Math/Interval.h"

using namespace cprog;

/// What each round adds, if that is always the same. An affine map that adds a
/// vector twice in a row goes on doing so.
static std::optional<Values> strideOf(const Stretch &stretch) {
  Values second = stretch.first, stride;
  stretch.loop->step.update.apply(second);
  Values third = second;
  stretch.loop->step.update.apply(third);
  for (auto [a, b, c] : llvm::zip(stretch.first, second, third)) {
    stride.push_back(b - a);
    if (c - b != stride.back())
      return std::nullopt;
  }
  return stride;
}

std::optional<Integer> Stretch::entries(llvm::ArrayRef<Integer> last) const {
  if (strideOf(*this))
    return 1;
  if (!rounds)
    return std::nullopt;
  auto words = static_cast<int64_t>(Vector::fromDense(last).norm().words());
  return *rounds * words;
}

static Condition describeLine(const Stretch &stretch, const Values &stride,
                              Invariant &invariant) {
  auto moving = llvm::find_if_not(stride, std::mem_fn(&Integer::isZero));
  if (moving == stride.end())
    return equalTo(stretch.first);
  auto gainOf = [&](unsigned i) {
    return LinearExpr::variable(i) - stretch.first[i];
  };
  Integer pace = abs(*moving);
  LinearExpr progress = gainOf(moving - stride.begin()) * moving->sign();
  Interval range{0};
  if (stretch.rounds)
    range.high = pace * (*stretch.rounds - 1);
  std::vector<Condition> parts = {range.holding(progress)};
  if (pace != 1)
    parts.push_back(Condition::zero(invariant.remainder(progress, pace)));
  for (auto [i, step] : llvm::enumerate(stride))
    parts.push_back(Condition::zero(gainOf(i) * pace - progress * step));
  return Condition::all(std::move(parts));
}

Condition Stretch::describe(Invariant &invariant) const {
  if (std::optional<Values> stride = strideOf(*this))
    return describeLine(*this, *stride, invariant);
  std::vector<Condition> cases;
  Values values = first;
  for (Integer round = 0; round < *rounds; round += 1) {
    cases.push_back(equalTo(values));
    loop->step.update.apply(values);
  }
  return Condition::any(std::move(cases));
}
