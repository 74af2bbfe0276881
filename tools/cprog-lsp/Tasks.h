#ifndef CPROG_TOOLS_CPROG_LSP_TASKS_H
#define CPROG_TOOLS_CPROG_LSP_TASKS_H

#include "cprog/Math/ChildProcess.h"

#include "llvm/ADT/FunctionExtras.h"
#include "llvm/Support/JSON.h"

#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

namespace cprog {

/// Programs that run beside the server. So none can crash it or hold it up, and
/// each can be stopped at once.
class Tasks {
public:
  /// Gets the output, or null if the program gave no JSON in time.
  using Finish = llvm::unique_function<void(llvm::json::Value)>;

  /// The mutex must be held for each call, and is while a task finishes.
  explicit Tasks(std::mutex &mutex);
  ~Tasks();

  /// Cancels an earlier task with this key. With 0 seconds there is no limit.
  void start(std::string key, std::vector<std::string> command,
             std::string input, double seconds, Finish finish);
  /// Then the task does not finish. Returns whether there was one.
  bool cancel(llvm::StringRef key);

private:
  struct Task {
    /// Empty once it is cancelled.
    std::string key;
    std::vector<std::string> command;
    std::string input;
    std::optional<std::chrono::steady_clock::time_point> deadline;
    Finish finish;
    std::optional<RunningProgram> program;
  };

  /// Returns whether it is over.
  bool advance(Task &task, std::unique_lock<std::mutex> &lock);
  void run();

  std::mutex &mutex;
  std::condition_variable wakes;
  std::list<Task> tasks;
  bool stops = false;
  std::thread thread;
};

} // namespace cprog

#endif // CPROG_TOOLS_CPROG_LSP_TASKS_H
