#include "NetReport.h"

#include "cprog/Import/Import.h"
#include "cprog/System/Properties.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace cprog;

std::optional<bool> cprog::truthOf(const Query &query, Verdict verdict) {
  if (verdict == Verdict::Unknown)
    return std::nullopt;
  return (verdict == Verdict::Reachable) != query.isInvariant;
}

std::string cprog::propertyName(const Report &report,
                                const SourceAnswer &answer, size_t query) {
  return report.queries.empty() ? nameOf(answer.assertion)
                                : report.queries[query].id;
}

const SourceNet::Node *cprog::transitionAt(const SourceNet &net, Place place) {
  auto found = std::ranges::lower_bound(net.transitions, place, {},
                                        &SourceNet::Node::at);
  return found != net.transitions.end() && found->at == place ? &*found
                                                              : nullptr;
}

std::string cprog::withNames(const SourceNet &net, llvm::StringRef facts) {
  llvm::StringMap<unsigned> uses;
  llvm::StringMap<llvm::StringRef> names;
  for (const SourceNet::Node &place : net.places) {
    if (llvm::all_of(place.id, llvm::isDigit))
      return "";
    names[place.id] = place.name;
    ++uses[place.id];
    ++uses[place.name];
  }
  std::string text;
  llvm::ListSeparator blank(" ");
  for (llvm::StringRef word : llvm::split(facts, ' ')) {
    llvm::StringRef id = word.ltrim("(-").rtrim(",):"), name = names.lookup(id);
    std::string shown = word.str();
    if (!name.empty() && uses[name] == 1)
      shown.replace(id.begin() - word.begin(), id.size(),
                    isWord(name) ? name.str()
                                 : '"' + shorten(name, SIZE_MAX) + '"');
    text += llvm::StringRef(blank).str() + shown;
  }
  return text;
}

static void writeFormula(const Query &query, const Answer &answer,
                         llvm::raw_ostream &os) {
  os << "FORMULA " << shorten(query.id, SIZE_MAX);
  std::optional<bool> truth = truthOf(query, answer.verdict);
  if (!truth) {
    os << " CANNOT_COMPUTE\n";
    return;
  }
  std::string technique = llvm::StringRef(answer.route).upper();
  llvm::replace(technique, '-', '_');
  os << (*truth ? " TRUE" : " FALSE") << " TECHNIQUES " << technique << '\n';
}

void cprog::writeContestAnswerOfQuery(const Report &report, size_t query,
                                      llvm::raw_ostream &os) {
  writeFormula(report.queries[query], report.each[query].answer, os);
}

void cprog::writeContestAnswer(const Report &report, llvm::raw_ostream &os) {
  if (!report.error.empty())
    return;
  for (auto [index, result] : llvm::enumerate(report.each))
    writeFormula(report.queries.empty() ? Query{nameOf(result.answer.assertion)}
                                        : report.queries[index],
                 result.answer, os);
  if (report.each.empty())
    writeFormula(report.queries.empty() ? Query{"target"} : report.queries[0],
                 report.answer, os);
}
