#include "cprog/Math/Thread.h"

#include <sys/resource.h>
#include <unistd.h>

using namespace cprog;
using Work = llvm::unique_function<void()>;

static void *perform(void *work) {
  (*std::unique_ptr<Work>(static_cast<Work *>(work)))();
  return nullptr;
}

bool Thread::start(size_t stackBytes, Work work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  if (mode == Mode::Detached)
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  auto *task = new Work(std::move(work));
  if (pthread_t started;
      pthread_create(&started, &attributes, perform, task) == 0)
    handle = started;
  else
    delete task;
  pthread_attr_destroy(&attributes);
  return isStarted();
}

void Thread::join() {
  if (mode == Mode::Detached)
    return;
  if (auto started = std::exchange(handle, std::nullopt))
    pthread_join(*started, nullptr);
}

static uintptr_t stackPointer() {
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
}

static uintptr_t findEndOfStack() {
  // For the first thread, asking pthreads takes a scan of all mappings.
  if (rlimit limit{};
      gettid() == getpid() && getrlimit(RLIMIT_STACK, &limit) == 0)
    return stackPointer() - std::min<uintptr_t>(limit.rlim_cur, stackPointer());
  void *end = nullptr;
  size_t size = 0;
  if (pthread_attr_t attributes;
      pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &end, &size);
    pthread_attr_destroy(&attributes);
  }
  return reinterpret_cast<uintptr_t>(end);
}

size_t cprog::stackBytesLeft() {
  static thread_local uintptr_t end = findEndOfStack();
  return stackPointer() - end;
}
