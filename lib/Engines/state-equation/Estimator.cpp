#include "Estimator.h"

#include "cprog/Math/Numbering.h"
#include "cprog/System/LiveRules.h"

using namespace cprog;

static std::vector<unsigned> rulesTowards(const Net &net,
                                          const Condition &cube) {
  std::vector<bool> isLive(net.rules.size(), true);
  keepRulesAfterStart(net, isLive);
  keepRulesBeforeTarget(net, cube, isLive);
  keepRulesAfterStart(net, isLive);
  std::vector<unsigned> rules;
  for (unsigned rule = 0; rule < net.rules.size(); ++rule)
    if (isLive[rule])
      rules.push_back(rule);
  return rules;
}

std::vector<Estimator::Row> Estimator::rowsFor(const Net &net,
                                               const Condition &cube) const {
  std::vector<bool> isUsed(net.numPlaces());
  for (unsigned rule : rules)
    for (const Net::Arc &arc : net.rules[rule].arcs)
      isUsed[arc.place] = true;
  std::vector<Row> result;
  for (auto [place, range] : llvm::enumerate(boundsIn(cube, net.numPlaces()))) {
    range.intersect({0, std::nullopt});
    if (isUsed[place] || !range.contains(net.initial[place]))
      result.push_back({Vector::unit(place), range});
  }
  for (const Condition &atom : cube.conjuncts()) {
    Interval range = Interval::point(-atom.expr().constant);
    if (atom.kind() == Condition::Kind::NonNegative)
      range.high.reset();
    if (atom.expr().terms.size() > 1)
      result.push_back({atom.expr().terms, std::move(range)});
  }
  return result;
}

Estimator::Estimator(const Net &net, const Condition &cube)
    : rules(rulesTowards(net, cube)), rows(rowsFor(net, cube)),
      program(rows.size()), columns(net.rules.size()) {
  std::vector<Vector::Entries> byPlace(net.numPlaces());
  for (auto [number, row] : llvm::enumerate(rows))
    for (const auto &[place, factor] : row.sum)
      byPlace[place].push_back({static_cast<unsigned>(number), factor});
  Numbering<Vector> distinct;
  auto addColumn = [&](Vector column, double cost) {
    auto [number, isNew] = distinct.insert(std::move(column));
    if (isNew)
      program.addColumn(distinct[number], cost);
    return number;
  };
  for (unsigned rule : rules) {
    Vector::Entries entries;
    for (const Net::Arc &arc : net.rules[rule].arcs) {
      constexpr double nearlyFree = 0.01;
      for (const auto &[row, factor] : byPlace[arc.place])
        entries.push_back({row, factor * arc.change});
      if (arc.resets)
        addColumn(Vector(byPlace[arc.place]) * -1, nearlyFree);
    }
    columns[rule] = addColumn(Vector(std::move(entries)), 1);
  }
}

std::optional<double> Estimator::estimate(const Values &marking,
                                          Budget &budget) {
  for (auto [number, row] : llvm::enumerate(rows)) {
    Integer value = row.sum.dot(marking);
    if (std::exchange(row.value, value) == value)
      continue;
    Interval change = row.range;
    change.addMultiple(-1, Interval::point(value));
    program.bound(number, change);
  }
  if (program.solve(budget) != Outcome::Yes)
    return std::nullopt;
  return program.cost();
}
