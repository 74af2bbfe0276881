#include "TokenPairs.h"

using namespace cprog;
using llvm::BitVector;

TokenPairs::TokenPairs(const PetriNet &net)
    : net(net), together(net.numPlaces(), BitVector(net.numPlaces())) {
  Values start;
  for (const std::optional<Integer> &most : net.initial)
    start.push_back(most.value_or(2));
  allowAmong(Vector::fromDense(start));
}

static BitVector placesOf(const Vector &tokens, unsigned places) {
  BitVector marked(places);
  for (const auto &[place, count] : tokens)
    marked[place] = count.sign() > 0;
  return marked;
}

void TokenPairs::allow(unsigned place, const BitVector &others) {
  if (!others.test(together[place]))
    return;
  rulesSinceChange = 0;
  BitVector added = others;
  added.reset(together[place]);
  together[place] |= added;
  for (unsigned other : added.set_bits())
    together[other].set(place);
}

void TokenPairs::allowAmong(const Vector &tokens) {
  BitVector marked = placesOf(tokens, net.numPlaces());
  for (const auto &[place, count] : tokens) {
    if (count.sign() <= 0)
      continue;
    marked[place] = count > 1;
    allow(place, marked);
    marked.set(place);
  }
}

bool TokenPairs::admits(const Vector &marking) const {
  for (const Vector::Entry *a = marking.begin(); a != marking.end(); ++a)
    for (const Vector::Entry *b = a + (a->value > 1 ? 0 : 1);
         b != marking.end(); ++b)
      if (!together[a->index][b->index])
        return false;
  return true;
}

/// After the rule, a token comes from those that it needs, or from a bystander.
void TokenPairs::fire(const PetriNet::Rule &rule, Budget &budget) {
  unsigned places = net.numPlaces();
  BitVector bystanders(places, true);
  for (const Vector::Entry &token : rule.needs)
    bystanders &= together[token.index];
  Update matrix = rule.update.matrix();
  auto moved = [&](const BitVector &before) {
    BitVector after = before;
    budget.spend(32 + places / 16 + matrix.size());
    for (const auto &[place, value] : matrix.rows())
      after[place] =
          llvm::any_of(value.terms, [&](auto &t) { return before[t.index]; });
    return after;
  };
  Vector produced = rule.update.image(rule.needs);
  BitVector beside = moved(bystanders);
  allowAmong(produced);
  for (const auto &[place, count] : produced)
    if (count.sign() > 0)
      allow(place, beside);
  for (const auto &[place, value] : matrix.rows()) {
    for (const Vector::Entry &term : value.terms) {
      if (!bystanders[term.index])
        continue;
      BitVector partners = bystanders;
      partners &= together[term.index];
      allow(place, moved(partners));
      allowAmong(matrix.linearImage(Vector::unit(term.index)));
    }
  }
}

bool TokenPairs::advance(Budget &budget) {
  while (rulesSinceChange < net.rules.size()) {
    if (!budget.spend(8))
      return false;
    const PetriNet::Rule &rule = net.rules[nextRule++ % net.rules.size()];
    ++rulesSinceChange;
    if (admits(rule.needs))
      fire(rule, budget);
  }
  return true;
}

Condition TokenPairs::invariant() const {
  auto atMost = [](unsigned place, int64_t tokens) {
    return Condition::nonNegative(tokens - LinearExpr::variable(place));
  };
  std::vector<Condition> parts;
  for (unsigned a = 0; a < net.numPlaces(); ++a)
    for (unsigned b = a; b < net.numPlaces() && net.mayBeMarked[a]; ++b)
      if (net.mayBeMarked[b] && !together[a][b])
        parts.push_back(a == b ? atMost(a, 1) : atMost(a, 0) || atMost(b, 0));
  return Condition::all(std::move(parts));
}
