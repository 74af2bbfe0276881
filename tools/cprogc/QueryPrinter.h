#ifndef CPROG_TOOLS_CPROGC_QUERYPRINTER_H
#define CPROG_TOOLS_CPROGC_QUERYPRINTER_H

#include "Options.h"

namespace cprog {

/// Prints the answers to the queries of a file as they come, or collects them
/// for an output file.
class QueryPrinter {
public:
  explicit QueryPrinter(const Options &options) : options(options) {}

  /// As for `JobOptions::onQuery`.
  void print(const Report &report, std::optional<size_t> query);
  bool hasBegun() const { return !known.each.empty(); }
  /// Adds the queries to the report of a job that was cut short.
  void recall(Report &report) const;
  /// What is left to write.
  std::string finish(const Report &report);

private:
  void add(const Report &report, size_t query);

  const Options &options;
  /// The queries with their verdicts, but without targets and witnesses.
  Report known;
  std::vector<bool> isPrinted;
  std::string text;
};

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_QUERYPRINTER_H
