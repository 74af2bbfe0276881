#ifndef CPROG_LIB_ENCODINGS_SOUNDNESS_H
#define CPROG_LIB_ENCODINGS_SOUNDNESS_H

#include "Ways.h"

#include <list>

namespace cprog::encodings {

/// Looks for a run whose values are no solution, or for a proof that there is
/// none.
class Soundness {
public:
  explicit Soundness(Subject &subject) : subject(subject) {}

  /// They must outlive this, or last until the next call.
  void use(const Ways &found);
  /// Works for about so many milliseconds.
  void advance(double effort);
  /// Has the routes look for a run that the ways have missed.
  void doubleCheck();

  struct Extra {
    Witness witness;
    Values values;
  };

  std::optional<Half> proved;
  std::optional<Extra> extra;
  /// Whether there is such a run that is too long to show.
  bool sawLongRun = false;

private:
  /// The values for which a way breaks one equation.
  struct Escape {
    const Way *way;
    Formula formula;
    Query query;
  };

  void searchWays(double effort);
  void takeEscape(const Escape &escape, Point point);
  Answer askRoutes(double effort, bool wantsProof);
  void offer(std::optional<Witness> witness, llvm::StringRef finder);
  Certificate certificateOfWays() const;

  Subject &subject;
  const Ways *ways = nullptr;
  std::list<Escape> escapes;
  /// Whether an escape was dropped that has a solution.
  bool lostEscape = false;
  unsigned turns = 0;
};

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_SOUNDNESS_H
