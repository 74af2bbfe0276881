#include "Job.h"

#include <csignal>
#include <malloc.h>
#include <sys/resource.h>

using namespace cprog;

static void prepareProcess() {
  // Both become errors of the write that meets them.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  // MLIR recurses once per nested block.
  constexpr rlim_t stackBytes = 100 << 20;
  if (rlimit limit{}; getrlimit(RLIMIT_STACK, &limit) == 0) {
    limit.rlim_cur = std::clamp(stackBytes, limit.rlim_cur, limit.rlim_max);
    setrlimit(RLIMIT_STACK, &limit);
  }
  // An arena per engine would use up an address space that `ulimit -v` limits.
  mallopt(M_ARENA_MAX, 8);
  mallopt(M_TOP_PAD, 4 << 20);
}

int main(int argc, char **argv) {
  prepareProcess();
  std::optional<Options> options = Options::parse(argc, argv);
  if (!options)
    return BadInput;
  if (options->files.size() > 1)
    return runBatch(*options);
  runJob(*options, options->files[0], /*isOneOfMany=*/false);
}
