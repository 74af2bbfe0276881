#ifndef CPROG_SMT_Z3_H
#define CPROG_SMT_Z3_H

#include "cprog/Math/IntegerProgram.h"

struct _Z3_ast;
struct _Z3_context;
struct _Z3_model;
struct _Z3_solver;

namespace cprog {

struct Invariant;

/// The assertions of an SMT-LIB script, in a Z3 context of their own. Without
/// Z3 on the machine every answer is `Unknown`.
class Z3Query : Budget::Interruptible {
public:
  enum class Logic : uint8_t { Linear, Polynomial, Horn };

  Z3Query(std::string script, Logic logic);
  Z3Query(const Z3Query &) = delete;
  ~Z3Query() override;

  /// Works for one slice of the budget, each longer than the last. Each
  /// starts afresh, and none answers once it was cut short.
  Outcome advance(Budget &budget);
  /// Whether more slices are of no use.
  bool gaveUp() const { return stuck; }
  /// Works until there is an answer, or none will come.
  Outcome solve(Budget &budget);

  /// After `Yes`, the values of `v0`, `v1`, ...
  Values values(unsigned variables);
  /// After `Yes`, a predicate as a term over the given `|symbols|`.
  std::optional<std::string> definitionOf(const std::string &predicate,
                                          llvm::ArrayRef<std::string> symbols);
  /// The same as a condition, whose remainders go into `invariant`. Fails on
  /// one that is long or not linear.
  std::optional<Condition> conditionOf(const std::string &predicate,
                                       Invariant &invariant);
  /// After `No` on Horn clauses, the ground atoms that the refutation derives,
  /// in order, each as its `|predicate|` and its arguments.
  std::vector<std::pair<std::string, Values>> derivation();

private:
  void interrupt() override;
  bool restart();
  void release();
  void limit(const Budget::Slice &slice);
  double resourcesUsed();
  _Z3_ast *constant(const std::string &name);
  _Z3_model *model();
  _Z3_ast *bodyOf(const std::string &predicate,
                  llvm::ArrayRef<std::string> symbols);

  std::string script;
  _Z3_context *context = nullptr;
  _Z3_solver *solver = nullptr;
  _Z3_model *found = nullptr;
  std::atomic<bool> wasInterrupted = false;
  Logic logic;
  unsigned attempts = 0;
  bool stuck = true;
};

/// Solves a condition over the integers, by turns with `solveLinear` and Z3.
/// It is `Unknown` only if the budget ends or Z3 fails.
Solution solveCondition(const Condition &condition, unsigned variables,
                        Budget &budget);

} // namespace cprog

#endif // CPROG_SMT_Z3_H
