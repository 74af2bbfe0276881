#ifndef CPROG_SYSTEM_PROPERTIES_H
#define CPROG_SYSTEM_PROPERTIES_H

#include "cprog/System/Run.h"

#include <memory>

namespace cprog {

/// An assertion, by its place. None stands for the target.
using Property = std::optional<Place>;

/// `target`, or `LINE:COLUMN`.
inline std::string nameOf(const Property &property) {
  return property ? property->str() : "target";
}

/// What the transitions to the end stand for: assertions in the order of the
/// source, and then the target. Empty unless they end the run, and some are
/// failures.
std::vector<Property> propertiesOf(const System &system);

/// A system that asks about some of the properties of another, on the same
/// counters and states. If one state leads to all of them, it is the end, and
/// their guards are the target: most routes do better on that.
class Subsystem {
public:
  /// Takes some of `propertiesOf(whole)`, in their order.
  Subsystem(const System &whole, llvm::ArrayRef<Property> properties);

  /// The same run in the whole system, and the property that it ends in. Fails
  /// if the budget ends.
  std::optional<std::pair<Witness, Property>> takeBack(Witness witness,
                                                       Budget &budget) const;

  /// The system of an `InvariantRecord` that leads back to the whole, without
  /// the steps to its other properties.
  System record() const;

  std::shared_ptr<System> system;

private:
  const System &whole;
  /// By transition, its number in the whole.
  std::vector<unsigned> numbers;
  /// The transitions that have become the target.
  std::vector<unsigned> lastSteps;
};

} // namespace cprog

#endif // CPROG_SYSTEM_PROPERTIES_H
