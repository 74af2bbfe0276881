#ifndef CPROG_LIB_CONVERSION_CPROGTOVASS_CPROGTOVASS_H
#define CPROG_LIB_CONVERSION_CPROGTOVASS_CPROGTOVASS_H

#include "Segments.h"

namespace cprog {

/// Creates the system in front of the program.
void lowerToVASS(ProgramOp program, const Declarations &declared,
                 const Segments &segments);

} // namespace cprog

#endif // CPROG_LIB_CONVERSION_CPROGTOVASS_CPROGTOVASS_H
