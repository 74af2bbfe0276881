#ifndef CPROG_LIB_ENGINES_CLOSED_FORM_EVIDENCE_H
#define CPROG_LIB_ENGINES_CLOSED_FORM_EVIDENCE_H

#include "Geometric.h"

#include "cprog/Smt/Certificate.h"

namespace cprog {

/// What the search has met on paths that all miss the target.
struct PathLog {
  struct Loop {
    Place place;
    Update round;
    /// The counters before all rounds, and after `count` of them.
    Assignment start, end;
    unsigned count;
  };
  /// What was left of a path, where substitution did not refute it.
  struct Rest {
    Formula formula;
    std::vector<Exponential> powers;
    std::string argument;
  };

  Certificate evidence() const;

  std::vector<Loop> loops;
  std::vector<Rest> rests;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_CLOSED_FORM_EVIDENCE_H
