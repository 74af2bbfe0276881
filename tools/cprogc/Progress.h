#ifndef CPROG_TOOLS_CPROGC_PROGRESS_H
#define CPROG_TOOLS_CPROGC_PROGRESS_H

#include "llvm/ADT/Twine.h"
#include "llvm/Support/raw_ostream.h"

#include <mutex>

namespace cprog {

/// Standard error, with a last line that says how far the work is. That line
/// shows only on a terminal and after a second. It goes before any other
/// output, and when a signal ends the process.
class Progress : public llvm::raw_ostream {
public:
  Progress();

  bool isVisible() const { return isTerminal; }
  double elapsedSeconds() const;
  void show(const llvm::Twine &line);
  /// For output that does not go through this stream.
  void clear();

private:
  void write_impl(const char *text, size_t size) override;
  uint64_t current_pos() const override { return 0; }

  const std::chrono::steady_clock::time_point began =
      std::chrono::steady_clock::now();
  const bool isTerminal;
  std::mutex mutex;
  /// Whether the last text ended its line.
  bool atLineStart = true;
};

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_PROGRESS_H
