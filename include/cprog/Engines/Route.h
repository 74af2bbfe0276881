#ifndef CPROG_ENGINES_ROUTE_H
#define CPROG_ENGINES_ROUTE_H

#include "cprog/Facts/Finding.h"
#include "cprog/Facts/Problem.h"
#include "cprog/System/Shape.h"

namespace cprog {

/// How likely an engine is to answer first. The portfolio turns this into a
/// share of the time, and a time to start.
enum class Promise : uint8_t {
  /// It cannot apply.
  None,
  Remote,
  Slight,
  Fair,
  Good,
  Decides,
  /// It is made for this shape, and other routes mostly get in its way.
  Leads
};

template <Promise promise>
Promise always(const Shape &) {
  return promise;
}

/// For a general method, which leaves simpler loops to those made for them.
inline Promise forGuardedNests(const Shape &shape) {
  if (!shape.hasGuardOnCycle)
    return shape.hasFiniteMonoid ? Promise::None : Promise::Remote;
  return shape.isFlat ? Promise::Slight : Promise::Fair;
}

/// For a method that leaves the cases of a guard to a solver.
template <Promise otherwiseAtMost>
Promise forOpenGuards(const Shape &shape) {
  return shape.hasOpenGuard ? Promise::Leads
                            : std::min(forGuardedNests(shape), otherwiseAtMost);
}

/// For a method on nets, which leaves coverability to the route for it.
template <Promise promise>
Promise forNets(const Shape &shape) {
  if (!shape.isNet)
    return Promise::None;
  return shape.isCoverability() ? std::min(promise, Promise::Fair) : promise;
}

/// One method.
struct Engine {
  /// It stops soon after its budget does.
  Finding (*run)(const Problem &, Budget &);
  Promise (*promise)(const Shape &);
  /// Then it starts late: loading Z3 takes longer than most answers do.
  bool alwaysNeedsZ3 = false;
  /// Any other engine gets the problem's core, which has none.
  bool readsInputs = false;
  /// Then its share of the time grows once the quick answers have not come.
  bool answersLate = false;
  /// Then it leaves the first milliseconds to engines that answer sooner.
  bool needsWarmUp = false;
};

/// Looks for what stands in a route's way in the core of a problem, and names
/// it with its place.
using FindObstacle = Found<std::string> (*)(const Problem &, Budget &);

/// The class that a decision procedure is sure to decide, given time and
/// memory.
struct Guarantee {
  /// For the manual.
  llvm::StringRef covers;
  /// For `--classify`.
  llvm::StringRef meaning;
  /// What keeps a system outside.
  FindObstacle gap;
};

/// All that the portfolio, `--help` and the manual know about a route. Each
/// folder of `lib/Engines` defines one, and `lib/Portfolio/Routes.def` lists
/// it.
struct Route {
  enum class Answers : uint8_t { Both, Reachable, Unreachable };

  llvm::StringRef name;
  /// For `--help`.
  llvm::StringRef summary;
  /// For the manual.
  llvm::StringRef method;
  /// For the output: what follows "because".
  llvm::StringRef why;
  /// Stands in for `why` after `reachable`, if a run shows less than that.
  llvm::StringRef whyReachable;
  Answers answers = Answers::Both;
  /// The best that it can give.
  Evidence evidence = Evidence::None;
  /// Whether to ask it for a certificate when another route has answered.
  bool lendsEvidence = true;
  /// A decision procedure that takes this route along when it runs alone.
  llvm::StringRef partOf;
  /// What keeps its engines from running at all. Null if nothing can.
  FindObstacle obstacle = nullptr;
  std::optional<Guarantee> guarantee;
  std::initializer_list<Engine> engines;
};

} // namespace cprog

/// Begins the definition of a route, at file scope.
#define CPROG_DEFINE_ROUTE(name)                                               \
  namespace cprog::routes {                                                    \
  extern const Route name;                                                     \
  }                                                                            \
  constinit const cprog::Route cprog::routes::name

#endif // CPROG_ENGINES_ROUTE_H
