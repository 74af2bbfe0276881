// Runs generated functions natively. They call back at each probe and assertion.

#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>

enum { Returned = -1, Undefined = -2, MostProbes = 64 };

struct Probe {
  int64_t count, least, most, last;
  uint8_t lowBytes[256];
} probes[MostProbes];

static sigjmp_buf ending;
static int outcome;

void end(int how) {
  outcome = how;
  siglongjmp(ending, 1);
}

static void onTrap(int signal) { end(Undefined); }

void observe(int number, int64_t value) {
  struct Probe *probe = &probes[number];
  if (probe->count == 0 || value < probe->least)
    probe->least = value;
  if (probe->count++ == 0 || value > probe->most)
    probe->most = value;
  probe->last = value;
  probe->lowBytes[value & 255] = 1;
}

// Each run has two arguments, and gets its outcome and its result.
void sweep(int64_t (*function)(int64_t, int64_t), int64_t runs,
           const int64_t *arguments, int64_t *results) {
  struct sigaction action = {.sa_handler = onTrap, .sa_flags = SA_NODEFER};
  sigaction(SIGILL, &action, 0);
  sigaction(SIGTRAP, &action, 0);
  memset(probes, 0, sizeof probes);
  for (volatile int64_t i = 0; i < runs; ++i) {
    outcome = Returned;
    results[2 * i + 1] = 0;
    if (!sigsetjmp(ending, 0))
      results[2 * i + 1] = function(arguments[2 * i], arguments[2 * i + 1]);
    results[2 * i] = outcome;
  }
}
