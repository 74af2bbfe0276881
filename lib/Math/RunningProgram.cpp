#include "cprog/Math/ChildProcess.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/MemoryBuffer.h"

#include <csignal>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace cprog;

std::string cprog::contentsOf(int file) {
  auto buffer = llvm::MemoryBuffer::getOpenFile(file, "", UINT64_MAX);
  return buffer ? (*buffer)->getBuffer().str() : "";
}

RunningProgram::RunningProgram(llvm::ArrayRef<std::string> arguments,
                               llvm::StringRef input,
                               std::optional<unsigned> seconds) {
  std::vector<const char *> pointers;
  for (const std::string &argument : arguments)
    pointers.push_back(argument.c_str());
  pointers.push_back(nullptr);
  for (int &stream : streams)
    stream = memfd_create("stream", MFD_CLOEXEC);
  if (llvm::is_contained(streams, -1) ||
      pwrite(streams[0], input.data(), input.size(), 0) !=
          static_cast<ssize_t>(input.size()))
    return;
  child = fork();
  if (child != 0)
    return;
  // One of them may have the number that another is to get.
  for (int &stream : streams)
    stream = fcntl(stream, F_DUPFD_CLOEXEC, streams.size());
  confineChild(seconds);
  for (auto [number, stream] : llvm::enumerate(streams))
    dup2(stream, static_cast<int>(number));
  execv(pointers[0], const_cast<char *const *>(pointers.data()));
  dprintf(STDERR_FILENO, "cannot run %s: %s\n", pointers[0], strerror(errno));
  _exit(1);
}

RunningProgram::~RunningProgram() {
  if (!hasEnded()) {
    kill(child, SIGKILL);
    llvm::sys::RetryAfterSignal(-1, waitpid, child, nullptr, 0);
  }
  for (int stream : streams)
    close(stream);
}

bool RunningProgram::hasEnded() {
  if (child > 0 &&
      llvm::sys::RetryAfterSignal(-1, waitpid, child, nullptr, WNOHANG) != 0)
    child = -1;
  return child < 0;
}

RunningProgram::Output RunningProgram::await() {
  if (child > 0)
    llvm::sys::RetryAfterSignal(-1, waitpid, std::exchange(child, -1), nullptr,
                                0);
  return {contentsOf(streams[1]), contentsOf(streams[2])};
}
