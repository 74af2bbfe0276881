#include "cprog/System/Shape.h"

#include "cprog/Math/Monoid.h"
#include "cprog/Math/OpenStep.h"
#include "cprog/System/Net.h"

using namespace cprog;

static bool hasOnlyNaturals(const System &system) {
  return llvm::all_of(system.counters, std::mem_fn(&System::Counter::natural));
}

static bool hasOnlyFlatLoops(const System &system) {
  Components components(system.graph());
  std::vector<const Transition *> onCycle(system.states.size());
  auto isFreeLoop = [](const Transition &t) {
    return t.from == t.to && t.step.guard.isTrue();
  };
  return llvm::all_of(system.transitions, [&](const Transition &t) {
    if (!components.together(t.from, t.to))
      return true;
    const Transition *other = std::exchange(onCycle[t.from], &t);
    return !other || (isFreeLoop(*other) && isFreeLoop(t));
  });
}

bool cprog::hasOpenGuard(const System &system) {
  return llvm::any_of(system.transitions, [](const Transition &t) {
    return !t.inputs.empty() && findOpenDisjunction(t.step.guard, t.inputs);
  });
}

static bool hasOnlyLowerBounds(const Condition &target) {
  bool isUpward = true;
  target.forEachAtom([&](const Condition &atom) {
    isUpward &= atom.kind() == Condition::Kind::NonNegative &&
                llvm::all_of(atom.expr().terms, [](const Vector::Entry &term) {
                  return term.value.sign() > 0;
                });
  });
  return isUpward;
}

Shape Shape::of(const System &system) {
  bool hasGuardOnCycle = system.findGuardOnCycle() != nullptr;
  return {.dimension = system.dimension(),
          .hasGuardOnCycle = hasGuardOnCycle,
          .hasFiniteMonoid =
              llvm::all_of(Matrices::byComponent(system),
                           [](const Matrices &matrices) {
                             return classByShape(matrices.distinct).has_value();
                           }),
          .isNatural = hasOnlyNaturals(system),
          .isFlat = hasOnlyFlatLoops(system),
          .hasOpenGuard = cprog::hasOpenGuard(system),
          .isNet = hasGuardOnCycle && looksLikeNet(system),
          .hasConvexTarget = system.target.isConvex(),
          .hasUpwardTarget = hasOnlyLowerBounds(system.target),
          .hasOpenStart =
              llvm::any_of(system.init.conjuncts(), [](const Condition &part) {
                return part.kind() != Condition::Kind::Zero;
              })};
}

bool cprog::isPetriNet(const System &system) {
  auto isLowerBound = [](const Condition &part) {
    return part.kind() == Condition::Kind::NonNegative &&
           part.expr().terms.size() == 1 &&
           part.expr().terms.front().value.sign() > 0;
  };
  return hasOnlyNaturals(system) &&
         llvm::all_of(system.transitions, [&](const Transition &t) {
           return t.step.update.isTranslation() &&
                  llvm::all_of(t.step.guard.conjuncts(), isLowerBound);
         });
}
