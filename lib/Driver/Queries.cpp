// The formulas of a query file. They are asked together and one by one, in
// turns that grow. Together, one search serves all; alone, each leaves less of
// the net.

#include "Job.h"

#include "cprog/Conversion/Passes.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace cprog;

Location Job::locate(const Query &query) {
  return FileLineColLoc::get(&context, options.query->name(), query.at.line,
                             query.at.column);
}

bool Job::hasSeveralQueries() const {
  return options.query && (options.each || report.queries.size() > 1);
}

LogicalResult Job::readQueries() {
  if (!input.net)
    return emitError(subject()->getLoc(),
                     "--query needs a .pnml, a .lola or a .tts file");
  diagnostics.addSource(*options.query);
  std::optional<std::vector<Query>> all =
      importQueries(*options.query, *input.net, &context, options.property);
  if (!all)
    return failure();
  std::vector<std::string> ids;
  for (Query &query : *all) {
    ids.push_back(query.id);
    if (options.property.value_or(query.id) == query.id)
      report.queries.push_back(std::move(query));
  }
  bool needsOne = options.emit || options.classify || options.encodes;
  if (report.queries.empty() || (needsOne && hasSeveralQueries())) {
    auto error = emitError(locate({}));
    if (options.property)
      error << "there is no property '" << *options.property << "'";
    else
      error << "the file has several formulas";
    noteProperties(error, ids);
    return failure();
  }
  const Query &first = report.queries[0];
  if (llvm::none_of(report.queries,
                    [](const Query &query) { return query.obstacle.empty(); }))
    return emitError(locate(first), first.obstacle);
  if (!hasSeveralQueries())
    cprog::setTarget(subject(), first.target, locate(first));
  return success();
}

LogicalResult Job::settleQuery(size_t query, PropertyResult result) {
  if (result.answer.verdict == Verdict::Unreachable) {
    const Query &asked = report.queries[query];
    cprog::setTarget(&original->getBody()->front(), asked.target,
                     locate(asked));
    if (failed(markVacuous(result)))
      return failure();
  }
  report.each[query] = std::move(result);
  report.seconds = secondsSpent();
  if (options.onQuery)
    options.onQuery(report, query);
  return success();
}

/// Takes what it settles off `open`, and returns whether there is any.
FailureOr<bool> Job::askQueries(std::vector<size_t> &open,
                                ArrayRef<size_t> group, double effort) {
  std::vector<Condition> targets;
  for (size_t query : group)
    targets.push_back(report.queries[query].target);
  recallSource();
  report.program.target = Condition::any(std::move(targets));
  input.module = lowered->clone();
  cprog::setTarget(subject(), report.program.target,
                   locate(report.queries[group[0]]));
  VASSReachOptions reach = reachOptions();
  reach.effort = effort;
  reach.explain = false;
  if (failed(lowerAndReach(reach)))
    return failure();
  PropertyResult result{*readVerdict(systemOp())};
  if (failed(checkRun(result)) || failed(confirmProofs(&result.answer)))
    return failure();
  SourceAnswer &answer = result.answer;
  if (answer.verdict == Verdict::Unknown &&
      (group.size() > 1 || answer.reason == effortUsedUp))
    return false;
  for (size_t query : llvm::to_vector(open)) {
    if (answer.verdict == Verdict::Reachable
            ? !report.queries[query].target.holds(result.run.final)
            : !llvm::is_contained(group, query))
      continue;
    llvm::erase(open, query);
    if (failed(settleQuery(query, result)))
      return failure();
    // One script serves all.
    if (answer.certificate)
      answer.certificate->script.clear();
  }
  return true;
}

LogicalResult Job::decideQueries() {
  constexpr double firstTurn = 5, growth = 4;
  report.each.resize(report.queries.size());
  if (options.onQuery)
    options.onQuery(report, std::nullopt);
  std::vector<size_t> open;
  for (auto [number, query] : llvm::enumerate(report.queries)) {
    (void)giveUp(report.each[number],
                 query.obstacle.empty()
                     ? "the time ran out; try a larger --timeout"
                     : query.obstacle);
    if (query.obstacle.empty())
      open.push_back(number);
  }
  if (failed(apply([](OpPassManager &passes) {
        passes.addPass(createConvertCProgToVASS());
      })))
    return failure();
  lowered = std::move(input.module);
  for (double turn = firstTurn; !open.empty() && !isLate(); turn *= growth) {
    for (FailureOr<bool> helps = true;
         *helps && open.size() > 1 && !isLate();) {
      double share = turn == firstTurn ? turn / growth : turn;
      helps = askQueries(open, llvm::to_vector(open),
                         share * static_cast<double>(open.size()));
      if (failed(helps))
        return failure();
    }
    for (size_t query : llvm::to_vector(open))
      if (llvm::is_contained(open, query) && !isLate() &&
          failed(askQueries(open, query, open.size() > 1 ? turn : 0)))
        return failure();
  }
  return success();
}
