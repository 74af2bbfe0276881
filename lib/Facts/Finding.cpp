#include "cprog/Facts/Finding.h"

llvm::StringRef cprog::nameOf(Verdict verdict) {
  static constexpr std::array names = {"reachable", "unreachable", "unknown",
                                       "equivalent", "different"};
  return names[static_cast<size_t>(verdict)];
}
