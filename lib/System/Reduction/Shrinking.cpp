#include "Shrinking.h"

#include "cprog/Math/Interval.h"

using namespace cprog;

Shrinking::Shrinking(Net given, InvariantRecord *record, std::string name)
    : net(std::move(given)), state(name), record(record), stem(std::move(name)),
      isRemoved(net.rules.size()) {
  for (const Net::Rule &rule : net.rules)
    paths.push_back(rule.transition ? std::vector{*rule.transition}
                                    : std::vector<unsigned>());
}

void Shrinking::link(unsigned rule) {
  for (const Net::Arc &arc : net.rules[rule].arcs)
    users[arc.place].push_back(rule);
}

llvm::SmallVector<unsigned> Shrinking::rulesAt(unsigned place) {
  if (users.empty()) {
    users.resize(net.numPlaces());
    for (unsigned rule = 0; rule < net.rules.size(); ++rule)
      link(rule);
  }
  llvm::erase_if(users[place], [&](unsigned rule) { return isRemoved[rule]; });
  return users[place];
}

std::optional<Shrinking::Chain>
Shrinking::chainOf(llvm::ArrayRef<unsigned> rules) const {
  Chain chain;
  for (unsigned next : rules) {
    std::optional<Net::Rule> both = chain.rule.then(net.rules[next]);
    if (!both)
      return std::nullopt;
    chain.rule = std::move(*both);
    llvm::append_range(chain.path, paths[next]);
  }
  chain.rule.transition = chain.path[0];
  return chain;
}

bool Shrinking::replace(llvm::ArrayRef<unsigned> rules,
                        std::vector<Chain> chains) {
  // The last two keep witnesses short, and the work about linear.
  constexpr size_t tolerableArcs = 64, longestPath = 2000, mostArcs = 1000;
  size_t before = 0, after = 0;
  for (unsigned rule : rules)
    before += net.rules[rule].arcs.size();
  for (const Chain &chain : chains) {
    after += chain.rule.arcs.size();
    if (chain.path.size() > longestPath || chain.rule.arcs.size() > mostArcs)
      return false;
  }
  if (after > 2 * before + tolerableArcs)
    return false;
  for (unsigned rule : rules)
    remove(rule);
  for (Chain &chain : chains) {
    if (chain.rule.isIdle())
      continue;
    net.rules.push_back(std::move(chain.rule));
    paths.push_back(std::move(chain.path));
    isRemoved.push_back(false);
    link(net.rules.size() - 1);
  }
  return true;
}

bool Shrinking::compact() {
  size_t kept = 0, all = net.rules.size();
  for (size_t rule = 0; rule < all; ++rule) {
    if (isRemoved[rule])
      continue;
    std::swap(paths[kept], paths[rule]);
    std::swap(net.rules[kept++], net.rules[rule]);
  }
  net.rules.resize(kept);
  paths.resize(kept);
  isRemoved.assign(kept, false);
  users.clear();
  return kept < all;
}

Shrinking::Wishes Shrinking::wishes() const {
  std::vector<bool> nowhere(net.numPlaces());
  Wishes wishes{nowhere, nowhere, nowhere};
  net.target.forEachAtom([&](const Condition &atom) {
    bool isBound = atom.kind() == Condition::Kind::NonNegative;
    for (const auto &[place, factor] : atom.expr().terms) {
      if (!isBound || factor.sign() > 0)
        wishes.more[place] = true;
      if (!isBound || factor.sign() < 0)
        wishes.fewer[place] = true;
    }
  });
  for (auto [place, range] :
       llvm::enumerate(boundsIn(net.target, net.numPlaces())))
    wishes.none[place] = range.high == 0;
  return wishes;
}

void Shrinking::substitute(
    llvm::function_ref<const LinearExpr *(unsigned)> image) {
  net.target = net.target.mapExprs(
      [&](const LinearExpr &expr) { return expr.substitute(image); });
}

void Shrinking::note(const Condition &holds, std::vector<Way> ways) {
  std::string next = stem + " after " + std::to_string(++notes);
  record->exclude(state, !holds);
  for (Way &way : ways)
    record->add(state, next, std::move(way.step), std::move(way.inputs));
  state = std::move(next);
}
