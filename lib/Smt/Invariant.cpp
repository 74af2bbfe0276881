#include "cprog/Smt/Invariant.h"

#include "cprog/Smt/SmtWriter.h"
#include "cprog/Smt/Z3.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

LinearExpr Invariant::remainder(LinearExpr expr, Integer modulus) {
  remainders.push_back({std::move(expr), std::move(modulus)});
  return LinearExpr::variable(dimension + remainders.size() - 1);
}

StatedInvariant Invariant::statedFor(const System &system) const {
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter smt(os, counterSymbols(system, "now"));
  for (const auto &[expr, modulus] : remainders) {
    smt << "(mod " << expr << " " << modulus.str() << ")";
    smt.names.push_back(std::exchange(text, {}));
  }
  std::vector<std::string> result;
  for (const Condition &condition : byState) {
    smt << condition;
    result.push_back(std::exchange(text, {}));
  }
  return {system, std::move(result), "", std::make_shared<Invariant>(*this)};
}

bool StatedInvariant::isLong() const {
  constexpr size_t mostBytes = 1 << 18;
  size_t bytes = 0;
  for (const std::string &term : terms)
    bytes += term.size();
  return bytes > mostBytes;
}

std::optional<Predicate> StatedInvariant::predicateAt(unsigned state) const {
  if (!predicates.empty())
    return predicates[state];
  if (!conditions)
    return std::nullopt;
  Predicate predicate;
  Update remainders;
  for (auto [k, remainder] : llvm::enumerate(conditions->remainders)) {
    LinearExpr expr = remainders.pullBack(remainder.expr);
    remainders.set(conditions->dimension + k,
                   expr - addInput(predicate.inputs,
                                   Input::quotient(expr, remainder.modulus)) *
                              remainder.modulus);
  }
  predicate.condition = remainders.pullBack(conditions->byState[state]);
  return predicate;
}

Condition cprog::equalTo(llvm::ArrayRef<Integer> values,
                         unsigned firstVariable) {
  std::vector<Condition> parts;
  for (const Integer &value : values)
    parts.push_back(
        Condition::zero(LinearExpr::variable(firstVariable++) - value));
  return Condition::all(std::move(parts));
}

Outcome StatedInvariant::check(Budget &budget) const {
  std::string script;
  llvm::raw_string_ostream os(script);
  SmtWriter smt(os, counterSymbols(system, "now"));
  unsigned dimension = system.dimension();
  for (unsigned state = 0; state < terms.size(); ++state) {
    smt << "(define-fun " << stateSymbol(system, state) << " (";
    smt.bind(0, dimension);
    smt << ") Bool\n  " << terms[state] << ")\n";
  }
  size_t mostInputs = 0;
  for (const Transition &t : system.transitions)
    mostInputs = std::max(mostInputs, t.inputs.size());
  smt.declare(0, dimension + mostInputs);
  smt << "(assert (or (and " << system.init << " (not ";
  smt.call(stateSymbol(system, system.start), dimension,
           talliesAtStart.value_or(Update()));
  smt << "))\n";
  for (const Transition &t : system.transitions) {
    smt << "(and ";
    smt.call(stateSymbol(system, t.from), dimension);
    auto [guard, update] = InputsAt{dimension}.place(t.step, t.inputs);
    // Solvers do better on a product in place than on a name for it.
    std::string products;
    for (auto [k, input] :
         llvm::enumerate(InputsAt{dimension}.place(t.inputs))) {
      if (!input.isProduct())
        continue;
      smt << " (let ((" << smt.nameOf(dimension + k) << " (* " << input.left
          << " " << input.right << ")))";
      products += ")";
    }
    smt << " (and " << guard << " (not ";
    smt.call(stateSymbol(system, t.to), dimension, update);
    smt << "))" << products << ")\n";
  }
  smt << "(and ";
  smt.call(stateSymbol(system, system.end), dimension);
  smt << " " << system.target << ")))";
  return !Z3Query(script, Z3Query::Logic::Linear).solve(budget);
}
