#ifndef CPROG_MATH_INPUTS_H
#define CPROG_MATH_INPUTS_H

#include "cprog/Math/Place.h"
#include "cprog/Math/Update.h"

#include <variant>

namespace cprog {

/// A value that a step gets afresh each time, and that its guard and update
/// read beside the counters.
struct Input {
  enum class Kind : uint8_t { Free, Quotient, Product };

  /// Rounds down. The divisor is positive.
  static Input quotient(LinearExpr dividend, Integer divisor) {
    return {Kind::Quotient, std::move(dividend), std::move(divisor)};
  }
  static Input product(LinearExpr left, LinearExpr right) {
    return {Kind::Product, std::move(left), std::move(right)};
  }

  bool isFree() const { return kind == Kind::Free; }
  bool isProduct() const { return kind == Kind::Product; }
  const Integer &divisor() const { return right.constant; }
  Input map(llvm::function_ref<LinearExpr(const LinearExpr &)> image) const {
    return {kind, image(left), image(right)};
  }
  void forEachVariable(llvm::function_ref<void(unsigned)> visit) const;

  friend bool operator==(const Input &, const Input &) = default;
  friend llvm::hash_code hash_value(const Input &input) {
    return llvm::hash_combine(input.kind, input.left, input.right);
  }

  Kind kind = Kind::Free;
  /// They read the counters before the step, and earlier inputs.
  LinearExpr left, right;
};

using Inputs = std::vector<Input>;

inline llvm::hash_code hash_value(const Inputs &inputs) {
  return llvm::hash_combine_range(inputs);
}

/// A step calls its input k by the variable `firstInput + k`. That lies above
/// all counters, so that adding one renumbers nothing.
inline constexpr unsigned firstInput = 1U << 31;
inline bool isInput(unsigned variable) { return variable >= firstInput; }
inline LinearExpr inputValue(size_t input) {
  return LinearExpr::variable(firstInput + input);
}
inline bool readsInput(const LinearExpr &expr) {
  return !expr.isConstant() && isInput(expr.terms.back().index);
}
bool readsInput(const Condition &condition);
/// Also those that it reads through inputs. They may repeat.
llvm::SmallVector<unsigned> countersRead(const LinearExpr &expr,
                                         llvm::ArrayRef<Input> inputs);
llvm::SmallVector<unsigned> countersRead(const Condition &condition,
                                         llvm::ArrayRef<Input> inputs);

/// The statement as a step with one input.
std::pair<GuardedUpdate, Inputs> asStep(const Product &product);

/// The input's value if that is affine in its operands, and else the input in
/// lowest terms.
std::variant<LinearExpr, Input> simplify(Input input);
/// The value of the input, which is added unless it is affine or there already.
LinearExpr addInput(Inputs &inputs, Input input);

/// Restates a step over the values before an earlier one, whose inputs it
/// joins.
class Sequel {
public:
  Sequel(const Update &earlier, Inputs &joined, llvm::ArrayRef<Input> own);

  LinearExpr pullBack(const LinearExpr &expr) const;
  Condition pullBack(const Condition &condition) const;
  Choice pullBack(Choice choice) const;
  /// Makes `earlier` do the update afterwards, which ends the use of this.
  void append(Update &earlier, const Update &update) const;

private:
  const Update &before;
  std::vector<LinearExpr> values;
};

/// Drops the inputs that nothing reads, and those that have become affine.
void tidyInputs(GuardedUpdate &step, Inputs &inputs,
                llvm::MutableArrayRef<Choice> choices = {});

/// Gives the inputs the variables from `first` on, for a solver or an array.
struct InputsAt {
  unsigned operator()(unsigned variable) const {
    return isInput(variable) ? variable - firstInput + first : variable;
  }
  /// The way back.
  unsigned undo(unsigned variable) const {
    return variable < first ? variable : variable - first + firstInput;
  }
  Inputs place(llvm::ArrayRef<Input> inputs) const;
  /// The guard of the result also says what each quotient is.
  GuardedUpdate place(const GuardedUpdate &step,
                      llvm::ArrayRef<Input> inputs) const;

  unsigned first;
};

/// Appends the value of each input, which must be placed after `values`. The
/// free ones take theirs from `free`, in order. Fails past `maxValueBits`.
[[nodiscard]] bool evaluateInputs(llvm::ArrayRef<Input> placed,
                                  llvm::ArrayRef<Integer> free, Values &values);

/// A part of a step without inputs. After it, each loop may run at will.
struct Stage {
  struct Loop {
    Update update;
    std::vector<Choice> choices;
  };
  GuardedUpdate step;
  std::vector<Choice> choices;
  std::vector<Loop> loops;
};

/// Counters that `removeInputs` may use.
class Carriers {
public:
  virtual ~Carriers() = default;
  virtual bool isNatural(unsigned counter) const = 0;
  /// One that is 0 between steps; a different one for each `rank` and kind.
  virtual unsigned spare(unsigned rank, bool natural) = 0;
};

/// The same step by the paper's means: a counter is reset, and two loops give
/// it the value of an input. There must be no product.
std::vector<Stage> removeInputs(const GuardedUpdate &step,
                                llvm::ArrayRef<Input> inputs,
                                llvm::ArrayRef<Choice> choices,
                                Carriers &carriers);

} // namespace cprog

#endif // CPROG_MATH_INPUTS_H
