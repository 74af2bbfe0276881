#ifndef CPROG_MATH_THREAD_H
#define CPROG_MATH_THREAD_H

#include "llvm/ADT/FunctionExtras.h"

#include <optional>
#include <pthread.h>

namespace cprog {

/// A thread that may fail to start. LLVM's would end the process then, and the
/// standard one has no choice of stack.
class Thread {
public:
  /// A thread is detached from its start or never: glibc's `pthread_detach` may
  /// read the stack that a thread has just freed.
  enum class Mode : uint8_t { Joinable, Detached };

  explicit Thread(Mode mode = Mode::Joinable) : mode(mode) {}
  Thread(const Thread &) = delete;
  ~Thread() { join(); }

  [[nodiscard]] bool start(size_t stackBytes,
                           llvm::unique_function<void()> work);
  bool isStarted() const { return handle.has_value(); }
  /// Does nothing if it is detached or never started.
  void join();
  /// Lets go of a thread that will never end. Its stack stays.
  void abandon() { handle.reset(); }

private:
  Mode mode;
  std::optional<pthread_t> handle;
};

/// How much of its stack the calling thread has left.
size_t stackBytesLeft();

} // namespace cprog

#endif // CPROG_MATH_THREAD_H
