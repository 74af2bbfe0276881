#include "cprog/System/Net.h"

#include "cprog/Math/Interval.h"

using namespace cprog;

static auto positionOf(auto &arcs, unsigned place) {
  return std::ranges::lower_bound(arcs, place, {}, &Net::Arc::place);
}

const Net::Arc *Net::Rule::find(unsigned place) const {
  const Arc *arc = positionOf(arcs, place);
  return arc != arcs.end() && arc->place == place ? arc : nullptr;
}

Neighbours::Neighbours(const Net &net) : places(net.numPlaces()) {
  for (auto [index, rule] : llvm::enumerate(net.rules)) {
    for (const Net::Arc &arc : rule.arcs) {
      Of &place = places[arc.place];
      if (arc.mayRaise())
        place.raisers.push_back(index);
      if (arc.mayLower())
        place.lowerers.push_back(index);
      if (arc.least.sign() > 0)
        place.needers.push_back(index);
      if (arc.most)
        place.limiters.push_back(index);
    }
  }
}

static bool comparesSingleCounters(const Condition &condition) {
  return condition.isAtom()
             ? condition.expr().terms.size() == 1
             : llvm::all_of(condition.parts(), comparesSingleCounters);
}

static bool addsOrSets(const Update &update) {
  return llvm::all_of(update.rows(), [](const Update::Row &row) {
    return row.isTranslation() || row.value.isConstant();
  });
}

/// Whether the transitions to the end can become a part of the target.
static bool hasExits(const System &system) {
  return system.start != system.end &&
         llvm::none_of(system.transitions, [&](const Transition &t) {
           return t.from == system.end;
         });
}

static std::optional<std::string> findForeign(const System &system) {
  for (const System::Counter &counter : system.counters)
    if (!counter.natural)
      return "the counter '" + counter.name + "' is not natural";
  if (!system.init.isConvex() || !comparesSingleCounters(system.init))
    return "'init' does more than bound single counters";
  bool endsInExits = hasExits(system);
  for (const Transition &t : system.transitions) {
    bool isExit = endsInExits && t.to == system.end;
    if (!t.inputs.empty() || (!isExit && !addsOrSets(t.step.update)))
      return "the step" + atPlace(t.place) +
             " does more than add or assign constants";
    if (!isExit && !comparesSingleCounters(t.step.guard))
      return "the guard" + atPlace(t.place) + " compares several counters";
  }
  return std::nullopt;
}

bool cprog::looksLikeNet(const System &system) { return !findForeign(system); }

namespace {

class NetMaker {
public:
  explicit NetMaker(const System &system)
      : system(system), endsInExits(hasExits(system)),
        placesOfStates(system.states.size()) {}

  /// Returns what stands in the way, if anything.
  std::optional<std::string> run() {
    net.endsInExits = endsInExits;
    net.initial.resize(system.dimension());
    if (system.states.size() > (endsInExits ? 2 : 1))
      addStates();
    net.rules.reserve(system.transitions.size());
    for (auto [index, t] : llvm::enumerate(system.transitions)) {
      if (endsInExits && t.to == system.end)
        addExit(index, t);
      else if (!addRules(index, t))
        return "the guard" + atPlace(t.place) + " has too many cases";
    }
    std::vector<Condition> ways;
    for (const Net::Exit &exit : net.exits)
      ways.push_back(exit.from);
    net.target = endsInExits ? Condition::any(std::move(ways))
                             : isIn(system.end) && system.target;
    return addStart();
  }

  Net net;

private:
  static Net::Arc &arcTo(unsigned place, Net::Arcs &arcs) {
    Net::Arc *arc = positionOf(arcs, place);
    return arc != arcs.end() && arc->place == place
               ? *arc
               : *arcs.insert(arc, {place});
  }

  void addStates() {
    for (auto [state, place] : llvm::enumerate(placesOfStates)) {
      if (endsInExits && state == system.end)
        continue;
      place = net.numPlaces();
      net.states.push_back(state);
      net.initial.emplace_back(state == system.start);
    }
  }

  Condition isIn(unsigned state) const {
    std::optional<unsigned> place = placesOfStates[state];
    return place ? Condition::nonNegative(LinearExpr::variable(*place) - 1)
                 : Condition();
  }

  void addExit(unsigned index, const Transition &t) {
    Condition after = t.step.update.isIdentity()
                          ? system.target
                          : t.step.update.pullBack(system.target);
    net.exits.push_back(
        {index, isIn(t.from) && t.step.guard && std::move(after)});
  }

  void addRule(unsigned index, const Transition &t, const Condition &cube) {
    Net::Arcs arcs;
    for (const Condition &atom : cube.conjuncts()) {
      Net::Arc &arc = arcTo(atom.expr().terms.front().index, arcs);
      Interval range{arc.least, arc.most};
      range.intersect(Interval::allowedBy(atom));
      if (range.isEmpty())
        return;
      arc.least = *range.low;
      arc.most = range.high;
    }
    for (const auto &[counter, value] : t.step.update.rows()) {
      Net::Arc &arc = arcTo(counter, arcs);
      arc.resets = value.isConstant();
      arc.change = value.constant;
      // Where the old value is known, a reset is a difference.
      if (arc.resets && arc.most == arc.least) {
        arc.resets = false;
        arc.change -= arc.least;
      }
    }
    if (placesOfStates[t.from]) {
      arcTo(*placesOfStates[t.to], arcs).change += 1;
      Net::Arc &leaving = arcTo(*placesOfStates[t.from], arcs);
      leaving.least = 1;
      leaving.change -= 1;
    }
    net.rules.push_back({std::move(arcs), index});
  }

  bool addRules(unsigned index, const Transition &t) {
    constexpr size_t mostCases = 64;
    if (t.step.guard.isConvex()) {
      addRule(index, t, t.step.guard);
      return true;
    }
    std::optional<std::vector<Condition>> cubes = t.step.guard.cubes(mostCases);
    if (!cubes)
      return false;
    for (const Condition &cube : *cubes)
      addRule(index, t, cube);
    return true;
  }

  /// Tokens that may be there from the start may as well come later, unless a
  /// rule minds them.
  std::optional<std::string> addStart() {
    std::vector<bool> isMinded = net.mindedPlaces();
    for (auto [place, range] :
         llvm::enumerate(boundsIn(system.init, system.dimension()))) {
      net.initial[place] = range.low.value_or(0);
      if (range.isPoint())
        continue;
      if (range.high || isMinded[place])
        return "the counter '" + system.counters[place].name +
               "' has several start values";
      net.rules.push_back(
          {{{.place = static_cast<unsigned>(place), .change = 1}}});
    }
    return std::nullopt;
  }

  const System &system;
  bool endsInExits;
  std::vector<std::optional<unsigned>> placesOfStates;
};

} // namespace

std::variant<Net, std::string> Net::of(const System &system) {
  if (std::optional<std::string> foreign = findForeign(system))
    return std::move(*foreign);
  NetMaker maker(system);
  if (std::optional<std::string> obstacle = maker.run())
    return std::move(*obstacle);
  return std::move(maker.net);
}

std::vector<bool> Net::mindedPlaces() const {
  std::vector<bool> isMinded(numPlaces());
  for (const Rule &rule : rules)
    for (const Arc &arc : rule.arcs)
      if (arc.most || arc.resets)
        isMinded[arc.place] = true;
  return isMinded;
}

std::optional<Values> Net::finalMarking() const {
  if (!target.isConvex() || !comparesSingleCounters(target))
    return std::nullopt;
  Values marking;
  for (Interval &range : boundsIn(target, numPlaces())) {
    range.intersect({0, std::nullopt});
    if (!range.isPoint())
      return std::nullopt;
    marking.push_back(*range.low);
  }
  return marking;
}

/// Moves the rules that are no transitions from a run that is taken so many
/// times to the start values.
static Run transitionsOf(const Net &net, Run run, const Integer &times,
                         Values &initial) {
  Run steps;
  steps.reserve(run.size());
  for (RunStep &step : run) {
    if (step.isRepeat())
      appendRepeat(
          steps,
          transitionsOf(net, std::move(step.body), times * step.count, initial),
          step.count);
    else if (const Net::Rule &rule = net.rules[step.index]; rule.transition)
      steps.push_back({*rule.transition});
    else
      initial[rule.arcs[0].place] += times;
  }
  return steps;
}

Witness Net::witnessOf(Run run, llvm::ArrayRef<Integer> final) const {
  Witness witness{llvm::ArrayRef(initial).take_front(numCounters())};
  witness.run = transitionsOf(*this, std::move(run), 1, witness.initial);
  auto exit = llvm::find_if(
      exits, [&](const Exit &exit) { return exit.from.holds(final); });
  if (exit != exits.end())
    witness.run.push_back({exit->transition});
  return witness;
}
