#include "Target.h"

const char *const fuzzedFormat = CPROG_FORMAT;
