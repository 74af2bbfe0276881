#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_ENCODER_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_ENCODER_H

#include "Flow.h"
#include "Ranges.h"

#include "cprog/Math/Inputs.h"

namespace cprog::lift {

struct Case {
  Condition when;
  LinearExpr value;
  Interval range;
};
/// Exactly one applies.
using Cases = llvm::SmallVector<Case, 1>;

/// A statement on counters. Those past the variables of the flow are scratch.
struct Step {
  enum class Kind : uint8_t {
    Assign,
    /// An assignment that keeps the low bits of a lazy counter.
    Wrap,
    Havoc,
    Bound,
    Require,
    Assume,
    Assert
  };

  Kind kind;
  mlir::LocationAttr at;
  /// Null for a step that only prepares another.
  const Statement *statement = nullptr;
  unsigned counter = 0;
  Cases cases;
  Condition condition;
  Inputs inputs;
  /// For a `Havoc`, what is not modelled, if anything.
  llvm::StringRef what;
};

/// A node on counters.
struct Stretch {
  /// Only kept for the head of a loop.
  Ranges entry;
  std::vector<Step> steps;
  /// That of the node, if both exits are open.
  std::optional<Step> test;
  /// By exit, what is known there, unless no run takes it.
  llvm::SmallVector<std::optional<Ranges>, 2> exits;
};

/// Says with affine expressions, quotients and products what a node does. What
/// is known on entry spares most wraps.
class Encoder {
public:
  Encoder(const Flow &flow, Ranges known)
      : flow(flow), known(std::move(known)),
        nextScratch(flow.variables.size()) {}

  Stretch encode(const Node &node) &&;

private:
  using Operator = llvm::function_ref<Cases(Case, Case)>;

  // Encoder.cpp
  bool encode(const Statement &statement);
  void encodeAssignment(const Statement &statement);
  bool mayExplode(unsigned counter, const Case &next) const;
  bool test(Step::Kind kind, const Statement &statement);
  void assign(Step step);
  void addStep(Step step);
  /// Holds wherever the term at hand is evaluated.
  void addFact(Step::Kind kind, const Condition &fact);
  Case addScratch(const Interval &range, llvm::StringRef what = {});
  Cases inScratch(Cases cases);
  /// Runs `evaluate` for the runs that satisfy the condition, if any may.
  bool given(const Condition &condition, llvm::function_ref<void()> evaluate);

  Condition truthOf(const Term &term);
  Condition compare(const Term &term);
  Condition isMultiple(const Case &value, unsigned bits);
  Cases casesOf(const Term &term);
  Cases choose(const Term &term);
  Cases combine(const Term &term, Operator apply);

  // Operators.cpp
  Case sum(const Case &a, const Integer &factor, const Case &b) const;
  Case product(const Case &a, const Case &b);
  Case floor(const Case &a, const Integer &divisor);
  Case modulo(const Case &a, const Integer &divisor);
  Cases wrap(const Cases &cases, Word word);
  Case reduced(const Case &a, const Integer &modulus) const;
  Cases extreme(const Case &a, const Case &b, bool isMax) const;
  Cases divide(const Case &a, const Case &b, bool givesRemainder);
  Case quotientBy(const Case &a, const Case &b);
  Cases power(const Case &exponent, unsigned bits) const;
  Case bitwise(Term::Kind kind, const Case &a, const Case &b, unsigned bits);
  Case mask(const Case &a, const Integer &ones);
  Case commonBits(const Case &a, const Case &b, unsigned bits);
  Case withInput(const Input &input, const Interval &range);

  const Flow &flow;
  Ranges known;
  Stretch result;
  unsigned nextScratch;

  /// These belong to the statement at hand.
  mlir::LocationAttr at;
  Inputs inputs;
  Condition context;

  struct Division {
    LinearExpr dividend, divisor;
    Case quotient;
  };
  /// Lets `a / b` and `a % b` share an unknown.
  std::vector<Division> divisions;
};

/// By node; none for one that no run reaches.
using Stretches = std::vector<std::optional<Stretch>>;
Stretches encode(const Flow &flow);
/// Settles more tests and cases than ranges do.
void prune(const Flow &flow, Stretches &stretches);

inline Case constantCase(const Integer &value) {
  return {{}, value, Interval::point(value)};
}

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_ENCODER_H
