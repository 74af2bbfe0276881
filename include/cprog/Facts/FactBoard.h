#ifndef CPROG_FACTS_FACTBOARD_H
#define CPROG_FACTS_FACTBOARD_H

#include "cprog/Math/Budget.h"

#include <map>
#include <memory>
#include <mutex>
#include <typeindex>

namespace cprog {

/// Holds at most one fact of each type, for any number of threads. A fact is
/// published once and never changes, and lives as long as the board.
class FactBoard {
public:
  /// Null until the fact is published.
  template <typename Fact>
  const Fact *poll() {
    return static_cast<const Fact *>(slotFor(typeid(Fact)).published.load());
  }

  /// The first to ask runs `prove`, and the others wait. If it fails, which it
  /// may only when its budget ends, the next takes over. Null if `budget` ends.
  template <typename Fact>
  const Fact *await(llvm::function_ref<std::optional<Fact>()> prove,
                    Budget &budget) {
    auto proveShared = [&]() -> std::shared_ptr<const void> {
      std::optional<Fact> fact = prove();
      return fact ? std::make_shared<const Fact>(std::move(*fact)) : nullptr;
    };
    return static_cast<const Fact *>(
        slotFor(typeid(Fact)).await(proveShared, budget));
  }

private:
  struct Slot {
    const void *await(llvm::function_ref<std::shared_ptr<const void>()> prove,
                      Budget &budget);

    std::atomic<bool> isClaimed = false;
    std::atomic<const void *> published = nullptr;
    std::shared_ptr<const void> owner;
  };

  Slot &slotFor(std::type_index type);

  std::mutex mutex;
  std::map<std::type_index, Slot> slots;
};

} // namespace cprog

#endif // CPROG_FACTS_FACTBOARD_H
