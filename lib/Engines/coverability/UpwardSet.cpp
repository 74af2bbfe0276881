#include "UpwardSet.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

void UpwardSet::insert(const Vector &marking) {
  unsigned node = 0;
  for (const Vector::Entry &token : marking) {
    auto &branches = nodes[node].branches;
    Branch *branch = llvm::partition_point(
        branches, [&](const Branch &b) { return b.token < token; });
    if (branch != branches.end() && branch->token == token) {
      node = branch->node;
      continue;
    }
    node = nodes.size();
    branches.insert(branch, {token, node});
    nodes.emplace_back();
  }
  nodes[node].isEnd = true;
}

bool UpwardSet::search(unsigned node, llvm::ArrayRef<Vector::Entry> rest,
                       bool isSame, uint64_t &visits) const {
  if (nodes[node].isEnd && !(isSame && rest.empty()))
    return true;
  llvm::ArrayRef<Branch> branches = nodes[node].branches;
  for (; !rest.empty() && !branches.empty(); isSame = false) {
    const Vector::Entry &token = rest.consume_front();
    ++visits;
    if (branches[0].token.index < token.index)
      branches = {llvm::partition_point(branches,
                                        [&](const Branch &b) {
                                          return b.token.index < token.index;
                                        }),
                  branches.end()};
    for (; !branches.empty() && branches[0].token.index == token.index &&
           branches[0].token.value <= token.value;
         branches.consume_front())
      if (search(branches[0].node, rest,
                 isSame && branches[0].token.value == token.value, visits))
        return true;
  }
  return false;
}

bool UpwardSet::contains(const Vector &marking, bool strictly,
                         Budget &budget) const {
  uint64_t visits = 0;
  bool found = search(0, {marking.begin(), marking.end()}, strictly, visits);
  budget.spend(visits);
  return found;
}
