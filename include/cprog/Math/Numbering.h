#ifndef CPROG_MATH_NUMBERING_H
#define CPROG_MATH_NUMBERING_H

#include "cprog/Math/Integer.h"

#include <unordered_map>

namespace cprog {

/// Gives each distinct value the next number. References to values stay valid.
template <typename T>
class Numbering {
public:
  Numbering() = default;
  Numbering(const Numbering &) = delete;
  Numbering(Numbering &&) = default;
  Numbering &operator=(Numbering &&) = default;

  /// The value's number, and whether it is new.
  std::pair<unsigned, bool> insert(T value) {
    auto [entry, isNew] = numbers.try_emplace(std::move(value), size());
    if (isNew)
      values.push_back(&entry->first);
    return {entry->second, isNew};
  }
  unsigned numberOf(T value) { return insert(std::move(value)).first; }
  std::optional<unsigned> find(const T &value) const {
    auto entry = numbers.find(value);
    return entry == numbers.end() ? std::nullopt : std::optional(entry->second);
  }
  const T &operator[](unsigned number) const { return *values[number]; }
  unsigned size() const { return values.size(); }

private:
  std::unordered_map<T, unsigned, Hasher> numbers;
  std::vector<const T *> values;
};

} // namespace cprog

#endif // CPROG_MATH_NUMBERING_H
