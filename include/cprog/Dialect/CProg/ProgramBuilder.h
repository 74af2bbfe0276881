#ifndef CPROG_DIALECT_CPROG_PROGRAMBUILDER_H
#define CPROG_DIALECT_CPROG_PROGRAMBUILDER_H

#include "cprog/Dialect/CProg/CProg.h"

namespace cprog {

/// Appends a program to a module, statement by statement. Counters are
/// numbered as they are added.
class ProgramBuilder {
public:
  using Body = llvm::function_ref<void()>;

  ProgramBuilder(mlir::ModuleOp module, llvm::StringRef name,
                 mlir::Location location);

  /// Goes on at the end of a program that exists.
  explicit ProgramBuilder(ProgramOp program);

  ProgramOp getProgram() const { return program; }
  unsigned numCounters() const { return counters.size(); }
  llvm::StringRef nameOf(unsigned counter) const;
  CounterOp counterOp(unsigned counter) const;
  /// The statement that was added last to the block at hand.
  mlir::Operation *lastOp() const;
  /// Sets the location of the operations that follow.
  ProgramBuilder &at(mlir::Location next) {
    location = next;
    return *this;
  }
  /// Puts the statements that follow in front of one that exists.
  ProgramBuilder &before(mlir::Operation *statement) {
    builder.setInsertionPoint(statement);
    return *this;
  }
  /// Gives the next condition or update the quotients and products that it
  /// reads.
  ProgramBuilder &with(Inputs inputs) {
    pending = std::move(inputs);
    return *this;
  }

  unsigned addCounter(llvm::StringRef name, bool natural = false,
                      bool local = false);
  /// A `mentioned` counter does not start at 0 by default.
  void init(const Condition &condition,
            llvm::ArrayRef<unsigned> mentioned = {});
  void target(const Condition &condition);

  void update(const Update &update);
  void assume(const Condition &condition);
  void assertThat(const Condition &condition);
  /// A failure shows the `mentioned` counters too.
  void assertThat(const Condition &condition,
                  llvm::ArrayRef<unsigned> mentioned);
  void havoc(llvm::ArrayRef<unsigned> changed);
  void zero(llvm::ArrayRef<unsigned> tested);
  void loop(Body body);
  void whileLoop(const Condition &condition, Body body);
  void ifElse(const Condition &condition, Body then, Body otherwise);
  void choose(unsigned branches, llvm::function_ref<void(unsigned)> branch);
  /// The branches stand for `index = first`, and so on.
  void chooseIndex(llvm::StringRef index, const Integer &first,
                   unsigned branches,
                   llvm::function_ref<void(unsigned)> branch);
  void breakLoop();
  void continueLoop();
  void label(llvm::StringRef name);
  void jump(llvm::ArrayRef<llvm::StringRef> labels);
  void halt();
  void transfer(unsigned source, unsigned destination);
  void remove(unsigned source, unsigned destination);
  void square(unsigned source, unsigned destination);
  void scale(unsigned source, const Integer &factor, unsigned destination);
  void multiply(unsigned source, unsigned factor, unsigned destination);

private:
  template <typename Op>
  Op createWith(const Condition &condition,
                llvm::ArrayRef<unsigned> mentioned = {});
  void fill(mlir::Region &region, Body body);

  mlir::OpBuilder builder;
  mlir::Location location;
  ProgramOp program;
  CounterTable counters;
  Inputs pending;
};

} // namespace cprog

#endif // CPROG_DIALECT_CPROG_PROGRAMBUILDER_H
