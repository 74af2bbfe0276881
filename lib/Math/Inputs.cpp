#include "cprog/Math/Inputs.h"

#include "cprog/Math/Interval.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

void Input::forEachVariable(llvm::function_ref<void(unsigned)> visit) const {
  for (const LinearExpr *operand : {&left, &right})
    for (const Vector::Entry &term : operand->terms)
      visit(term.index);
}

bool cprog::readsInput(const Condition &condition) {
  bool reads = false;
  condition.forEachAtom(
      [&](const Condition &atom) { reads |= readsInput(atom.expr()); });
  return reads;
}

llvm::SmallVector<unsigned> cprog::countersRead(const Condition &condition,
                                                llvm::ArrayRef<Input> inputs) {
  llvm::SmallVector<unsigned> counters;
  std::vector<bool> isRead(inputs.size());
  auto note = [&](unsigned variable) {
    if (isInput(variable))
      isRead[variable - firstInput] = true;
    else
      counters.push_back(variable);
  };
  condition.forEachVariable(note);
  for (size_t k = inputs.size(); k-- > 0;)
    if (isRead[k])
      inputs[k].forEachVariable(note);
  return counters;
}

llvm::SmallVector<unsigned> cprog::countersRead(const LinearExpr &expr,
                                                llvm::ArrayRef<Input> inputs) {
  return countersRead(Condition::nonNegative(expr), inputs);
}

std::variant<LinearExpr, Input> cprog::simplify(Input input) {
  auto &[kind, left, right] = input;
  if (kind == Input::Kind::Product && left.isConstant())
    return right * left.constant;
  if (kind == Input::Kind::Product && right.isConstant())
    return left * right.constant;
  if (kind != Input::Kind::Quotient)
    return input;
  Integer common = gcd(left.terms.content(), right.constant);
  left.terms /= common;
  left.constant /= common;
  right.constant /= common;
  if (right.constant == 1)
    return std::move(left);
  return input;
}

LinearExpr cprog::addInput(Inputs &inputs, Input input) {
  std::variant<LinearExpr, Input> simple = simplify(std::move(input));
  if (auto *affine = std::get_if<LinearExpr>(&simple))
    return std::move(*affine);
  input = std::get<Input>(std::move(simple));
  // Looking further back would make long steps quadratic.
  constexpr size_t mostCompared = 64;
  for (size_t k = inputs.size() - std::min(inputs.size(), mostCompared);
       k < inputs.size() && !input.isFree(); ++k)
    if (inputs[k] == input)
      return inputValue(k);
  inputs.push_back(std::move(input));
  return inputValue(inputs.size() - 1);
}

Sequel::Sequel(const Update &earlier, Inputs &joined, llvm::ArrayRef<Input> own)
    : before(earlier) {
  for (const Input &input : own)
    values.push_back(addInput(
        joined, input.map([&](const LinearExpr &e) { return pullBack(e); })));
}

LinearExpr Sequel::pullBack(const LinearExpr &expr) const {
  return expr.substitute([&](unsigned variable) {
    return isInput(variable) ? &values[variable - firstInput]
                             : before.find(variable);
  });
}

Condition Sequel::pullBack(const Condition &condition) const {
  if (values.empty())
    return before.pullBack(condition);
  return condition.mapExprs([&](const LinearExpr &e) { return pullBack(e); });
}

Choice Sequel::pullBack(Choice choice) const {
  if (choice.kind == Choice::Kind::Input)
    choice.index = *values[choice.index].asVariable() - firstInput;
  return choice;
}

void Sequel::append(Update &earlier, const Update &update) const {
  if (values.empty())
    return earlier.append(update);
  std::vector<Update::Row> rows;
  for (const auto &[counter, value] : update.rows())
    rows.push_back({counter, pullBack(value)});
  earlier.setAll(std::move(rows));
}

static void dropUnread(GuardedUpdate &step, Inputs &inputs,
                       llvm::MutableArrayRef<Choice> choices) {
  std::vector<bool> isRead(inputs.size());
  auto note = [&](unsigned variable) {
    if (isInput(variable))
      isRead[variable - firstInput] = true;
  };
  step.guard.forEachVariable(note);
  step.update.forEachVariable(note);
  for (size_t k = inputs.size(); k-- > 0;)
    if (isRead[k])
      inputs[k].forEachVariable(note);
  std::vector<unsigned> numbers;
  auto renumber = [&](unsigned variable) {
    return isInput(variable) ? firstInput + numbers[variable - firstInput]
                             : variable;
  };
  Inputs kept;
  for (auto [k, input] : llvm::enumerate(inputs)) {
    numbers.push_back(kept.size());
    if (isRead[k])
      kept.push_back(
          input.map([&](const LinearExpr &e) { return e.rename(renumber); }));
  }
  for (Choice &choice : choices)
    if (choice.kind == Choice::Kind::Input)
      choice = isRead[choice.index]
                   ? Choice{numbers[choice.index], choice.at, choice.kind}
                   : Choice{0, choice.at, Choice::Kind::Tally};
  step = {step.guard.rename(renumber), step.update.rename(renumber)};
  inputs = std::move(kept);
}

void cprog::tidyInputs(GuardedUpdate &step, Inputs &inputs,
                       llvm::MutableArrayRef<Choice> choices) {
  if (inputs.empty())
    return;
  Update update;
  Sequel again(update, inputs, std::exchange(inputs, {}));
  step.guard = again.pullBack(step.guard);
  for (Choice &choice : choices)
    choice = again.pullBack(choice);
  again.append(update, step.update);
  step.update = std::move(update);
  dropUnread(step, inputs, choices);
}

Inputs InputsAt::place(llvm::ArrayRef<Input> inputs) const {
  Inputs placed;
  for (const Input &input : inputs)
    placed.push_back(
        input.map([&](const LinearExpr &e) { return e.rename(*this); }));
  return placed;
}

GuardedUpdate InputsAt::place(const GuardedUpdate &step,
                              llvm::ArrayRef<Input> inputs) const {
  if (inputs.empty())
    return step;
  std::vector<Condition> parts = {step.guard};
  for (auto [k, input] : llvm::enumerate(inputs))
    if (input.kind == Input::Kind::Quotient)
      parts.push_back(Interval{0, input.divisor() - 1}.holding(
          input.left - inputValue(k) * input.divisor()));
  return {Condition::all(std::move(parts)).rename(*this),
          step.update.rename(*this)};
}

bool cprog::evaluateInputs(llvm::ArrayRef<Input> placed,
                           llvm::ArrayRef<Integer> free, Values &values) {
  for (const Input &input : placed) {
    Integer left = input.left.evaluate(values);
    Integer right = input.right.evaluate(values);
    if (input.isFree())
      values.push_back(free.consume_front());
    else
      values.push_back(input.isProduct() ? left * right : left / right);
    if (values.back().bits() > maxValueBits)
      return false;
  }
  return true;
}

std::pair<GuardedUpdate, Inputs> cprog::asStep(const Product &product) {
  auto [source, factor, destination] = product;
  LinearExpr left = LinearExpr::variable(source);
  LinearExpr right = LinearExpr::variable(factor);
  Update update(
      {{destination, LinearExpr::variable(destination) + inputValue(0)}});
  update.set(source, 0);
  update.set(factor, 0);
  return {{Condition::nonNegative(left) && Condition::nonNegative(right),
           std::move(update)},
          {Input::product(left, right)}};
}
