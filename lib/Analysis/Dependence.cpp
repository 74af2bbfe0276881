#include "cprog/Analysis/Results.h"
#include "cprog/Dialect/CProg/Marks.h"

using namespace mlir;
using namespace cprog;

namespace {

/// Follows the values that are not modelled along a run.
class Dependence {
public:
  Dependence(const System &source, ArrayRef<Operation *> statements)
      : source(source), statements(statements), origins(source.dimension()) {}

  void follow(const Run &run) {
    for (const RunStep &step : run) {
      if (found)
        return;
      if (!step.isRepeat()) {
        follow(step.index);
        continue;
      }
      // What any number of rounds may leave.
      bool mayBeSkipped = !step.varying.empty();
      for (bool isChanged = true; isChanged; mayBeSkipped = true) {
        std::vector<Operation *> before = origins;
        follow(step.body);
        isChanged = !mayBeSkipped;
        for (auto [now, earlier] : llvm::zip(origins, before)) {
          isChanged |= now && !earlier;
          if (mayBeSkipped && !now)
            now = earlier;
        }
      }
    }
  }

  void follow(unsigned index) {
    const Transition &t = source.transitions[index];
    Operation *op = statements[index];
    if (marks::steers(op) && !found)
      found = originOf(countersRead(t.step.guard, t.inputs));
    SmallVector<Operation *> next;
    for (const Update::Row &row : t.step.update.rows())
      next.push_back(op->hasAttr(marks::unmodelled)
                         ? op
                         : originOf(countersRead(row.value, t.inputs)));
    for (auto [row, origin] : llvm::zip(t.step.update.rows(), next))
      origins[row.counter] = origin;
  }

  Operation *found = nullptr;

private:
  Operation *originOf(ArrayRef<unsigned> counters) const {
    for (unsigned counter : counters)
      if (origins[counter])
        return origins[counter];
    return nullptr;
  }

  const System &source;
  ArrayRef<Operation *> statements;
  /// By counter, the `havoc` that its value comes from.
  std::vector<Operation *> origins;
};

} // namespace

Operation *cprog::findUnmodelled(const System &source,
                                 ArrayRef<Operation *> statements,
                                 const SourceRun &run) {
  Dependence dependence(source, statements);
  dependence.follow(run.witness.run);
  if (run.failed)
    dependence.follow(*run.failed);
  return dependence.found;
}
