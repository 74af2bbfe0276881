#include "cprog/Math/Vector.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;

static bool isBefore(const Vector::Entry &entry, unsigned index) {
  return entry.index < index;
}

Vector::Vector(Entries unsorted) : entries(std::move(unsorted)) {
  auto byIndex = [](const Entry &a, const Entry &b) {
    return a.index < b.index;
  };
  if (!llvm::is_sorted(entries, byIndex))
    llvm::sort(entries, byIndex);
  for (size_t i = 1; i < entries.size(); ++i)
    if (entries[i].index == entries[i - 1].index)
      entries[i].value += std::exchange(entries[i - 1].value, 0);
  llvm::erase_if(entries, [](const Entry &e) { return e.value.isZero(); });
}

Vector Vector::unit(unsigned index, Integer value) {
  Vector result;
  result.set(index, std::move(value));
  return result;
}

Vector Vector::fromDense(llvm::ArrayRef<Integer> values) {
  Vector result;
  for (unsigned i = 0; i < values.size(); ++i)
    if (!values[i].isZero())
      result.entries.push_back({i, values[i]});
  return result;
}

Values Vector::toDense(unsigned dimension) const {
  Values values(dimension);
  for (const auto &[index, value] : entries)
    if (index < dimension)
      values[index] = value;
  return values;
}

const Integer &Vector::operator[](unsigned index) const {
  static const Integer zero;
  const Entry *found = llvm::lower_bound(entries, index, isBefore);
  return found != entries.end() && found->index == index ? found->value : zero;
}

void Vector::set(unsigned index, Integer value) {
  Entry *found = llvm::lower_bound(entries, index, isBefore);
  if (found == entries.end() || found->index != index) {
    if (!value.isZero())
      entries.insert(found, {index, std::move(value)});
  } else if (value.isZero()) {
    entries.erase(found);
  } else {
    found->value = std::move(value);
  }
}

void Vector::addMultiple(const Integer &factor, const Vector &other) {
  if (factor.isZero() || other.empty())
    return;
  if (other.size() == 1) {
    const auto &[index, value] = other.front();
    set(index, (*this)[index] + factor * value);
    return;
  }
  Entries sum;
  sum.reserve(std::max(size(), other.size()));
  Entry *mine = entries.begin();
  for (const auto &[index, value] : other) {
    while (mine != entries.end() && mine->index < index)
      sum.push_back(std::move(*mine++));
    Integer total = factor * value;
    if (mine != entries.end() && mine->index == index)
      total += (mine++)->value;
    if (!total.isZero())
      sum.push_back({index, std::move(total)});
  }
  sum.append(std::make_move_iterator(mine),
             std::make_move_iterator(entries.end()));
  entries = std::move(sum);
}

Vector &Vector::operator*=(const Integer &factor) {
  if (factor.isZero())
    entries.clear();
  for (Entry &entry : entries)
    entry.value *= factor;
  return *this;
}

Vector &Vector::operator/=(const Integer &divisor) {
  for (Entry &entry : entries)
    entry.value /= divisor;
  return *this;
}

Integer Vector::dot(const Vector &other) const {
  if (other.size() < size())
    return other.dot(*this);
  Integer sum;
  for (const auto &[index, value] : entries)
    sum.addProduct(value, other[index]);
  return sum;
}

Integer Vector::dot(llvm::ArrayRef<Integer> dense) const {
  Integer sum;
  for (const auto &[index, value] : entries)
    sum.addProduct(value, dense[index]);
  return sum;
}

Integer Vector::content() const {
  Integer divisor;
  for (const Entry &entry : entries) {
    divisor = gcd(divisor, entry.value);
    if (divisor == 1)
      break;
  }
  return divisor;
}

Integer Vector::norm() const {
  Integer largest;
  for (const Entry &entry : entries)
    largest = std::max(largest, abs(entry.value));
  return largest;
}
