#ifndef CPROG_LIB_IMPORT_CPROG_NAMES_H
#define CPROG_LIB_IMPORT_CPROG_NAMES_H

#include "Parser.h"

#include "cprog/Import/Import.h"

namespace cprog {

/// Goes by the text, so it also covers a macro that is never used.
void indexNames(const Statements &program, const Source &source,
                const Defines &constants, NameIndex &index);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_CPROG_NAMES_H
