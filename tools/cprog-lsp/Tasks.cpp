#include "Tasks.h"

#include "cprog/Math/Budget.h"

using namespace llvm;
using namespace cprog;

Tasks::Tasks(std::mutex &mutex) : mutex(mutex), thread([this] { run(); }) {}

Tasks::~Tasks() {
  {
    std::scoped_lock lock(mutex);
    stops = true;
  }
  wakes.notify_one();
  thread.join();
}

void Tasks::start(std::string key, std::vector<std::string> command,
                  std::string input, double seconds, Finish finish) {
  cancel(key);
  tasks.emplace_back(std::move(key), std::move(command), std::move(input),
                     Budget::deadlineAfter(seconds), std::move(finish));
  wakes.notify_one();
}

bool Tasks::cancel(StringRef key) {
  auto task = find_if(tasks, [&](const Task &own) { return own.key == key; });
  if (task == tasks.end())
    return false;
  task->key.clear();
  wakes.notify_one();
  return true;
}

static json::Value outputOf(RunningProgram &program) {
  Expected<json::Value> value = json::parse(program.await().out);
  if (value)
    return std::move(*value);
  consumeError(value.takeError());
  return nullptr;
}

bool Tasks::advance(Task &task, std::unique_lock<std::mutex> &lock) {
  bool isOver = task.key.empty() ||
                (task.deadline && task.deadline < Budget::Clock::now());
  json::Value output = nullptr;
  lock.unlock();
  if (!isOver && !task.program) {
    task.program.emplace(task.command, task.input);
  } else if (!isOver && task.program->hasEnded()) {
    output = outputOf(*task.program);
    isOver = true;
  }
  if (isOver)
    task.program.reset();
  lock.lock();
  if (isOver && !std::exchange(task.key, {}).empty())
    task.finish(std::move(output));
  return isOver;
}

void Tasks::run() {
  constexpr std::chrono::milliseconds tick(5);
  std::unique_lock lock(mutex);
  while (!stops) {
    for (auto task = tasks.begin(); task != tasks.end();)
      task = advance(*task, lock) ? tasks.erase(task) : std::next(task);
    if (tasks.empty())
      wakes.wait(lock, [&] { return stops || !tasks.empty(); });
    else
      wakes.wait_for(lock, tick);
  }
  tasks.clear();
}
