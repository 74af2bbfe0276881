#include "Isolation.h"

#include "cprog/Math/ChildProcess.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

/// The signal that ended the child, or 0. The host may reap children itself, so
/// 0 does not mean that all went well.
static int runChild(function_ref<void()> work, unsigned seconds) {
  pid_t child = fork();
  if (child == 0) {
    cprog::confineChild(seconds);
    work();
    _exit(0);
  }
  int status = 0;
  return child > 0 &&
                 sys::RetryAfterSignal(-1, waitpid, child, &status, 0) >= 0 &&
                 WIFSIGNALED(status)
             ? WTERMSIG(status)
             : 0;
}

bool cprog::crashes(function_ref<void()> work, unsigned seconds) {
  return !is_contained({0, SIGALRM, SIGKILL, SIGXCPU}, runChild(work, seconds));
}

std::optional<std::string> cprog::runIsolated(function_ref<std::string()> work,
                                              unsigned seconds) {
  constexpr StringRef endMark("\0end", 4);
  int file = memfd_create("result", MFD_CLOEXEC);
  if (file < 0)
    return std::nullopt;
  // A child that idles until its alarm waits for a lock that another thread
  // held at the fork.
  constexpr int mostAttempts = 3;
  auto write = [&] {
    raw_fd_ostream(file, /*shouldClose=*/true) << work() << endMark;
  };
  for (int attempt = 0; attempt < mostAttempts; ++attempt)
    if (runChild(write, seconds) != SIGALRM)
      break;
  std::string result = contentsOf(file);
  close(file);
  StringRef text = result;
  return text.consume_back(endMark) ? std::optional(text.str()) : std::nullopt;
}
