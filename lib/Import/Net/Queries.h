#ifndef CPROG_LIB_IMPORT_NET_QUERIES_H
#define CPROG_LIB_IMPORT_NET_QUERIES_H

#include "Xml.h"

#include "cprog/Import/Limits.h"
#include "cprog/Import/Net.h"

#include "llvm/ADT/StringMap.h"

namespace cprog {

/// Finds the places or the transitions of a net by their ids, or else by their
/// names.
class NodeIndex {
public:
  NodeIndex(llvm::ArrayRef<SourceNet::Node> nodes, llvm::StringRef kind);

  /// Reports a word that names none, or several.
  std::optional<unsigned> find(llvm::StringRef word,
                               llvm::function_ref<Place()> where,
                               Reporter &reporter);

private:
  llvm::ArrayRef<SourceNet::Node> nodes;
  llvm::StringRef kind;
  llvm::StringMap<unsigned> ids;
  /// Made on demand.
  llvm::StringMap<llvm::SmallVector<unsigned, 1>> names;
};

/// The parts of formulas about a net that all their languages have. It counts
/// what it copies against the limit on terms.
class FormulaParts {
public:
  FormulaParts(const SourceNet &net, Reporter &reporter)
      : places(net.places, "place"), transitions(net.transitions, "transition"),
        net(net), reporter(reporter) {}

  using Where = llvm::function_ref<Place()>;
  std::optional<Condition> fireable(llvm::StringRef transition, Where where);
  std::optional<Condition> deadlock(Where where);
  std::optional<Condition> initial(Where where);
  std::optional<Condition> equivalence(Condition a, Condition b, Where where);
  std::optional<LinearExpr> product(const LinearExpr &a, const LinearExpr &b,
                                    Where where);

  NodeIndex places, transitions;

private:
  bool spend(uint64_t terms, Where where);

  const SourceNet &net;
  Reporter &reporter;
  uint64_t spent = 0;
};

/// Why a formula of temporal logic is not decided.
inline constexpr llvm::StringLiteral notReachability =
    "the formula is neither 'EF' nor 'AG' of a condition on one marking";

// Each is as `importQueries` says, and its result is valid unless it reported
// an error.

std::vector<Query>
readContestQueries(XmlFile &file, Element propertySet, const SourceNet &net,
                   std::optional<llvm::StringRef> only = std::nullopt);
std::vector<Query> readLolaQueries(const Source &source, Reporter &reporter,
                                   const SourceNet &net);
std::vector<Query> readThreadQuery(const Source &source, Reporter &reporter,
                                   const SourceNet &net);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_NET_QUERIES_H
