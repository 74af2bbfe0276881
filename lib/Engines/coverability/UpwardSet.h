#ifndef CPROG_LIB_ENGINES_COVERABILITY_UPWARDSET_H
#define CPROG_LIB_ENGINES_COVERABILITY_UPWARDSET_H

#include "cprog/Math/Budget.h"
#include "cprog/Math/Vector.h"

namespace cprog {

/// The markings above some others, kept in a trie over their tokens. A query
/// follows only the places that it has marked.
class UpwardSet {
public:
  void insert(const Vector &marking);
  /// With `strictly`, an inserted copy of the marking itself does not count.
  bool contains(const Vector &marking, bool strictly, Budget &budget) const;

private:
  struct Branch {
    Vector::Entry token;
    unsigned node;
  };
  struct Node {
    /// In the order of their tokens.
    llvm::SmallVector<Branch, 1> branches;
    bool isEnd = false;
  };

  bool search(unsigned node, llvm::ArrayRef<Vector::Entry> rest, bool isSame,
              uint64_t &visits) const;

  std::vector<Node> nodes{1};
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_COVERABILITY_UPWARDSET_H
