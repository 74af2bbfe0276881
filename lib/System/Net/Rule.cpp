#include "cprog/System/Net.h"

using namespace cprog;

bool Net::Rule::isIdle() const {
  return llvm::none_of(
      arcs, [](const Arc &arc) { return arc.mayRaise() || arc.mayLower(); });
}

bool Net::Rule::isEnabled(llvm::ArrayRef<Integer> marking) const {
  return llvm::all_of(
      arcs, [&](const Arc &arc) { return arc.admits(marking[arc.place]); });
}

void Net::Rule::fire(Values &marking) const {
  for (const Arc &arc : arcs)
    marking[arc.place] = arc.change + (arc.resets ? 0 : marking[arc.place]);
}

Integer Net::Rule::mostRounds(llvm::ArrayRef<Integer> marking,
                              Integer limit) const {
  if (!isEnabled(marking))
    return 0;
  for (const Arc &arc : arcs) {
    const Integer &tokens = marking[arc.place];
    if (limit <= 1)
      break;
    if (arc.resets)
      limit = arc.admits(arc.change) ? limit : 1;
    else if (arc.change.sign() < 0)
      limit = std::min(limit, (tokens - arc.least) / -arc.change + 1);
    else if (arc.change.sign() > 0 && arc.most)
      limit = std::min(limit, (*arc.most - tokens) / arc.change + 1);
  }
  return limit;
}

Net::Rule Net::Rule::repeated(const Integer &rounds) const {
  Rule all{arcs};
  for (Arc &arc : all.arcs) {
    if (arc.resets)
      continue;
    Integer beforeLast = arc.change * (rounds - 1);
    if (arc.change.sign() < 0)
      arc.least -= beforeLast;
    else if (arc.most)
      *arc.most -= beforeLast;
    arc.change += beforeLast;
  }
  return all;
}

/// Makes `arc` stand for `next` too. Fails if no tokens suit both.
static bool append(Net::Arc &arc, const Net::Arc &next) {
  if (arc.resets && !next.admits(arc.change))
    return false;
  if (!arc.resets) {
    arc.least = std::max(arc.least, next.least - arc.change);
    if (next.most && (!arc.most || *next.most - arc.change < *arc.most))
      arc.most = *next.most - arc.change;
  }
  arc.change = next.change + (next.resets ? 0 : arc.change);
  arc.resets |= next.resets;
  return arc.admits(arc.least);
}

std::optional<Net::Rule> Net::Rule::then(const Rule &next) const {
  Rule both;
  const Arc *own = arcs.begin();
  for (const Arc &later : next.arcs) {
    for (; own != arcs.end() && own->place < later.place; ++own)
      both.arcs.push_back(*own);
    bool isShared = own != arcs.end() && own->place == later.place;
    Arc arc = isShared ? *own++ : Arc{later.place};
    if (!append(arc, later))
      return std::nullopt;
    if (arc != Arc{later.place})
      both.arcs.push_back(std::move(arc));
  }
  both.arcs.append(own, arcs.end());
  return both;
}

Condition Net::Rule::guard() const {
  std::vector<Condition> parts;
  for (const Arc &arc : arcs) {
    LinearExpr tokens = LinearExpr::variable(arc.place);
    if (arc.least.sign() > 0)
      parts.push_back(Condition::nonNegative(tokens - arc.least));
    if (arc.most)
      parts.push_back(Condition::nonNegative(*arc.most - tokens));
  }
  return Condition::all(std::move(parts));
}

Update Net::Rule::update() const {
  std::vector<Update::Row> rows;
  for (const Arc &arc : arcs)
    if (arc.resets || !arc.change.isZero())
      rows.push_back(
          {arc.place,
           {arc.resets ? Vector() : Vector::unit(arc.place), arc.change}});
  return Update(std::move(rows));
}
