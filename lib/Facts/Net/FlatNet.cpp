#include "cprog/Facts/FlatNet.h"

#include "cprog/Math/Numbering.h"

using namespace cprog;

std::optional<AsNet> AsNet::prove(const Problem &problem, Budget &budget) {
  std::variant<Net, std::string> result = Net::of(problem.system);
  budget.spend(40 * problem.system.transitions.size());
  if (auto *obstacle = std::get_if<std::string>(&result))
    return AsNet{.obstacle = std::move(*obstacle)};
  return AsNet{std::get<Net>(std::move(result))};
}

namespace {

class Flattener {
public:
  explicit Flattener(const Net &net) : net(net) {}

  std::optional<FlatNet> run() {
    for (const Integer &tokens : net.initial)
      flat.initial.push_back(wordOf(tokens));
    addGates();
    addSums();
    for (const Net::Rule &rule : net.rules)
      addRule(rule);
    addLevels();
    addGroups();
    flat.net = &net;
    return fits ? std::optional(std::move(flat)) : std::nullopt;
  }

private:
  int64_t wordOf(const Integer &value) {
    fits &= abs(value) < FlatNet::mostTokens;
    return fits ? value.small() : 0;
  }

  /// That `expr` is not negative, or with `isNegated` that it is.
  FlatNet::Test testOf(const LinearExpr &expr, bool isNegated = false) {
    bool falls = expr.terms.front().value.sign() < 0;
    unsigned place = expr.terms.front().index;
    if (expr.terms.size() > 1)
      place = net.numPlaces() + sums.numberOf(expr.terms * (falls ? -1 : 1));
    return {place, falls != isNegated,
            wordOf(falls ? expr.constant + 1 : -expr.constant)};
  }

  void addGates() {
    using Kind = Condition::Kind;
    std::vector<const Condition *> conditions = {&net.target};
    flat.gates.push_back({});
    for (uint32_t gate = 0; gate < conditions.size(); ++gate) {
      const Condition &whole = *conditions[gate];
      bool needsAll = whole.kind() != Kind::Or && whole.kind() != Kind::NonZero;
      flat.gates[gate].needsAll = needsAll;
      llvm::SmallVector<FlatNet::Test> tests;
      llvm::SmallVector<uint32_t> children;
      for (const Condition &part :
           needsAll ? whole.conjuncts() : whole.disjuncts()) {
        if (part.kind() == Kind::NonNegative) {
          tests.push_back(testOf(part.expr()));
        } else if (part.kind() == (needsAll ? Kind::Zero : Kind::NonZero)) {
          tests.push_back(testOf(part.expr(), !needsAll));
          tests.push_back(testOf(-part.expr(), !needsAll));
        } else {
          children.push_back(conditions.size());
          conditions.push_back(&part);
          flat.gates.push_back({.parent = gate});
        }
      }
      flat.tests.add(tests);
      flat.children.add(children);
    }
  }

  void addSums() {
    for (unsigned number = 0; number < sums.size(); ++number)
      flat.initial.push_back(wordOf(sums[number].dot(net.initial)));
    flat.sums =
        FlatLists<FlatNet::Term>::collect(net.numPlaces(), [&](auto add) {
          for (unsigned number = 0; number < sums.size(); ++number)
            for (const auto &[place, factor] : sums[number])
              add(place, {net.numPlaces() + number, wordOf(factor)});
        });
  }

  void addRule(const Net::Rule &rule) {
    llvm::SmallVector<FlatNet::Test, 8> guards;
    llvm::SmallVector<uint32_t> resets;
    llvm::SmallVector<FlatNet::Term, 8> effects;
    llvm::SmallVector<FlatNet::Brake> brakes;
    Vector::Entries onSums;
    for (const Net::Arc &arc : rule.arcs) {
      if (arc.least.sign() > 0)
        guards.push_back({arc.place, false, wordOf(arc.least)});
      if (arc.most)
        guards.push_back({arc.place, true, wordOf(*arc.most + 1)});
      if (arc.resets)
        resets.push_back(arc.place);
      if (arc.change.isZero())
        continue;
      effects.insert(arc.change.sign() < 0 ? effects.begin() : effects.end(),
                     {arc.place, wordOf(arc.change)});
      if (arc.change.sign() < 0 || arc.most)
        brakes.push_back(
            {arc.place, wordOf(arc.change),
             wordOf(arc.change.sign() < 0 ? arc.least : *arc.most)});
      for (auto [sum, factor] : flat.sums[arc.place])
        onSums.push_back({sum, arc.change * factor});
    }
    for (const auto &[sum, change] : Vector(std::move(onSums)))
      effects.push_back({sum, wordOf(change)});
    flat.hasResets |= !resets.empty();
    flat.guards.add(guards);
    flat.resets.add(resets);
    flat.effects.add(effects);
    flat.brakes.add(brakes);
  }

  void addLevels() {
    struct Tester {
      int64_t threshold;
      uint32_t kind, number;
      auto operator<=>(const Tester &) const = default;
    };
    std::vector<llvm::SmallVector<Tester, 4>> byPlace(flat.initial.size());
    auto collect = [&](const FlatLists<FlatNet::Test> &lists, uint32_t kind) {
      for (uint32_t number = 0; number < lists.size(); ++number)
        for (auto [place, wantsFewer, threshold] : lists[number])
          byPlace[place].push_back({threshold, kind + wantsFewer, number});
    };
    collect(flat.guards, 0);
    collect(flat.tests, 2);
    for (auto &testers : byPlace) {
      llvm::sort(testers);
      llvm::SmallVector<FlatNet::Level, 4> levels;
      for (auto [threshold, kind, number] : testers) {
        if (levels.empty() || levels.back().threshold != threshold)
          levels.emplace_back(threshold).starts.fill(flat.testers.size());
        flat.testers.push_back(number);
        for (uint32_t &start : llvm::drop_begin(levels.back().starts, kind + 1))
          start = flat.testers.size();
      }
      flat.levels.add(levels);
    }
  }

  void addGroups() {
    size_t groups = FlatNet::numRoles * flat.initial.size();
    flat.groups = FlatLists<uint32_t>::collect(groups, [&](auto add) {
      for (uint32_t rule = 0; rule < flat.numRules(); ++rule) {
        auto join = [&](uint32_t place, FlatNet::Role role) {
          add(FlatNet::groupOf(place, role), rule);
        };
        for (const FlatNet::Test &test : flat.guards[rule])
          join(test.place, test.wantsFewer ? FlatNet::Limits : FlatNet::Needs);
        for (auto [place, change] : flat.effects[rule])
          join(place, change > 0 ? FlatNet::Raises : FlatNet::Lowers);
        for (uint32_t place : flat.resets[rule]) {
          join(place, FlatNet::Resets);
          join(place, FlatNet::Lowers);
          for (auto [sum, factor] : flat.sums[place])
            join(sum, factor > 0 ? FlatNet::Lowers : FlatNet::Raises);
        }
      }
    });
  }

  const Net &net;
  FlatNet flat;
  Numbering<Vector> sums;
  bool fits = true;
};

} // namespace

std::optional<FlatNet> FlatNet::prove(const Problem &problem, Budget &budget) {
  const AsNet *fact = problem.await<AsNet>(budget);
  if (!fact)
    return std::nullopt;
  if (!fact->net)
    return FlatNet{.obstacle = fact->obstacle};
  std::optional<FlatNet> flat = Flattener(*fact->net).run();
  budget.spend(30 * fact->net->rules.size());
  if (!flat)
    return FlatNet{.obstacle = "its numbers do not fit a machine word"};
  return flat;
}
