#ifndef CPROG_TOOLS_CPROGC_WATCHDOG_H
#define CPROG_TOOLS_CPROGC_WATCHDOG_H

#include "Options.h"
#include "Progress.h"

#include <functional>

namespace cprog {

/// Enforces the time and the memory in stages that cannot check them, and keeps
/// the progress up to date. There is one per process.
class Watchdog {
public:
  /// `giveUp` gets the reason, on any thread, and must end the process.
  static void start(const Options &options, Progress &progress,
                    std::function<void(const std::string &)> giveUp);

  /// Names what is going on, such as `reading`.
  static void enter(const char *stage);
  /// Keeps the watchdog silent for a moment. Never returns if it came first.
  static void pauseFor(llvm::function_ref<void()> write);
  /// After this the watchdog stays silent. Never returns if it came first.
  static void dismiss();
};

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_WATCHDOG_H
