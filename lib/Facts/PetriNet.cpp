#include "cprog/Facts/PetriNet.h"

#include "cprog/Facts/Realise.h"
#include "cprog/Math/Interval.h"
#include "cprog/System/Obstacles.h"

using namespace cprog;

static bool hasPositiveTerms(const LinearExpr &expr) {
  return llvm::all_of(
      expr.terms, [](const Vector::Entry &t) { return t.value.sign() > 0; });
}

/// Why the system is no net at all, or nothing.
static std::optional<std::string> findNegative(const System &system,
                                               llvm::ArrayRef<Interval> start) {
  bool allNatural = true;
  for (auto [counter, range] : llvm::zip(system.counters, start)) {
    allNatural &= counter.natural;
    if (!counter.natural && (!range.low || range.low->sign() < 0))
      return "the counter '" + counter.name + "' may start below 0";
  }
  for (const Transition &t : system.transitions) {
    for (const Update::Row &row : t.step.update.rows())
      if (!hasPositiveTerms(row.value))
        return "the matrix of the step" + atPlace(t.place) +
               " has a negative entry";
    if (allNatural)
      continue;
    GuardedUpdate guarded = t.step;
    guardNaturals(guarded, [](unsigned) { return true; });
    for (const Condition &part : guarded.guard.conjuncts())
      if (!llvm::is_contained(t.step.guard.conjuncts(), part))
        return "the step" + atPlace(t.place) + " may make a counter negative";
  }
  return std::nullopt;
}

namespace {

class NetBuilder {
public:
  NetBuilder(const System &system, llvm::ArrayRef<Interval> start)
      : system(system) {
    net.firstState = system.dimension();
    net.goal = net.firstState + system.states.size();
    for (const Interval &range : start)
      net.initial.push_back(range.high);
    net.initial.resize(net.goal + 1, Integer());
    net.initial[net.firstState + system.start] = 1;
  }

  std::optional<PetriNet> build(Budget &budget) {
    net.rules.reserve(system.transitions.size() + 1);
    for (auto [index, t] : llvm::enumerate(system.transitions)) {
      if (!budget.spend(64))
        return std::nullopt;
      addRules(index, t.from, net.firstState + t.to, t.step);
    }
    addRules(std::nullopt, system.end, net.goal, {system.target});
    findMarkable();
    removeIrrelevantPlaces();
    return std::move(net);
  }

private:
  void noteInexact(std::optional<unsigned> transition) {
    if (net.inexact)
      return;
    const Transition *t =
        transition ? &system.transitions[*transition] : nullptr;
    net.inexact = t && t->multiplies
                      ? describeGuard(system, *t)
                      : (t ? "the guard" + atPlace(t->place) : "the target") +
                            " is not a lower bound";
  }

  void addRule(std::optional<unsigned> transition, unsigned from, unsigned to,
               const Condition &cube, const Update &update) {
    PetriNet::Rule rule{transition};
    std::vector<Update::Row> losses;
    for (const Condition &part : cube.conjuncts()) {
      const LinearExpr &expr = part.expr();
      bool isBound = part.kind() == Condition::Kind::NonNegative;
      bool isExact = part.kind() == Condition::Kind::Zero;
      if (!isBound || !hasPositiveTerms(expr))
        noteInexact(transition);
      if ((!isBound && !isExact) || !hasPositiveTerms(expr))
        continue;
      if (expr.terms.size() > 1 && !(isExact && expr.constant.isZero())) {
        rule.sums.push_back(expr);
        continue;
      }
      for (const Vector::Entry &term : expr.terms) {
        if (expr.constant.sign() < 0)
          rule.needs.set(term.index, -expr.constant);
        if (isExact && expr.constant.sign() > 0)
          return;
        if (isExact && !llvm::is_contained(rule.testedExactly, term.index)) {
          losses.push_back({term.index, -expr.constant});
          rule.testedExactly.push_back(term.index);
        }
      }
    }
    rule.update = Update(std::move(losses));
    rule.update.append(update);
    unsigned source = net.firstState + from;
    rule.needs.set(source, 1);
    if (source != to) {
      rule.update.set(source, LinearExpr::variable(source) - 1);
      rule.update.set(to, LinearExpr::variable(to) + 1);
    }
    net.rules.push_back(std::move(rule));
  }

  void addRules(std::optional<unsigned> transition, unsigned from, unsigned to,
                const GuardedUpdate &step) {
    constexpr size_t mostCases = 10'000;
    std::optional<std::vector<Condition>> cubes;
    if (!step.guard.isConvex())
      cubes = step.guard.cubes(mostCases + step.guard.parts().size());
    for (const Condition &cube :
         cubes ? llvm::ArrayRef(*cubes) : llvm::ArrayRef(step.guard))
      addRule(transition, from, to, cube, step.update);
  }

  /// A rule can fire only if each place that it needs can be marked.
  void findMarkable() {
    std::vector<std::vector<unsigned>> waiting(net.numPlaces()),
        feeds = waiting;
    std::vector<size_t> missing;
    std::vector<unsigned> open;
    net.mayBeMarked.resize(net.numPlaces());
    auto mark = [&](unsigned place) {
      if (!net.mayBeMarked[place])
        open.push_back(place);
      net.mayBeMarked[place] = true;
    };
    for (auto [index, rule] : llvm::enumerate(net.rules)) {
      missing.push_back(rule.needs.size());
      for (const Vector::Entry &token : rule.needs)
        waiting[token.index].push_back(index);
    }
    for (auto [place, most] : llvm::enumerate(net.initial))
      if (most != Integer())
        mark(place);
    auto fire = [&](const PetriNet::Rule &rule) {
      for (const auto &[place, value] : rule.update.rows()) {
        if (value.constant.sign() > 0)
          mark(place);
        for (const Vector::Entry &term : value.terms) {
          if (net.mayBeMarked[term.index])
            mark(place);
          else if (term.index != place)
            feeds[term.index].push_back(place);
        }
      }
    };
    while (!open.empty()) {
      unsigned place = open.back();
      open.pop_back();
      llvm::for_each(feeds[place], mark);
      for (unsigned index : waiting[place])
        if (--missing[index] == 0)
          fire(net.rules[index]);
    }
    llvm::erase_if(net.rules, [&](const PetriNet::Rule &rule) {
      return missing[&rule - net.rules.data()] > 0;
    });
  }

  void removeIrrelevantPlaces() {
    std::vector<bool> plentiful;
    for (const std::optional<Integer> &most : net.initial)
      plentiful.push_back(!most);
    auto keep = [&](const Vector &terms) {
      for (const Vector::Entry &term : terms)
        plentiful[term.index] = false;
    };
    for (const Condition &part : system.init.conjuncts())
      if (!part.isAtom() || part.expr().terms.size() > 1)
        part.forEachVariable([&](unsigned place) { plentiful[place] = false; });
    for (const PetriNet::Rule &rule : net.rules) {
      for (const Update::Row &row : rule.update.rows()) {
        if (!row.isTranslation()) {
          plentiful[row.counter] = false;
          keep(row.value.terms);
        }
      }
      for (const LinearExpr &sum : rule.sums)
        keep(sum.terms);
    }
    LinearExpr zero;
    auto simplify = [&](const LinearExpr &expr) {
      return expr.substitute([&](unsigned place) {
        return net.mayBeMarked[place] ? nullptr : &zero;
      });
    };
    for (PetriNet::Rule &rule : net.rules) {
      for (const Vector::Entry &token : Vector(rule.needs))
        if (plentiful[token.index])
          rule.needs.set(token.index, 0);
      for (LinearExpr &sum : rule.sums)
        sum = simplify(sum);
      if (llvm::all_of(rule.update.rows(), [&](const Update::Row &row) {
            return row.isTranslation() && net.mayBeMarked[row.counter] &&
                   !plentiful[row.counter];
          }))
        continue;
      std::vector<Update::Row> rows;
      for (const Update::Row &row : rule.update.rows())
        if (net.mayBeMarked[row.counter] && !plentiful[row.counter])
          rows.push_back({row.counter, row.isTranslation()
                                           ? row.value
                                           : simplify(row.value)});
      rule.update = Update(std::move(rows));
    }
  }

  const System &system;
  PetriNet net;
};

} // namespace

std::optional<AsPetriNet> AsPetriNet::prove(const Problem &problem,
                                            Budget &budget) {
  const System &system = problem.system;
  std::vector<Interval> start = boundsIn(system.init, system.dimension());
  if (std::optional<std::string> negative = findNegative(system, start))
    return AsPetriNet{.obstacle = std::move(*negative)};
  std::optional<PetriNet> net = NetBuilder(system, start).build(budget);
  return net ? std::optional(AsPetriNet{std::move(net)}) : std::nullopt;
}

bool PetriNet::startMayCover(const Vector &marking) const {
  return llvm::all_of(marking, [&](const Vector::Entry &token) {
    return !initial[token.index] || token.value <= *initial[token.index];
  });
}

Condition PetriNet::atState(const Condition &condition, unsigned state) const {
  LinearExpr zero, one = 1;
  return condition.mapExprs([&](const LinearExpr &expr) {
    return expr.substitute([&](unsigned place) -> const LinearExpr * {
      if (place < firstState)
        return nullptr;
      return place == firstState + state ? &one : &zero;
    });
  });
}

Invariant PetriNet::basicInvariant(const System &system) const {
  std::vector<Condition> parts;
  for (unsigned place = 0; place < goal; ++place)
    parts.push_back((mayBeMarked[place] ? Interval{0, {}} : Interval::point(0))
                        .holding(LinearExpr::variable(place)));
  Condition all = Condition::all(std::move(parts));
  Invariant invariant(system);
  for (unsigned state = 0; state < system.states.size(); ++state)
    invariant.require(state, atState(all, state));
  return invariant;
}

Found<Witness> PetriNet::realise(const System &system,
                                 llvm::ArrayRef<unsigned> fired,
                                 Budget &budget) const {
  std::vector<unsigned> path;
  for (unsigned rule : fired)
    if (std::optional<unsigned> transition = rules[rule].transition)
      path.push_back(*transition);
  return cprog::realise(system, path, budget);
}
