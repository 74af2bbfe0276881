#include "cprog/Math/Budget.h"

#include <algorithm>
#include <thread>

using namespace cprog;

std::optional<Budget::Clock::time_point> Budget::deadlineAfter(double seconds) {
  // Beyond this the clock's ticks could overflow.
  constexpr double practicallyNever = 1e9;
  if (seconds <= 0 || seconds > practicallyNever)
    return std::nullopt;
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(
                            std::chrono::duration<double>(seconds));
}

void Budget::check() {
  constexpr uint64_t unitsPerCheck = 4096;
  nextCheck = used + unitsPerCheck;
  ended = ended || !checkpoint();
}

bool Budget::checkpoint() { return !deadline || Clock::now() < *deadline; }

bool Budget::idle(llvm::function_ref<bool()> isReady) {
  for (; !isReady(); std::this_thread::sleep_for(std::chrono::milliseconds(1)))
    if (!checkpoint())
      return false;
  return true;
}

Budget::Slice Budget::grantSlice(unsigned attempt) {
  if (parent) {
    // A shorter slice would go into starting the library.
    constexpr uint64_t shortest = 200;
    uint64_t left = std::max(
        (limit - std::min(used, limit)) / unitsPerMillisecond, shortest);
    Slice slice = parent->grantSlice(attempt);
    if (slice.milliseconds == 0)
      return {left, /*repeatable=*/true};
    return {std::min(slice.milliseconds, left), slice.repeatable};
  }
  if (!deadline)
    return {};
  auto left =
      std::chrono::ceil<std::chrono::milliseconds>(*deadline - Clock::now());
  return {static_cast<uint64_t>(std::max<int64_t>(left.count(), 1))};
}
