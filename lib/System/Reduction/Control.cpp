// Threads with a shared state, and nets made from programs, have one token that
// every rule moves. While that rests on a place, only the rules of this place
// can fire, so they may as well follow at once.

#include "Shrinking.h"

#include "cprog/Math/IncrementalSolver.h"
#include "cprog/Math/Interval.h"

#include "llvm/ADT/Sequence.h"

using namespace cprog;

/// Whether the rule only adds tokens, which it then can do before all others.
static bool onlyGives(const Net::Rule &rule) {
  return llvm::all_of(rule.arcs,
                      [](const Net::Arc &arc) { return arc.least.isZero(); });
}

/// The places on which such a token may rest, or none.
static std::vector<unsigned> findControl(Shrinking &shrinking, Budget &budget) {
  constexpr size_t mostChoices = 16;
  const Net &net = shrinking.net;
  std::vector<bool> isFit;
  for (const Integer &tokens : net.initial)
    isFit.push_back(tokens <= 1);
  for (const Net::Rule &rule : net.rules) {
    for (const Net::Arc &arc : rule.arcs) {
      if (arc.most || arc.resets)
        return {};
      if (arc.least > 1 || arc.least + arc.change > 1 || onlyGives(rule))
        isFit[arc.place] = false;
    }
  }
  IncrementalSolver solver;
  std::vector<Literal> isControl;
  for (bool fits : isFit)
    isControl.push_back(fits ? solver.addSwitch() : !IncrementalSolver::truth);
  auto requireOne = [&](auto places, auto isMarked) {
    Literals choices;
    for (unsigned place : places)
      if (isFit[place] && isMarked(place))
        choices.push_back(isControl[place]);
    if (choices.empty() || choices.size() > mostChoices)
      return false;
    solver.require(choices);
    for (auto [i, first] : llvm::enumerate(choices))
      for (Literal second : llvm::drop_begin(choices, i + 1))
        solver.require({!first, !second});
    return true;
  };
  auto isUsed = [&](unsigned place) {
    return !shrinking.rulesAt(place).empty();
  };
  if (!requireOne(llvm::seq(net.numPlaces()), [&](unsigned place) {
        return net.initial[place] == 1 && isUsed(place);
      }))
    return {};
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    // An invariant would have to allow for tokens that come late.
    if (onlyGives(rule) &&
        (shrinking.isSource(index) || !shrinking.keepsInvariants()))
      continue;
    auto places = llvm::map_range(rule.arcs, std::mem_fn(&Net::Arc::place));
    if (!requireOne(
            places,
            [&](unsigned place) { return rule.find(place)->least == 1; }) ||
        !requireOne(places, [&](unsigned place) {
          return rule.find(place)->least + rule.find(place)->change == 1;
        }))
      return {};
  }
  std::vector<unsigned> control;
  if (solver.solve({}, budget) == Outcome::Yes)
    for (unsigned place = 0; place < net.numPlaces(); ++place)
      if (solver.isOn(isControl[place]) && isUsed(place))
        control.push_back(place);
  return control;
}

static bool bypassControl(Shrinking &shrinking, unsigned place) {
  const Net &net = shrinking.net;
  llvm::SmallVector<unsigned> all = shrinking.rulesAt(place), fillers, takers;
  for (unsigned rule : all) {
    int sign = net.rules[rule].find(place)->change.sign();
    if (sign == 0)
      return false;
    (sign > 0 ? fillers : takers).push_back(rule);
  }
  if (!net.initial[place].isZero() ||
      fillers.size() * takers.size() > fillers.size() + takers.size())
    return false;
  std::vector<Shrinking::Chain> chains;
  for (unsigned first : fillers)
    for (unsigned second : takers)
      chains.push_back(*shrinking.chainOf({first, second}));
  if (!shrinking.replace(all, std::move(chains)))
    return false;
  if (shrinking.keepsInvariants()) {
    std::vector<Shrinking::Way> ways = {
        {{Condition::zero(LinearExpr::variable(place))}}};
    for (unsigned rule : takers)
      ways.push_back({{net.rules[rule].guard(), net.rules[rule].update()}});
    shrinking.note({}, std::move(ways));
  }
  return true;
}

bool cprog::fuseControl(Shrinking &shrinking, Budget &budget) {
  const Net &net = shrinking.net;
  std::vector<Interval> wanted = boundsIn(net.target, net.numPlaces());
  auto isWanted = [&](unsigned place) { return wanted[place].low > 0; };
  if (llvm::none_of(llvm::seq(net.numPlaces()), isWanted))
    return false;
  std::vector<unsigned> control = findControl(shrinking, budget);
  auto last = llvm::find_if(control, isWanted);
  if (last == control.end())
    return false;
  Update atEnd;
  Vector tokens;
  std::vector<Condition> facts;
  for (unsigned place : control) {
    if (place != *last)
      atEnd.set(place, 0);
    tokens.set(place, 1);
    facts.push_back(Condition::nonNegative(LinearExpr::variable(place)));
  }
  facts.push_back(Condition::zero({std::move(tokens), -1}));
  if (shrinking.keepsInvariants())
    shrinking.note(Condition::all(std::move(facts)));
  shrinking.net.target = atEnd.pullBack(net.target);
  for (unsigned place : control)
    if (place != *last)
      bypassControl(shrinking, place);
  return shrinking.compact();
}
