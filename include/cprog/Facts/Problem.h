#ifndef CPROG_FACTS_PROBLEM_H
#define CPROG_FACTS_PROBLEM_H

#include "cprog/Facts/FactBoard.h"
#include "cprog/System/Run.h"
#include "cprog/System/Shape.h"

#include <mutex>

namespace cprog {

/// A system, and the facts about it that engines share.
///
/// A fact is any type with a function
/// `static std::optional<Fact> prove(const Problem &, Budget &)`,
/// which fails only if the budget ends.
class Problem {
public:
  explicit Problem(std::shared_ptr<const System> shared,
                   std::shared_ptr<const Problem> whole = nullptr);

  /// The problem without inputs, which may be this one.
  const Problem &core() const { return reduced ? *reduced : *this; }
  /// That of the core, but for what only inputs show.
  Shape shape() const;
  /// Takes a run of the core back. Fails if it does not fit.
  std::optional<Witness> fromCore(Witness witness) const;

  bool isOnCycle(const Transition &transition) const {
    return components.together(transition.from, transition.to);
  }

  /// Proves the fact, or waits for the engine that does. Null if the budget
  /// ends first.
  template <typename Fact>
  const Fact *await(Budget &budget) const {
    return board->await<Fact>([&] { return Fact::prove(*this, budget); },
                              budget);
  }
  /// The fact, if it is proved already.
  template <typename Fact>
  const Fact *poll() const {
    return board->poll<Fact>();
  }

  const std::shared_ptr<const System> owner;
  const System &system;
  const Graph graph;
  const Components components;
  /// If set, a problem with the same states and start, and these transitions
  /// among others. What holds on all its runs holds here.
  const std::shared_ptr<const Problem> whole;

private:
  std::unique_ptr<const Problem> reduced;
  const std::unique_ptr<FactBoard> board = std::make_unique<FactBoard>();
  mutable std::once_flag shapeIsKnown;
  mutable Shape knownShape{};
};

} // namespace cprog

#endif // CPROG_FACTS_PROBLEM_H
