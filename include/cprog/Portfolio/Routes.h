#ifndef CPROG_PORTFOLIO_ROUTES_H
#define CPROG_PORTFOLIO_ROUTES_H

#include "cprog/Engines/Route.h"

namespace cprog {

using Routes = llvm::ArrayRef<const Route *>;

Routes allRoutes();
/// Null if none has this name.
const Route *findRoute(llvm::StringRef name, Routes routes = allRoutes());

/// The first route that is sure to decide the problem.
Found<const Route *> findDecidingRoute(const Problem &problem, Budget &budget,
                                       Routes routes = allRoutes());

/// The tables of the manual, in Markdown.
void describeRoutes(llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_PORTFOLIO_ROUTES_H
