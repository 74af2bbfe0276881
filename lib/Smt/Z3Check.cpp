// When a limit cuts it short, Z3 4.8.12 may throw from a destructor, which ends
// the process. So it checks on a thread of its own, and that thread is what
// stops. Its stack stays, since Z3's timer may still point there.

#include "Z3Library.h"

#include "cprog/Math/Thread.h"

#include <exception>
#include <future>
#include <unistd.h>

using namespace cprog;
using PendingCheck = std::promise<std::optional<Z3_lbool>>;

static thread_local PendingCheck *checkOfThread;
static std::terminate_handler earlierHandler;

static void onTerminate() {
  if (!checkOfThread)
    return earlierHandler();
  checkOfThread->set_value(std::nullopt);
  while (true)
    pause();
}

/// Z3 has a C++ runtime of its own where ours is linked statically.
static bool installHandler() {
  auto *set = reinterpret_cast<decltype(&std::set_terminate)>(
      z3Library().find("_ZSt13set_terminatePFvvE"));
  if (set)
    earlierHandler = set(onTerminate);
  return set != nullptr;
}

std::optional<Z3_lbool> cprog::checkApart(Z3_context context,
                                          Z3_solver solver) {
  constexpr size_t largestStack = 64 << 20;
  static const bool canSurvive = installHandler();
  PendingCheck promised;
  auto answer = promised.get_future();
  auto check = [context, solver, promised = std::move(promised)]() mutable {
    checkOfThread = &promised;
    promised.set_value(Z3(solver_check)(context, solver));
    checkOfThread = nullptr;
  };
  Thread thread;
  if (!canSurvive ||
      !thread.start(std::min(stackBytesLeft(), largestStack), std::move(check)))
    return Z3(solver_check)(context, solver);
  std::optional<Z3_lbool> result = answer.get();
  if (!result)
    thread.abandon();
  return result;
}
