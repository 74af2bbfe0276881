#include "cprog/Math/ChildProcess.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/MemoryBuffer.h"

#include <csignal>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

static void lowerLimit(decltype(RLIMIT_AS) resource, rlim_t value) {
  if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
    limit.rlim_cur = std::min(limit.rlim_cur, value);
    setrlimit(resource, &limit);
  }
}

void cprog::confineChild(std::optional<unsigned> seconds) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_DUMPABLE, 0);
  for (int signal :
       {SIGABRT, SIGALRM, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP, SIGXCPU})
    std::signal(signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if (seconds) {
    lowerLimit(RLIMIT_CPU, *seconds);
    alarm(2 * *seconds);
  }
  close(STDERR_FILENO);
  std::set_new_handler(std::abort);
  llvm::remove_bad_alloc_error_handler();
  llvm::remove_fatal_error_handler();
  llvm::install_fatal_error_handler(
      [](void *, const char *, bool) { std::abort(); });
  constexpr rlim_t moreBytes = rlim_t{2} << 30;
  auto usage = llvm::MemoryBuffer::getFileAsStream("/proc/self/statm");
  if (rlim_t pages = 0;
      usage && !(*usage)->getBuffer().consumeInteger(10, pages))
    lowerLimit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + moreBytes);
}
