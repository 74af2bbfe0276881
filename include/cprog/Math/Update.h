#ifndef CPROG_MATH_UPDATE_H
#define CPROG_MATH_UPDATE_H

#include "cprog/Math/Condition.h"

namespace cprog {

/// A simultaneous affine assignment `x = A x + b`, stored as the rows that
/// differ from the identity. With `b = 0` it stands for the matrix `A`.
class Update {
public:
  struct Row {
    unsigned counter;
    LinearExpr value;
    bool isTranslation() const {
      return value.terms.size() == 1 && value.terms.front().index == counter &&
             value.terms.front().value == 1;
    }
    friend bool operator==(const Row &, const Row &) = default;
    friend llvm::hash_code hash_value(const Row &row) {
      return llvm::hash_combine(row.counter, row.value);
    }
  };

  /// The identity.
  Update() = default;
  /// The rows assign different counters.
  explicit Update(std::vector<Row> rows);
  static Update translation(const Vector &offset);

  llvm::ArrayRef<Row> rows() const { return changed; }
  /// The new value of a counter, or null if it keeps its old one.
  const LinearExpr *find(unsigned counter) const;
  LinearExpr valueOf(unsigned counter) const;
  void set(unsigned counter, LinearExpr value);
  /// The same for rows in the order of their counters, in linear time.
  void setAll(std::vector<Row> rows);

  bool isIdentity() const { return changed.empty(); }
  /// Whether the matrix is the identity.
  bool isTranslation() const;
  Update matrix() const;
  Vector offset() const;
  /// The number of rows and their terms, as a measure of work.
  size_t size() const;
  /// The size of the largest number in the update.
  uint64_t bits() const;
  void forEachVariable(llvm::function_ref<void(unsigned)> visit) const;
  Update rename(Renaming renaming) const;

  void apply(Values &values) const;
  /// `A v + b`.
  Vector image(const Vector &point) const;
  /// `A v`.
  Vector linearImage(const Vector &direction) const;
  /// What, before the update, has the value that the argument has after it.
  LinearExpr pullBack(const LinearExpr &expr) const;
  Condition pullBack(const Condition &condition) const;

  /// Makes this the update that does `next` afterwards.
  void append(const Update &next);
  Update then(const Update &next) const {
    Update both = *this;
    both.append(next);
    return both;
  }
  /// Fails if a number outgrows `maxValueBits`.
  std::optional<Update> power(const Integer &exponent) const;

  friend bool operator==(const Update &, const Update &) = default;
  friend llvm::hash_code hash_value(const Update &update) {
    return llvm::hash_combine_range(update.changed);
  }

  /// Writes `x = y + 1, y = 0`.
  void print(llvm::raw_ostream &os, NamePrinter printName) const;

private:
  Vector imageWith(const Vector &vector, bool addOffset) const;

  std::vector<Row> changed;
};

/// An update that blocks unless its guard holds before it.
struct GuardedUpdate {
  Condition guard;
  Update update;

  bool isSkip() const { return guard.isTrue() && update.isIdentity(); }
  void append(const GuardedUpdate &next) {
    if (!next.guard.isTrue())
      guard = std::move(guard) && update.pullBack(next.guard);
    update.append(next.update);
  }
  friend bool operator==(const GuardedUpdate &,
                         const GuardedUpdate &) = default;
};

/// Blocks if a factor is negative. Otherwise adds `source * factor` to the
/// destination and empties both factors, which are the same for a square.
struct Product {
  unsigned source, factor, destination;
};

/// Strengthens the guard so that the step leaves no natural counter negative,
/// and drops from it what always holds for natural counters.
void guardNaturals(GuardedUpdate &step,
                   llvm::function_ref<bool(unsigned)> isNatural);

} // namespace cprog

#endif // CPROG_MATH_UPDATE_H
