#ifndef CPROG_MATH_OUTCOME_H
#define CPROG_MATH_OUTCOME_H

#include <cstdint>
#include <optional>
#include <utility>

namespace cprog {

/// `No` is a proof. A search that was cut short says `Unknown`.
enum class Outcome : uint8_t { Yes, No, Unknown };

constexpr Outcome operator!(Outcome outcome) {
  if (outcome == Outcome::Unknown)
    return outcome;
  return outcome == Outcome::Yes ? Outcome::No : Outcome::Yes;
}

/// What a search for a `T` gave. It does not convert to `bool`, so that no
/// caller takes "gave up" for "there is none".
template <typename T>
class Found {
public:
  Found(T value) : kind(Outcome::Yes), value(std::move(value)) {}
  /// Takes `No` or `Unknown`.
  Found(Outcome failure) : kind(failure) {}

  /// From a search that cannot give up.
  static Found exactly(std::optional<T> value) {
    return value ? Found(std::move(*value)) : Outcome::No;
  }

  Outcome outcome() const { return kind; }
  bool exists() const { return kind == Outcome::Yes; }
  bool isImpossible() const { return kind == Outcome::No; }
  bool gaveUp() const { return kind == Outcome::Unknown; }

  T &operator*() { return *value; }
  const T &operator*() const { return *value; }
  T *operator->() { return &*value; }
  const T *operator->() const { return &*value; }
  /// For a caller that concludes nothing from either failure.
  std::optional<T> ifAny() && { return std::move(value); }

private:
  Outcome kind;
  std::optional<T> value;
};

} // namespace cprog

#endif // CPROG_MATH_OUTCOME_H
