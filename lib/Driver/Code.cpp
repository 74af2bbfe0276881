// Other people's code: lifting it, and asking the program that it becomes.

#include "Job.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Dialect/Common/Locations.h"

#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace mlir;
using namespace cprog;

bool Job::isCode() {
  if (format == Format::C || format == Format::LLVM)
    return true;
  bool hasFunction = false, hasProgram = false;
  input.module->walk<WalkOrder::PreOrder>([&](Operation *op) {
    hasFunction |= isa<FunctionOpInterface>(op);
    hasProgram |= isa<ProgramOp, vass::SystemOp>(op);
    return isa<ModuleOp>(op) ? WalkResult::advance() : WalkResult::skip();
  });
  return hasFunction && !hasProgram;
}

/// The file that the locations of the entry point into.
static StringRef fileOfEntry(ModuleOp module, StringRef entry) {
  StringRef file;
  module.walk([&](FunctionOpInterface function) {
    auto position = function.getLoc()->findInstanceOf<FileLineColLoc>();
    if (position && !function.isExternal() &&
        (file.empty() || function.getName() == entry))
      file = position.getFilename();
  });
  return file;
}

/// It has no lines if the file cannot be found.
static Source listingOf(StringRef file, const Source &source, Format format) {
  namespace path = llvm::sys::path;
  if (format == Format::C &&
      path::filename(file) == path::filename(source.name()))
    return {file.str(), source.text()};
  SmallString<128> beside = path::parent_path(source.name());
  path::append(beside, path::filename(file));
  for (StringRef candidate : {file, beside.str()})
    if (llvm::sys::fs::is_regular_file(candidate))
      if (llvm::ErrorOr<Source> opened = Source::open(candidate))
        return {file.str(), opened->text()};
  return {file.str(), ""};
}

LogicalResult Job::lift() {
  enter("lifting");
  report.code.emplace();
  diagnostics.callNote = "in the function called here";
  StringRef file = fileOfEntry(*input.module, options.entry.value_or("main"));
  if (!file.empty() && file != source.name()) {
    report.code->listing =
        std::make_shared<Source>(listingOf(file, source, *format));
    diagnostics.addSource(*report.code->listing);
  }
  if (failed(apply([&](OpPassManager &passes) {
        passes.addPass(
            createLiftToCProg({options.entry.value_or(""), /*join=*/true}));
      })))
    return failure();
  if (!hasAssertions(cast<ProgramOp>(subject())))
    emitWarning(subject()->getLoc(),
                "there is no assertion here, or in a function that this calls");
  return success();
}

Operation *Job::findMarked(StringRef mark) {
  Operation *found = nullptr;
  subject()->walk([&](Operation *op) {
    if (!found && op->hasAttr(mark))
      found = op;
  });
  return found;
}

std::string cprog::nameOfUnmodelled(Operation *havoc) {
  auto what = havoc->getAttrOfType<StringAttr>(marks::unmodelled);
  return (what ? what.str() : "a value") + atPlace(placeOf(havoc->getLoc()));
}

/// Tests for overflow are rarely what keeps an assertion, and they hide the
/// polynomials that do. So the program with them and without take turns.
LogicalResult Job::tryWithoutOverflowTests() {
  constexpr double firstTurn = 200, growth = 4, lastTurn = 20'000;
  if (getenv("NOIDEAL"))
    return success();
  for (double turn = firstTurn; turn < lastTurn; turn *= growth) {
    for (bool isExact : {false, true}) {
      VASSReachOptions reach = reachOptions();
      reach.effort = turn;
      if (getenv("ONLYIDEAL"))
        reach.effort = 0;
      input.module = original->clone();
      if ((!isExact && failed(apply([](OpPassManager &passes) {
            passes.addPass(createCProgAllowUndefined());
          }))) ||
          failed(lowerAndReach(reach)))
        return failure();
      PropertyResult result{*readVerdict(systemOp())};
      if (!isExact && result.answer.verdict == Verdict::Reachable &&
          !replays(result))
        return success();
      if (result.answer.verdict != Verdict::Unknown) {
        report.each.push_back(std::move(result));
        return checkRun(report.each[0]);
      }
    }
  }
  return success();
}

bool Job::replays(const PropertyResult &result) {
  recallSource();
  Budget budget = Budget::forSeconds(secondsLeft());
  return checkOnSource(report.program, result.answer, budget).exists();
}

/// Looks for other runs in place of those that depend on what is not modelled.
LogicalResult Job::avoidUnmodelled() {
  std::vector<PropertyResult> results = std::exchange(report.each, {});
  std::vector<PropertyResult *> unsure;
  Properties asked;
  bool isWhole = !options.each && !options.property;
  for (PropertyResult &result : results) {
    Operation *havoc =
        result.answer.verdict == Verdict::Reachable
            ? findUnmodelled(report.program, statements, result.run)
            : nullptr;
    if (!havoc)
      continue;
    unsure.push_back(&result);
    asked.push_back(result.answer.assertion);
    (void)giveUp(result, "a run fails the assertion" + atPlace(*asked.back()) +
                             ", but it depends on " + nameOfUnmodelled(havoc) +
                             ", which is not modelled; try a variable with an "
                             "assumed value in its place");
  }
  if (!unsure.empty()) {
    input.module = original->clone();
    if (failed(apply([](OpPassManager &passes) {
          passes.addPass(createCProgAvoidUnmodelled());
        })))
      return failure();
    questioned = input.module->clone();
    if (failed(isWhole ? decideWhole() : decideProperties(asked)))
      return failure();
    for (auto [result, other] : llvm::zip(unsure, report.each))
      if (other.answer.verdict == Verdict::Reachable)
        *result = std::move(other);
  }
  report.each = std::move(results);
  return success();
}
