#include "Job.h"
#include "Output.h"

#include "cprog/Export/Report.h"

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
  runJob(options, options.files[child.input], /*isOneOfMany=*/true);
}

static ExitStatus worse(ExitStatus a, ExitStatus b) {
  for (ExitStatus status : {BadInput, Unexpected, Undecided})
    if (a == status || b == status)
      return status;
  return Decided;
}

ExitStatus cprog::runBatch(const Options &options) {
  std::map<pid_t, Child> running;
  std::map<size_t, Result> finished;
  std::string collected;
  ExitStatus overall = Decided;
  for (size_t started = 0, printed = 0; printed < options.files.size();) {
    if (auto next = finished.extract(printed)) {
      const Result &result = next.mapped();
      llvm::errs() << result.err;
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
    } else if (int status = 0; auto ended = running.extract(wait(&status))) {
      auto [input, out, err] = ended.mapped();
      Result result{takeContents(out), takeContents(err),
                    static_cast<ExitStatus>(WEXITSTATUS(status))};
      finished[input] =
          WIFEXITED(status) && !result.out.empty()
              ? std::move(result)
              : failureOf(options, input, "its process was killed");
    }
  }
  return writeOutput(options.output, collected) ? overall : BadInput;
}
