#include "Strategy.h"
#include "Query.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

#include <random>

using namespace cprog;
using namespace cprog::encodings;

Strategies::Strategies(Arena given, const Formula &onUnknowns, Budget &budget)
    : arena(std::move(given)), components(arena.outline.graph),
      premise(onUnknowns.rename([&](unsigned i) { return arena.holders[i]; })),
      turns(arena.outline.graph.numNodes(),
            {Quotients(arena.outline.dimension)}) {
  const Outline &outline = arena.outline;
  std::vector<Formula> needs = findNeeds(outline, budget);
  Move setUp{outline.start, outline.start, outline.dimension};
  for (auto [counter, value] : llvm::enumerate(arena.start)) {
    std::optional<unsigned> variable = value.asVariable();
    if (!variable)
      setUp.update.set(counter, value);
    else
      setUp.update.set(counter,
                       isOpen(*variable)
                           ? setUp.addParameter({})
                           : Polynomial::variable(arena.holders[*variable]));
  }
  for (const Move &move : outline.moves)
    addOptions(move.from == outline.start ? setUp.then(move, budget) : move,
               needs[move.to], budget);
  for (auto &[quotients, options] : turns) {
    for (Option &option : options) {
      option.move.parameters = quotients.table.parameters;
      for (const Option &other : options)
        option.overlaps.push_back(
            &other == &option ||
            !isImpossible(
                quotients.define(option.move.guard && other.move.guard),
                Effort::Glance, budget));
    }
  }
}

void Strategies::addOptions(const Move &move, const Formula &needs,
                            Budget &budget) {
  auto &[quotients, options] = turns[move.from];
  auto asOpen = [&](unsigned variable) {
    return variable + (move.isParameter(variable) ? firstParameter : 0);
  };
  bool hasChoice = llvm::any_of(move.parameters, [](auto &parameter) {
    return parameter.kind == Move::Parameter::Kind::Free;
  });
  Offer offer{(hasChoice ? move.guard && move.update.pullBack(needs, budget)
                         : move.guard)
                  .rename(asOpen)};
  for (const auto &[counter, value] : move.update.rows())
    offer.terms.push_back(value.rename(asOpen));
  for (Offer &chosen : chooseParameters(offer, quotients, budget)) {
    Move plain{move.from, move.to, move.dimension, {}, std::move(chosen.guard)};
    plain.place = move.place;
    for (auto [row, value] : llvm::zip(move.update.rows(), chosen.terms))
      plain.update.set(row.first, std::move(value));
    Formula before = plain.update.pullBack(needs, budget);
    options.push_back({std::move(plain), std::move(before)});
  }
}

/// The first trial leaves each loop as soon as it can, and the second as late.
/// The others mix those, and shuffle the moves.
Strategies::Rules Strategies::rulesOfTrial(unsigned trial) const {
  const Outline &outline = arena.outline;
  auto urgeToLeave = [&](const Move &move) {
    if (move.to == move.from)
      return 0;
    if (!components.together(move.from, move.to))
      return 3;
    return llvm::find(outline.order, move.to) <
                   llvm::find(outline.order, move.from)
               ? 2
               : 1;
  };
  std::minstd_rand random(trial + 1);
  Rules rules;
  for (const auto &[quotients, options] : turns) {
    auto order = llvm::to_vector(llvm::seq<unsigned>(options.size()));
    auto tieBreak = order;
    int way = trial == 0 ? -1 : 1;
    if (trial > 1) {
      llvm::shuffle(tieBreak.begin(), tieBreak.end(), random);
      way = static_cast<int>(random() / 7 % 3) - 1;
    }
    auto keyOf = [&](unsigned i) {
      return std::tuple(options[i].move.to != outline.end,
                        way * urgeToLeave(options[i].move), tieBreak[i]);
    };
    llvm::sort(order,
               [&](unsigned a, unsigned b) { return keyOf(a) < keyOf(b); });
    std::vector<Rule> &here = rules.emplace_back();
    for (llvm::ArrayRef<unsigned> rest = order; !rest.empty();) {
      unsigned i = rest.consume_front();
      const Option &option = options[i];
      // The last resort needs no test, which would only be more to prove.
      bool isLast =
          llvm::none_of(rest, [&](unsigned j) { return option.overlaps[j]; });
      here.push_back(
          {i, isLast ? option.move.guard : option.move.guard && option.needs});
    }
    // Between moves that exclude each other, the order makes no difference.
    if (llvm::all_of(options, [](const Option &option) {
          return llvm::count(option.overlaps, true) == 1;
        }))
      llvm::sort(here, [](auto &a, auto &b) { return a.option < b.option; });
  }
  return rules;
}

bool Strategies::wins(const Rules &rules, llvm::ArrayRef<Integer> sample,
                      Budget &budget) const {
  constexpr uint64_t mostBits = 1 << 12;
  const Outline &outline = arena.outline;
  Values values(outline.dimension);
  for (auto [holder, value] : llvm::zip(arena.holders, sample))
    values[holder] = value;
  Budget share(budget, 5 * unitsPerMillisecond);
  for (unsigned state = outline.start; state != outline.end;) {
    turns[state].quotients.table.complete(values);
    auto rule = llvm::find_if(rules[state], [&](const Rule &next) {
      share.spend(2 * next.guard.size());
      return next.guard.holds(values);
    });
    if (rule == rules[state].end() || !share.spend(values.size()))
      return false;
    const Move &move = turns[state].options[rule->option].move;
    if (!move.update.apply(values) || llvm::any_of(values, [](auto &value) {
          return value.bits() > mostBits;
        }))
      return false;
    state = move.to;
  }
  return true;
}

void Strategies::addMoves(unsigned state, llvm::ArrayRef<Rule> rules,
                          Strategy &strategy, Budget &budget) const {
  const auto &[quotients, options] = turns[state];
  Outline &game = strategy.game;
  auto add = [&](const Move &move, const Formula &guard) {
    llvm::SmallVector<unsigned> read = guard.variables();
    for (const auto &[counter, value] : move.update.rows())
      value.addVariablesTo(read);
    Formula defined = quotients.definitionsFor(read) &&
                      (state == game.start ? premise : Formula());
    constexpr size_t mostCases = 8;
    for (const Formula &cube : guard.cubes(mostCases)) {
      Move part = move;
      part.guard = defined && withoutRedundancy(cube, defined, budget);
      part.simplify(budget);
      if (!isImpossible(part.guard, Effort::Brief, budget))
        game.moves.push_back(std::move(part));
    }
  };
  std::vector<Formula> none;
  std::vector<std::string> names = arena.system.counterNames(), texts;
  for (auto [rank, rule] : llvm::enumerate(rules)) {
    const Option &option = options[rule.option];
    auto overlaps = [&](const Rule &other) {
      return option.overlaps[other.option];
    };
    Formula guard = rule.guard;
    for (auto [earlier, fails] : llvm::zip(rules, none))
      if (overlaps(earlier))
        guard = std::move(guard) && fails;
    none.push_back(!rule.guard);
    if (option.move.to != game.end)
      add(option.move, guard);
    if (llvm::any_of(rules.drop_front(rank + 1), overlaps))
      texts.push_back(
          (option.move.to == state                      ? "repeat if "
           : components.together(state, option.move.to) ? "go on if "
                                                        : "leave if ") +
          textOf(rule.guard,
                 [&](unsigned v) { return quotients.nameOf(v, names); }));
  }
  add({state, game.end, game.dimension, quotients.table.parameters},
      Formula::all(std::move(none)));
  if (!texts.empty() && state != game.start)
    strategy.rules.push_back(
        {arena.system.states[state].place, state, std::move(texts)});
}

Strategy Strategies::spellOut(const Rules &rules, Budget &budget) const {
  const Outline &outline = arena.outline;
  Strategy strategy{{outline.dimension, outline.start, outline.end}};
  Outline &game = strategy.game;
  game.graph = Graph(outline.graph.numNodes());
  for (unsigned state : outline.order)
    if (state != outline.end)
      addMoves(state, rules[state], strategy, budget);
  game.index(budget);
  llvm::erase_if(game.moves, [&](const Move &move) {
    return !llvm::is_contained(game.order, move.from);
  });
  game.index(budget);
  return strategy;
}

std::vector<Strategy> Strategies::findFitting(std::vector<Values> samples,
                                              size_t most,
                                              Budget &budget) const {
  constexpr unsigned mostTrials = 200;
  std::vector<Rules> tried;
  std::vector<Strategy> fitting;
  for (unsigned trial = 0; trial < mostTrials && fitting.size() < most &&
                           budget.spend(100 * arena.outline.moves.size());
       ++trial) {
    Rules rules = rulesOfTrial(trial);
    if (llvm::is_contained(tried, rules))
      continue;
    auto lost = llvm::find_if(samples, [&](const Values &sample) {
      return !wins(rules, sample, budget);
    });
    if (lost != samples.end())
      std::rotate(samples.begin(), lost, lost + 1);
    else if (Strategy next = spellOut(rules, budget); !budget.exhausted())
      fitting.push_back(std::move(next));
    tried.push_back(std::move(rules));
  }
  return fitting;
}
