#include "cprog/Math/Monoid.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

using namespace cprog;

llvm::StringRef cprog::nameOf(MatrixClass matrixClass) {
  static constexpr std::array names = {
      "zvass",    "reset",  "permutation", "transfer",  "copy",
      "copyless", "finite", "all-ones",    "monogenic", "affine"};
  return names[static_cast<size_t>(matrixClass)];
}

std::optional<MatrixClass>
cprog::classByShape(llvm::ArrayRef<Update> matrices) {
  bool identity = true, diagonal = true, onePerRow = true, onePerColumn = true,
       atMostOnePerColumn = true;
  for (const Update &matrix : matrices) {
    llvm::SmallDenseMap<unsigned, unsigned, 16> onesInColumn;
    for (const auto &[counter, row] : matrix.rows()) {
      identity = false;
      onePerRow &= row.terms.size() == 1;
      diagonal &= row.terms.empty();
      onesInColumn.try_emplace(counter, 0);
      for (const auto &[column, entry] : row.terms) {
        if (entry != 1)
          return std::nullopt;
        ++onesInColumn.try_emplace(column, matrix.find(column) ? 0 : 1)
              .first->second;
      }
    }
    for (auto [column, ones] : onesInColumn) {
      onePerColumn &= ones == 1;
      atMostOnePerColumn &= ones <= 1;
    }
  }
  if (diagonal)
    return identity ? MatrixClass::ZVass : MatrixClass::Reset;
  if (onePerColumn)
    return onePerRow ? MatrixClass::Permutation : MatrixClass::Transfer;
  if (onePerRow)
    return MatrixClass::Copy;
  if (atMostOnePerColumn)
    return MatrixClass::Copyless;
  return std::nullopt;
}

bool cprog::isPowerOfAllOnes(const Update &matrix, unsigned dimension) {
  if (matrix.isIdentity())
    return true;
  const Vector &first = matrix.rows()[0].value.terms;
  if (dimension < 2 || matrix.rows().size() != dimension ||
      first.size() != dimension)
    return false;
  // The n-th power has the entries d^(n-1).
  Integer entry = 1;
  while (entry < first.front().value)
    entry *= dimension;
  return llvm::all_of(first, [&](auto &term) { return term.value == entry; }) &&
         llvm::all_of(matrix.rows(),
                      [&](auto &row) { return row.value.terms == first; });
}
