#include "Term.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::lift;

struct Term::Node {
  Kind kind;
  Word word;
  Interval range;
  unsigned variable = 0;
  size_t size = 1;
  llvm::SmallVector<Term, 3> operands;
};

Term::Term(Node made) : node(std::make_shared<const Node>(std::move(made))) {}

Term::Term(const Integer &constant)
    : Term(Node{Kind::Constant, {}, Interval::point(constant)}) {}

Term Term::variable(unsigned number, bool isTruth) {
  return Term(
      Node{Kind::Variable, {}, isTruth ? Interval{0, 1} : Interval(), number});
}

Term::Kind Term::kind() const { return node->kind; }
Word Term::word() const { return node->word; }
llvm::ArrayRef<Term> Term::operands() const { return node->operands; }
const Interval &Term::range() const { return node->range; }
size_t Term::size() const { return node->size; }

const Integer *Term::asConstant() const {
  return kind() == Kind::Constant ? &*range().low : nullptr;
}

bool Term::is(int64_t constant) const {
  return asConstant() && *asConstant() == constant;
}

std::optional<unsigned> Term::asVariable() const {
  return kind() == Kind::Variable ? std::optional(node->variable)
                                  : std::nullopt;
}

bool Term::isCostly() const {
  if ((kind() == Kind::Quotient || kind() == Kind::Remainder) &&
      !(*this)[1].asConstant())
    return true;
  return llvm::any_of(operands(), std::mem_fn(&Term::isCostly));
}

void Term::forEachVariable(llvm::function_ref<void(unsigned)> visit) const {
  if (kind() == Kind::Variable)
    visit(node->variable);
  for (const Term &operand : operands())
    operand.forEachVariable(visit);
}

bool Term::reads(unsigned variable) const {
  bool found = false;
  forEachVariable([&](unsigned other) { found |= other == variable; });
  return found;
}

Term Term::substitute(llvm::function_ref<Term(unsigned)> image) const {
  if (kind() == Kind::Variable) {
    Term next = image(node->variable);
    return next.exists() ? next : *this;
  }
  llvm::SmallVector<Term, 3> parts;
  bool isChanged = false;
  for (const Term &operand : operands()) {
    parts.push_back(operand.substitute(image));
    isChanged |= parts.back().node != operand.node;
  }
  return isChanged ? make(kind(), parts, word()) : *this;
}

static Interval rangeOfTruth(bool mayHold, bool mayFail) {
  return {mayFail ? 0 : 1, mayHold ? 1 : 0};
}

static Interval rangeOfTerm(Term::Kind kind, llvm::ArrayRef<Term> parts,
                            Word word) {
  using enum Term::Kind;
  Interval range = parts[0].range();
  auto combined = [&](int factor) {
    range.addMultiple(factor, parts[1].range());
    return range;
  };
  switch (kind) {
  case Sum:
    return combined(1);
  case Difference:
    return combined(-1);
  case Product:
    return range * parts[1].range();
  case Wrap:
    return range.isPoint() ? Interval::point(word.wrap(*range.low))
                           : word.range();
  case Within:
    range.intersect(word.range());
    return range.isEmpty() ? word.range() : range;
  case Power:
    if (range.isPoint())
      return Interval::point(pow(
          Integer(2), Interval{0, word.bits - 1}.clamp(*range.low).small()));
    return {1, word.modulus() / 2};
  case Select:
    range = parts[1].range();
    range.include(parts[2].range());
    return range;
  case Min:
  case Max:
    range.include(parts[1].range());
    return range;
  case Less:
    combined(-1);
    return rangeOfTruth(!range.low || range.low->sign() < 0,
                        !range.high || range.high->sign() >= 0);
  case Equal:
    if (combined(-1).isPoint())
      return Interval::point(
          divides(word.bits > 0 ? word.modulus() : 0, *range.low));
    return {0, 1};
  case Not:
    return rangeOfTruth(range.contains(0), range.contains(1));
  case And:
  case Or:
    return {0, 1};
  default:
    return {};
  }
}

/// A bound on a minimum or a maximum needs no cases.
static Term simplerLess(const Term &a, const Term &b) {
  using enum Term::Kind;
  if (a.size() + b.size() > largestTerm / 4)
    return {};
  if (b.kind() == Min)
    return a < b[0] && a < b[1];
  if (b.kind() == Max)
    return a < b[0] || a < b[1];
  if (a.kind() == Min)
    return a[0] < b || a[1] < b;
  return a.kind() == Max ? a[0] < b && a[1] < b : Term();
}

static Term simplerEqual(const Term &a, const Term &b, unsigned bits) {
  if (a.isTruth() && (b.is(0) || b.is(1)))
    return b.is(0) ? !a : a;
  // Whether something is left does not depend on the rounding.
  if (a.kind() == Term::Kind::Remainder && b.is(0) && a[1].asConstant() &&
      !a[1].is(0) && Word{bits, true}.range().contains(a[1].range())) {
    Integer divisor = abs(*a[1].asConstant());
    return equal(
        a[0] - Term::make(Term::Kind::Floor, {a[0], divisor}) * divisor, 0);
  }
  return {};
}

static Term simplerSelect(const Term &condition, const Term &a, const Term &b) {
  if (condition.asConstant())
    return condition.is(1) ? a : b;
  if (!a.isTruth() || !b.isTruth())
    return {};
  if (a.asConstant())
    return a.is(1) ? condition || b : !condition && b;
  if (b.asConstant())
    return b.is(1) ? !condition || a : condition && a;
  return {};
}

static Term simplerTerm(Term::Kind kind, llvm::ArrayRef<Term> parts,
                        Word word) {
  using enum Term::Kind;
  const Term &a = parts.front(), &b = parts.back();
  switch (kind) {
  case Sum:
    return a.is(0) ? b : b.is(0) ? a : Term();
  case Product:
    return a.is(1) ? b : b.is(1) ? a : Term();
  case Wrap:
    if (a.kind() == Wrap && a.word().bits >= word.bits)
      return a.word() == word ? a : wrap(word, a[0]);
    [[fallthrough]];
  case Within:
    return word.range().contains(a.range()) ? a : Term();
  case Select:
    return simplerSelect(a, parts[1], b);
  case Less:
    return simplerLess(a, b);
  case Equal:
    return simplerEqual(a, b, word.bits);
  case Not:
    return a.kind() == Not ? a[0] : Term();
  case And:
  case Or:
    if (a.asConstant())
      return a.is(kind == And) ? b : a;
    if (b.asConstant())
      return b.is(kind == And) ? a : b;
    return {};
  default:
    return {};
  }
}

Term Term::make(Kind kind, llvm::ArrayRef<Term> operands, Word word) {
  if (Term simple = simplerTerm(kind, operands, word); simple.exists())
    return simple;
  Node made{kind, word, rangeOfTerm(kind, operands, word)};
  if (made.range.isPoint())
    return *made.range.low;
  made.operands.assign(operands);
  for (const Term &operand : operands)
    made.size += operand.size();
  return Term(std::move(made));
}

Term lift::operator+(const Term &a, const Term &b) {
  return Term::make(Term::Kind::Sum, {a, b});
}

Term lift::operator-(const Term &a, const Term &b) {
  return Term::make(Term::Kind::Difference, {a, b});
}

Term lift::operator*(const Term &a, const Term &b) {
  return Term::make(Term::Kind::Product, {a, b});
}

Term lift::operator<(const Term &a, const Term &b) {
  return Term::make(Term::Kind::Less, {a, b});
}

Term lift::operator!(const Term &a) { return Term::make(Term::Kind::Not, a); }

Term lift::operator&&(const Term &a, const Term &b) {
  return Term::make(Term::Kind::And, {a, b});
}

Term lift::operator||(const Term &a, const Term &b) {
  return Term::make(Term::Kind::Or, {a, b});
}

Term lift::wrap(Word word, const Term &a) {
  return Term::make(Term::Kind::Wrap, a, word);
}

Term lift::within(Word word, const Term &a) {
  return Term::make(Term::Kind::Within, a, word);
}

Term lift::fits(Word word, const Term &a) {
  Interval range = word.range();
  return !(a < *range.low) && !(*range.high < a);
}

Term lift::equal(const Term &a, const Term &b, unsigned bits) {
  return Term::make(Term::Kind::Equal, {a, b}, {bits});
}

Term lift::select(const Term &condition, const Term &a, const Term &b) {
  return Term::make(Term::Kind::Select, {condition, a, b});
}
