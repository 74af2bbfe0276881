#include "Reporter.h"

#include "cprog/Import/Limits.h"

using namespace mlir;
using namespace cprog;

Location Reporter::locate(Place place) const {
  Location here = FileLineColLoc::get(file, place.line, place.column);
  return macroUse ? CallSiteLoc::get(here, *macroUse) : here;
}

InFlightDiagnostic Reporter::error(Place place) {
  bool isNew = !givenUp && reported.insert(place).second;
  givenUp = givenUp || reported.size() >= limits::errors;
  // An abandoned diagnostic still takes text and notes, and drops them.
  InFlightDiagnostic diagnostic = emitError(locate(place));
  if (!isNew)
    diagnostic.abandon();
  return diagnostic;
}

void Reporter::refuse(Place place, const Twine &what, uint64_t limit) {
  error(place) << what << "; the limit is " << limit;
  givenUp = true;
}

void Reporter::noteDefinition(StringRef name, Place at, NameIndex::Kind kind,
                              StringRef meaning) {
  if (!names || (kind == NameIndex::Kind::Counter &&
                 !counters.try_emplace(name, names->definitions.size()).second))
    return noteUse(name, at);
  Extent extent = NameIndex::extentOf(name, at);
  names->definitions.push_back(
      {name.str(), kind, meaning.str(), extent, extent});
}

void Reporter::noteUse(StringRef counter, Place at) {
  if (names && counters.contains(counter))
    names->uses.push_back(
        {NameIndex::extentOf(counter, at), counters[counter]});
}

void cprog::suggestName(InFlightDiagnostic &error, StringRef name,
                        ArrayRef<StringRef> known) {
  constexpr size_t longestCompared = 100;
  if (name.size() > longestCompared)
    return;
  unsigned most = (name.size() + 2) / 3;
  std::pair<unsigned, StringRef> best{most + 1, ""};
  for (StringRef other : known)
    best = std::min(best,
                    {name.edit_distance_insensitive(other, true, most), other});
  if (!best.second.empty() && best.first < name.size())
    error.attachNote() << "did you mean '" << best.second << "'?";
}
