#include "cprog/Analysis/Results.h"
#include "cprog/Dialect/CProg/Marks.h"

using namespace mlir;
using namespace cprog;

/// How much it matters that a value comes from there.
static int weightOf(Operation *origin) {
  return !origin ? 0 : origin->hasAttr(marks::computed) ? 2 : 1;
}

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
          isChanged |= weightOf(now) > weightOf(earlier);
          if (mayBeSkipped && weightOf(now) < weightOf(earlier))
            now = earlier;
        }
      }
    }
  }

  void follow(unsigned index) {
    const Transition &t = source.transitions[index];
    Operation *op = statements[index];
    Operation *tested = originOf(countersRead(t.step.guard, t.inputs));
    if (tested && !found &&
        (marks::steers(op) ||
         (op->hasAttr(marks::defined) && tested->hasAttr(marks::computed))))
      found = tested;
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
    Operation *origin = nullptr;
    for (unsigned counter : counters)
      if (weightOf(origins[counter]) > weightOf(origin))
        origin = origins[counter];
    return origin;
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
