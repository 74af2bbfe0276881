#ifndef CPROG_PORTFOLIO_THREAD_H
#define CPROG_PORTFOLIO_THREAD_H

#include "llvm/ADT/FunctionExtras.h"

#include <optional>
#include <pthread.h>

namespace cprog {

/// A thread that may fail to start. LLVM's would end the process then, and the
/// standard one has no choice of stack.
class Thread {
public:
  Thread() = default;
  Thread(const Thread &) = delete;
  /// Lets a thread that was not joined run on.
  ~Thread() { detach(); }

  [[nodiscard]] bool start(size_t stackBytes,
                           llvm::unique_function<void()> work);
  bool isStarted() const { return handle.has_value(); }
  /// Both do nothing if it never started.
  void join();
  void detach();

private:
  std::optional<pthread_t> handle;
};

/// A stack for deep recursion, as large as a limit on the address space allows
/// for each of a race's threads. Only its touched pages cost memory.
size_t deepStackBytes();
/// How much of its stack the calling thread has left.
size_t stackBytesLeft();

} // namespace cprog

#endif // CPROG_PORTFOLIO_THREAD_H
