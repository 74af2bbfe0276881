#ifndef CPROG_LIB_ENGINES_EXPLICIT_MARKINGGRAPH_H
#define CPROG_LIB_ENGINES_EXPLICIT_MARKINGGRAPH_H

#include "cprog/Facts/FlatNet.h"
#include "cprog/Smt/Certificate.h"

namespace cprog {

/// Lists the markings that stubborn sets lead to, with the steps between them.
/// A search must have shown that they are few, and that none is at the target.
Certificate certifyMarkings(const System &system, const FlatNet &flat);

} // namespace cprog

#endif // CPROG_LIB_ENGINES_EXPLICIT_MARKINGGRAPH_H
