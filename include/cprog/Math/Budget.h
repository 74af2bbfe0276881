#ifndef CPROG_MATH_BUDGET_H
#define CPROG_MATH_BUDGET_H

#include "llvm/ADT/STLFunctionalExtras.h"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

namespace cprog {

/// About how much of a `Budget` one core spends in a millisecond.
inline constexpr uint64_t unitsPerMillisecond = 100'000;
/// An engine gives up before its own data outgrows this.
inline constexpr uint64_t engineBytes = uint64_t{400} << 20;

/// A limit on a computation, which reports its work as it goes. A unit is
/// about one operation on an `Integer`. Once exhausted it stays so.
class Budget {
public:
  using Clock = std::chrono::steady_clock;

  /// No limit.
  Budget() = default;
  /// Ends after this many seconds; 0 stands for no limit.
  static Budget forSeconds(double seconds) {
    return Budget(deadlineAfter(seconds));
  }
  explicit Budget(std::optional<Clock::time_point> deadline)
      : deadline(deadline) {}
  /// At most `units` of the parent's work.
  Budget(Budget &parent, uint64_t units)
      : parent(&parent), limit(units), ended(parent.ended) {}
  Budget(const Budget &) = delete;
  virtual ~Budget() = default;

  static std::optional<Clock::time_point> deadlineAfter(double seconds);

  /// Returns whether the computation may go on.
  bool spend(uint64_t units = 1) {
    used += units;
    if (parent)
      ended = ended || !parent->spend(units) || used > limit;
    else if (used >= nextCheck)
      check();
    return !ended;
  }
  /// Ends this budget, but not its parent.
  void exhaust() { ended = true; }
  bool exhausted() const { return ended; }
  uint64_t spent() const { return used; }

  /// Idles until another thread makes `isReady` true, and then calls
  /// `wakeWaiters` on its own budget. Returns whether the computation may go
  /// on.
  bool waitUntil(llvm::function_ref<bool()> isReady) {
    ended = ended || !(parent ? parent->waitUntil(isReady) : idle(isReady));
    return !ended;
  }
  virtual void wakeWaiters() {
    if (parent)
      parent->wakeWaiters();
  }

  /// A call into a library that reports no work may run this long.
  struct Slice {
    /// 0 for no limit.
    uint64_t milliseconds = 0;
    /// Set where the limit must not depend on the clock.
    bool repeatable = false;
  };
  /// `attempt` counts the earlier slices that ran out on the same question.
  virtual Slice grantSlice(unsigned attempt);

  /// Stops a call into a library from another thread.
  class Interruptible {
  public:
    virtual ~Interruptible() = default;
    virtual void interrupt() = 0;
  };
  /// Names the call that is under way, or null after it.
  virtual void setInterruptible(Interruptible *call) {
    if (parent)
      parent->setInterruptible(call);
  }

protected:
  /// Runs after each few thousand units. Returns whether to go on.
  virtual bool checkpoint();
  virtual bool idle(llvm::function_ref<bool()> isReady);

private:
  void check();

  Budget *parent = nullptr;
  uint64_t used = 0, limit = 0, nextCheck = 0;
  std::optional<Clock::time_point> deadline;
  bool ended = false;
};

} // namespace cprog

#endif // CPROG_MATH_BUDGET_H
