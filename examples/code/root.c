#include <assert.h>

// The integer square root, by adding odd numbers.
int root(int n) {
  int r = 0, odd = 1, square = 1;
  while (square <= n) {
    r++;
    odd += 2;
    square += odd;
  }
  assert(n < 0 || (r * r <= n && n < (r + 1) * (r + 1)));
  return r;
}
