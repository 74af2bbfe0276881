#include "cprog/Math/Formula.h"

#include "FormBounds.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;
using Kind = Formula::Kind;
using Term = Polynomial::Term;

Formula::Formula(const Condition &condition) : tag(condition.kind()) {
  if (condition.isAtom())
    *this = atom(tag, Polynomial(condition.expr()));
  for (const Condition &part : condition.parts())
    members.emplace_back(part);
}

Formula Formula::constant(bool value) {
  return Formula(Condition::constant(value));
}

Formula Formula::atom(Kind kind, const Polynomial &polynomial) {
  Integer offset = polynomial.constant(), common = polynomial.content();
  if (polynomial.isConstant())
    return constant(Condition::accepts(kind, offset.sign()));
  if (kind != Kind::NonNegative) {
    if (!divides(common, offset))
      return constant(kind == Kind::NonZero);
    common *= polynomial.terms()[0].factor.sign();
  }
  Formula result;
  result.tag = kind;
  if (common == 1 && polynomial.denominator() == 1) {
    result.compared = polynomial;
    return result;
  }
  std::vector<Term> terms = polynomial.terms();
  for (Term &term : terms)
    term.factor /= common;
  result.compared = Polynomial(std::move(terms));
  return result;
}

static llvm::ArrayRef<Term> varyingTerms(const Formula &atom) {
  llvm::ArrayRef<Term> terms = atom.polynomial().terms();
  return terms.drop_back(terms.back().monomial.empty());
}

static int orientation(const Formula &atom) {
  return atom.polynomial().terms()[0].factor.sign();
}

static std::strong_ordering compareForms(const Formula &a, const Formula &b) {
  llvm::ArrayRef<Term> left = varyingTerms(a), right = varyingTerms(b);
  return std::lexicographical_compare_three_way(
      left.begin(), left.end(), right.begin(), right.end(),
      [&](const Term &x, const Term &y) {
        std::strong_ordering order = compareMonomials(x.monomial, y.monomial);
        return order != 0
                   ? order
                   : x.factor * orientation(a) <=> y.factor * orientation(b);
      });
}

static FormBound boundOf(const Formula &atom) {
  return {atom.kind(), orientation(atom), atom.polynomial().constant()};
}

static Formula restate(const Formula &atom, const FormBound &bound) {
  return Formula::atom(bound.kind,
                       atom.polynomial().form() * bound.orientation +
                           bound.constant);
}

/// Fails if the atoms contradict each other.
static bool mergeAtoms(std::vector<Formula> &parts) {
  if (!mergeGroups(parts, compareForms, [&](llvm::ArrayRef<unsigned> group) {
        return mergeBounds(parts, group, boundOf, restate);
      }))
    return false;
  llvm::erase_if(parts, std::mem_fn(&Formula::isTrue));
  return true;
}

Formula Formula::join(Kind kind, std::vector<Formula> parts) {
  Formula joined;
  joined.tag = kind;
  joined.members.reserve(parts.size());
  for (Formula &part : parts) {
    if (kind == Kind::And ? part.isFalse() : part.isTrue())
      return std::move(part);
    if (part.tag == kind)
      llvm::move(part.members, std::back_inserter(joined.members));
    else
      joined.members.push_back(std::move(part));
  }
  if (kind == Kind::And && !mergeAtoms(joined.members))
    return constant(false);
  return joined.members.size() == 1 ? std::move(joined.members[0])
                                    : std::move(joined);
}

Formula Formula::all(std::vector<Formula> parts) {
  return join(Kind::And, std::move(parts));
}

Formula Formula::any(std::vector<Formula> parts) {
  return join(Kind::Or, std::move(parts));
}

static std::vector<Formula> both(Formula first, Formula second) {
  std::vector<Formula> parts;
  parts.reserve(2);
  parts.push_back(std::move(first));
  parts.push_back(std::move(second));
  return parts;
}

namespace cprog {
Formula operator&&(Formula a, Formula b) {
  return Formula::all(both(std::move(a), std::move(b)));
}

Formula operator||(Formula a, Formula b) {
  return Formula::any(both(std::move(a), std::move(b)));
}
} // namespace cprog

Formula cprog::isQuotient(const Polynomial &quotient,
                          const Polynomial &dividend, const Integer &divisor) {
  Polynomial rest = (dividend - quotient * divisor) * divisor.sign();
  return Formula::nonNegative(rest) &&
         !Formula::nonNegative(rest - abs(divisor));
}

Formula Formula::operator!() const {
  if (isAtom())
    return tag == Kind::NonNegative
               ? nonNegative(-compared - 1)
               : atom(tag == Kind::Zero ? Kind::NonZero : Kind::Zero, compared);
  std::vector<Formula> opposites;
  for (const Formula &part : members)
    opposites.push_back(!part);
  return join(tag == Kind::And ? Kind::Or : Kind::And, std::move(opposites));
}

std::vector<Formula> Formula::cases() const {
  if (tag == Kind::NonZero)
    return both(nonNegative(compared - 1), nonNegative(-compared - 1));
  return tag == Kind::Or ? members : std::vector{*this};
}

std::vector<Formula> Formula::cubes(size_t most) const {
  std::vector<Formula> parts = conjuncts(), options, result;
  auto open = llvm::find_if(parts, std::not_fn(&Formula::isBound));
  if (open != parts.end())
    options = open->cases();
  if (open == parts.end() || options.size() > most)
    return {*this};
  Formula others;
  for (const Formula &option : options) {
    *open = option && others;
    llvm::append_range(result, all(parts).cubes(most / options.size()));
    if (option.kind() == Kind::NonNegative)
      others = std::move(others) && !option;
  }
  return result;
}

bool Formula::holdsGiven(
    llvm::function_ref<bool(const Formula &)> atomHolds) const {
  if (isAtom())
    return atomHolds(*this);
  bool isOr = tag == Kind::Or;
  return isOr == llvm::any_of(members, [&](const Formula &part) {
           return part.holdsGiven(atomHolds) == isOr;
         });
}

bool Formula::holds(llvm::ArrayRef<Integer> values) const {
  return holdsGiven([&](const Formula &atom) {
    return Condition::accepts(atom.tag,
                              atom.compared.numeratorAt(values).sign());
  });
}

Formula Formula::cubeAround(llvm::ArrayRef<Integer> values) const {
  if (isBound())
    return *this;
  if (tag != Kind::And)
    for (const Formula &option : cases())
      if (option.holds(values))
        return option.cubeAround(values);
  std::vector<Formula> cubes;
  for (const Formula &part : members)
    cubes.push_back(part.cubeAround(values));
  return tag == Kind::And ? all(std::move(cubes)) : constant(false);
}

void Formula::forEachAtom(
    llvm::function_ref<void(const Formula &)> visit) const {
  if (isAtom())
    return visit(*this);
  for (const Formula &part : members)
    part.forEachAtom(visit);
}

Interval Formula::rangeOf(unsigned variable) const {
  Interval range;
  for (const Formula &part : conjuncts())
    if (part.isAtom() && varyingTerms(part).size() == 1 &&
        varyingTerms(part)[0].monomial == Monomial{variable})
      range.intersect(Interval::allowedBy(part.linearPart()));
  return range;
}

unsigned Formula::degree() const {
  unsigned most = compared.degree();
  for (const Formula &part : members)
    most = std::max(most, part.degree());
  return most;
}

size_t Formula::size() const {
  size_t total = 1 + compared.terms().size();
  for (const Formula &part : members)
    total += part.size();
  return total;
}

bool Formula::reads(unsigned variable) const {
  return compared.reads(variable) || llvm::any_of(members, [&](auto &part) {
           return part.reads(variable);
         });
}

llvm::SmallVector<unsigned> Formula::variables() const {
  llvm::SmallVector<unsigned> all;
  forEachAtom([&](const Formula &atom) { atom.compared.addVariablesTo(all); });
  return all;
}

llvm::SmallSetVector<unsigned, 8> Formula::factors() const {
  llvm::SmallSetVector<unsigned, 8> all;
  forEachAtom([&](const Formula &atom) {
    for (const Polynomial::Term &term : atom.compared.terms())
      if (term.monomial.size() > 1)
        all.insert_range(term.monomial);
  });
  return all;
}

Formula
Formula::mapAtoms(llvm::function_ref<Formula(const Formula &)> image) const {
  if (isAtom())
    return image(*this);
  std::vector<Formula> images;
  images.reserve(members.size());
  llvm::transform(members, std::back_inserter(images),
                  [&](const Formula &part) { return part.mapAtoms(image); });
  return join(tag, std::move(images));
}

Formula
Formula::map(llvm::function_ref<Polynomial(const Polynomial &)> image) const {
  return mapAtoms([&](const Formula &part) {
    return atom(part.tag, image(part.compared));
  });
}

Formula Formula::substitute(Polynomial::Image image, Budget &budget) const {
  budget.spend(8 * size());
  return map([&](const Polynomial &p) { return p.substitute(image, budget); });
}

Formula Formula::substitute(unsigned variable, const Polynomial &value,
                            Budget &budget) const {
  if (!reads(variable))
    return *this;
  budget.spend(8 * size());
  return mapAtoms([&](const Formula &part) {
    if (!part.reads(variable))
      return part;
    return atom(part.tag, part.compared.substitute(variable, value, budget));
  });
}

Formula Formula::rename(Renaming renaming) const {
  return map([&](const Polynomial &p) { return p.rename(renaming); });
}

Condition Formula::linearise(
    llvm::function_ref<unsigned(const Monomial &)> numberOf) const {
  if (isAtom()) {
    Vector::Entries entries;
    for (const auto &[monomial, factor] : llvm::reverse(varyingTerms(*this)))
      entries.push_back({numberOf(monomial), factor});
    return Condition::atom(tag,
                           {Vector(std::move(entries)), compared.constant()});
  }
  std::vector<Condition> conditions;
  for (const Formula &part : members)
    conditions.push_back(part.linearise(numberOf));
  return tag == Kind::And ? Condition::all(std::move(conditions))
                          : Condition::any(std::move(conditions));
}

Condition Formula::linearPart() const {
  std::vector<Condition> linear;
  for (const Formula &part : conjuncts())
    if (part.degree() <= 1)
      linear.push_back(part.linearise([](auto &alone) { return alone[0]; }));
  return Condition::all(std::move(linear));
}

/// A term that stands alone goes to the left, as in `z == i * b + j`.
static void printAtom(const Formula &atom, llvm::raw_ostream &os,
                      NamePrinter printName) {
  std::array<std::vector<Term>, 2> sides;
  for (const auto &[monomial, factor] : varyingTerms(atom))
    sides[factor.sign() < 0].push_back({monomial, abs(factor)});
  auto rank = [](const std::vector<Term> &side) {
    return side.empty() ? std::tuple(SIZE_MAX, size_t{0}, 0U)
                        : std::tuple(side.size(), side[0].monomial.size(),
                                     side[0].monomial[0]);
  };
  bool isTurned = rank(sides[1]) < rank(sides[0]);
  Polynomial(sides[isTurned]).print(os, printName);
  if (atom.kind() == Kind::NonNegative)
    os << (isTurned ? " <= " : " >= ");
  else
    os << (atom.kind() == Kind::Zero ? " == " : " != ");
  Integer offset = atom.polynomial().constant();
  (Polynomial(sides[!isTurned]) + (isTurned ? offset : -offset))
      .print(os, printName);
}

void Formula::print(llvm::raw_ostream &os, NamePrinter printName) const {
  if (isAtom())
    return printAtom(*this, os, printName);
  if (members.empty())
    os << (isTrue() ? "true" : "false");
  llvm::ListSeparator word(tag == Kind::And ? " and " : " or ");
  for (const Formula &part : members) {
    os << word << (part.isAtom() ? "" : "(");
    part.print(os, printName);
    os << (part.isAtom() ? "" : ")");
  }
}
