#include "cprog/Facts/FactBoard.h"

using namespace cprog;

FactBoard::Slot &FactBoard::slotFor(std::type_index type) {
  std::scoped_lock lock(mutex);
  return slots[type];
}

const void *
FactBoard::Slot::await(llvm::function_ref<std::shared_ptr<const void>()> prove,
                       Budget &budget) {
  while (!published) {
    if (isClaimed.exchange(true)) {
      if (!budget.waitUntil([&] { return published || !isClaimed; }))
        return nullptr;
      continue;
    }
    owner = prove();
    const void *fact = owner.get();
    if (fact)
      published = fact;
    else
      isClaimed = false;
    budget.wakeWaiters();
    return fact;
  }
  return published;
}
