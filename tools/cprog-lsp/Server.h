#ifndef CPROG_TOOLS_CPROG_LSP_SERVER_H
#define CPROG_TOOLS_CPROG_LSP_SERVER_H

namespace cprog {

/// Speaks the protocol on the standard streams. A run gets so many seconds.
/// Returns the exit status.
int serve(double seconds);

} // namespace cprog

#endif // CPROG_TOOLS_CPROG_LSP_SERVER_H
