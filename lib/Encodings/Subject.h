#ifndef CPROG_LIB_ENCODINGS_SUBJECT_H
#define CPROG_LIB_ENCODINGS_SUBJECT_H

#include "cprog/Encodings/Compare.h"

namespace cprog::encodings {

inline uint64_t unitsOf(double milliseconds) {
  return static_cast<uint64_t>(milliseconds * unitsPerMillisecond);
}

/// Lets no call of Z3 take all the time.
class Sliced : public Budget {
public:
  Sliced(std::optional<Clock::time_point> deadline, bool repeatable)
      : Budget(deadline), repeatable(repeatable) {}
  Slice grantSlice(unsigned attempt) override;

private:
  bool repeatable;
};

/// What both halves of a comparison work on, and their way to the portfolio.
class Subject {
public:
  Subject(const System &given, const Specification &equations,
          const SolverOptions &options);

  size_t numUnknowns() const { return equations.unknowns.size(); }
  std::vector<std::string> unknownNames() const;
  bool hasEndUnknown() const;
  bool isOver();
  /// Infinite without a limit.
  double secondsLeft() const;

  /// Decides a system that may have products, within `effort` milliseconds. The
  /// run of the answer lists choices.
  Answer ask(System question, double effort, bool wantsProof = false);
  /// The run of such an answer in `system`, from which the question was made.
  std::optional<Witness> witnessOf(const Answer &answer) const;

  /// The system from the start values of a solution, and with `pinsEnd` to its
  /// end values.
  System pinnedTo(llvm::ArrayRef<Integer> solution, bool pinsEnd) const;
  /// Gives a copy of the system a counter for each start value that its own
  /// counter loses. Returns by unknown the counter that has it at the end.
  std::vector<unsigned> keepStartValues(System &copy) const;

  /// It has its own choices.
  const System system;
  const Specification &equations;
  const SolverOptions &options;
  std::vector<std::string> mistakes;
  const std::optional<Budget::Clock::time_point> deadline;
  Sliced budget;
};

/// Makes it ask for values at a state that satisfy a condition with inputs.
void aimAt(System &question, unsigned state, Condition condition,
           Inputs inputs);

/// A half of the proof, and on request what backs it.
struct Half {
  Comparison::Proof proof;
  std::optional<Certificate> certificate;
};

/// One script after the other. Nothing if either is missing.
std::optional<Certificate> joined(const std::optional<Certificate> &first,
                                  const std::optional<Certificate> &second);

} // namespace cprog::encodings

#endif // CPROG_LIB_ENCODINGS_SUBJECT_H
