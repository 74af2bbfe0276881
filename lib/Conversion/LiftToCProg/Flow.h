#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_FLOW_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_FLOW_H

#include "Term.h"

#include "cprog/Math/Graph.h"

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/Location.h"
#include "llvm/ADT/SparseBitVector.h"

namespace cprog::lift {

struct Variable {
  /// Temporaries have none.
  std::string name;
  Word word;
  /// Whether the user declared it, so that each assignment is worth showing.
  bool isDeclared = false;
  /// Whether the source tells if it is signed.
  bool hasSign = false;
  /// Whether it holds any integer with the right low bits, and else the member
  /// of the word's range.
  bool isLazy = false;
};

struct Statement {
  enum class Kind : uint8_t {
    Assign,
    /// An assignment that is done before the run starts.
    Start,
    /// These four give the variable any value of its word.
    Argument,
    Input,
    Uninitialised,
    Unmodelled,
    /// Unless the term holds, the behaviour is undefined.
    Require,
    Assume,
    Assert
  };

  bool isTest() const { return kind >= Kind::Require; }
  bool isHavoc() const { return !term.exists(); }

  Kind kind;
  mlir::LocationAttr at;
  unsigned variable = 0;
  Term term;
  /// What is not modelled, in words.
  mlir::StringAttr what;
  /// The operation that asserts.
  mlir::Operation *op = nullptr;
  /// Whether "any value" is only 0 or 1.
  bool isTruth = false;
};

struct Node {
  struct Exit {
    unsigned to;
    /// How a trace tells it from the other.
    mlir::StringAttr label;
  };

  std::vector<Statement> statements;
  /// With none the run ends. With a condition, the first is taken if that
  /// holds, and else the second. Without one, any is taken.
  llvm::SmallVector<Exit, 2> exits;
  Term condition;
  mlir::LocationAttr at;
  /// Whether it heads a loop that always ends.
  bool counts = false;
};

using VariableSet = llvm::SparseBitVector<>;

/// Machine code without calls, regions or memory. It starts at node 0.
struct Flow {
  unsigned addVariable(Variable variable);
  unsigned addNode();
  Term read(unsigned variable) const {
    return Term::variable(variable, variables[variable].word.bits == 1);
  }

  Graph graph() const;
  struct Order {
    /// The nodes that the start reaches. Only an exit to a head goes backwards.
    std::vector<unsigned> nodes;
    std::vector<bool> isHead;
  };
  Order order() const;
  /// By node, the variables whose values on entry may be read.
  std::vector<VariableSet> liveness() const;
  /// The same after the statements of a node.
  static VariableSet liveAfter(const Node &node,
                               llvm::ArrayRef<VariableSet> live);
  /// Takes the set back over a statement.
  static void stepBack(const Statement &statement, VariableSet &live);

  std::vector<Variable> variables;
  std::vector<Node> nodes;
};

/// Joins nodes, tests and temporaries, until the flow has the statements that a
/// person would have written.
void simplify(Flow &flow);
/// Moves a branch ahead of the updates of what it reads.
void hoistTests(Flow &flow);
/// Drops what has no bearing on whether an assertion fails.
void slice(Flow &flow);
/// Makes an assertion of each branch to a failure.
void foldFailures(Flow &flow);
/// Settles how each variable holds its value, and lets variables share.
void allocate(Flow &flow);

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_FLOW_H
