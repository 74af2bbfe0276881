#ifndef CPROG_LIB_EXPORT_NETREPORT_H
#define CPROG_LIB_EXPORT_NETREPORT_H

#include "cprog/Export/Report.h"

namespace cprog {

/// Whether the formula is true, if the verdict tells.
std::optional<bool> truthOf(const Query &query, Verdict verdict);
/// The query's id, or else the name of the property.
std::string propertyName(const Report &report, const SourceAnswer &answer,
                         size_t query);
/// The transition whose text starts at a place, or null.
const SourceNet::Node *transitionAt(const SourceNet &net, Place place);
/// The facts with the names of the places, as `--target` takes them, for their
/// ids. Empty if an id cannot be told from a number.
std::string withNames(const SourceNet &net, llvm::StringRef facts);

} // namespace cprog

#endif // CPROG_LIB_EXPORT_NETREPORT_H
