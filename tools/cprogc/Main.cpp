#include "Modes.h"

#include "cprog/Portfolio/Machine.h"

#include <csignal>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace cprog;

/// Page faults are a third of the time on a large model. The start of the heap
/// keeps small pages, since clearing a huge one would slow a small program.
static void useHugePages() {
  constexpr int growth = 96 << 20, smallPart = 1 << 20;
  mallopt(M_TOP_PAD, growth);
  mallopt(M_MMAP_THRESHOLD, 16 * smallPart);
  char *before = static_cast<char *>(sbrk(0));
  void *volatile forcesGrowth = std::malloc(smallPart);
  char *after = static_cast<char *>(sbrk(0));
  if (after - before > smallPart)
    madvise(before + smallPart, after - before - smallPart, MADV_HUGEPAGE);
  std::free(forcesGrowth);
}

static void prepareProcess() {
  // Both become errors of the write that meets them.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  // With this much, the driver stays on this thread and its huge pages.
  constexpr rlim_t stackBytes = 100 << 20;
  if (rlimit limit{}; getrlimit(RLIMIT_STACK, &limit) == 0) {
    limit.rlim_cur = std::clamp(stackBytes, limit.rlim_cur, limit.rlim_max);
    setrlimit(RLIMIT_STACK, &limit);
  }
  // Each arena reserves 64 MB of the address space, and huge pages more.
  constexpr uint64_t spacePerArena = 512 << 20, mostArenas = 8;
  uint64_t arenas = addressSpaceBytes() / spacePerArena;
  mallopt(M_ARENA_MAX, std::clamp<uint64_t>(arenas, 1, mostArenas));
  if (arenas > 1)
    useHugePages();
}

int main(int argc, char **argv) {
  prepareProcess();
  std::optional<Options> options = Options::parse(argc, argv);
  if (!options)
    return BadInput;
  if (options->isBatch())
    return runBatch(std::move(*options));
  runSingle(*options, options->files[0]);
}
