#ifndef CPROG_TEST_FUZZ_TARGET_H
#define CPROG_TEST_FUZZ_TARGET_H

#include <cstddef>
#include <cstdint>

extern const char *const fuzzedFormat;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif // CPROG_TEST_FUZZ_TARGET_H
