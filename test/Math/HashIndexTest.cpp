#include "cprog/Math/HashIndex.h"

#include <gtest/gtest.h>

using namespace cprog;

TEST(HashIndex, TellsValuesWithOneHashApartWhileItGrows) {
  constexpr uint32_t count = 5000;
  HashIndex index;
  auto findOrAdd = [&](uint32_t value) {
    // Three values share each hash, and the first probes wrap around.
    return index.findOrAdd(~(value / 3 * 7), value,
                           [&](uint32_t other) { return other == value; });
  };
  for (uint32_t value = 0; value < count; ++value)
    ASSERT_EQ(findOrAdd(value), std::nullopt);
  for (uint32_t value = 0; value < count; ++value)
    ASSERT_EQ(findOrAdd(value), value);
}
