// Calls what the solver of format version 1 offered without MLIR.

#include "cprog/Solver/Solver.h"
#include "cprog/Solver/Classify.h"
#include "cprog/Solver/MonoidProduct.h"
#include "cprog/Solver/OneCounter.h"
#include "cprog/Solver/RunFormula.h"
#include "cprog/Solver/Smt.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static void say(llvm::StringRef what, bool holds) {
  llvm::outs() << what << (holds ? " works\n" : " is broken\n");
}

static bool factorises() {
  Budget budget;
  std::vector<Permutation> generators = {{1, 2, 0}, {1, 0, 2}};
  std::optional<Permutation> element =
      PermutationGroup(generators, 3, 3, budget)
          .find(
              [](llvm::ArrayRef<unsigned> images) {
                return images.empty() || images.back() == 3 - images.size();
              },
              budget);
  std::optional<std::vector<Letter>> word =
      factorise(*element, generators, 3, budget);
  Permutation product = identityPermutation(3);
  for (auto [generator, inverted] : *word)
    product = compose(product, inverted ? inverse(generators[generator])
                                        : generators[generator]);
  return product == Permutation{2, 1, 0};
}

int main() {
  LinearExpr x = LinearExpr::variable(0);
  System system{{{"x"}}, {{"p"}}, {{0, 0, {{}, Update({{0, x + 1}})}}}};
  system.init = Condition::zero(x);
  system.target = Condition::zero(x - 7);
  Budget budget;

  Answer answer = decide(std::make_shared<const System>(system),
                         SolverOptions{"monoid", 60, 1, true, true, false});
  say("decide", nameOf(answer.verdict) == "reachable");
  std::optional<Values> final = replay(system, answer.witness, budget);
  say("replay", final == Values{7});
  say("Replayer", Replayer(system, {0}, budget).execute({0}));
  say("routeNames", routeNames().size() >= 13);
  say("classify", classify(system, budget).route == "monoid");
  std::optional<std::string> obstacle = monoidObstacle(system, budget);
  say("obstacles", !obstacle && !oneCounterObstacle(system));
  say("buildOneCounterNet", buildOneCounterNet(system, budget).has_value());
  std::optional<RunFormula> formula = encodeRuns(relax(system), budget);
  say("encodeRuns", formula->solve(solveLinear, budget).exists());
  MonoidProduct product(
      system, system.graph(), 0, {0}, [](const Transition &) { return true; },
      10, budget);
  say("MonoidProduct", product.size() == 1);
  say("factorise", factorises());

  std::string text;
  llvm::raw_string_ostream os(text);
  writeRunFormula(system, *formula, os);
  writeHornClauses(system, os);
  SmtWriter(os, counterSymbols(system, "now")) << system.target;
  say("SmtWriter", llvm::StringRef(text).ends_with("(= |now x| 7)"));
}
