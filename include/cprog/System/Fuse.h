#ifndef CPROG_SYSTEM_FUSE_H
#define CPROG_SYSTEM_FUSE_H

#include "cprog/System/Trail.h"

namespace cprog {

/// What `vass-fuse` does. Returns whether any state went.
bool fuse(System &system, InvariantRecord *record = nullptr);

} // namespace cprog

#endif // CPROG_SYSTEM_FUSE_H
