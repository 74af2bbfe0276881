#ifndef CPROG_LIB_SMT_Z3LIBRARY_H
#define CPROG_LIB_SMT_Z3LIBRARY_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Integer.h"
#include "cprog/Math/SharedLibrary.h"

#include <z3.h>

namespace cprog {

const SharedLibrary &z3Library();

/// Z3 throws when it gets no memory. The first throw in a thread needs some
/// itself, and without that the loader ends the process.
void prepareThreadForZ3();
/// Nothing if Z3 broke down. Then the context must not be used again. Past the
/// deadline it is interrupted, and is only fit to be deleted.
std::optional<Z3_lbool>
checkApart(Z3_context context, Z3_solver solver,
           std::optional<Budget::Clock::time_point> deadline);
/// Nothing unless the term is a whole number.
std::optional<Integer> toInteger(Z3_context context, Z3_ast term);

} // namespace cprog

#define Z3(name) CPROG_FUNCTION(z3Library(), Z3_##name)

#endif // CPROG_LIB_SMT_Z3LIBRARY_H
