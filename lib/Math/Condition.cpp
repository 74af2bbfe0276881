#include "cprog/Math/Condition.h"

#include "FormBounds.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;
using Kind = Condition::Kind;

Condition Condition::constant(bool value) {
  Condition result;
  result.tag = value ? Kind::And : Kind::Or;
  return result;
}

Condition Condition::atom(Kind kind, LinearExpr expr) {
  Condition result;
  result.tag = kind;
  if (expr.isConstant())
    return constant(result.acceptsSign(expr.constant.sign()));
  Integer divisor = expr.terms.content();
  if (kind != Kind::NonNegative) {
    if (!divides(divisor, expr.constant))
      return constant(kind == Kind::NonZero);
    if (expr.terms.front().value.sign() < 0)
      divisor = -divisor;
  }
  if (divisor != 1) {
    expr.terms /= divisor;
    expr.constant /= divisor;
  }
  result.compared = std::move(expr);
  return result;
}

Condition Condition::zero(LinearExpr expr) {
  return atom(Kind::Zero, std::move(expr));
}

Condition Condition::nonZero(LinearExpr expr) {
  return atom(Kind::NonZero, std::move(expr));
}

Condition Condition::nonNegative(LinearExpr expr) {
  return atom(Kind::NonNegative, std::move(expr));
}

Condition Condition::compare(const LinearExpr &left, Relation relation,
                             const LinearExpr &right) {
  switch (relation) {
  case Relation::Equal:
    return zero(left - right);
  case Relation::NotEqual:
    return nonZero(left - right);
  case Relation::Less:
    return nonNegative(right - left - 1);
  case Relation::LessEqual:
    return nonNegative(right - left);
  case Relation::Greater:
    return nonNegative(left - right - 1);
  case Relation::GreaterEqual:
    return nonNegative(left - right);
  }
  llvm_unreachable("every relation is handled");
}

static int orientation(const Condition &atom) {
  return atom.expr().terms.front().value.sign();
}

/// Orders atoms by their sums of terms, taking a sum and its negation as equal.
static std::strong_ordering compareSums(const Condition &a,
                                        const Condition &b) {
  const Vector &left = a.expr().terms, &right = b.expr().terms;
  int leftSign = orientation(a), rightSign = orientation(b);
  return std::lexicographical_compare_three_way(
      left.begin(), left.end(), right.begin(), right.end(),
      [&](const Vector::Entry &x, const Vector::Entry &y) {
        return x.index != y.index ? x.index <=> y.index
                                  : x.value * leftSign <=> y.value * rightSign;
      });
}

static FormBound boundOf(const Condition &atom) {
  return {atom.kind(), orientation(atom), atom.expr().constant};
}

static Condition restate(const Condition &atom, const FormBound &bound) {
  int sign = orientation(atom) * bound.orientation;
  return Condition::atom(bound.kind,
                         {atom.expr().terms * sign, bound.constant});
}

/// Merges the atoms of a conjunction or disjunction that share their sum.
/// Fails if they decide the whole.
static bool mergeAtoms(std::vector<Condition> &parts, bool disjunction) {
  return mergeGroups(parts, compareSums, [&](llvm::ArrayRef<unsigned> group) {
    auto dualize = [&] {
      if (disjunction)
        for (unsigned i : group)
          parts[i] = !parts[i];
    };
    dualize();
    if (!mergeBounds(parts, group, boundOf, restate))
      return false;
    dualize();
    return true;
  });
}

Condition Condition::join(Kind kind, std::vector<Condition> parts) {
  bool disjunction = kind == Kind::Or;
  Condition result;
  result.tag = kind;
  result.operands.reserve(parts.size());
  for (Condition &part : parts) {
    if (part.tag == kind)
      llvm::move(part.operands, std::back_inserter(result.operands));
    else if (!part.isAtom() && part.operands.empty())
      return constant(disjunction);
    else
      result.operands.push_back(std::move(part));
  }
  if (result.operands.size() > 1 && !mergeAtoms(result.operands, disjunction))
    return constant(disjunction);
  llvm::erase_if(result.operands,
                 [&](const Condition &part) { return part.tag == kind; });
  if (result.operands.size() == 1)
    return std::move(result.operands[0]);
  return result;
}

Condition Condition::all(std::vector<Condition> parts) {
  return join(Kind::And, std::move(parts));
}

Condition Condition::any(std::vector<Condition> parts) {
  return join(Kind::Or, std::move(parts));
}

static std::vector<Condition> pairOf(Condition a, Condition b) {
  std::vector<Condition> parts(2);
  parts[0] = std::move(a);
  parts[1] = std::move(b);
  return parts;
}

namespace cprog {
Condition operator&&(Condition a, Condition b) {
  if (a.isTrue())
    return b;
  if (b.isTrue())
    return a;
  return Condition::all(pairOf(std::move(a), std::move(b)));
}

Condition operator||(Condition a, Condition b) {
  return Condition::any(pairOf(std::move(a), std::move(b)));
}
} // namespace cprog

Condition Condition::operator!() const {
  if (tag == Kind::NonNegative)
    return nonNegative(-compared - 1);
  if (isAtom())
    return atom(tag == Kind::Zero ? Kind::NonZero : Kind::Zero, compared);
  Condition result = constant(tag == Kind::Or);
  for (const Condition &part : operands)
    result.operands.push_back(!part);
  return result;
}

bool Condition::isConvex() const {
  return llvm::all_of(conjuncts(), [](const Condition &part) {
    return part.tag == Kind::Zero || part.tag == Kind::NonNegative;
  });
}

bool Condition::holds(llvm::ArrayRef<Integer> values) const {
  if (isAtom())
    return acceptsSign(compared.evaluate(values).sign());
  for (const Condition &part : operands)
    if (part.holds(values) == (tag == Kind::Or))
      return tag == Kind::Or;
  return tag == Kind::And;
}

bool Condition::holdsGiven(
    llvm::function_ref<bool(const Condition &)> atomHolds) const {
  if (isAtom())
    return atomHolds(*this);
  auto holds = [&](const Condition &c) { return c.holdsGiven(atomHolds); };
  return tag == Kind::And ? llvm::all_of(operands, holds)
                          : llvm::any_of(operands, holds);
}

Condition Condition::mapAtoms(
    llvm::function_ref<Condition(const Condition &)> map) const {
  if (isAtom())
    return map(*this);
  std::vector<Condition> mapped;
  mapped.reserve(operands.size());
  for (const Condition &part : operands)
    mapped.push_back(part.mapAtoms(map));
  return join(tag, std::move(mapped));
}

Condition Condition::mapExprs(
    llvm::function_ref<LinearExpr(const LinearExpr &)> map) const {
  return mapAtoms(
      [&](const Condition &part) { return atom(part.tag, map(part.expr())); });
}

Condition Condition::rename(Renaming renaming) const {
  if (isAtom())
    return atom(tag, compared.rename(renaming));
  // Different sums stay different, so there is nothing to merge.
  Condition result;
  result.tag = tag;
  result.operands.reserve(operands.size());
  for (const Condition &part : operands)
    result.operands.push_back(part.rename(renaming));
  return result;
}

void Condition::forEachAtom(
    llvm::function_ref<void(const Condition &)> visit) const {
  if (isAtom())
    visit(*this);
  for (const Condition &part : operands)
    part.forEachAtom(visit);
}

void Condition::forEachVariable(
    llvm::function_ref<void(unsigned)> visit) const {
  forEachAtom([&](const Condition &atom) {
    for (const Vector::Entry &term : atom.expr().terms)
      visit(term.index);
  });
}

size_t Condition::size() const {
  size_t total = 0;
  forEachAtom(
      [&](const Condition &atom) { total += 1 + atom.expr().terms.size(); });
  return total;
}

std::optional<std::vector<Condition>> Condition::cubes(size_t limit) const {
  if (isConvex())
    return std::vector{*this};
  if (tag == Kind::NonZero)
    return pairOf(nonNegative(compared - 1), nonNegative(-compared - 1));
  std::vector<Condition> result, convexParts;
  if (tag == Kind::And) {
    llvm::copy_if(operands, std::back_inserter(convexParts),
                  [](const Condition &part) { return part.isConvex(); });
    result.push_back(all(std::move(convexParts)));
  }
  for (const Condition &part : operands) {
    if (tag == Kind::And && part.isConvex())
      continue;
    std::optional<std::vector<Condition>> inner = part.cubes(limit);
    if (!inner ||
        (tag == Kind::And && result.size() * inner->size() > 4 * limit))
      return std::nullopt;
    if (tag == Kind::Or)
      llvm::append_range(result, *inner);
    else
      for (const Condition &left : std::exchange(result, {}))
        for (const Condition &right : *inner)
          if (Condition both = left && right; !both.isFalse())
            result.push_back(std::move(both));
    if (result.size() > limit)
      return std::nullopt;
  }
  return result;
}

Condition Condition::cubeAround(llvm::ArrayRef<Integer> values) const {
  if (tag == Kind::NonZero)
    return nonNegative(compared * compared.evaluate(values).sign() - 1);
  if (isAtom())
    return *this;
  std::vector<Condition> chosen;
  for (const Condition &part : operands) {
    if (tag == Kind::And)
      chosen.push_back(part.cubeAround(values));
    else if (part.holds(values))
      return part.cubeAround(values);
  }
  return all(std::move(chosen));
}

/// Writes the terms with positive coefficients on the left of the relation.
static void printAtom(const Condition &atom, llvm::raw_ostream &os,
                      NamePrinter printName, const RelationSpelling &spelling) {
  LinearExpr expr = atom.expr() * orientation(atom);
  Vector::Entries left, right;
  for (const auto &[index, value] : expr.terms)
    (value.sign() > 0 ? left : right).push_back({index, abs(value)});
  LinearExpr(Vector(std::move(left)), 0).print(os, printName);
  llvm::StringRef relation =
      atom.kind() == Kind::Zero ? spelling.equal : spelling.notEqual;
  if (atom.kind() == Kind::NonNegative)
    relation = orientation(atom) > 0 ? spelling.atLeast : spelling.atMost;
  os << ' ' << relation << ' ';
  LinearExpr(Vector(std::move(right)), -expr.constant).print(os, printName);
}

void Condition::print(llvm::raw_ostream &os, NamePrinter printName,
                      const RelationSpelling &spelling) const {
  if (isAtom())
    return printAtom(*this, os, printName, spelling);
  if (operands.empty())
    os << (isTrue() ? "true" : "false");
  llvm::interleave(
      operands, os,
      [&](const Condition &part) {
        os << (part.isAtom() ? "" : "(");
        part.print(os, printName, spelling);
        os << (part.isAtom() ? "" : ")");
      },
      tag == Kind::And ? " and " : " or ");
}
