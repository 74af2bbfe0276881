#include "cprog/Portfolio/Machine.h"
#include "cprog/Portfolio/Decide.h"

#include <filesystem>
#include <fstream>
#include <gtest/gtest.h>
#include <unistd.h>

using namespace cprog;
namespace fs = std::filesystem;

static constexpr uint64_t megabyte = 1 << 20;

static uint64_t shareWith(unsigned processes,
                          const std::map<std::string, std::string> &files) {
  fs::path root =
      fs::temp_directory_path() / ("cprog-" + std::to_string(getpid()));
  for (const auto &[path, text] : files) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text << '\n';
  }
  uint64_t share = memoryShareBytes(processes, root.string());
  fs::remove_all(root);
  return share;
}

TEST(MemoryShare, FollowsTheTightestGroupAbove) {
  std::map<std::string, std::string> files = {
      {"proc/self/cgroup", "0::/a/b/c"},
      {"sys/fs/cgroup/a/b/c/memory.max", "max"},
      {"sys/fs/cgroup/a/b/memory.max", std::to_string(900 * megabyte)},
      {"sys/fs/cgroup/a/memory.max", std::to_string(600 * megabyte)}};
  EXPECT_EQ(shareWith(1, files), 300 * megabyte);
  EXPECT_EQ(shareWith(3, files), 100 * megabyte);
}

TEST(MemoryShare, ReadsVersionOneInAContainer) {
  EXPECT_EQ(shareWith(1, {{"proc/self/cgroup", "5:cpu:/x\n4:memory:/docker/1f"},
                          {"sys/fs/cgroup/memory/memory.limit_in_bytes",
                           std::to_string(400 * megabyte)}}),
            200 * megabyte);
}

TEST(MemoryShare, IsPositiveWithoutGroups) {
  EXPECT_GT(shareWith(2, {}), megabyte);
}

static unsigned descend(Budget &budget) {
  // TSan follows at most 65,536 calls, so frames must be large. The unknown
  // index keeps the compiler from shrinking them.
  std::array<volatile char, 4000> frame{};
  size_t index = budget.spent() % frame.size();
  return budget.spend(40) ? descend(budget) + frame[index] + 1 : 0;
}

TEST(Race, EndsARecursionBeforeItsStack) {
  static const Route diver = {
      .name = "diver",
      .engines = {{[](const Problem &, Budget &budget) {
                     return Finding::unknown(
                         descend(budget) > 1000 ? "deep" : "shallow");
                   },
                   always<Promise::Good>}}};
  auto system = std::make_shared<const System>(System{.states = {{"p"}}});
  EXPECT_EQ(decide(system, {.route = "diver"}, {&diver}).reason,
            "the diver route stopped: deep; try --route=auto");
}
