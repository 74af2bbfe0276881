#include "Linearisation.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

Linearisation::Linearisation(const Formula &formula, unsigned variables)
    : formula(formula), variables(variables) {
  for (unsigned variable : formula.variables())
    numberOf({variable});
  add(formula);
}

unsigned Linearisation::numberOf(const Monomial &monomial) {
  return numbers.try_emplace(monomial, numbers.size()).first->second;
}

void Linearisation::add(const Formula &lemma) {
  parts.push_back(lemma.linearise([&](auto &m) { return numberOf(m); }));
}

Solution Linearisation::solveWith(std::vector<Condition> conditions,
                                  Budget &budget) {
  Condition all = Condition::all(std::move(conditions));
  budget.spend(16 * all.size());
  if (formula.degree() <= 1)
    return solveLinear(all, numbers.size(), budget);
  // Branching on monomials is rarely worth much.
  Budget brief(budget, unitsPerMillisecond + 1000 * all.size());
  return solveLinear(all, numbers.size(), brief);
}

Solution Linearisation::solve(Budget &budget) {
  Solution solution = solveWith(parts, budget);
  last = std::exchange(solution.values, {});
  if (!solution.exists())
    return solution;
  solution.values.resize(variables);
  for (const auto &[monomial, number] : numbers)
    if (monomial.size() == 1)
      solution.values[monomial[0]] = last[number];
  return solution;
}

bool Linearisation::excludes(const Formula &more, Budget &budget) {
  std::vector<Condition> conditions = parts;
  conditions.push_back(more.linearise([&](auto &m) { return numberOf(m); }));
  return solveWith(std::move(conditions), budget).isImpossible();
}

unsigned Linearisation::countNewMonomials(const Polynomial &polynomial) const {
  return llvm::count_if(polynomial.terms(), [&](const Polynomial::Term &term) {
    return term.monomial.size() > 1 && !numbers.contains(term.monomial);
  });
}

/// The inequalities that share a variable with a product, the shortest first.
std::vector<Polynomial> Linearisation::relevantBounds() const {
  constexpr size_t mostBounds = 24;
  std::vector<bool> isFactor(variables);
  for (const auto &[monomial, number] : numbers)
    for (unsigned variable : monomial)
      isFactor[variable] = isFactor[variable] || monomial.size() > 1;
  std::multimap<size_t, const Polynomial *> bySize;
  for (const Formula &part : formula.conjuncts())
    if (part.kind() == Formula::Kind::NonNegative &&
        llvm::any_of(part.variables(), [&](unsigned v) { return isFactor[v]; }))
      bySize.emplace(part.size() * part.degree(), &part.polynomial());
  std::vector<Polynomial> bounds;
  for (const auto &[size, bound] : bySize)
    if (bounds.size() < mostBounds)
      bounds.push_back(*bound);
  return bounds;
}

/// The monomial whose square this is, if there is one.
static std::optional<Monomial> rootOf(const Monomial &monomial) {
  Monomial root;
  for (size_t i = 0; i < monomial.size(); i += 2)
    root.push_back(monomial[i]);
  return root * root == monomial ? std::optional(root) : std::nullopt;
}

void Linearisation::addPlainProducts(Budget &budget) {
  std::vector<Polynomial> bounds = relevantBounds();
  unsigned degree = formula.degree();
  for (auto [i, a] : llvm::enumerate(bounds))
    for (const Polynomial &b : llvm::ArrayRef(bounds).take_front(i + 1))
      if (a.degree() + b.degree() <= degree &&
          numbers.contains(a.terms()[0].monomial * b.terms()[0].monomial))
        if (Polynomial product = multiply(a, b, budget);
            countNewMonomials(product) == 0)
          add(Formula::nonNegative(product));
  for (const auto &[monomial, number] : numbers)
    if (rootOf(monomial))
      parts.push_back(Condition::nonNegative(LinearExpr::variable(number)));
  addSquaresOfSums();
}

/// Bounds a product x·y by x² + y², where all three occur.
void Linearisation::addSquaresOfSums() {
  for (const auto &[monomial, number] : numbers) {
    if (monomial.size() != 2 || monomial[0] == monomial[1])
      continue;
    Polynomial x = Polynomial::variable(monomial[0]),
               y = Polynomial::variable(monomial[1]);
    for (const Polynomial &sum : {x + y, x - y})
      if (countNewMonomials(sum * sum) == 0)
        add(Formula::nonNegative(sum * sum));
  }
}

bool Linearisation::addAllProducts(Budget &budget) {
  constexpr size_t mostMade = 400, mostAdded = 80;
  std::vector<Polynomial> bounds = relevantBounds();
  unsigned degree = formula.degree();
  // Each product with its first factor; later factors come after that.
  std::vector<std::pair<Polynomial, size_t>> products;
  for (auto [i, bound] : llvm::enumerate(bounds))
    products.emplace_back(bound, i);
  for (const auto &[monomial, number] : numbers)
    if (const unsigned *squared = std::ranges::adjacent_find(monomial);
        squared != monomial.end() && monomial.size() > 2)
      products.emplace_back(Polynomial({{{*squared, *squared}, 1}}), 0);
  std::multimap<unsigned, size_t> byNovelty;
  for (size_t p = 0; p < products.size() && products.size() < mostMade; ++p) {
    for (size_t i = products[p].second; i < bounds.size(); ++i) {
      if (products[p].first.degree() + bounds[i].degree() > degree)
        continue;
      Polynomial product = multiply(products[p].first, bounds[i], budget);
      if (unsigned novelty = countNewMonomials(product);
          novelty > 0 || p >= bounds.size())
        byNovelty.emplace(novelty, products.size());
      products.emplace_back(std::move(product), i);
    }
  }
  size_t added = 0;
  for (const auto &[novelty, p] : byNovelty)
    if (added++ < mostAdded)
      add(Formula::nonNegative(products[p].first));
  return added > 0;
}

bool Linearisation::addSecants() {
  std::vector<Formula> cuts;
  for (const auto &[monomial, number] : numbers) {
    std::optional<Monomial> root = rootOf(monomial);
    auto known = root ? numbers.find(*root) : numbers.end();
    if (known == numbers.end() ||
        std::max(number, known->second) >= last.size())
      continue;
    // No integer lies strictly between two neighbours.
    const Integer &value = last[known->second];
    Polynomial offset = Polynomial({{*root, 1}}) - value;
    if (last[number] < value * value)
      cuts.push_back(Formula::nonNegative(offset * (offset - 1)) &&
                     Formula::nonNegative(offset * (offset + 1)));
  }
  for (const Formula &cut : cuts)
    add(cut);
  return !cuts.empty();
}
