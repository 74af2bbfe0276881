#include "Watchdog.h"

#include "cprog/Math/Thread.h"
#include "cprog/Portfolio/Machine.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/FormatVariadic.h"

#include <csignal>
#include <fcntl.h>
#include <mutex>
#include <sys/mman.h>
#include <thread>
#include <unistd.h>

using namespace cprog;

namespace {

struct State {
  Progress *progress = nullptr;
  std::atomic<const char *> stage = "reading";
  std::function<void(const std::string &)> giveUp;
  /// Whoever holds it may write.
  std::mutex output;
  /// Freed one by one so that running out of memory can still be reported, even
  /// if an engine takes some first.
  std::vector<void *> reserves;
};

} // namespace

static State &state() {
  static State instance;
  return instance;
}

static constexpr unsigned bytesPerMegabyte = 1 << 20;

static uint64_t residentMegabytes() {
  std::array<char, 128> text{};
  int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  ssize_t length = file < 0 ? 0 : read(file, text.data(), text.size() - 1);
  close(file);
  uint64_t pages = 0;
  if (length > 0)
    llvm::StringRef(text.data()).split(' ').second.consumeInteger(10, pages);
  return pages * sysconf(_SC_PAGESIZE) / bytesPerMegabyte;
}

static thread_local bool holdsOutput = false;

void Watchdog::dismiss() {
  if (!std::exchange(holdsOutput, true))
    state().output.lock();
  state().progress->clear();
}

void Watchdog::pauseFor(llvm::function_ref<void()> write) {
  dismiss();
  write();
  holdsOutput = false;
  state().output.unlock();
}

static void stop(const char *resource, const llvm::Twine &advice) {
  Watchdog::dismiss();
  state().giveUp((llvm::Twine("the ") + resource + " ran out while " +
                  state().stage.load() + "; try " + advice)
                     .str());
}

static void stopForSystemLimit() {
  stop("memory", "a higher limit on the process (ulimit -v)");
}

static void onFailedAllocation() {
  if (!holdsOutput)
    stopForSystemLimit();
  if (state().reserves.empty())
    _exit(Undecided);
  std::free(state().reserves.back());
  state().reserves.pop_back();
}

/// GMP, FLINT, GLPK and Z3 may crash when they get no memory. A crash with
/// memory to spare stays one.
static void onCrash(int signal) {
  constexpr size_t headroom = 64 * bytesPerMegabyte;
  if (!holdsOutput && mmap(nullptr, headroom, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED)
    stopForSystemLimit();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Z3's parser calls `exit` when it gets no memory.
static void onExit(int status, void *) {
  constexpr int z3OutOfMemory = 101;
  if (status == z3OutOfMemory)
    stopForSystemLimit();
}

static void watch(const Options &options) {
  // The engines stop by themselves, with a better reason, if given a moment.
  constexpr double grace = 0.4;
  constexpr unsigned ticksPerUpdate = 10;
  double timeout = options.job.solver.seconds;
  uint64_t megabytes = options.megabytes;
  for (unsigned tick = 0;; ++tick) {
    double seconds = state().progress->elapsedSeconds();
    uint64_t resident = residentMegabytes();
    if (timeout > 0 && seconds > timeout + grace)
      stop("time", "a larger --timeout");
    // Most jobs end before the default is needed.
    if (megabytes == 0 && tick > 0)
      megabytes = memoryShareBytes(
                      std::min<size_t>(options.jobs, options.files.size())) /
                  bytesPerMegabyte;
    if (megabytes != 0 && resident > megabytes)
      stop("memory", "a --memory above " + llvm::Twine(megabytes));
    if (tick % ticksPerUpdate == 0 && state().progress->isVisible()) {
      std::string line = llvm::formatv("{0}: {1:F0} s, {2} MB",
                                       state().stage.load(), seconds, resident);
      std::scoped_lock lock(state().output);
      state().progress->show(line);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

void Watchdog::start(const Options &options, Progress &progress,
                     std::function<void(const std::string &)> giveUp) {
  constexpr size_t reserves = 8, stackBytes = bytesPerMegabyte / 2;
  state().progress = &progress;
  state().giveUp = std::move(giveUp);
  state().reserves.resize(reserves);
  for (void *&reserve : state().reserves)
    reserve = std::malloc(bytesPerMegabyte / 16);
  std::set_new_handler(onFailedAllocation);
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) {
    if (holdsOutput)
      _exit(Undecided);
    stopForSystemLimit();
  });
  if (addressSpaceBytes() != UINT64_MAX) {
    std::signal(SIGABRT, onCrash);
    std::signal(SIGSEGV, onCrash);
    on_exit(onExit, nullptr);
  }
  if (Thread thread(Thread::Mode::Detached);
      !thread.start(stackBytes, [&options] { watch(options); }))
    stop("threads", "higher limits on memory and threads (ulimit -v, -u)");
}

void Watchdog::enter(const char *stage) { state().stage = stage; }
