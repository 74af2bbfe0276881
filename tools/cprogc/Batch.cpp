#include "Modes.h"
#include "Output.h"
#include "Progress.h"

#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MemoryBuffer.h"

#include <csignal>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace cprog;

namespace {

/// A running job, and the in-memory files that collect what it prints.
struct Child {
  size_t input;
  int out, err;
};

struct Result {
  std::string out, err;
  ExitStatus status;
};

} // namespace

static std::string takeContents(int descriptor) {
  auto buffer =
      llvm::MemoryBuffer::getOpenFile(descriptor, "", UINT64_MAX,
                                      /*RequiresNullTerminator=*/false,
                                      /*IsVolatile=*/true);
  std::string text = buffer ? (*buffer)->getBuffer().str() : "";
  close(descriptor);
  return text;
}

static Result failureOf(const Options &options, size_t input,
                        const std::string &why) {
  const std::string &file = options.files[input];
  Report report{.file = file, .error = file + ": error: " + why};
  Result result{"", report.error + "\n", BadInput};
  llvm::raw_string_ostream os(result.out);
  (options.json ? writeJson : writeLine)(report, os);
  return result;
}

static pid_t spawn(const Options &options, const Child &child) {
  pid_t process = child.out < 0 || child.err < 0 ? -1 : fork();
  if (process != 0)
    return process;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(child.out, STDOUT_FILENO);
  dup2(child.err, STDERR_FILENO);
  runSingle(options, options.files[child.input]);
}

/// The job that ended, or 0 if none did within a moment.
static pid_t awaitChild(int &status) {
  static const sigset_t ending = [] {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    sigprocmask(SIG_BLOCK, &set, nullptr);
    return set;
  }();
  constexpr timespec moment{.tv_nsec = 100'000'000};
  pid_t process = waitpid(-1, &status, WNOHANG);
  if (process == 0)
    sigtimedwait(&ending, nullptr, &moment);
  return process;
}

static ExitStatus worse(ExitStatus a, ExitStatus b) {
  for (ExitStatus status : {BadInput, Unexpected, Undecided})
    if (a == status || b == status)
      return status;
  return Decided;
}

/// Reads a file once for all jobs, since it may be a pipe.
static bool readShared(const std::optional<std::string> &path,
                       std::optional<Source> &shared) {
  if (!path)
    return true;
  llvm::ErrorOr<Source> source = Source::open(*path);
  if (source)
    shared = std::move(*source);
  else
    llvm::errs() << *path << ": error: " << describeOpenError(source.getError())
                 << '\n';
  return shared.has_value();
}

ExitStatus cprog::runBatch(Options options) {
  if (!readShared(options.encodes, options.job.encodes) ||
      !readShared(options.query, options.job.query))
    return BadInput;
  std::map<pid_t, Child> running;
  std::map<size_t, Result> finished;
  std::string collected;
  Progress progress;
  ExitStatus overall = Decided;
  for (size_t started = 0, printed = 0; printed < options.files.size();) {
    if (auto next = finished.extract(printed)) {
      const Result &result = next.mapped();
      progress.clear();
      progress << result.err;
      if (options.output != "-")
        collected += result.out;
      else if (!writeOutput("-", result.out))
        return BadInput;
      overall = worse(overall, result.status);
      ++printed;
    } else if (started < options.files.size() &&
               running.size() < options.jobs) {
      Child child{started++, memfd_create("out", 0), memfd_create("err", 0)};
      if (pid_t process = spawn(options, child); process > 0) {
        running[process] = child;
        continue;
      }
      finished[child.input] =
          failureOf(options, child.input, "cannot start a process");
      close(child.out);
      close(child.err);
    } else if (int status = 0;
               auto ended = running.extract(awaitChild(status))) {
      auto [input, out, err] = ended.mapped();
      Result result{takeContents(out), takeContents(err),
                    static_cast<ExitStatus>(WEXITSTATUS(status))};
      finished[input] =
          WIFEXITED(status) && !result.out.empty()
              ? std::move(result)
              : failureOf(options, input, "its process was killed");
    } else {
      progress.show(llvm::formatv(
          "{0} of {1} files done, {2:F0} s", printed + finished.size(),
          options.files.size(), progress.elapsedSeconds()));
    }
  }
  return writeOutput(options.output, collected) ? overall : BadInput;
}
