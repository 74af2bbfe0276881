#ifndef CPROG_MATH_CHILDPROCESS_H
#define CPROG_MATH_CHILDPROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <array>
#include <optional>
#include <string>

namespace cprog {

/// For a child after `fork`: a failure ends it alone, in silence, and past the
/// host's handlers. So do 2 GB more of memory, so many seconds of processor
/// time or twice as many by the clock, and the end of the thread that made it.
void confineChild(std::optional<unsigned> seconds = std::nullopt);

/// All that a file holds, wherever its position is.
std::string contentsOf(int file);

/// A program in such a child, which does not outlive this.
class RunningProgram {
public:
  struct Output {
    std::string out, errors;
  };

  /// The path comes first. There is no shell.
  RunningProgram(llvm::ArrayRef<std::string> arguments, llvm::StringRef input,
                 std::optional<unsigned> seconds = std::nullopt);
  RunningProgram(const RunningProgram &) = delete;
  ~RunningProgram();

  bool hasEnded();
  Output await();

private:
  std::array<int, 3> streams;
  int child = -1;
};

} // namespace cprog

#endif // CPROG_MATH_CHILDPROCESS_H
