// Other questions than the source's own: another target, or single properties.

#include "Job.h"

#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/CProg.h"
#include "cprog/Dialect/Common/Locations.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace mlir;
using namespace cprog;

LogicalResult Job::setTarget() {
  if (options.query)
    return readQueries();
  if (!options.target && !options.deadlock) {
    if (!input.net || input.net->hasTarget || options.emit ||
        options.classify || options.encodes)
      return success();
    return emitError(subject()->getLoc(), "the net has no target; give "
                                          "--query, --target or --deadlock");
  }
  if (input.equations)
    return emitError(subject()->getLoc(),
                     "equations have no other target; add a line to them");
  if (input.clauses)
    return emitError(subject()->getLoc(),
                     "Horn clauses have no other target; add a query to them");
  if (options.target) {
    diagnostics.addSource(givenTarget.emplace("<--target>", *options.target));
    return input.net ? replaceTargetOfNet(subject(), *givenTarget, *input.net)
                     : replaceTarget(subject(), *givenTarget, input.constants);
  }
  if (input.net)
    report.queries = {{"ReachabilityDeadlock"}};
  if (!isa<ProgramOp>(subject()))
    return emitError(
        subject()->getLoc(),
        "--deadlock needs the rules of a model or a program's last "
        "'loop'; for a system, use --target");
  return apply([](OpPassManager &passes) {
    passes.addPass(createCProgTargetDeadlock());
  });
}

Job::Properties Job::listProperties() {
  std::set<Place> assertions;
  subject()->walk(
      [&](AssertOp op) { assertions.insert(placeOf(op.getLoc())); });
  Properties properties(assertions.begin(), assertions.end());
  if (auto program = dyn_cast<ProgramOp>(subject());
      !program || asksForEnd(program))
    properties.emplace_back();
  return properties;
}

static std::vector<std::string> namesOf(ArrayRef<Property> properties) {
  std::vector<std::string> names;
  for (const Property &property : properties)
    names.push_back(nameOf(property));
  return names;
}

void cprog::noteProperties(InFlightDiagnostic &error,
                           ArrayRef<std::string> names) {
  constexpr size_t longest = 200;
  error.attachNote() << "--property takes "
                     << shorten(llvm::join(names, ", "), longest);
}

FailureOr<Property> Job::findProperty(StringRef name) {
  Properties all = listProperties(), named;
  for (const Property &property : all)
    if (name == nameOf(property) ||
        (property && name == std::to_string(property->line)))
      named.push_back(property);
  if (named.size() == 1)
    return named[0];
  auto error = emitError(subject()->getLoc());
  if (named.empty())
    error << "there is no property '" << name << "'";
  else
    error << "line " << name << " has several assertions";
  noteProperties(error, namesOf(named.empty() ? all : named));
  return failure();
}

LogicalResult Job::keep(const Properties &asked, const Properties &assumed) {
  return apply([&](OpPassManager &passes) {
    passes.addPass(createCProgKeepProperties(
        {llvm::to_vector(namesOf(asked)), llvm::to_vector(namesOf(assumed))}));
  });
}

/// For a property that the passes have left without a transition.
FailureOr<PropertyResult> Job::answerImpossible(const Property &property,
                                                const Properties &assumed) {
  PropertyResult result{{{.verdict = Verdict::Unreachable,
                          .route = "lowering",
                          .why = "every path to it has a guard that is false",
                          .assertion = property}}};
  if (!options.solver.certify)
    return result;
  VASSReachOptions reach = reachOptions();
  reach.route = "auto";
  input.module = (variant.module ? *variant.module : *original).clone();
  if (failed(keep({property}, assumed)) || failed(lowerAndReach(reach)))
    return failure();
  result.answer.certificate = readVerdict(systemOp())->certificate;
  return result;
}

// At first no assertion is assumed, which keeps guards off the cycles. That is
// exact unless a run fails at another assertion first; then those that fail are
// assumed. What stays unknown gets all assertions as lemmas.
LogicalResult Job::decideProperties(const Properties &asked) {
  Properties assertions = listProperties(), open = asked, assumed;
  llvm::erase(assertions, std::nullopt);
  std::map<Property, PropertyResult> results;
  std::set<Property> failing;
  auto isOpen = [&](const Property &property) {
    return results[property].answer.verdict == Verdict::Unknown;
  };
  for (bool isLast = false; !isLast && !open.empty();) {
    if (open.size() == 1)
      llvm::erase(assertions, open[0]);
    isLast = llvm::includes(assumed, assertions);
    VASSReachOptions reach = reachOptions();
    reach.each = true;
    constexpr double shareWithoutLimit = 30;
    if (!isLast)
      reach.timeout = reach.timeout > 0 ? reach.timeout / 2 : shareWithoutLimit;
    input.module = (variant.module ? *variant.module : *original).clone();
    if (failed(keep(open, assumed)) || failed(lowerAndReach(reach)))
      return failure();
    std::vector<SourceAnswer> answers = readVerdicts(systemOp());
    for (const Property &property : open) {
      if (llvm::any_of(answers, [&](const SourceAnswer &answer) {
            return answer.assertion == property;
          }))
        continue;
      FailureOr<PropertyResult> result = answerImpossible(property, assumed);
      if (failed(result))
        return failure();
      results[property] = std::move(*result);
    }
    bool learnt = false;
    std::vector<PropertyResult> runs;
    for (SourceAnswer &answer : answers) {
      // Without a way to its end, a system has only an answer for the target.
      if (!llvm::is_contained(open, answer.assertion))
        continue;
      Property property = answer.assertion;
      PropertyResult &result = results[property] = {std::move(answer)};
      if (failed(checkRun(result)))
        return failure();
      if (result.answer.assertion == property)
        continue;
      learnt |= failing.insert(result.answer.assertion).second;
      runs.push_back(std::exchange(result, {}));
      result.answer.assertion = property;
      (void)giveUp(result,
                   "its run fails at another assertion first; try " +
                       std::string(options.relax ? "without --relax"
                                                 : "a larger --timeout"));
    }
    for (PropertyResult &run : runs)
      if (isOpen(run.answer.assertion))
        results[run.answer.assertion] = std::move(run);
    llvm::erase_if(open, std::not_fn(isOpen));
    assumed = learnt ? Properties(failing.begin(), failing.end()) : assertions;
  }
  for (const Property &property : asked)
    report.each.push_back(std::move(results[property]));
  return success();
}
