#ifndef CPROG_MATH_VECTOR_H
#define CPROG_MATH_VECTOR_H

#include "cprog/Math/Integer.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

namespace cprog {

/// A sparse integer vector: its non-zero entries, by increasing index.
class Vector {
public:
  struct Entry {
    unsigned index;
    Integer value;
    friend auto operator<=>(const Entry &, const Entry &) = default;
    friend llvm::hash_code hash_value(const Entry &entry) {
      return llvm::hash_combine(entry.index, entry.value.fingerprint());
    }
  };
  using Entries = llvm::SmallVector<Entry, 2>;

  Vector() = default;
  Vector(const Vector &) = default;
  /// Without `noexcept`, a growing `std::vector` would copy. The default calls
  /// a general assignment, which costs more than a short vector is worth.
  Vector(Vector &&other) noexcept {
    if (other.entries.capacity() > entries.capacity()) {
      entries = std::move(other.entries);
      return;
    }
    for (Entry &entry : other.entries)
      entries.emplace_back(entry.index, std::move(entry.value));
    other.entries.clear();
  }
  Vector &operator=(const Vector &) = default;
  Vector &operator=(Vector &&) noexcept = default;
  /// Sorts the entries and adds up those with one index.
  explicit Vector(Entries unsorted);
  static Vector unit(unsigned index, Integer value = 1);
  static Vector fromDense(llvm::ArrayRef<Integer> values);
  Values toDense(unsigned dimension) const;

  auto begin() const { return entries.begin(); }
  auto end() const { return entries.end(); }
  size_t size() const { return entries.size(); }
  bool empty() const { return entries.empty(); }
  const Entry &front() const { return entries.front(); }
  const Entry &back() const { return entries.back(); }

  const Integer &operator[](unsigned index) const;
  void set(unsigned index, Integer value);

  /// Adds `factor * other`.
  void addMultiple(const Integer &factor, const Vector &other);
  Vector &operator*=(const Integer &factor);
  /// Requires that `divisor` divides every entry.
  Vector &operator/=(const Integer &divisor);
  friend Vector operator*(Vector vector, const Integer &factor) {
    vector *= factor;
    return vector;
  }
  friend Vector operator+(Vector a, const Vector &b) {
    a.addMultiple(1, b);
    return a;
  }
  friend Vector operator-(Vector a, const Vector &b) {
    a.addMultiple(-1, b);
    return a;
  }

  Integer dot(const Vector &other) const;
  Integer dot(llvm::ArrayRef<Integer> dense) const;
  /// The gcd of the entries.
  Integer content() const;
  /// The largest absolute value of an entry.
  Integer norm() const;

  friend bool operator==(const Vector &, const Vector &) = default;
  friend bool operator<(const Vector &a, const Vector &b) {
    return a.entries < b.entries;
  }
  friend llvm::hash_code hash_value(const Vector &vector) {
    uint64_t hash = 0;
    for (const auto &[index, value] : vector)
      hash = (hash ^ (hash >> 29) ^ index) * 0x9e3779b97f4a7c15 +
             value.fingerprint();
    return llvm::hash_value(hash);
  }

private:
  Entries entries;
};

} // namespace cprog

#endif // CPROG_MATH_VECTOR_H
