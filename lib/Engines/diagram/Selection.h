#ifndef CPROG_LIB_ENGINES_DIAGRAM_SELECTION_H
#define CPROG_LIB_ENGINES_DIAGRAM_SELECTION_H

#include "Forest.h"
#include "Orders.h"

namespace cprog {

/// The markings of a set that satisfy a condition.
Forest::Node select(Forest::Node set, const Condition &condition,
                    const PlaceOrder &order, Forest &forest, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_DIAGRAM_SELECTION_H
