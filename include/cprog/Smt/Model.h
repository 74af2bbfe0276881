#ifndef CPROG_SMT_MODEL_H
#define CPROG_SMT_MODEL_H

#include "cprog/Math/Numbering.h"
#include "cprog/Smt/Invariant.h"

#include "llvm/ADT/StringMap.h"

namespace cprog {

/// An invariant by the names of states and counters, which follows the records
/// of passes back to an earlier system.
class Model {
public:
  /// Whether terms are over `modelSymbol`s, or over the array of a certificate.
  enum class Notation : uint8_t { Symbols, Array };

  /// The invariant is stated for `system`, for the same with tallies or with
  /// loops in place of its inputs, or for its outline.
  Model(const System &system, const StatedInvariant &invariant,
        Notation notation = Notation::Symbols);

  /// Takes the system of an `InvariantRecord`.
  void takeBack(const System &record);
  /// A term for each of the states. It has a quantifier only if a product or
  /// the end of the budget keeps that from going.
  std::vector<std::string> termsFor(llvm::ArrayRef<std::string> states,
                                    Budget &budget);
  /// The same as conjuncts. Fails if the budget ends, or they grow too large.
  std::optional<std::vector<std::vector<std::string>>>
  factsFor(llvm::ArrayRef<std::string> states, Budget &budget);
  /// For each of the states, whether what holds there comes from another of
  /// them, or from all values of an input.
  std::vector<bool> findDetours(llvm::ArrayRef<std::string> states) const;

private:
  struct Node {
    /// Over `counters`. Unless there is one, `text` stands in.
    std::optional<Predicate> predicate;
    std::string text;
    /// If there are any, they define it. They lead to other nodes.
    std::vector<Transition> ways;
    /// The state that it is for, at some time.
    std::string state;
  };

  Node nodeFor(const StatedInvariant &invariant, unsigned state) const;
  unsigned addNode(Node node);
  unsigned numberOf(const std::string &counter);
  std::string textOf(const Node &node) const;
  std::string textOf(const Transition &way) const;
  std::vector<std::string> factsOf(const Node &node) const;
  std::vector<unsigned> nodesOf(llvm::ArrayRef<std::string> states) const;
  /// Those that the nodes are defined by, each after its own.
  std::vector<unsigned> neededFor(llvm::ArrayRef<unsigned> wanted) const;
  void evaluate(Node &node, Budget &budget) const;

  Notation notation;
  Numbering<std::string> counters;
  /// By counter.
  std::vector<std::string> symbols;
  /// At the first, nothing holds.
  std::vector<Node> nodes;
  llvm::StringMap<unsigned> current;
};

/// The name itself if it is a letter and digits, and else a quoted symbol.
std::string modelSymbol(llvm::StringRef counter);

} // namespace cprog

#endif // CPROG_SMT_MODEL_H
