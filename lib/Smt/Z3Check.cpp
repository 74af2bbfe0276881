// When a limit cuts it short, Z3 4.8.12 may throw from a destructor, which ends
// the process. So it checks on a thread of its own, and that thread is what
// stops. Its stack stays, since Z3's timer may still point there.
//
// The waiting thread keeps the time. Z3's own `timeout` deadlocks if a tactic
// starts a timer after it has fired (mended in Z3 commit 25e915fe95).

#include "Z3Library.h"

#include "cprog/Math/Thread.h"

#include <exception>
#include <future>
#include <mutex>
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
static void installHandler() {
  auto *set = reinterpret_cast<decltype(&std::set_terminate)>(
      z3Library().find("_ZSt13set_terminatePFvvE"));
  if (set)
    earlierHandler = set(onTerminate);
}

std::optional<Z3_lbool>
cprog::checkApart(Z3_context context, Z3_solver solver,
                  std::optional<Budget::Clock::time_point> deadline) {
  constexpr size_t largestStack = 64 << 20;
  static std::once_flag installed;
  std::call_once(installed, installHandler);
  PendingCheck promised;
  auto answer = promised.get_future();
  auto check = [context, solver, promised = std::move(promised)]() mutable {
    prepareThreadForZ3();
    checkOfThread = &promised;
    promised.set_value(Z3(solver_check)(context, solver));
    checkOfThread = nullptr;
  };
  Thread thread;
  if (!thread.start(std::min(stackBytesLeft(), largestStack), std::move(check)))
    return deadline ? Z3_L_UNDEF : Z3(solver_check)(context, solver);
  // Z3 forgets an interrupt whenever it enters or leaves a limit of its own.
  while (deadline &&
         answer.wait_until(*deadline) == std::future_status::timeout) {
    Z3(interrupt)(context);
    deadline = Budget::Clock::now() + std::chrono::milliseconds(2);
  }
  std::optional<Z3_lbool> result = answer.get();
  if (!result)
    thread.abandon();
  return result;
}
