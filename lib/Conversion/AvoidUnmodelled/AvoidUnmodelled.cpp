#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"

#include "llvm/ADT/StringSet.h"

namespace cprog {
#define GEN_PASS_DEF_CPROGAVOIDUNMODELLED
#include "cprog/Conversion/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

namespace {

/// A counter that may hold what is not modelled gets a shadow, which is
/// positive while it does.
class Shadows {
public:
  explicit Shadows(ProgramOp program) : declared(program), builder(program) {
    for (CounterOp counter : declared.counters)
      names.insert(counter.getName());
    program.walk([&](HavocOp op) {
      if (op->hasAttr(marks::unmodelled))
        for (Value counter : op.getCounters())
          add(declared.table.numberOf(counter));
    });
    while (!open.empty())
      for (Operation *user : declared.table[open.pop_back_val()].getUsers())
        if (isa<UpdateOp>(user))
          for (const auto &[counter, shadow] : shadowsAfter(user))
            if (!shadow.isZero())
              add(counter);
  }

  void follow(Operation *op) {
    builder.at(op->getLoc()).before(op);
    Update update;
    if (auto havoc = dyn_cast<HavocOp>(op)) {
      for (Value counter : havoc.getCounters())
        if (auto shadow = shadows.find(declared.table.numberOf(counter));
            shadow != shadows.end())
          update.set(shadow->second, op->hasAttr(marks::unmodelled));
    } else if (isa<UpdateOp>(op)) {
      for (const auto &[counter, value] : shadowsAfter(op))
        if (auto shadow = shadows.find(counter); shadow != shadows.end())
          update.set(shadow->second, value);
    } else if (auto test = op->getAttrOfType<ConditionAttr>("condition");
               test && marks::steers(op) && !isa<InitOp, TargetOp>(op)) {
      LinearExpr shadow = shadowOf(countersRead(
          declared.table.read(test.getValue(), op), declared.inputsOf(op)));
      if (!shadow.isZero())
        builder.assume(Condition::zero(shadow));
    }
    builder.update(update);
  }

private:
  void add(unsigned counter) {
    if (shadows.contains(counter))
      return;
    std::string name = declared.counters[counter].getName().str();
    while (!names.insert(name += "?").second)
      continue;
    shadows[counter] =
        builder.addCounter(name, /*natural=*/false, /*local=*/true);
    open.push_back(counter);
  }

  /// For each counter that an update assigns.
  std::vector<Update::Row> shadowsAfter(Operation *op) const {
    GuardedUpdate step = *declared.stepOf(op);
    std::vector<Update::Row> rows;
    for (const auto &[counter, value] : step.update.rows())
      rows.push_back(
          {counter, shadowOf(countersRead(value, declared.inputsOf(op)))});
    return rows;
  }

  LinearExpr shadowOf(ArrayRef<unsigned> counters) const {
    LinearExpr sum;
    for (unsigned counter : counters)
      if (auto shadow = shadows.find(counter); shadow != shadows.end())
        sum.terms.set(shadow->second, 1);
    return sum;
  }

  Declarations declared;
  ProgramBuilder builder;
  llvm::StringSet<> names;
  /// By counter.
  llvm::DenseMap<unsigned, unsigned> shadows;
  SmallVector<unsigned> open;
};

struct AvoidUnmodelledPass
    : cprog::impl::CProgAvoidUnmodelledBase<AvoidUnmodelledPass> {
  void runOnOperation() override {
    getOperation().walk([](ProgramOp program) {
      SmallVector<Operation *> statements;
      program.getBody()->walk([&](Operation *op) { statements.push_back(op); });
      Shadows shadows(program);
      for (Operation *op : statements)
        shadows.follow(op);
    });
  }
};

} // namespace
