#include "cprog/Facts/Boxes.h"

#include <set>

using namespace cprog;
using Box = BoxAnalysis::Box;
using Boxes = BoxAnalysis::Boxes;

static int orientationOf(const Condition &atom) {
  return atom.expr().terms.front().value.sign();
}

BoxAnalysis::BoxAnalysis(const System &system) : system(system) {
  constexpr unsigned mostSums = 16;
  for (unsigned i = 0; i < system.dimension(); ++i)
    sums.insert(Vector::unit(i));
  thresholds.assign(system.dimension() + mostSums, {-1, 0, 1});
  auto collect = [&](const Condition &atom) {
    if (readsInput(atom.expr()))
      return;
    LinearExpr expr = atom.expr() * orientationOf(atom);
    if (sums.size() < thresholds.size())
      sums.insert(expr.terms);
    if (std::optional<unsigned> sum = sums.find(expr.terms))
      for (int offset : {-1, 0, 1})
        thresholds[*sum].push_back(offset - expr.constant);
  };
  system.target.forEachAtom(collect);
  for (const Transition &transition : system.transitions)
    transition.step.guard.forEachAtom(collect);
  system.init.forEachAtom(collect);
  for (Values &values : thresholds) {
    llvm::sort(values);
    values.erase(llvm::unique(values), values.end());
  }
}

Interval BoxAnalysis::evaluate(const Ranges &ranges,
                               const LinearExpr &expr) const {
  auto byCounters = [&](const Vector &terms) {
    Interval total = Interval::point(expr.constant);
    for (const auto &[counter, factor] : terms)
      total.addMultiple(factor, ranges[counter]);
    return total;
  };
  Interval result = byCounters(expr.terms);
  if (expr.terms.size() < 2)
    return result;
  for (unsigned i = system.dimension(); i < sums.size(); ++i) {
    if (ranges[i] == Interval())
      continue;
    // Take out as much of the sum as cancels its first or its last counter.
    for (const Vector::Entry *term : {&sums[i].front(), &sums[i].back()}) {
      Integer factor = expr.terms[term->index] / term->value;
      if (factor.isZero())
        continue;
      Interval other = byCounters(expr.terms - sums[i] * factor);
      other.addMultiple(factor, ranges[i]);
      result.intersect(other);
    }
  }
  return result;
}

bool BoxAnalysis::assumeAtom(Ranges &ranges, const Condition &atom) const {
  const LinearExpr &expr = atom.expr();
  Interval value = evaluate(ranges, expr);
  if (atom.kind() != Condition::Kind::NonZero) {
    value.intersect(atom.kind() == Condition::Kind::Zero ? Interval::point(0)
                                                         : Interval{0, {}});
  } else if (value.low == Integer()) {
    value.low = 1;
  } else if (value.high == Integer()) {
    value.high = -1;
  }
  auto narrow = [&](unsigned sum, const Integer &factor, const Interval &rest) {
    Interval scaled = value;
    scaled.addMultiple(-1, rest);
    ranges[sum].intersect(scaled.dividedBy(factor));
    return !ranges[sum].isEmpty();
  };
  if (value.isEmpty())
    return false;
  constexpr size_t mostTerms = 16;
  if (expr.terms.size() > 1)
    if (auto sum = sums.find(expr.terms * orientationOf(atom));
        sum &&
        !narrow(*sum, orientationOf(atom), Interval::point(expr.constant)))
      return false;
  return expr.terms.size() > mostTerms ||
         llvm::all_of(expr.terms, [&](const Vector::Entry &term) {
           Interval rest = Interval::point(expr.constant);
           for (const auto &[counter, factor] : expr.terms)
             if (counter != term.index)
               rest.addMultiple(factor, ranges[counter]);
           return narrow(term.index, term.value, rest);
         });
}

static void include(Box &box, Box other) {
  if (!box)
    box = std::move(other);
  else if (other)
    for (auto [range, more] : llvm::zip(*box, *other))
      range.include(more);
}

Box BoxAnalysis::assume(Box box, const Condition &condition) const {
  if (!box || (condition.isAtom() && !assumeAtom(*box, condition)))
    return std::nullopt;
  if (condition.kind() == Condition::Kind::Or) {
    Box any;
    for (const Condition &part : condition.parts())
      include(any, assume(box, part));
    return any;
  }
  for (const Condition &part : condition.parts())
    box = assume(std::move(box), part);
  // Later conjuncts may have bounded the terms of a sum.
  for (const Condition &part : condition.parts())
    if (part.isAtom() && part.expr().terms.size() > 1)
      box = assume(std::move(box), part);
  return box;
}

Box BoxAnalysis::enabling(const Transition &transition, Box box,
                          const Condition &guard) const {
  if (!box || transition.inputs.empty())
    return assume(std::move(box), guard);
  box->resize(sums.size() + transition.inputs.size());
  return assume(std::move(box),
                InputsAt{sums.size()}.place({guard}, transition.inputs).guard);
}

Box BoxAnalysis::after(const Transition &transition, const Box &box) const {
  const auto &[guard, update] = transition.step;
  Box before = enabling(transition, box, guard), result = before;
  if (!before)
    return result;
  result->resize(sums.size());
  auto rangeOf = [&](LinearExpr expr) {
    if (!readsInput(expr))
      return evaluate(*before, expr);
    InputsAt at{sums.size()};
    Interval whole = evaluate(*before, expr.rename(at));
    // A remainder is small, however large its two terms are.
    Interval remainders = Interval::point(0);
    for (size_t k = transition.inputs.size(); k-- > 0;) {
      const Input &input = transition.inputs[k];
      if (input.isFree())
        continue;
      Integer factor = -expr.terms[firstInput + k] / input.divisor();
      remainders.addMultiple(factor, {0, input.divisor() - 1});
      expr.addMultiple(-factor, input.left - inputValue(k) * input.divisor());
    }
    remainders.addMultiple(1, evaluate(*before, expr.rename(at)));
    whole.intersect(remainders);
    return whole;
  };
  for (const auto &[counter, value] : update.rows()) {
    (*result)[counter] =
        readsInput(value) ? rangeOf(value) : evaluate(*before, value);
    if (system.counters[counter].natural)
      (*result)[counter].intersect({0, {}});
  }
  for (unsigned i = system.dimension(); i < sums.size(); ++i)
    (*result)[i] = rangeOf(update.pullBack(LinearExpr(sums[i], 0)));
  for (Interval &range : *result) {
    if (range.isEmpty())
      return std::nullopt;
    if (range.bits() > maxValueBits)
      range = {};
  }
  return result;
}

void BoxAnalysis::widen(Ranges &grown, const Ranges &old) const {
  for (unsigned i = 0; i < grown.size(); ++i) {
    auto &[low, high] = grown[i];
    const Values &stops = thresholds[i];
    if (low && low != old[i].low) {
      auto above = llvm::upper_bound(stops, *low);
      low = above == stops.begin() ? std::nullopt : std::optional(above[-1]);
    }
    if (high && high != old[i].high) {
      auto stop = llvm::lower_bound(stops, *high);
      high = stop == stops.end() ? std::nullopt : std::optional(*stop);
    }
  }
}

bool BoxAnalysis::saturate(const System &walked, Boxes &boxes, bool forwards,
                           Transfer transfer, Budget &budget) const {
  Graph graph = walked.graph();
  Components components(graph);
  constexpr unsigned roundsBeforeWidening = 3;
  std::vector<unsigned> rounds(boxes.size());
  std::set<std::tuple<int64_t, unsigned, unsigned>> pending;
  auto schedule = [&](unsigned state) {
    pending.emplace(int64_t{components.of[state]} * (forwards ? 1 : -1),
                    rounds[state], state);
  };
  schedule(forwards ? walked.start : walked.end);
  while (!pending.empty()) {
    unsigned state = std::get<2>(pending.extract(pending.begin()).value());
    ++rounds[state];
    for (unsigned edge :
         forwards ? graph.outgoing(state) : graph.incoming(state)) {
      const Transition &t = walked.transitions[edge];
      unsigned next = forwards ? t.to : t.from;
      if (!budget.spend(
              8 * (sums.size() + t.step.update.size() + t.step.guard.size())))
        return false;
      Box grown = transfer(t, boxes[state]);
      include(grown, boxes[next]);
      if (grown == boxes[next])
        continue;
      if (boxes[next] && rounds[next] >= roundsBeforeWidening)
        widen(*grown, *boxes[next]);
      boxes[next] = std::move(grown);
      schedule(next);
    }
  }
  return true;
}

std::optional<Boxes> BoxAnalysis::forward(Budget &budget) const {
  Boxes boxes(system.states.size()), narrowed = boxes;
  narrowed[system.start] = boxes[system.start] =
      after({.step = {system.init}}, Ranges(sums.size()));
  if (!saturate(
          system, boxes, /*forwards=*/true,
          [&](const Transition &t, const Box &box) { return after(t, box); },
          budget))
    return std::nullopt;
  // One more round takes back some of what widening gave away.
  for (const Transition &t : system.transitions)
    include(narrowed[t.to], after(t, boxes[t.from]));
  for (auto [box, wide] : llvm::zip(narrowed, boxes))
    box = assume(std::move(box), describe(wide));
  return narrowed;
}

std::optional<Boxes> BoxAnalysis::backward(const System &asked,
                                           const Boxes &reached,
                                           Budget &budget) const {
  Boxes boxes(system.states.size());
  boxes[asked.end] = assume(reached[asked.end], asked.target);
  auto before = [&](const Transition &t, const Box &box) {
    budget.spend(32 * sums.size());
    Box start = enabling(t, reached[t.from],
                         t.step.guard && t.step.update.pullBack(describe(box)));
    if (start)
      start->resize(sums.size());
    return start;
  };
  if (!saturate(asked, boxes, /*forwards=*/false, before, budget))
    return std::nullopt;
  return boxes;
}

Condition BoxAnalysis::describe(const Box &box) const {
  if (!box)
    return Condition::constant(false);
  std::vector<Condition> parts;
  for (auto [i, range] : llvm::enumerate(*box))
    if (range.low || range.high)
      parts.push_back(range.holding({sums[i], 0}));
  return Condition::all(std::move(parts));
}

bool BoxAnalysis::contains(const Box &box,
                           llvm::ArrayRef<Integer> values) const {
  if (!box)
    return false;
  for (auto [i, range] : llvm::enumerate(*box))
    if (i < values.size() ? !range.contains(values[i])
                          : !range.contains(sums[i].dot(values)))
      return false;
  return true;
}
