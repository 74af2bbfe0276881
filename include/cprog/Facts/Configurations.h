#ifndef CPROG_FACTS_CONFIGURATIONS_H
#define CPROG_FACTS_CONFIGURATIONS_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/Problem.h"
#include "cprog/Math/HashIndex.h"
#include "cprog/Math/Interval.h"

namespace cprog {

/// A set of states with values, numbered as they are inserted.
class Configurations {
public:
  explicit Configurations(unsigned dimension) : dimension(dimension) {}

  /// Returns whether it is new.
  bool insert(unsigned state, llvm::ArrayRef<Integer> values);
  unsigned size() const { return states.size(); }
  unsigned stateOf(unsigned i) const { return states[i]; }
  /// Valid until the next insertion.
  llvm::ArrayRef<Integer> valuesOf(unsigned i) const {
    return llvm::ArrayRef(storage).slice(size_t{i} * dimension, dimension);
  }
  bool isFull() const { return bytes > engineBytes; }

  /// By state, that one of its configurations is at hand.
  std::vector<Condition> describe(
      unsigned numStates,
      llvm::function_ref<Condition(llvm::ArrayRef<Integer>)> describeOne) const;

private:
  unsigned dimension;
  std::vector<unsigned> states;
  Values storage;
  HashIndex index;
  uint64_t bytes = 0;
};

/// What a search may leave out, since no run leads from there to the target.
class Pruner {
public:
  virtual ~Pruner() = default;
  virtual bool isHopeless(unsigned state,
                          llvm::ArrayRef<Integer> values) const = 0;
  /// The same as a condition. Every transition keeps it, given the
  /// `assumptions`.
  virtual Condition hopeless(unsigned state) const = 0;
  virtual Invariant assumptions(const Problem &problem) const {
    return Invariant(problem.system);
  }
};

/// Breadth-first search over concrete values, from the start values in
/// `ranges`.
Finding searchConfigurations(const Problem &problem,
                             std::vector<Interval> ranges,
                             const std::shared_ptr<const Pruner> &pruner,
                             Budget &budget);

/// Maps each counter's value to one of a few classes.
class Abstraction {
public:
  using Classes = llvm::ArrayRef<Integer>;

  virtual ~Abstraction() = default;
  virtual Values classesIn(const Interval &range) const = 0;
  virtual Values classesOf(const LinearExpr &expr, Classes classes) const = 0;
  virtual bool admits(const Condition &atom, Classes classes) const = 0;
};

/// All abstract configurations that runs reach, if they miss the target.
Found<std::shared_ptr<Configurations>>
searchAbstractly(const Problem &problem, const Abstraction &abstraction,
                 const Pruner *pruner, Budget &budget);

} // namespace cprog

#endif // CPROG_FACTS_CONFIGURATIONS_H
