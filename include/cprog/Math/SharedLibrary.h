#ifndef CPROG_MATH_SHAREDLIBRARY_H
#define CPROG_MATH_SHAREDLIBRARY_H

#include <dlfcn.h>

namespace cprog {

/// A library that is loaded on first use. Z3 or FLINT alone would take longer
/// to load than most programs take to decide.
class SharedLibrary {
public:
  explicit SharedLibrary(const char *name) : handle(dlopen(name, RTLD_LAZY)) {}
  bool isLoaded() const { return handle != nullptr; }
  void *find(const char *symbol) const { return dlsym(handle, symbol); }

private:
  void *handle;
};

} // namespace cprog

/// The function `name` of a loaded library, with the type its header declares.
#define CPROG_FUNCTION(library, name)                                          \
  ([] {                                                                        \
    static auto *function =                                                    \
        reinterpret_cast<decltype(&(name))>((library).find(#name));            \
    return function;                                                           \
  }())

#endif // CPROG_MATH_SHAREDLIBRARY_H
