#include "cprog/Portfolio/Machine.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace cprog;
using llvm::StringRef;

unsigned cprog::availableCores() {
  cpu_set_t set;
  return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

uint64_t cprog::addressSpaceBytes() {
  uint64_t bytes = UINT64_MAX;
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min<uint64_t>(bytes, limit.rlim_cur);
  return bytes;
}

size_t cprog::deepStackBytes() {
  constexpr uint64_t least = 8 << 20, most = 64 << 20, page = 1 << 16;
  return std::clamp(addressSpaceBytes() / 128 / page * page, least, most);
}

static std::string contentsOf(const llvm::Twine &path) {
  auto buffer = llvm::MemoryBuffer::getFileAsStream(path);
  return buffer ? (*buffer)->getBuffer().trim().str() : "";
}

/// Each group above `group` limits it too. In a container the mount shows only
/// the innermost ones, from its top.
static uint64_t lowestLimit(const llvm::Twine &mount, StringRef group,
                            StringRef file) {
  uint64_t lowest = UINT64_MAX;
  for (;; group = group.take_front(group.rfind('/'))) {
    if (uint64_t bytes = 0;
        llvm::to_integer(contentsOf(mount + group + "/" + file), bytes, 10))
      lowest = std::min(lowest, bytes);
    if (!group.contains('/'))
      return lowest;
  }
}

static uint64_t controlGroupBytes(StringRef root) {
  uint64_t lowest = UINT64_MAX;
  std::string groups = contentsOf(root + "/proc/self/cgroup");
  for (StringRef line : llvm::split(groups, '\n')) {
    auto [controllers, group] = line.split(':').second.split(':');
    if (controllers.empty())
      lowest = std::min(
          lowest, lowestLimit(root + "/sys/fs/cgroup", group, "memory.max"));
    else if (llvm::is_contained(llvm::split(controllers, ','), "memory"))
      lowest = std::min(lowest, lowestLimit(root + "/sys/fs/cgroup/memory",
                                            group, "memory.limit_in_bytes"));
  }
  return lowest;
}

uint64_t cprog::memoryShareBytes(unsigned processes, StringRef root) {
  uint64_t physical = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  uint64_t shared = std::min(physical, controlGroupBytes(root));
  return std::min(shared / processes, addressSpaceBytes()) / 2;
}
