#include "../Readers.h"
#include "NetDraft.h"
#include "Words.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

using namespace cprog;
using llvm::StringRef;

namespace {

class LolaReader : Words {
public:
  LolaReader(const Source &source, Reporter &reporter)
      : Words(source, reporter, lolaSyntax), draft(reporter) {}

  void read(ProgramBuilder &builder) {
    Place head = place();
    if (at("SORT") || at("FUNCTION")) {
      reporter.error(head)
          << "this is a coloured net; only place/transition nets are read";
      return;
    }
    if (!expect("PLACE"))
      return;
    while (!accept("MARKING"))
      if (!readPlaces())
        return;
    if (!readList([&](unsigned number, const Integer &tokens) {
          draft.net.initial[number] += tokens;
        }))
      return;
    while (!peek().empty())
      if (!readTransition())
        return;
    draft.build(builder, head);
  }

  NetDraft draft;

private:
  /// `SAFE` promises a bound, and enforces none.
  bool readPlaces() {
    if (accept("SAFE")) {
      if (atNumber())
        take();
      if (!expect(":"))
        return false;
    }
    if (accept(";"))
      return true;
    do {
      if (!atName() || at("MARKING")) {
        expected("a place");
        return false;
      }
      reporter.noteDefinition(peek(), place(), NameIndex::Kind::Counter,
                              "place");
      if (places.try_emplace(peek(), draft.places.size()).second)
        draft.addPlace({.id = peek().str(), .at = place()});
      else
        reporter.error(place()) << "'" << peek() << "' is already declared";
      take();
    } while (accept(","));
    return expect(";");
  }

  bool readList(llvm::function_ref<void(unsigned, const Integer &)> add) {
    if (accept(";"))
      return true;
    do {
      if (!atName()) {
        expected("a place");
        return false;
      }
      if (reporter.names)
        reporter.noteUse(peek(), place());
      auto found = places.find(peek());
      if (found == places.end()) {
        auto error = reporter.error(place())
                     << "'" << peek() << "' is not declared in 'PLACE'";
        suggestName(error, peek(), llvm::to_vector(places.keys()));
      }
      take();
      std::optional<Integer> tokens =
          accept(":") ? expectCount("a number of tokens") : 1;
      if (!tokens)
        return false;
      if (found != places.end())
        add(found->second, *tokens);
    } while (accept(","));
    return expect(";");
  }

  bool readTransition() {
    Place start = place();
    if (!expect("TRANSITION"))
      return false;
    if (!atName()) {
      expected("the name of the transition");
      return false;
    }
    reporter.noteDefinition(peek(), place(), NameIndex::Kind::Transition,
                            "transition");
    if (!transitions.insert(peek()).second)
      reporter.error(place()) << "'" << peek() << "' is already declared";
    unsigned number = draft.addTransition({.id = take().str(), .at = start});
    // Fairness makes no marking unreachable.
    if ((accept("WEAK") || accept("STRONG")) && !expect("FAIR"))
      return false;
    auto readArcs = [&](StringRef keyword, NetDraft::ArcKind kind) {
      return expect(keyword) &&
             readList([&](unsigned place, const Integer &weight) {
               draft.addArc(number, place, kind, weight);
             });
    };
    return readArcs("CONSUME", NetDraft::ArcKind::Takes) &&
           readArcs("PRODUCE", NetDraft::ArcKind::Gives);
  }

  llvm::StringMap<unsigned> places;
  llvm::StringSet<> transitions;
};

} // namespace

SourceNet cprog::readLola(const Source &source, Reporter &reporter,
                          ProgramBuilder &builder) {
  LolaReader reader(source, reporter);
  reader.read(builder);
  return std::move(reader.draft.net);
}
