#ifndef CPROG_LIB_EXPORT_TRACE_H
#define CPROG_LIB_EXPORT_TRACE_H

#include "cprog/Export/Report.h"

namespace cprog {

/// The statement that starts at a place, or else its line.
std::string statementAt(Place place, const Report &report,
                        const Source *source);
/// `    4 | text`
std::string numberedLine(Place place, llvm::StringRef text);
/// The same with the start of its statement, and a note beside that.
std::string annotatedLine(Place place, llvm::StringRef note,
                          const Report &report, const Source *source);
/// The heading and a line for each loop, if they are few. It leaves out long
/// ones.
void writeLoops(llvm::StringRef heading, std::vector<LoopInvariant> loops,
                const Report &report, const Source *source,
                llvm::raw_ostream &os);
/// Its kind and what it trusts, if there is one.
void writeCertificateLine(const Answer &answer, llvm::raw_ostream &os);
/// With its middle left out, if it has many digits.
std::string abbreviated(const Integer &value);
/// `  12 times:`
std::string headingOf(const RunStep &repeat);
/// `x = 1, y = 2`, for the counters that the failing assertion of a run reads.
std::string valuesRead(const Report &report, const SourceRun &run);

/// Shows each statement of the report's run that changes a counter or takes a
/// branch, with the new values. Unless `whole`, it cuts a long run to a screen.
void writeTrace(const Report &report, const Source *source, bool whole,
                llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_LIB_EXPORT_TRACE_H
