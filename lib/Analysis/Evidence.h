// The parts that the attributes of verdicts and of comparisons share.

#ifndef CPROG_LIB_ANALYSIS_EVIDENCE_H
#define CPROG_LIB_ANALYSIS_EVIDENCE_H

#include "Fields.h"

#include "cprog/Analysis/Results.h"

namespace cprog {

/// Adds `loops`, unless there are none.
void addLoops(Fields &fields, llvm::ArrayRef<LoopInvariant> loops);
std::vector<LoopInvariant> readLoops(const Fields &fields);

/// Adds `initial` and `run`.
void addRun(Fields &fields, const SourceAnswer &answer);
void readRun(const Fields &fields, SourceAnswer &answer);

void addCertificate(Fields &fields, const std::optional<Certificate> &given);
std::optional<Certificate> readCertificate(const Fields &fields);

} // namespace cprog

#endif // CPROG_LIB_ANALYSIS_EVIDENCE_H
