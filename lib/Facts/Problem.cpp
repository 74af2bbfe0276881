#include "cprog/Facts/Problem.h"

using namespace cprog;

Problem::Problem(std::shared_ptr<const System> shared,
                 std::shared_ptr<const Problem> whole)
    : owner(std::move(shared)), system(*owner), graph(system.graph()),
      components(graph), whole(std::move(whole)) {
  if (system.hasInputs())
    reduced = std::make_unique<const Problem>(
        std::make_shared<const System>(removeInputs(withOwnChoices(system))));
}

Shape Problem::shape() const {
  std::call_once(shapeIsKnown, [&] {
    knownShape = Shape::of(core().system);
    if (reduced)
      knownShape.hasOpenGuard = hasOpenGuard(system);
  });
  return knownShape;
}

std::optional<Witness> Problem::fromCore(Witness witness) const {
  if (!reduced)
    return witness;
  std::optional<Run> run = followChoices(
      withOwnChoices(system), choicesAlong(reduced->system, witness.run));
  if (!run)
    return std::nullopt;
  witness.initial.resize(system.dimension());
  return Witness{std::move(witness.initial), std::move(*run)};
}
