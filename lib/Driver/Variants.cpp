// A lifted program is also asked with more runs, and with fewer.

#include "Job.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Dialect/Common/Locations.h"

using namespace mlir;
using namespace cprog;

Operation *cprog::findMarked(Operation *root, StringRef mark) {
  Operation *found = nullptr;
  root->walk([&](Operation *op) {
    if (!found && op->getDiscardableAttr(mark))
      found = op;
  });
  return found;
}

std::string cprog::nameOfUnmodelled(Operation *havoc) {
  auto what = havoc->getAttrOfType<StringAttr>(marks::unmodelled);
  return (what ? what.str() : "a value") + atPlace(placeOf(havoc->getLoc()));
}

bool Job::isLifted() {
  return (report.code || format == Format::Mlir) &&
         (findMarked(subject(), marks::defined) ||
          findMarked(subject(), marks::wrap) ||
          findMarked(subject(), marks::unmodelled));
}

/// Leaves the answers in the report, in the order of `open`.
LogicalResult Job::answerInVariant(std::unique_ptr<Pass> change,
                                   ArrayRef<PropertyResult *> open,
                                   bool isWhole) {
  report.each.clear();
  input.module = original->clone();
  if (change && failed(apply([&](OpPassManager &passes) {
        passes.addPass(std::move(change));
      })))
    return failure();
  Properties asked;
  if (!isWhole) {
    variant.module = input.module->clone();
    for (const PropertyResult *result : open)
      asked.push_back(result->answer.assertion);
  }
  return answer(asked);
}

static void admitIdeal(Certificate &certificate) {
  std::string claim =
      "that to leave out wraps and tests for overflow, as these "
      "steps do, loses no run";
  certificate.trusts += "; and " + claim;
  if (!certificate.script.empty())
    certificate.script.insert(0, "; It trusts " + claim + ".\n");
}

/// Wraps and tests for overflow are rarely what keeps an assertion, and they
/// hide the polynomials that do. So the program without them goes first.
LogicalResult Job::takeTurns(MutableArrayRef<PropertyResult> results,
                             bool isWhole) {
  constexpr double share = 0.7, longestTurn = 60;
  // A certificate had better state the program as it is.
  double glance = options.solver.certify ? 2 : 0.3;
  enum Turn : uint8_t { IdealGlance, ExactGlance, Ideal, Exact };
  bool triesIdeal = !options.relax && (findMarked(*original, marks::defined) ||
                                       findMarked(*original, marks::wrap));
  for (Turn turn : {IdealGlance, ExactGlance, Ideal, Exact}) {
    SmallVector<PropertyResult *> open;
    for (PropertyResult &result : results)
      if (result.answer.verdict == Verdict::Unknown)
        open.push_back(&result);
    // With one thread, the clock must matter as little as it can.
    if (open.empty() || (turn != Exact && !triesIdeal) ||
        (turn == IdealGlance && options.solver.certify) ||
        (turn < Ideal && options.solver.threads == 1))
      continue;
    double left = secondsLeft() == 0 ? longestTurn : secondsLeft();
    if (turn != Exact)
      variant.deadline = Budget::deadlineAfter(
          turn == Ideal ? left * share : std::min(glance, left / 4));
    variant.hasExtraRuns = turn == IdealGlance || turn == Ideal;
    if (failed(answerInVariant(variant.hasExtraRuns ? createCProgIdealise()
                                                    : nullptr,
                               open, isWhole)))
      return failure();
    for (auto [result, next] : llvm::zip(open, report.each)) {
      *result = std::move(next);
      if (result->answer.certificate && variant.hasExtraRuns)
        admitIdeal(*result->answer.certificate);
    }
    triesIdeal &= !variant.isMisleading || !isWhole;
    variant = {};
  }
  return success();
}

/// Looks for other runs in place of those that depend on what is not modelled.
LogicalResult Job::avoidUnmodelled(MutableArrayRef<PropertyResult> results,
                                   bool isWhole) {
  SmallVector<PropertyResult *> unsure;
  for (PropertyResult &result : results) {
    Operation *havoc =
        result.answer.verdict == Verdict::Reachable
            ? findUnmodelled(report.program, statements, result.run)
            : nullptr;
    if (!havoc)
      continue;
    unsure.push_back(&result);
    const Property &failed = result.answer.assertion;
    (void)giveUp(result,
                 (failed ? "a run fails the assertion" + atPlace(*failed)
                         : "a run reaches the target") +
                     ", but it depends on " + nameOfUnmodelled(havoc) +
                     ", which is not modelled; try an input with an assumption "
                     "in its place");
  }
  if (unsure.empty())
    return success();
  if (failed(answerInVariant(createCProgAvoidUnmodelled(), unsure, isWhole)))
    return failure();
  for (auto [result, other] : llvm::zip(unsure, report.each))
    if (other.answer.verdict == Verdict::Reachable &&
        !findUnmodelled(report.program, statements, other.run))
      *result = std::move(other);
  variant = {};
  return success();
}

LogicalResult Job::decideLifted(const Properties &asked) {
  std::vector<PropertyResult> results(std::max<size_t>(asked.size(), 1));
  for (auto [result, property] : llvm::zip(results, asked))
    result.answer.assertion = property;
  if (failed(takeTurns(results, asked.empty())) ||
      failed(avoidUnmodelled(results, asked.empty())))
    return failure();
  report.each = std::move(results);
  return success();
}
