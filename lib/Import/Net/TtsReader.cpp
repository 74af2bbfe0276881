// BFC's thread transition systems. The place `s3` has a token while the shared
// state is 3, and `l3` one for each thread in the local state 3.

#include "../Readers.h"
#include "NetDraft.h"
#include "Queries.h"
#include "Words.h"

#include <map>

using namespace cprog;
using llvm::StringRef;
using ArcKind = NetDraft::ArcKind;

namespace {

/// What a system and its target have in common.
class ThreadStates : public Words {
public:
  ThreadStates(const Source &source, Reporter &reporter,
               std::pair<uint64_t, uint64_t> counts = {})
      : Words(source, reporter, {"|,\n", false}), counts(std::move(counts)) {
    skipLines();
  }

  void skipLines() {
    while (accept("\n"))
      ;
  }

  /// The id of its place.
  std::optional<std::string> readState(bool isShared) {
    Place at = place();
    StringRef kind = isShared ? "shared state" : "local state";
    std::optional<Integer> number = expectCount("a " + kind);
    auto limit = static_cast<int64_t>(isShared ? counts.first : counts.second);
    if (number && *number < limit)
      return (isShared ? "s" : "l") + number->str();
    if (number)
      reporter.error(at) << "the first line allows only " << limit << " "
                         << kind << (limit == 1 ? "" : "s") << ", from 0";
    return std::nullopt;
  }

  /// What follows the shared state in `3|1,1,2`. A state without a place is
  /// never entered.
  std::optional<Condition>
  readTarget(const std::string &shared,
             llvm::function_ref<std::optional<unsigned>(const std::string &)>
                 placeOf) {
    std::map<std::string, int64_t> needs = {{shared, 1}};
    if (!expect("|"))
      return std::nullopt;
    for (bool goesOn = atName(); goesOn; goesOn = accept(",")) {
      std::optional<std::string> local = readState(/*isShared=*/false);
      if (!local)
        return std::nullopt;
      ++needs[*local];
    }
    std::vector<Condition> parts;
    for (const auto &[id, tokens] : needs) {
      std::optional<unsigned> number = placeOf(id);
      parts.push_back(Condition::nonNegative(
          (number ? LinearExpr::variable(*number) : 0) - tokens));
    }
    return Condition::all(std::move(parts));
  }

  std::pair<uint64_t, uint64_t> counts;
};

class TtsReader : ThreadStates {
public:
  TtsReader(const Source &source, Reporter &reporter)
      : ThreadStates(source, reporter), draft(reporter) {}

  void read(ProgramBuilder &builder) {
    lineStart = place();
    Place head = lineStart;
    if (!readSize(counts.first, "shared") || !readSize(counts.second, "local"))
      return;
    draft.net.threadStates = counts;
    draft.net.initial[placeFor("s0")] = 1;
    unsigned threads = placeFor("l0");
    draft.net.initial[threads] = 1;
    draft.places[threads].isUnbounded = true;
    for (bool isRead = true; !peek().empty(); isRead = readLine()) {
      if (isRead && !at("\n"))
        expected("the end of the line");
      while (!peek().empty() && !at("\n"))
        take();
      skipLines();
      if (peek().empty())
        break;
    }
    draft.build(builder, head);
  }

  NetDraft draft;

private:
  bool readSize(uint64_t &size, StringRef kind) {
    Place at = place();
    std::optional<Integer> count =
        expectCount("the number of " + kind + " states");
    if (count && (count->isZero() || !count->isSmall()))
      reporter.error(at) << "this is no number of " << kind << " states";
    else if (count)
      size = count->small();
    return size > 0;
  }

  unsigned placeFor(const std::string &id) {
    auto [entry, isNew] = places.try_emplace(id, draft.places.size());
    if (isNew)
      draft.addPlace({.id = id, .at = lineStart});
    return entry->second;
  }

  bool readLine() {
    lineStart = place();
    std::optional<std::string> shared = readState(/*isShared=*/true);
    if (!shared || !at("|"))
      return shared && readTransition(*shared);
    std::optional<Condition> target = readTarget(
        *shared, [&](const std::string &id) { return placeFor(id); });
    if (draft.net.hasTarget)
      reporter.error(lineStart) << "the file has a target already";
    else if (target)
      draft.setTarget(std::move(*target), lineStart);
    return target.has_value();
  }

  bool readTransition(const std::string &shared) {
    std::optional<std::string> local = readState(/*isShared=*/false);
    if (!local)
      return false;
    if (!at("->") && !at("+>") && !at("~>")) {
      expected("'->', '+>' or '~>'");
      return false;
    }
    StringRef arrow = take();
    std::optional<std::string> nextShared = readState(/*isShared=*/true);
    auto nextLocal = nextShared ? readState(/*isShared=*/false) : std::nullopt;
    if (!nextLocal)
      return false;
    unsigned number = draft.addTransition(
        {"t" + std::to_string(draft.transitions.size()),
         (shared.substr(1) + " " + local->substr(1) + " " + arrow + " " +
          nextShared->substr(1) + " " + nextLocal->substr(1))
             .str(),
         lineStart});
    draft.addArc(number, placeFor(shared), ArcKind::Takes);
    draft.addArc(number, placeFor(*nextShared), ArcKind::Gives);
    unsigned from = placeFor(*local), to = placeFor(*nextLocal);
    if (arrow == "~>") {
      draft.transitions[number].transfers.emplace_back(from, to);
      return true;
    }
    draft.addArc(number, from, arrow == "->" ? ArcKind::Takes : ArcKind::Reads);
    draft.addArc(number, to, ArcKind::Gives);
    return arrow == "+>" || readTransfers(number);
  }

  /// Where the other threads go.
  bool readTransfers(unsigned transition) {
    llvm::SmallDenseMap<unsigned, unsigned> moves;
    while (atName()) {
      Place at = place();
      std::optional<std::string> from = readState(/*isShared=*/false);
      auto to = from && expect("~>") ? readState(false) : std::nullopt;
      if (!to)
        return false;
      unsigned source = placeFor(*from), destination = placeFor(*to);
      auto [entry, isNew] = moves.try_emplace(source, destination);
      if (isNew)
        draft.transitions[transition].transfers.emplace_back(source,
                                                             destination);
      else if (entry->second != destination)
        reporter.error(at) << "a broadcast that gives threads a choice of "
                              "states is not supported";
    }
    return true;
  }

  llvm::StringMap<unsigned> places;
  Place lineStart;
};

} // namespace

SourceNet cprog::readTts(const Source &source, Reporter &reporter,
                         ProgramBuilder &builder) {
  TtsReader reader(source, reporter);
  reader.read(builder);
  return std::move(reader.draft.net);
}

std::vector<Query> cprog::readThreadQuery(const Source &source,
                                          Reporter &reporter,
                                          const SourceNet &net) {
  ThreadStates words(source, reporter, *net.threadStates);
  Place at = words.place();
  llvm::StringMap<unsigned> places;
  for (auto [number, node] : llvm::enumerate(net.places))
    places[node.id] = number;
  auto placeOf = [&](const std::string &id) {
    auto found = places.find(id);
    return found == places.end() ? std::nullopt : std::optional(found->second);
  };
  std::optional<std::string> shared = words.readState(/*isShared=*/true);
  auto target = shared ? words.readTarget(*shared, placeOf) : std::nullopt;
  words.skipLines();
  if (target && !words.peek().empty())
    words.expected("the end of the file");
  return {{"1", at, target.value_or(Condition())}};
}
