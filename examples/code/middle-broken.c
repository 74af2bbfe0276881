#include <assert.h>

unsigned middle(unsigned low, unsigned high) {
  if (low > high)
    return low;
  unsigned mid = (low + high) / 2;
  assert(mid >= low);
  return mid;
}
