#ifndef CPROG_DIALECT_VASS_SYSTEMBUILDER_H
#define CPROG_DIALECT_VASS_SYSTEMBUILDER_H

#include "cprog/Dialect/VASS/VASS.h"

#include "llvm/ADT/StringMap.h"

namespace cprog::vass {

/// Fills an empty system. Counters and states are numbered as they are added,
/// and a name that is taken gets a suffix. Whatever the order of the calls, the
/// body lists counters, states, the start, the target and then transitions.
class SystemBuilder {
public:
  explicit SystemBuilder(SystemOp system);

  unsigned addCounter(llvm::StringRef name, bool natural, mlir::Location at);
  unsigned addState(llvm::StringRef name, mlir::Location at);
  void addTransition(unsigned from, unsigned to, const GuardedUpdate &step,
                     llvm::ArrayRef<Choice> choices, mlir::Location at,
                     llvm::ArrayRef<Input> inputs = {});
  /// Completes the system.
  void finish(unsigned start, const Condition &init, unsigned end,
              const Condition &target);

private:
  mlir::StringAttr freshName(llvm::StringMap<unsigned> &taken,
                             llvm::StringRef name);

  SystemOp system;
  mlir::OpBuilder builder;
  /// Operations wait here for their turn.
  mlir::Block stateBlock, transitionBlock;
  CounterTable counters;
  std::vector<mlir::FlatSymbolRefAttr> states;
  llvm::StringMap<unsigned> counterNames, stateNames;
};

} // namespace cprog::vass

#endif // CPROG_DIALECT_VASS_SYSTEMBUILDER_H
