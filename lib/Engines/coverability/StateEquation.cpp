#include "StateEquation.h"

#include "cprog/Math/SharedLibrary.h"

#include <cmath>
#include <glpk.h>

using namespace cprog;

static const SharedLibrary &glpk() {
  static const SharedLibrary library(CPROG_glpk_SONAME, "GLPK",
                                     CPROG_glpk_PACKAGE);
  return library;
}

#define GLPK(name) CPROG_FUNCTION(glpk(), glp_##name)

/// GLPK aborts on numbers that it cannot handle. What is cut off here can only
/// make an estimate worse, since each bound is checked.
static double toModest(const Integer &value) {
  constexpr double largest = 1e12;
  return std::clamp(value.toDouble(), -largest, largest);
}

StateEquation::StateEquation(const PetriNet &net)
    : net(net), rows(net.numPlaces()) {
  if (!glpk().isLoaded())
    return;
  GLPK(term_out)(GLP_OFF);
  program = GLPK(create_prob)();
  for (unsigned place = 0; place < net.numPlaces(); ++place) {
    if (!net.initial[place] || !net.mayBeMarked[place])
      continue;
    rows[place] = GLPK(add_rows)(program, 1);
    places.push_back(place);
    setDemand(place, 0);
  }
  addColumn({}, 1);
  for (const PetriNet::Rule &rule : net.rules) {
    Vector effect = rule.update.image(rule.needs) - rule.needs;
    for (const Vector::Entry &entry : Vector(effect))
      if (rows[entry.index] == 0)
        effect.set(entry.index, 0);
    ruleColumns.push_back(
        static_cast<int>(columns.find(effect).value_or(columns.size())) + 1);
    addColumn(std::move(effect), 1);
    Update matrix = rule.update.matrix();
    matrix.forEachVariable([&](unsigned place) {
      constexpr double nearlyFree = 0.01;
      if (!llvm::is_contained(rule.testedExactly, place))
        addColumn(matrix.linearImage(Vector::unit(place)) - Vector::unit(place),
                  nearlyFree);
    });
  }
}

StateEquation::~StateEquation() {
  // This frees all that GLPK holds for the thread.
  if (program)
    GLPK(free_env)();
}

void StateEquation::addColumn(Vector effect, double cost) {
  auto [number, isNew] = columns.insert(std::move(effect));
  if (!isNew)
    return;
  std::vector<int> indices(1);
  std::vector<double> values(1);
  for (const auto &[place, change] : columns[number]) {
    if (rows[place] != 0) {
      indices.push_back(rows[place]);
      values.push_back(toModest(change));
    }
  }
  entries += indices.size();
  int column = GLPK(add_cols)(program, 1);
  GLPK(set_col_bnds)(program, column, GLP_LO, 0, 0);
  GLPK(set_obj_coef)(program, column, cost);
  GLPK(set_mat_col)(program, column, static_cast<int>(indices.size()) - 1,
                    indices.data(), values.data());
}

void StateEquation::setDemand(unsigned place, const Integer &tokens) {
  if (rows[place] != 0)
    GLPK(set_row_bnds)(program, rows[place], GLP_LO,
                       toModest(tokens - *net.initial[place]), 0);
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
StateEquation::farkasBound(const Vector &marking) const {
  int numRows = static_cast<int>(places.size());
  int culprit = GLPK(get_unbnd_ray)(program);
  if (culprit == 0 || (!GLPK(bf_exists)(program) && GLPK(factorize)(program)))
    return std::nullopt;
  int position = culprit <= numRows
                     ? GLPK(get_row_bind)(program, culprit)
                     : GLPK(get_col_bind)(program, culprit - numRows);
  if (position == 0)
    return std::nullopt;
  std::vector<double> ray(numRows + 1);
  ray[position] = 1;
  GLPK(btran)(program, ray.data());
  std::optional<Values> weights = toIntegers(llvm::ArrayRef(ray).drop_front());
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

StateEquation::Estimate StateEquation::estimate(const Vector &marking,
                                                Budget &budget) {
  if (!program)
    return {};
  for (const Vector::Entry &token : std::exchange(demanded, marking))
    setDemand(token.index, 0);
  for (const auto &[place, tokens] : marking)
    setDemand(place, tokens);
  constexpr int pivotsPerCall = 500, mostCalls = 100;
  glp_smcp options;
  GLPK(init_smcp)(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = GLP_DUAL;
  options.it_lim = pivotsPerCall;
  int result = GLP_EITLIM;
  for (int i = 0; i < mostCalls && result == GLP_EITLIM && !budget.exhausted();
       ++i) {
    int before = GLPK(get_it_cnt)(program);
    result = GLPK(simplex)(program, &options);
    uint64_t pivots = GLPK(get_it_cnt)(program) - before;
    budget.spend(1000 + (entries + 4 * places.size()) * (4 + pivots / 2));
  }
  if (result != 0) {
    GLPK(std_basis)(program);
    return {};
  }
  if (GLPK(get_status)(program) == GLP_OPT)
    return {std::nullopt, GLPK(get_obj_val)(program)};
  return {farkasBound(marking)};
}

double StateEquation::firings(unsigned rule) const {
  return GLPK(get_col_prim)(program, ruleColumns[rule]);
}
