#include "Queries.h"

using namespace cprog;
using llvm::StringRef;

NodeIndex::NodeIndex(llvm::ArrayRef<SourceNet::Node> nodes, StringRef kind)
    : nodes(nodes), kind(kind) {}

std::optional<unsigned> NodeIndex::find(StringRef word,
                                        llvm::function_ref<Place()> where,
                                        Reporter &reporter) {
  if (ids.empty())
    for (auto [number, node] : llvm::enumerate(nodes))
      ids[node.id] = number;
  if (auto found = ids.find(word); found != ids.end())
    return found->second;
  if (names.empty())
    for (auto [number, node] : llvm::enumerate(nodes))
      names[node.label()].push_back(number);
  auto found = names.find(word);
  if (found != names.end() && found->second.size() == 1)
    return found->second[0];
  auto error = reporter.error(where());
  if (found != names.end()) {
    error << "more than one " << kind << " has the name '" << word << "'";
    error.attachNote() << "write an id, such as '" << nodes[found->second[0]].id
                       << "' or '" << nodes[found->second[1]].id << "'";
    return std::nullopt;
  }
  error << "the net has no " << kind << " '" << word << "'";
  auto known = llvm::to_vector(ids.keys());
  llvm::append_range(known, names.keys());
  suggestName(error, word, known);
  return std::nullopt;
}

bool FormulaParts::spend(uint64_t terms, Where where) {
  spent += terms;
  if (spent > limits::queryTerms)
    reporter.refuse(where(), "the formulas have too many terms",
                    limits::queryTerms);
  return spent <= limits::queryTerms;
}

std::optional<Condition> FormulaParts::fireable(StringRef transition,
                                                Where where) {
  std::optional<unsigned> number =
      transitions.find(transition, where, reporter);
  if (!number || !spend(net.enabling[*number].size(), where))
    return std::nullopt;
  return net.enabling[*number];
}

std::optional<Condition> FormulaParts::deadlock(Where where) {
  std::vector<Condition> parts;
  for (const Condition &enabling : net.enabling) {
    if (!spend(1 + enabling.size(), where))
      return std::nullopt;
    parts.push_back(!enabling);
  }
  return Condition::all(std::move(parts));
}

std::optional<Condition> FormulaParts::initial(Where where) {
  if (!spend(2 * net.initial.size(), where))
    return std::nullopt;
  std::vector<Condition> parts;
  for (auto [place, tokens] : llvm::enumerate(net.initial))
    parts.push_back(Condition::zero(LinearExpr::variable(place) - tokens));
  return Condition::all(std::move(parts));
}

std::optional<Condition> FormulaParts::equivalence(Condition a, Condition b,
                                                   Where where) {
  if (!spend(a.size() + b.size(), where))
    return std::nullopt;
  Condition neither = !a && !b;
  return (std::move(a) && std::move(b)) || std::move(neither);
}

std::optional<LinearExpr>
FormulaParts::product(const LinearExpr &a, const LinearExpr &b, Where where) {
  if (!a.isConstant() && !b.isConstant()) {
    reporter.error(where()) << "a formula cannot multiply places";
    return std::nullopt;
  }
  if (a.bits() + b.bits() > limits::constantBits) {
    reporter.refuse(where(), "this product has too many bits",
                    limits::constantBits);
    return std::nullopt;
  }
  uint64_t words = 1 + (a.bits() + b.bits()) / 64;
  if (!spend((1 + a.terms.size() + b.terms.size()) * words, where))
    return std::nullopt;
  return a.isConstant() ? b * a.constant : a * b.constant;
}

std::optional<std::vector<Query>>
cprog::importQueries(const Source &source, const SourceNet &net,
                     mlir::MLIRContext *context,
                     std::optional<StringRef> only) {
  Reporter reporter(context, source);
  std::vector<Query> queries;
  StringRef text = StringRef(source.text()).ltrim();
  if (text.starts_with("<")) {
    if (XmlFile file(source, reporter); file.root())
      queries = readContestQueries(file, file.root(), net, only);
  } else if (net.threadStates && text.contains('|')) {
    queries = readThreadQuery(source, reporter, net);
  } else if (!text.empty()) {
    queries = readLolaQueries(source, reporter, net);
  }
  if (queries.empty() && !reporter.hadError())
    reporter.error({}) << "the file has no formula";
  return reporter.hadError() ? std::nullopt : std::optional(std::move(queries));
}
