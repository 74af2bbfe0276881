#include "Progress.h"

#include <atomic>
#include <csignal>
#include <unistd.h>

using namespace cprog;

static constexpr llvm::StringLiteral eraseLine = "\r\x1b[K";
static std::atomic<bool> isShown, isEnding;

static void erase() {
  if (isShown.exchange(false))
    std::ignore = write(STDERR_FILENO, eraseLine.data(), eraseLine.size());
}

static void eraseAndEnd(int signal) {
  isEnding = true;
  erase();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

Progress::Progress()
    : raw_ostream(/*unbuffered=*/true), isTerminal(isatty(STDERR_FILENO) != 0) {
  // The job of a batch must not erase the line that its parent shows.
  isShown = false;
  if (isTerminal)
    for (int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM})
      if (std::signal(signal, eraseAndEnd) == SIG_IGN)
        std::signal(signal, SIG_IGN);
}

double Progress::elapsedSeconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began)
      .count();
}

void Progress::show(const llvm::Twine &line) {
  std::scoped_lock lock(mutex);
  if (!isTerminal || !atLineStart || isEnding || elapsedSeconds() < 1)
    return;
  isShown = true;
  llvm::errs() << (eraseLine + line + "\r").str();
}

void Progress::clear() {
  std::scoped_lock lock(mutex);
  erase();
}

void Progress::write_impl(const char *text, size_t size) {
  if (size == 0)
    return;
  std::scoped_lock lock(mutex);
  erase();
  llvm::errs().write(text, size);
  atLineStart = text[size - 1] == '\n';
}
