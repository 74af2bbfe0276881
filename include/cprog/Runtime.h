#ifndef CPROG_RUNTIME_H
#define CPROG_RUNTIME_H

/* The C interface of a program that `convert-cprog-to-std` compiled. */

#include <stdint.h> /* NOLINT(modernize-deprecated-headers) */

/* NOLINTBEGIN(modernize-use-using, performance-enum-size) */

enum CProgStatus {
  /* The run ended, and the target holds. */
  CProgReached = 0,
  /* The run ended, and the target does not hold. */
  CProgMissed = 1,
  /* A statement blocked, or the run entered a cycle that has no choice. */
  CProgBlocked = 2,
  /* A result does not fit in 64 bits. The counters are as they were before. */
  CProgOverflow = 3,
  /* The callback gave no valid alternative. */
  CProgStopped = 4,
  /* An assertion failed. */
  CProgFailed = 5
};

/* These stand in for `alternatives`. The callback returns 0 to go on. */
enum CProgRequest {
  /* The callback itself stores any value in the counter number `forced`. */
  CProgHavoc = 0,
  /* An assertion fails if `forced` is 0. One that holds is reported only in a
   * cycle without a choice, which could not be stopped otherwise. */
  CProgAssertion = -1
};

/* Returns one of `alternatives`, from 0, or anything else to stop. For `if` and
 * `while`, `forced` is the one that does not block; otherwise it is -1. */
typedef int32_t (*CProgChoose)(intptr_t context, int32_t alternatives,
                               int32_t forced, int32_t line, int32_t column);

/* Runs on `counters`, in the order of their declarations, from the values that
 * the caller put there. Returns a `CProgStatus`. */
typedef int32_t CProgProgram(int64_t *counters, CProgChoose choose,
                             intptr_t context);

/* NOLINTEND(modernize-use-using, performance-enum-size) */

#endif // CPROG_RUNTIME_H
