#include "cprog/System/System.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

namespace {

/// Computes each input of a transition in a helper, which is 0 between steps.
class ProductRemoval {
public:
  explicit ProductRemoval(System &system) : system(system) {}

  void replace(const Transition &t) {
    state = t.from;
    place = t.place;
    auto onHelpers = [&](const LinearExpr &expr) {
      return expr.rename([&](unsigned variable) {
        return isInput(variable) ? holderOf(variable - firstInput) : variable;
      });
    };
    std::array<std::vector<Condition>, 2> tests;
    for (const Condition &part : t.step.guard.conjuncts())
      tests[readsInput(part)].push_back(part.mapExprs(onHelpers));
    storeFreeInputs(t, Condition::all(std::move(tests[0])));
    for (auto [k, input] : llvm::enumerate(t.inputs)) {
      if (input.isProduct())
        multiply(input.map(onHelpers), holderOf(k));
      else if (!input.isFree())
        extend({{}, Update({{holderOf(k), inputValue(0)}})}).inputs = {
            input.map(onHelpers)};
    }
    GuardedUpdate last{Condition::all(std::move(tests[1]))};
    for (const auto &[counter, value] : t.step.update.rows())
      last.update.set(counter, onHelpers(value));
    for (unsigned k = 0; k < t.inputs.size(); ++k)
      last.update.set(holderOf(k), 0);
    connect(state, t.to, std::move(last));
  }

  std::vector<unsigned> helpers;

private:
  unsigned helper(size_t rank) {
    while (helpers.size() <= rank) {
      helpers.push_back(
          system.addCounter("helper " + std::to_string(helpers.size())));
      system.counters.back().isHelper = true;
    }
    return helpers[rank];
  }
  /// The first two helpers are for the operands.
  unsigned holderOf(size_t input) { return helper(2 + input); }

  Transition &connect(unsigned from, unsigned to, GuardedUpdate step) {
    return system.transitions.emplace_back(
        Transition{from, to, std::move(step), {}, place});
  }

  Transition &extend(GuardedUpdate step) {
    unsigned next = system.addState("product");
    return connect(std::exchange(state, next), next, std::move(step));
  }

  void storeFreeInputs(const Transition &t, Condition guard) {
    Transition &first = extend({std::move(guard)});
    first.inputs.resize(t.numFreeInputs());
    for (auto [k, input] : llvm::enumerate(t.inputs))
      if (input.isFree())
        first.step.update.set(holderOf(k), inputValue(t.freeInputsBefore(k)));
    first.choices = t.choices;
    for (Choice &choice : first.choices)
      if (choice.kind == Choice::Kind::Input)
        choice.index = t.freeInputsBefore(choice.index);
  }

  void multiply(const Input &operands, unsigned result) {
    bool isSquare = operands.left == operands.right;
    unsigned counted = helper(0), factor = helper(isSquare ? 0 : 1);
    LinearExpr left = LinearExpr::variable(counted);
    unsigned loop = system.addState("product");
    for (int sign : {1, -1}) {
      Condition isPlain = Condition::nonNegative(operands.left);
      GuardedUpdate load{sign > 0 ? isPlain : !isPlain};
      load.update.set(counted, operands.left * sign);
      load.update.set(factor, operands.right * sign);
      if (!load.guard.isFalse())
        connect(state, loop, std::move(load)).multiplies = true;
    }
    LinearExpr gain = isSquare ? left * 2 - 1 : LinearExpr::variable(factor);
    connect(loop, loop,
            {Condition::nonNegative(left - 1),
             Update({{counted, left - 1},
                     {result, LinearExpr::variable(result) + gain}})})
        .multiplies = true;
    state = loop;
    extend({Condition::zero(left), Update({{factor, 0}})}).multiplies = true;
  }

  System &system;
  unsigned state = 0;
  Place place;
};

} // namespace

System cprog::removeProducts(System system) {
  ProductRemoval removal(system);
  for (Transition &t : std::exchange(system.transitions, {})) {
    if (auto product = std::exchange(t.product, std::nullopt))
      std::tie(t.step, t.inputs) = asStep(*product);
    if (llvm::any_of(t.inputs, std::mem_fn(&Input::isProduct)))
      removal.replace(t);
    else
      system.transitions.push_back(std::move(t));
  }
  std::vector<Condition> init = {std::move(system.init)};
  for (unsigned helper : removal.helpers)
    init.push_back(Condition::zero(LinearExpr::variable(helper)));
  system.init = Condition::all(std::move(init));
  return system;
}
