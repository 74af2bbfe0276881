// LLVM's options and tables take an eighth of a small job's time to set up. No
// LLVM IR exists without a context, so they wait for the first one.

#include <mutex>

namespace llvm {
class LLVMContext;
} // namespace llvm

using Initialiser = void (*)();

// From LateInitialisers.ld.
extern "C" const Initialiser cprogLateBegin[], cprogLateEnd[];

// The linker's --wrap sends each call of the constructor through the second.
void construct(llvm::LLVMContext *) asm("__real__ZN4llvm11LLVMContextC1Ev");
void prepareAndConstruct(llvm::LLVMContext *context) asm(
    "__wrap__ZN4llvm11LLVMContextC1Ev");

void prepareAndConstruct(llvm::LLVMContext *context) {
  static std::once_flag once;
  std::call_once(once, [] {
    for (const Initialiser *next = cprogLateBegin; next != cprogLateEnd; ++next)
      (*next)();
  });
  construct(context);
}
