#include "Shrinking.h"

using namespace cprog;

namespace {

class Agglomeration {
public:
  explicit Agglomeration(Shrinking &shrinking)
      : shrinking(shrinking), net(shrinking.net), wishes(shrinking.wishes()),
        isMinded(net.mindedPlaces()) {}

  bool run() {
    std::vector<bool> isGone(net.numPlaces());
    for (unsigned place = 0; place < net.numPlaces(); ++place)
      isGone[place] = findNeighbours(place) && bypass(place);
    LinearExpr zero;
    shrinking.substitute(
        [&](unsigned place) { return isGone[place] ? &zero : nullptr; });
    return shrinking.compact();
  }

private:
  const Integer &changeOf(unsigned rule, unsigned place) const {
    return net.rules[rule].find(place)->change;
  }

  /// Whether the place begins empty, and each rule only fills or empties it.
  bool findNeighbours(unsigned place) {
    fillers.clear();
    takers.clear();
    if (!net.initial[place].isZero() || isMinded[place] ||
        (wishes.more[place] && !wishes.none[place]))
      return false;
    for (unsigned rule : shrinking.rulesAt(place)) {
      const Net::Arc &arc = *net.rules[rule].find(place);
      if (shrinking.isSource(rule) ||
          arc.least != std::max<Integer>(-arc.change, 0))
        return false;
      (arc.change.sign() > 0 ? fillers : takers).push_back(rule);
    }
    return !fillers.empty() && !takers.empty() &&
           fillers.size() * takers.size() <= fillers.size() + takers.size();
  }

  /// Whether the rule moves one token at the place, and elsewhere only gives
  /// (or only takes) tokens that it never hurts to have.
  bool isFlexible(unsigned rule, unsigned place, bool gives) const {
    return llvm::all_of(net.rules[rule].arcs, [&](const Net::Arc &arc) {
      if (arc.place == place)
        return abs(arc.change) == 1;
      // If the place ends empty, the rule has fired by then in any order.
      return arc.least == (gives ? 0 : -arc.change) && !isMinded[arc.place] &&
             (wishes.none[place] || !wishes.fewer[arc.place]);
    });
  }

  /// Either the takers can follow at once, or the fillers can wait.
  bool bypass(unsigned place) {
    for (bool hastens : {true, false}) {
      llvm::ArrayRef<unsigned> flexible = hastens ? takers : fillers;
      if (!llvm::all_of(flexible,
                        [&](unsigned rule) {
                          return isFlexible(rule, place, hastens);
                        }) ||
          // An invariant could not tell which of them has waited.
          (!hastens && flexible.size() > 1 && shrinking.keepsInvariants()))
        continue;
      if (join(place, hastens))
        return true;
    }
    return false;
  }

  bool join(unsigned place, bool hastens) {
    constexpr int64_t mostTokens = 8;
    llvm::ArrayRef<unsigned> flexible = hastens ? takers : fillers;
    std::vector<Shrinking::Chain> chains;
    for (unsigned fixed : hastens ? fillers : takers) {
      Integer tokens = abs(changeOf(fixed, place));
      if (tokens > (flexible.size() == 1 ? mostTokens : 1))
        return false;
      for (unsigned other : flexible) {
        llvm::SmallVector<unsigned> rules(tokens.small(), other);
        rules.insert(hastens ? rules.begin() : rules.end(), fixed);
        if (std::optional<Shrinking::Chain> chain = shrinking.chainOf(rules))
          chains.push_back(std::move(*chain));
      }
    }
    if (!shrinking.replace(shrinking.rulesAt(place), std::move(chains)))
      return false;
    if (shrinking.keepsInvariants())
      noteEmptying(place, flexible, hastens ? 1 : -1);
    return true;
  }

  /// A marking stands for those in which the rules have emptied the place, by
  /// firing or by being taken back.
  void noteEmptying(unsigned place, llvm::ArrayRef<unsigned> rules, int sign) {
    Shrinking::Way way;
    LinearExpr left = LinearExpr::variable(place);
    for (unsigned rule : rules) {
      LinearExpr rounds = left;
      if (rule != rules.back()) {
        rounds = inputValue(way.inputs.size());
        way.inputs.emplace_back();
        left = left - rounds;
      }
      way.step.guard = way.step.guard && Condition::nonNegative(rounds);
      for (const Net::Arc &arc : net.rules[rule].arcs)
        way.step.update.set(arc.place, way.step.update.valueOf(arc.place) +
                                           rounds * (arc.change * sign));
    }
    std::vector<Condition> naturals = {
        Condition::nonNegative(LinearExpr::variable(place))};
    for (const Update::Row &row : way.step.update.rows())
      naturals.push_back(
          Condition::nonNegative(LinearExpr::variable(row.counter)));
    shrinking.note(Condition::all(std::move(naturals)), {std::move(way)});
  }

  Shrinking &shrinking;
  const Net &net;
  const Shrinking::Wishes wishes;
  const std::vector<bool> isMinded;
  llvm::SmallVector<unsigned> fillers, takers;
};

} // namespace

bool cprog::agglomerate(Shrinking &shrinking) {
  return Agglomeration(shrinking).run();
}
