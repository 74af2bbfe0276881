// What a pass leaves behind, so that an answer about its result gives one about
// the system that it got. Both kinds of record are systems themselves, and name
// the counters of the time.

#ifndef CPROG_SYSTEM_TRAIL_H
#define CPROG_SYSTEM_TRAIL_H

#include "cprog/Math/OpenStep.h"
#include "cprog/System/Run.h"

#include "llvm/ADT/StringMap.h"

namespace cprog {

/// The way back for invariants. A state that a transition leaves has the values
/// from which all its transitions lead to what holds at their targets, and at
/// the end nothing holds. Any other state has what it has after the pass, and
/// so has the target of a loop. There are no longer cycles.
class InvariantRecord {
public:
  explicit InvariantRecord(const System &before);

  /// Adds a transition between the states of these names.
  void add(llvm::StringRef from, llvm::StringRef to, GuardedUpdate step = {},
           Inputs inputs = {});
  void exclude(llvm::StringRef state, Condition values, Inputs inputs = {});
  /// Gives a state what a transition of `before` makes necessary.
  void keep(const System &before, const Transition &transition);
  unsigned stateNamed(llvm::StringRef name);

  System system;

private:
  llvm::StringMap<unsigned> states;
};

/// The way back for runs, from transitions whose inputs were solved. It has one
/// state. Each transition has the earlier choices, and its last free inputs are
/// those that the new one lacks, with an equation for each as its guard.
class RunRecord {
public:
  explicit RunRecord(const System &before) : system{before.counters, {{}}} {}

  static bool isValid(const System &record);
  /// Whether its choices can be taken back.
  static bool suits(const Transition &transition);
  /// Its values are those that the choices name.
  static OpenStep open(const Transition &transition);
  /// A transition for what has become of that, with choices in this record.
  Transition close(const Transition &earlier, OpenStep step);

  System system;
};

/// The earlier choices for those in the system of a `RunRecord`. Their values
/// may grow. Fails if they are too many to find within the budget.
std::optional<Run> choicesBefore(const System &record, Values initial,
                                 const Run &choices, Budget &budget);

} // namespace cprog

#endif // CPROG_SYSTEM_TRAIL_H
