// The records of `System/Trail.h` as attributes of a system, oldest first.

#ifndef CPROG_BRIDGE_TRAILS_H
#define CPROG_BRIDGE_TRAILS_H

#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/System/Trail.h"

#include <deque>

namespace cprog {

inline constexpr llvm::StringLiteral runTrail = "vass.run_trail",
                                     invariantTrail = "vass.invariant_trail";
inline constexpr llvm::StringLiteral originMark = "vass.origin";
/// Marks a system whose invariants are not those of its source.
inline constexpr llvm::StringLiteral reducedMark = "vass.reduced";

void addToTrail(vass::SystemOp op, llvm::StringRef trail, const System &record);
/// Fails, with an error, on an attribute that no pass has written.
mlir::FailureOr<std::vector<System>> readTrail(vass::SystemOp op,
                                               llvm::StringRef trail);

/// Keeps the system as it is now, for a certificate to state. It stays as long
/// as the trail of invariants does.
void markOrigin(vass::SystemOp op, System system);
/// Fails as `readTrail` does.
mlir::FailureOr<std::optional<System>> readOrigin(vass::SystemOp op);

/// Writes a system back, and keeps the way back for its invariants if it has
/// one. The plain `writeSystem` ends that.
class InvariantTracker {
public:
  explicit InvariantTracker(vass::SystemOp op)
      : op(op), earlier(op->getDiscardableAttr(invariantTrail)) {}

  /// For the next change to the system. Null unless there is a trail.
  InvariantRecord *addRecord(const System &before) {
    return earlier ? &records.emplace_back(before) : nullptr;
  }
  void write(const System &system);

private:
  vass::SystemOp op;
  mlir::Attribute earlier;
  std::deque<InvariantRecord> records;
};

} // namespace cprog

#endif // CPROG_BRIDGE_TRAILS_H
