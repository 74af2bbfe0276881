#include "cprog/Portfolio/Routes.h"

#include "cprog/Portfolio/Decide.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace cprog;

namespace cprog::routes {
#define CPROG_ROUTE(name) extern const Route name;
#include "Routes.def"
#undef CPROG_ROUTE
} // namespace cprog::routes

Routes cprog::allRoutes() {
  static constexpr std::array list = {
#define CPROG_ROUTE(name) &routes::name,
#include "Routes.def" // NOLINT(readability-duplicate-include)
#undef CPROG_ROUTE
  };
  return list;
}

std::vector<llvm::StringRef> cprog::routeNames() {
  std::vector<llvm::StringRef> names;
  for (const Route *route : allRoutes())
    names.push_back(route->name);
  return names;
}

const Route *cprog::findRoute(llvm::StringRef name, Routes routes) {
  for (const Route *route : routes)
    if (route->name == name)
      return route;
  return nullptr;
}

Found<const Route *> cprog::findDecidingRoute(const Problem &problem,
                                              Budget &budget, Routes routes) {
  Outcome outcome = Outcome::No;
  for (const Route *route : routes) {
    if (!route->guarantee)
      continue;
    Found<std::string> gap = route->guarantee->gap(problem, budget);
    if (gap.isImpossible())
      return route;
    if (gap.gaveUp())
      outcome = Outcome::Unknown;
  }
  return outcome;
}

static std::string methodOf(const Route &route) {
  std::vector<std::string> parts;
  for (const Route *other : allRoutes())
    if (other->partOf == route.name)
      parts.push_back("`" + other->name.str() + "`");
  return route.method.str() +
         (parts.empty()
              ? ""
              : " Alone, it takes along " + llvm::join(parts, ", ") + ".");
}

void cprog::describeRoutes(llvm::raw_ostream &os) {
  static constexpr std::array answers = {"both", "`reachable`",
                                         "`unreachable`"};
  static constexpr std::array evidence = {"none", "formula", "invariant"};
  for (bool decides : {true, false}) {
    os << (decides ? "## Decision procedures\n\n| Route | Decides"
                   : "\n## Other routes\n\n| Route | Answers")
       << " | Method | Certificate |\n| --- | --- | --- | --- |\n";
    for (const Route *route : allRoutes())
      if (route->guarantee.has_value() == decides)
        os << llvm::formatv(
            "| `{0}` | {1} | {2} | {3} |\n", route->name,
            decides ? route->guarantee->covers
                    : answers[llvm::to_underlying(route->answers)],
            methodOf(*route), evidence[llvm::to_underlying(route->evidence)]);
  }
}
