#ifndef CPROG_LIB_PORTFOLIO_ROUTES_H
#define CPROG_LIB_PORTFOLIO_ROUTES_H

#include "Race.h"
#include "cprog/Engines/OneCounter.h"
#include "cprog/Facts/PetriNet.h"
#include "cprog/System/Obstacles.h"

namespace cprog {

/// The route whose class fits the system, which `auto` favours. It is `auto`
/// itself outside the decidable classes.
llvm::StringRef routeByClass(const System &system, Budget &budget);

/// The engines of a route, or of `auto`.
std::vector<Entrant> entrantsFor(const System &system, llvm::StringRef route);
/// The engines whose `unreachable` comes with an invariant.
std::vector<Entrant> invariantEntrants();

/// What lets a route answer.
llvm::StringRef whyRouteApplies(llvm::StringRef route);

} // namespace cprog

#endif // CPROG_LIB_PORTFOLIO_ROUTES_H
