#ifndef CPROG_IMPORT_NAMEINDEX_H
#define CPROG_IMPORT_NAMEINDEX_H

#include "cprog/Import/Source.h"

namespace cprog {

/// What a source declares and where it names that, for an editor.
struct NameIndex {
  enum class Kind : uint8_t {
    Counter,
    Constant,
    Macro,
    /// Also the index of a `for` or a `choose`.
    Parameter,
    Label,
    Transition,
    /// An assertion, or a line of `init` or `target`.
    Claim
  };
  struct Definition {
    std::string name;
    Kind kind;
    /// Such as `natural counter`.
    std::string meaning;
    /// Of its name, and of all of it.
    Extent at, whole;
    /// The macro that it stands in.
    std::optional<unsigned> owner;
  };
  struct Use {
    Extent at;
    unsigned definition;
  };

  static Extent extentOf(llvm::StringRef name, Place at) {
    return {at, placeAfter(at, name)};
  }

  std::vector<Definition> definitions;
  std::vector<Use> uses;
};

} // namespace cprog

#endif // CPROG_IMPORT_NAMEINDEX_H
