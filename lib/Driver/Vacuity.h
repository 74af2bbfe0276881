#ifndef CPROG_LIB_DRIVER_VACUITY_H
#define CPROG_LIB_DRIVER_VACUITY_H

#include "cprog/Analysis/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/System/Properties.h"

#include <set>

namespace cprog {

/// Looks for a poor reason behind an `unreachable`, and warns at the line at
/// fault. It reports only what it proves, within the effort of `reach`.
class Vacuity {
public:
  /// Takes a program or a system.
  Vacuity(mlir::Operation *subject, VASSReachOptions reach);

  /// `init`, `target`, `end`, `assertion` or nothing, where all properties
  /// hold.
  llvm::StringRef ofAll();
  /// The same by property, where others may fail.
  std::vector<llvm::StringRef> ofEach(llvm::ArrayRef<Property> proved);

  /// Under `strict`, whether an error was emitted.
  bool sawMistake = false;
  /// Whether `assert false` is meant not to be reached, as `reach_error()` is.
  bool sparesFailures = false;

private:
  using Change = llvm::function_ref<void(ProgramOp)>;

  std::vector<llvm::StringRef> examine(llvm::ArrayRef<Property> proved,
                                       bool othersFail);
  /// The first of the operations that no values satisfy together with those
  /// before it, or null.
  template <typename Op>
  Op findContradiction();
  bool isUnsatisfiable(GuardedUpdate test, Inputs inputs);
  /// Leaves out those that a quick walk reaches.
  std::set<Property> notProbed(std::set<Property> wanted);
  std::set<Property> findUnreached(std::set<Property> wanted, bool othersFail);
  /// The properties of a changed copy of the program that may be reachable.
  std::set<Property> mayReach(Change change);
  void warnAboutEnd(bool othersFail);

  mlir::OwningOpRef<mlir::ModuleOp> raised;
  ProgramOp program;
  VASSReachOptions reach;
  CounterTable counters;
  bool hasTarget = false;
};

} // namespace cprog

#endif // CPROG_LIB_DRIVER_VACUITY_H
