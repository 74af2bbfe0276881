#ifndef CPROG_FACTS_PROBLEM_H
#define CPROG_FACTS_PROBLEM_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/Hull.h"

#include <memory>

namespace cprog {

/// A system, with what several engines need to know about it.
struct Problem {
  explicit Problem(std::shared_ptr<const System> shared)
      : owner(std::move(shared)), system(*owner), graph(system.graph()),
        components(graph), facts(system) {}

  bool isOnCycle(const Transition &transition) const {
    return components.together(transition.from, transition.to);
  }

  std::shared_ptr<const System> owner;
  const System &system;
  Graph graph;
  Components components;
  /// The hull engine writes them once, before any engine that reads them.
  mutable Facts facts;
};

/// An engine is a function. It stops soon after its budget does, and whatever
/// it returns then is ignored.
using Engine = Finding(const Problem &, Budget &);

Engine runHull, runMonoid, runMonoidPaths, runRelaxation, runPump, runGroup,
    runOneCounter, runCoverBackward, runCoverForward, runExplicit, runBackward,
    runSigns, runClosedForm, runModular, runSpacer;

} // namespace cprog

#endif // CPROG_FACTS_PROBLEM_H
