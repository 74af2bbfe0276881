#include "QueryPrinter.h"

#include "Output.h"

using namespace cprog;

void QueryPrinter::add(const Report &report, size_t query) {
  llvm::raw_string_ostream os(text);
  bool isFirst = !llvm::is_contained(isPrinted, true);
  isPrinted[query] = true;
  known.each[query].answer.verdict = report.each[query].answer.verdict;
  if (options.json)
    return writeJsonOfQuery(report, query, os);
  if (options.answers == Answers::Contest)
    return writeContestAnswerOfQuery(report, query, os);
  if (options.isBatch())
    return writeLineOfQuery(report, query, os);
  if (isFirst)
    writeRowOfQuery(report, std::nullopt, os);
  writeRowOfQuery(report, query, os);
}

void QueryPrinter::print(const Report &report, std::optional<size_t> query) {
  if (!query) {
    for (const Query &asked : report.queries)
      known.queries.push_back(
          {.id = asked.id, .isInvariant = asked.isInvariant});
    known.each.resize(known.queries.size());
    isPrinted.resize(known.queries.size());
    return;
  }
  add(report, *query);
  if ((options.isBatch() || options.output == "-") &&
      !writeOutput("-", std::exchange(text, {})))
    exitNow(BadInput);
}

void QueryPrinter::recall(Report &report) const {
  if (options.query && options.job.property) {
    report.queries = {{*options.job.property}};
    report.isOfProperty = true;
  }
  if (!hasBegun())
    return;
  report.queries = known.queries;
  report.each = known.each;
  for (auto [result, isDone] : llvm::zip(report.each, isPrinted))
    if (!isDone)
      result.answer = report.answer;
}

std::string QueryPrinter::finish(const Report &report) {
  for (size_t query = 0; query < isPrinted.size(); ++query)
    if (!isPrinted[query])
      add(report, query);
  return std::move(text);
}
