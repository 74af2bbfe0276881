#include "cprog/Runtime.h"

#include <cstdio>

extern "C" CProgProgram cprog_main;

static int roundsLeft;

static int32_t choose(intptr_t, int32_t, int32_t, int32_t, int32_t) {
  return roundsLeft-- > 0 ? 1 : 0;
}

int main() {
  const int trials[] = {3, 63, 64};
  for (int rounds : trials) {
    int64_t x = 0;
    roundsLeft = rounds;
    int status = cprog_main(&x, choose, 0);
    std::printf("%d rounds: status %d, x = %lld\n", rounds, status,
                static_cast<long long>(x));
  }
}
