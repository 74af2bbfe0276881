#include "FormBounds.h"

using namespace cprog;

std::optional<FormBounds>
cprog::fewestBounds(llvm::ArrayRef<FormBound> bounds) {
  using enum Condition::Kind;
  std::optional<Integer> low, high;
  Values excluded;
  for (const auto &[kind, orientation, constant] : bounds) {
    Integer value = constant * -orientation;
    if (kind == NonZero) {
      excluded.push_back(value);
      continue;
    }
    if ((kind == Zero || orientation > 0) && (!low || value > *low))
      low = value;
    if ((kind == Zero || orientation < 0) && (!high || value < *high))
      high = value;
  }
  llvm::sort(excluded);
  excluded.erase(llvm::unique(excluded), excluded.end());
  while (low && llvm::binary_search(excluded, *low))
    *low += 1;
  while (high && llvm::binary_search(excluded, *high))
    *high -= 1;
  if (low && high && *low > *high)
    return std::nullopt;
  if (low && low == high)
    return FormBounds{{Zero, 1, -*low}};
  FormBounds fewest;
  if (low)
    fewest.push_back({NonNegative, 1, -*low});
  if (high)
    fewest.push_back({NonNegative, -1, *high});
  for (const Integer &value : excluded)
    if ((!low || value > *low) && (!high || value < *high))
      fewest.push_back({NonZero, 1, -value});
  return fewest;
}
