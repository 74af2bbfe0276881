#ifndef CPROG_LIB_ENGINES_DIAGRAM_ORDERS_H
#define CPROG_LIB_ENGINES_DIAGRAM_ORDERS_H

#include "cprog/System/Net.h"

namespace cprog {

/// The places from the top of a diagram to its bottom.
using PlaceOrder = std::vector<unsigned>;

/// By place, its position.
std::vector<unsigned> levelsIn(const PlaceOrder &order);
/// One order that keeps the places of each rule together, and that of the file,
/// which often follows the processes.
std::vector<PlaceOrder> suggestOrders(const Net &net, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_DIAGRAM_ORDERS_H
