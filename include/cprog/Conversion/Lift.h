#ifndef CPROG_CONVERSION_LIFT_H
#define CPROG_CONVERSION_LIFT_H

#include "cprog/Dialect/CProg/CProg.h"

#include "mlir/Interfaces/FunctionInterfaces.h"

namespace cprog {

namespace lift {
class Overview;
} // namespace lift

enum class LiftGoal : uint8_t {
  /// To tell whether an assertion of a whole program can fail.
  Verify,
  /// To erase the `cf.assert`s of a part of any program. Poison then counts
  /// only where it is used. The result may be in another context than the
  /// source, and has no locations, except that assertion k is in line k + 1.
  Rewrite
};

struct Lifted {
  ProgramOp program;
  struct Assertion {
    mlir::Operation *op;
    /// What it demands, for people.
    std::string claim;
  };
  std::vector<Assertion> assertions;
  /// The variables that may be read before they are written, and the values
  /// that are not modelled, as far as they matter.
  std::vector<std::pair<mlir::Location, std::string>> uninitialised, unmodelled;
};

/// Turns the functions in an operation into counter programs. It only reads
/// them, and any number of threads may use it.
class Lifter {
public:
  Lifter(mlir::Operation *root, LiftGoal goal);
  ~Lifter();

  /// Those with a body.
  std::vector<mlir::FunctionOpInterface> functions() const;
  /// The functions in which a run may start: `main` or the public ones, or for
  /// `Rewrite` all with assertions whose callers are not all known.
  std::vector<mlir::FunctionOpInterface> entries() const;

  /// Appends a program whose runs start in any of the functions. If
  /// `isFirstCall`, no other call has changed the globals.
  Lifted lift(llvm::ArrayRef<mlir::FunctionOpInterface> entries,
              bool isFirstCall, mlir::ModuleOp into) const;

private:
  std::unique_ptr<const lift::Overview> overview;
};

} // namespace cprog

#endif // CPROG_CONVERSION_LIFT_H
