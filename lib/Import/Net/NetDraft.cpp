#include "NetDraft.h"

#include "cprog/Import/Limits.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace cprog;

std::optional<Integer> cprog::readCount(llvm::StringRef text,
                                        const llvm::Twine &what,
                                        llvm::function_ref<Place()> where,
                                        Reporter &reporter) {
  if (text.empty() || !llvm::all_of(text, llvm::isDigit)) {
    reporter.error(where()) << "expected a natural number as " << what
                            << ", found '" << shorten(text, 40) << "'";
    return std::nullopt;
  }
  // A digit has more than three bits.
  if (3 * text.size() <= limits::constantBits)
    if (std::optional<Integer> value = Integer::parse(text);
        value->bits() <= limits::constantBits)
      return value;
  reporter.refuse(where(), "this number has too many bits",
                  limits::constantBits);
  return std::nullopt;
}

unsigned NetDraft::addPlace(SourceNet::Node node, Integer tokens) {
  if (places.size() == limits::counters)
    reporter.refuse(node.at, "there are too many places", limits::counters);
  net.places.push_back(std::move(node));
  net.initial.push_back(std::move(tokens));
  places.emplace_back();
  return places.size() - 1;
}

unsigned NetDraft::addTransition(SourceNet::Node node) {
  if (transitions.size() == limits::transitions)
    reporter.refuse(node.at, "there are too many transitions",
                    limits::transitions);
  net.transitions.push_back(std::move(node));
  transitions.emplace_back();
  return transitions.size() - 1;
}

void NetDraft::setTarget(Condition condition, Place at) {
  target = std::move(condition);
  targetAt = at;
  net.hasTarget = true;
}

/// Adds its guard to `net`, and returns its update.
Update NetDraft::describe(TransitionData &transition) {
  using Arc = TransitionData::Arc;
  std::ranges::sort(transition.arcs, {}, &Arc::place);
  std::vector<Condition> guards;
  std::vector<Update::Row> rows, gifts;
  rows.reserve(transition.arcs.size());
  guards.reserve(transition.arcs.size());
  for (llvm::ArrayRef<Arc> rest = transition.arcs; !rest.empty();) {
    unsigned place = rest[0].place;
    LinearExpr tokens = LinearExpr::variable(place);
    Integer takes, gives, reads;
    bool resets = false;
    for (; !rest.empty() && rest[0].place == place; rest.consume_front()) {
      const auto &[_, kind, weight] = rest[0];
      takes += kind == ArcKind::Takes ? weight : 0;
      gives += kind == ArcKind::Gives ? weight : 0;
      reads = std::max(reads, kind == ArcKind::Reads ? weight : 0);
      resets |= kind == ArcKind::Resets;
      if (kind == ArcKind::Inhibits)
        guards.push_back(Condition::nonNegative(weight - 1 - tokens));
    }
    if (Integer needs = std::max(takes, reads); needs.sign() > 0)
      guards.push_back(Condition::nonNegative({tokens.terms, -needs}));
    LinearExpr after{resets ? Vector() : tokens.terms,
                     resets ? gives : gives - takes};
    if (const PlaceData &data = places[place]; data.capacity && gives > 0)
      guards.push_back(Condition::nonNegative(
          *data.capacity - (data.wantsRoomFirst ? tokens + gives : after)));
    if (!transition.transfers.empty()) {
      after.constant -= gives;
      gifts.push_back({place, tokens + gives});
    }
    rows.push_back({place, std::move(after)});
  }
  net.enabling.push_back(transition.isDisabled
                             ? Condition::constant(false)
                             : Condition::all(std::move(guards)));
  Update update(std::move(rows)), moves;
  if (transition.transfers.empty())
    return update;
  for (auto [from, to] : transition.transfers)
    moves.set(from, 0);
  for (auto [from, to] : transition.transfers)
    moves.set(to, moves.valueOf(to) + LinearExpr::variable(from));
  return update.then(moves).then(Update(std::move(gifts)));
}

bool NetDraft::addPriorities() {
  std::map<Integer, std::vector<unsigned>, std::greater<>> classes;
  for (auto [index, transition] : llvm::enumerate(transitions))
    classes[transition.priority].push_back(index);
  Condition noneAbove;
  uint64_t terms = 0;
  for (const auto &[priority, members] : classes) {
    terms += noneAbove.size() * members.size();
    if (terms > limits::queryTerms) {
      reporter.refuse(net.transitions[members[0]].at,
                      "the priorities need too many terms", limits::queryTerms);
      return false;
    }
    bool isLowest = priority == classes.rbegin()->first;
    std::vector<Condition> blocked = {noneAbove};
    for (unsigned index : members) {
      if (!isLowest)
        blocked.push_back(!net.enabling[index]);
      net.enabling[index] = std::move(net.enabling[index]) && noneAbove;
    }
    noneAbove = Condition::all(std::move(blocked));
  }
  return true;
}

void NetDraft::build(ProgramBuilder &builder, Place at) {
  if (reporter.hadError())
    return;
  std::vector<Update> updates;
  for (TransitionData &transition : transitions)
    updates.push_back(describe(transition));
  if (!addPriorities())
    return;
  std::vector<Condition> start;
  for (auto [index, place] : llvm::enumerate(net.places)) {
    builder.at(reporter.locate(place.at)).addCounter(place.id, true);
    if (bool isUnbounded = places[index].isUnbounded;
        isUnbounded || !net.initial[index].isZero())
      start.push_back(Condition::atom(
          isUnbounded ? Condition::Kind::NonNegative : Condition::Kind::Zero,
          LinearExpr::variable(index) - net.initial[index]));
  }
  mlir::Location head = reporter.locate(at);
  builder.at(head).init(Condition::all(std::move(start)));
  if (net.hasTarget)
    builder.at(reporter.locate(targetAt)).target(target);
  builder.at(head).label("transitions");
  builder.choose(updates.size() + 1, [&](unsigned i) {
    if (i == updates.size())
      return;
    builder.at(reporter.locate(net.transitions[i].at));
    if (!net.enabling[i].isTrue())
      builder.assume(net.enabling[i]);
    builder.update(updates[i]);
    builder.jump({"transitions"});
  });
}
