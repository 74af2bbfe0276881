#ifndef CPROG_SYSTEM_SYSTEM_H
#define CPROG_SYSTEM_SYSTEM_H

#include "cprog/Math/Graph.h"
#include "cprog/Math/Inputs.h"

namespace cprog {

struct Transition {
  unsigned from, to;
  /// Its guard also keeps natural counters from going negative.
  GuardedUpdate step;
  /// The choices of the source program that it stands for.
  std::vector<Choice> choices;
  Place place;
  /// Stands in place of `step`. Only replay understands it, so only the system
  /// that mirrors a source program has one.
  std::optional<Product> product;
  /// Whether the statement at `place` is a product, and this a part of its
  /// loop.
  bool multiplies = false;
  /// What `step` reads beside the counters. Only the mirror of a source program
  /// has products here.
  Inputs inputs;
  /// Whether the guard says what a quotient is, whose input was removed.
  bool divides = false;
  /// Whether a run fails here, and does not block, unless the guard holds. Only
  /// the mirror of a source program has this.
  bool asserts = false;

  /// The assertion whose failure this stands for, if any.
  std::optional<Place> failure() const;
  unsigned numFreeInputs() const { return freeInputsBefore(inputs.size()); }
  /// For a free input, its position among those of a step of a run.
  unsigned freeInputsBefore(unsigned input) const;
  /// Makes this the transition that does `next` afterwards.
  void append(const Transition &next);
};

/// An affine Z-VASS with guards, and its reachability question.
struct System {
  struct Counter {
    std::string name;
    /// `init` and the guards already see to it.
    bool natural = false;
    Place place;
    /// Whether a lowering added it, so that the source has no name for it.
    bool isHelper = false;
  };
  struct State {
    std::string name;
    Place place;
    /// If it is a part of the state at `place`, which one, in words.
    std::string part;
  };

  std::vector<Counter> counters;
  std::vector<State> states;
  std::vector<Transition> transitions;
  unsigned start = 0, end = 0;
  Condition init, target;

  unsigned dimension() const { return counters.size(); }
  std::vector<std::string> counterNames() const;
  unsigned addCounter(std::string name, Place place = {});
  unsigned addState(std::string name, Place place = {});
  /// Its edges have the numbers of the transitions.
  Graph graph() const;
  /// By state, whether a path from the start to the end visits it.
  std::vector<bool> usefulStates() const;
  /// A guarded transition that can fire twice on the way to the end, if any.
  const Transition *findGuardOnCycle() const;
  bool hasInputs() const;
};

/// The different matrices of some transitions, without the identity. Inputs
/// count as constants.
struct Matrices {
  static Matrices of(const System &system);
  /// One set for each useful strongly connected component that has any.
  static std::vector<Matrices> byComponent(const System &system);

  std::vector<Update> distinct;
  /// By matrix, where it first occurs.
  std::vector<Place> places;
};

/// The integer relaxation: natural counters need only start and end at 0 or
/// above, and guards on cycles go. It has every run that the system has.
System relax(System system);

/// The choices of a transition in a system that is its own source: its position
/// among those that leave its state, and then its free inputs.
std::vector<Choice> ownChoices(unsigned position, llvm::ArrayRef<Input> inputs,
                               Place at);
/// Gives each transition those choices.
System withOwnChoices(System system);

/// Renames each state whose name an earlier one has.
System withUniqueNames(System system);

/// The paper's affine Z-VASS, with loops in place of inputs. It keeps the
/// numbers of the counters and states, and adds more.
System removeInputs(System system);
/// The same for products alone, which become guarded loops.
System removeProducts(System system);

} // namespace cprog

#endif // CPROG_SYSTEM_SYSTEM_H
