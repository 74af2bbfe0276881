#include "CoverProgram.h"

#include <cmath>

using namespace cprog;

static std::vector<unsigned> placesWithRows(const PetriNet &net) {
  std::vector<unsigned> places;
  for (unsigned place = 0; place < net.numPlaces(); ++place)
    if (net.initial[place] && net.mayBeMarked[place])
      places.push_back(place);
  return places;
}

CoverProgram::CoverProgram(const PetriNet &net)
    : net(net), places(placesWithRows(net)), rows(net.numPlaces()),
      program(places.size()) {
  for (auto [row, place] : llvm::enumerate(places)) {
    rows[place] = row;
    setDemand(place, 0);
  }
  addColumn({}, 1);
  for (const PetriNet::Rule &rule : net.rules) {
    Vector effect = rule.update.image(rule.needs) - rule.needs;
    for (const Vector::Entry &entry : Vector(effect))
      if (!rows[entry.index])
        effect.set(entry.index, 0);
    ruleColumns.push_back(addColumn(std::move(effect), 1));
    Update matrix = rule.update.matrix();
    matrix.forEachVariable([&](unsigned place) {
      constexpr double nearlyFree = 0.01;
      if (!llvm::is_contained(rule.testedExactly, place))
        addColumn(matrix.linearImage(Vector::unit(place)) - Vector::unit(place),
                  nearlyFree);
    });
  }
}

unsigned CoverProgram::addColumn(Vector effect, double cost) {
  auto [number, isNew] = columns.insert(std::move(effect));
  if (!isNew)
    return number;
  Vector::Entries entries;
  for (const auto &[place, change] : columns[number])
    if (rows[place])
      entries.push_back({*rows[place], change});
  program.addColumn(Vector(std::move(entries)), cost);
  return number;
}

void CoverProgram::setDemand(unsigned place, const Integer &tokens) {
  if (rows[place])
    program.bound(*rows[place], {tokens - *net.initial[place], std::nullopt});
}

/// Scales numbers that are near small fractions to integers.
static std::optional<Values> toIntegers(llvm::ArrayRef<double> numbers) {
  constexpr double tolerance = 1e-6, largest = 1e9;
  constexpr int largestDenominator = 1000;
  auto isWhole = [](double x) {
    return std::abs(x - std::round(x)) < tolerance;
  };
  double scale = 1;
  for (double number : numbers) {
    int factor = 1;
    while (factor <= largestDenominator && !isWhole(number * scale * factor))
      ++factor;
    scale *= factor;
    if (factor > largestDenominator || scale > largest)
      return std::nullopt;
  }
  Values result;
  for (double number : numbers) {
    if (std::abs(number) > largest)
      return std::nullopt;
    result.emplace_back(std::llround(std::abs(number) * scale));
  }
  return result;
}

std::optional<LinearBound>
CoverProgram::farkasBound(const Vector &marking) const {
  std::optional<Values> weights = toIntegers(program.conflict());
  if (!weights)
    return std::nullopt;
  Values dense(net.numPlaces());
  LinearBound bound;
  for (auto [place, weight] : llvm::zip(places, *weights)) {
    dense[place] = weight;
    bound.limit += weight * *net.initial[place];
  }
  for (unsigned i = 0; i < columns.size(); ++i)
    if (columns[i].dot(dense).sign() > 0)
      return std::nullopt;
  if (marking.dot(dense) <= bound.limit)
    return std::nullopt;
  bound.weights = Vector::fromDense(dense);
  return bound;
}

CoverProgram::Estimate CoverProgram::estimate(const Vector &marking,
                                              Budget &budget) {
  for (const Vector::Entry &token : std::exchange(demanded, marking))
    setDemand(token.index, 0);
  for (const auto &[place, tokens] : marking)
    setDemand(place, tokens);
  Outcome outcome = program.solve(budget);
  if (outcome == Outcome::Yes)
    return {std::nullopt, program.cost()};
  return {outcome == Outcome::No ? farkasBound(marking) : std::nullopt};
}

double CoverProgram::firings(unsigned rule) const {
  return program.amountOf(ruleColumns[rule]);
}
