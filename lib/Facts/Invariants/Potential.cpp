#include "Potential.h"

#include "Templates.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

std::optional<Facts> cprog::findPotential(const Outline &outline,
                                          const Facts &facts, const Move &last,
                                          const Formula &guard,
                                          PotentialShape shape,
                                          Budget &budget) {
  constexpr size_t mostCases = 4;
  TemplateProgram common(outline, facts, shape.degree, budget);
  std::vector<bool> leadsThere = outline.graph.reaching(last.from);
  for (unsigned state : outline.order)
    if (leadsThere[state] && state != outline.start)
      common.addTemplate(state);
  std::vector<std::pair<const Move *, Formula>> steps;
  for (const Move &move : outline.moves)
    if (leadsThere[move.to])
      for (Formula &cube : move.guard.cubes(mostCases))
        steps.emplace_back(&move, std::move(cube));
  auto solve = [&](size_t restart) {
    TemplateProgram program = common;
    for (auto [i, step] : llvm::enumerate(steps))
      program.require(*step.first, step.second,
                      {.before = i == restart ? 0 : -1, .after = 1});
    program.require(last, guard, {.before = -1, .isStrict = true});
    return program.solve();
  };
  std::optional<std::vector<Polynomial>> potentials;
  if (!shape.mayRestart)
    potentials = solve(steps.size());
  for (size_t i = 0; shape.mayRestart && i < steps.size() && !potentials; ++i)
    if (!budget.exhausted() && steps[i].first->from != outline.start)
      potentials = solve(i);
  if (!potentials)
    return std::nullopt;
  Facts found(facts.size());
  for (auto [potential, claims] : llvm::zip(*potentials, found))
    if (Formula claim = Formula::nonNegative(potential); !claim.isTrue())
      claims.push_back(std::move(claim));
  return found;
}
