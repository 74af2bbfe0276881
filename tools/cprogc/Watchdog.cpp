#include "Watchdog.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/FormatVariadic.h"

#include <fcntl.h>
#include <mutex>
#include <sys/resource.h>
#include <thread>
#include <unistd.h>

using namespace cprog;

namespace {

struct State {
  Budget::Clock::time_point began = Budget::Clock::now();
  std::atomic<const char *> stage = "starting";
  std::function<void(const std::string &)> giveUp;
  /// Whoever holds it may write.
  std::mutex output;
  bool showsProgress = false;
  /// Freed so that running out of memory can still be reported.
  void *reserve = nullptr;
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

static uint64_t defaultMegabytes() {
  uint64_t bytes = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min<uint64_t>(bytes, limit.rlim_cur);
  return bytes / 2 / bytesPerMegabyte;
}

void Watchdog::dismiss() {
  thread_local bool holdsOutput = false;
  if (!std::exchange(holdsOutput, true))
    state().output.lock();
  if (std::exchange(state().showsProgress, false))
    llvm::errs() << "\r\x1b[K";
}

static void stop(const char *resource, const char *advice) {
  Watchdog::dismiss();
  std::free(std::exchange(state().reserve, nullptr));
  std::set_new_handler([] { _exit(Undecided); });
  state().giveUp(llvm::formatv("the {0} ran out while {1}; {2}", resource,
                               state().stage.load(), advice));
}

static void stopForMemory() { stop("memory", "try a larger --memory"); }

static void watch(double timeout, uint64_t megabytes) {
  // The engines stop by themselves, with a better reason, if given a moment.
  constexpr double grace = 0.4;
  constexpr unsigned ticksPerUpdate = 10;
  bool isTerminal = isatty(STDERR_FILENO) != 0;
  for (unsigned tick = 0;; ++tick) {
    double seconds = Watchdog::elapsedSeconds();
    uint64_t resident = residentMegabytes();
    if (timeout > 0 && seconds > timeout + grace)
      stop("time", "try a larger --timeout");
    if (resident > megabytes)
      stopForMemory();
    if (isTerminal && seconds > 1 && tick % ticksPerUpdate == 0) {
      std::scoped_lock lock(state().output);
      state().showsProgress = true;
      llvm::errs() << llvm::formatv("\r\x1b[K{0}: {1:F0} s, {2} MB\r",
                                    state().stage.load(), seconds, resident);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

void Watchdog::start(const Options &options,
                     std::function<void(const std::string &)> giveUp) {
  state().giveUp = std::move(giveUp);
  state().reserve = std::malloc(bytesPerMegabyte / 16);
  std::set_new_handler(stopForMemory);
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { stopForMemory(); });
  std::thread(watch, options.timeout,
              options.megabytes != 0 ? options.megabytes : defaultMegabytes())
      .detach();
}

void Watchdog::enter(const char *stage) { state().stage = stage; }

double Watchdog::elapsedSeconds() {
  return std::chrono::duration<double>(Budget::Clock::now() - state().began)
      .count();
}
