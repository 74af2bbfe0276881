#ifndef CPROG_EXPORT_REPORT_H
#define CPROG_EXPORT_REPORT_H

#include "cprog/Analysis/Results.h"
#include "cprog/Import/Source.h"

namespace cprog {

/// All that there is to say about one input.
struct Report {
  std::string file;
  double seconds = 0;
  /// Set for an input that could not be read or compiled.
  std::string error;
  SourceAnswer answer;
  /// Stands in place of the answer.
  std::optional<Classification> classification;

  /// For `reachable`: the program, its run, and the counters to show.
  System program;
  SourceRun run;
  std::vector<unsigned> shown;
  /// Whether the start values of the shown counters solve equations.
  bool isSolution = false;
  bool isRelaxed = false;

  /// The text of the form that was asked for.
  std::string compiled;
  /// Errors and warnings with their source lines, unless a stream got them.
  std::string diagnostics;
};

/// One object on one line.
void writeJson(const Report &report, llvm::raw_ostream &os);
/// The verdict on a line of its own, then at most a screenful for people.
void writeText(const Report &report, const Source *source,
               llvm::raw_ostream &os);
/// The file and its verdict, on one line.
void writeLine(const Report &report, llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_EXPORT_REPORT_H
