// The integer operations of `arith`, `index` and `llvm`.

#include "Translator.h"

#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Index/IR/IndexOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

namespace {

enum class Operator : uint8_t {
  Add,
  Subtract,
  Multiply,
  ShiftLeft,
  Truncate,
  Resize,
  ShiftRight,
  Divide,
  Remainder,
  DivideDown,
  DivideUp,
  And,
  Or,
  Xor,
  Min,
  Max,
  Abs,
  Compare,
  Order,
  Copy
};

/// What becomes of a result that does not fit.
enum class Excess : uint8_t { Wraps, Saturates, IsFlagged, IsHighWord };

struct Meaning {
  Operator op;
  bool isSigned;
  Excess excess;
};

} // namespace

static const Meaning *meaningOf(Operation *op) {
  using enum Operator;
  static const llvm::StringMap<Meaning> table = [] {
    llvm::StringMap<Meaning> all;
    // A `?` stands for `s` and for `u`.
    auto add = [&](Operator own, StringRef names,
                   Excess excess = Excess::Wraps) {
      for (StringRef name : llvm::split(names, ' ')) {
        auto [before, after] = name.split('?');
        if (before == name)
          all[name] = {own, true, excess};
        else
          for (StringRef sign : {"s", "u"})
            all[(before + sign + after).str()] = {own, sign == "s", excess};
      }
    };
    add(Add, "arith.addi index.add llvm.add");
    add(Subtract, "arith.subi index.sub llvm.sub");
    add(Multiply, "arith.muli index.mul llvm.mul");
    add(ShiftLeft, "arith.shli index.shl llvm.shl");
    add(Truncate, "arith.trunci llvm.trunc");
    add(Resize, "arith.ext?i arith.index_cast index.cast? llvm.sext");
    add(ShiftRight, "arith.shr?i index.shr? llvm.ashr");
    add(Divide, "arith.div?i index.div? llvm.?div");
    add(Remainder, "arith.rem?i index.rem? llvm.?rem");
    add(DivideDown, "arith.floordivsi index.floordivs");
    add(DivideUp, "arith.ceildiv?i index.ceildiv?");
    add(And, "arith.andi index.and llvm.and");
    add(Or, "arith.ori index.or llvm.or");
    add(Xor, "arith.xori index.xor llvm.xor");
    add(Min, "arith.min?i index.min? llvm.intr.?min");
    add(Max, "arith.max?i index.max? llvm.intr.?max");
    add(Abs, "math.absi llvm.intr.abs");
    add(Compare, "arith.cmpi index.cmp llvm.icmp");
    add(Order, "llvm.intr.?cmp");
    add(Copy, "arith.bitcast llvm.bitcast llvm.intr.expect llvm.intr.ssa.copy "
              "llvm.intr.expect.with.probability");
    add(Add, "llvm.intr.?add.sat", Excess::Saturates);
    add(Subtract, "llvm.intr.?sub.sat", Excess::Saturates);
    add(Add, "llvm.intr.?add.with.overflow arith.add?i_extended",
        Excess::IsFlagged);
    add(Subtract, "llvm.intr.?sub.with.overflow", Excess::IsFlagged);
    add(Multiply, "llvm.intr.?mul.with.overflow", Excess::IsFlagged);
    add(Multiply, "arith.mul?i_extended", Excess::IsHighWord);
    for (StringRef name : {"arith.index_castui", "llvm.zext"})
      all[name] = {Resize, false, Excess::Wraps};
    all["llvm.lshr"] = {ShiftRight, false, Excess::Wraps};
    return all;
  }();
  auto found = table.find(op->getName().getStringRef());
  return found == table.end() ? nullptr : &found->second;
}

static bool isSelect(Operation *op) {
  return isa<arith::SelectOp, LLVM::SelectOp>(op);
}

/// Whether LLVM's optimiser may have put a branch between the value and this
/// use. What goes round a loop is left out, since its bounds are worth too
/// much.
static bool isPastBranch(OpOperand &use, const DominanceInfo &dominance) {
  Operation *user = use.getOwner();
  auto function = dyn_cast<LLVM::LLVMFuncOp>(user->getParentOp());
  if (!function || function.getOptimizeNone().value_or(false))
    return false;
  Block *block = use.get().getParentBlock();
  if (user->getBlock() != block)
    return true;
  auto branch = dyn_cast<BranchOpInterface>(user);
  std::optional<BlockArgument> argument =
      branch && user->getNumSuccessors() > 1
          ? branch.getSuccessorBlockArgument(use.getOperandNumber())
          : std::nullopt;
  return argument && !dominance.dominates(argument->getOwner(), block);
}

/// Whether the result only matters if a `select` or a branch picks it.
/// Compilers compute such values ahead of the test that guards them.
static bool isSpeculated(Operation *op, const DominanceInfo &dominance,
                         unsigned depth = 0) {
  constexpr unsigned deepest = 4;
  return !op->use_empty() && depth < deepest &&
         llvm::all_of(
             op->getUses(),
             [&](OpOperand &use) {
               Operation *user = use.getOwner();
               return isa<LLVM::FreezeOp, LLVM::DbgValueOp>(user) ||
                      (isSelect(user) && use.getOperandNumber() > 0) ||
                      isPastBranch(use, dominance) ||
                      ((meaningOf(user) || isSelect(user)) &&
                       isSpeculated(user, dominance, depth + 1));
             });
}

static bool forbidsOverflow(Operation *op, bool isSigned) {
  return TypeSwitch<Operation *, bool>(op)
      .Case<arith::ArithIntegerOverflowFlagsInterface,
            LLVM::IntegerOverflowFlagsInterface>([&](auto flags) {
        return isSigned ? flags.hasNoSignedWrap() : flags.hasNoUnsignedWrap();
      })
      .Case(
          [&](LLVM::AbsOp abs) { return isSigned && abs.getIsIntMinPoison(); })
      .Default(false);
}

static bool isExact(Operation *op) {
  return TypeSwitch<Operation *, bool>(op)
      .Case<arith::DivSIOp, arith::DivUIOp, arith::ShRSIOp, arith::ShRUIOp,
            LLVM::ExactFlagInterface>([](auto own) { return own.getIsExact(); })
      .Default(false);
}

Term Translator::floorOf(const Term &dividend, const Term &divisor,
                         unsigned bits) {
  if (divisor.asConstant() && divisor.asConstant()->sign() > 0)
    return Term::make(Term::Kind::Floor, {dividend, divisor});
  Word wide{bits + 2, true};
  auto once = [&](Term::Kind kind) {
    return wrap(wide,
                inVariable(within(wide, Term::make(kind, {dividend, divisor})),
                           wide.bits));
  };
  Term quotient = once(Term::Kind::Quotient),
       rest = once(Term::Kind::Remainder);
  return quotient - ((rest < 0 && 0 < divisor) || (0 < rest && divisor < 0));
}

class Translator::Arithmetic {
public:
  Arithmetic(Translator &translator, Operation *op, const Meaning &meaning)
      : translator(translator), op(op), meaning(meaning),
        bits(bitsOf(op->getOperand(0).getType())),
        resultBits(bitsOfParts(op->getResult(0).getType())[0]),
        defersPoison(translator.overview.goal == LiftGoal::Rewrite ||
                     isSpeculated(op, translator.dominance)) {
    for (Value value : op->getOperands()) {
      Operand operand = translator.operandOf(value);
      raw.push_back(operand.parts.empty() ? Term() : operand.parts[0]);
      isDefined = isDefined && operand.isDefined;
    }
  }

  void translate() {
    SmallVector<Term, 1> parts = compute();
    if (!defersPoison)
      translator.require(std::exchange(isDefined, 1));
    if (op->getNumResults() == 1)
      return translator.bind(op->getResult(0), {parts, isDefined});
    for (auto [value, part] : llvm::zip(op->getResults(), parts))
      translator.bind(value, {{part}, isDefined});
  }

private:
  Term read(unsigned operand, bool isSigned) const {
    return wrap({bits, isSigned}, raw[operand]);
  }
  Term read(unsigned operand) const { return read(operand, meaning.isSigned); }
  void demand(const Term &condition) { isDefined = isDefined && condition; }

  Term powerOfShift() {
    demand(read(1, false) < bits);
    return Term::make(Term::Kind::Power, read(1, false), {bits});
  }

  /// The result over the integers.
  Term ideal(const Term &a, const Term &b) const {
    switch (meaning.op) {
    case Operator::Add:
      return a + b;
    case Operator::Subtract:
      return a - b;
    case Operator::Truncate:
      return a;
    case Operator::Abs:
      return select(a < 0, 0 - a, a);
    default:
      return a * b;
    }
  }

  SmallVector<Term, 1> computeRing() {
    Term power = meaning.op == Operator::ShiftLeft ? powerOfShift() : Term();
    auto idealAs = [&](bool isSigned) {
      return ideal(read(0, isSigned),
                   power.exists() ? power : read(raw.size() - 1, isSigned));
    };
    Term value = meaning.op == Operator::Abs
                     ? idealAs(true)
                     : ideal(raw[0], power.exists() ? power : raw.back());
    for (bool isSigned : {false, true}) {
      if (!forbidsOverflow(op, isSigned))
        continue;
      Word word{resultBits, isSigned};
      demand(fits(word, idealAs(isSigned)));
      if (!defersPoison)
        value = within(word, idealAs(isSigned));
    }
    if (meaning.excess == Excess::Wraps)
      return {value};
    Word word{bits, meaning.isSigned};
    Term whole = idealAs(word.isSigned);
    if (meaning.excess == Excess::IsFlagged)
      return {value, !fits(word, whole)};
    if (meaning.excess == Excess::IsHighWord)
      return {value, Term::make(Term::Kind::Floor, {whole, word.modulus()})};
    Term notLow = Term::make(Term::Kind::Max, {whole, *word.range().low});
    return {Term::make(Term::Kind::Min, {notLow, *word.range().high})};
  }

  /// The number of low bits that are left modulo this, if it is a power of 2.
  static std::optional<unsigned> exponentOf(const Term &modulus) {
    const Integer *value = modulus.asConstant();
    return value && *value > 1 && *value == pow(2, value->bits() - 1)
               ? std::optional<unsigned>(value->bits() - 1)
               : std::nullopt;
  }

  Term computeDivision() {
    Term a = read(0), b = read(1);
    translator.use(op->getOperand(1));
    // It traps, so a run depends on the divisor even if the result is idle.
    if (Term isSafe = !equal(b, 0); !isSafe.is(1))
      translator.add({.kind = Kind::Assume, .term = isSafe});
    if (meaning.isSigned &&
        (meaning.op != Operator::Remainder || isa<LLVM::SRemOp>(op)))
      translator.require(
          !(equal(b, -1) && equal(a, Word{bits, true}.lowest())));
    if (meaning.op == Operator::DivideDown)
      return translator.floorOf(a, b, bits);
    if (meaning.op == Operator::DivideUp)
      return 0 - translator.floorOf(0 - a, b, bits);
    if (meaning.op == Operator::Remainder) {
      std::optional<unsigned> low =
          meaning.isSigned ? std::nullopt : exponentOf(b);
      return low ? wrap({*low}, raw[0])
                 : Term::make(Term::Kind::Remainder, {a, b});
    }
    Word word{bits, meaning.isSigned};
    Term quotient = within(word, Term::make(Term::Kind::Quotient, {a, b}));
    if (quotient.isCostly())
      quotient = wrap(word, translator.inVariable(quotient, bits));
    if (isExact(op))
      demand(equal(quotient * b, a));
    return quotient;
  }

  Term computeBitwise() {
    using enum Operator;
    if (auto disjoint = dyn_cast<LLVM::DisjointFlagInterface>(op);
        disjoint && disjoint.getIsDisjoint())
      demand(equal(bitwise(Term::Kind::BitAnd), 0, bits));
    if (bits == 1)
      return meaning.op == And  ? raw[0] && raw[1]
             : meaning.op == Or ? raw[0] || raw[1]
                                : !equal(raw[0], raw[1]);
    return bitwise(meaning.op == And  ? Term::Kind::BitAnd
                   : meaning.op == Or ? Term::Kind::BitOr
                                      : Term::Kind::BitXor);
  }

  Term bitwise(Term::Kind kind) const {
    unsigned mask = raw[0].asConstant() ? 0 : 1;
    if (!raw[mask].asConstant())
      return Term::make(kind, {read(0, false), read(1, false)}, {bits});
    std::optional<unsigned> low = exponentOf(read(mask, false) + 1);
    return low && kind == Term::Kind::BitAnd ? wrap({*low}, raw[1 - mask])
                                             : Term::make(kind, raw, {bits});
  }

  Term computeComparison() const {
    StringRef name =
        TypeSwitch<Operation *, StringRef>(op)
            .Case([](index::CmpOp own) { return stringifyEnum(own.getPred()); })
            .Case<arith::CmpIOp, LLVM::ICmpOp>(
                [](auto own) { return stringifyEnum(own.getPredicate()); });
    if (name == "eq" || name == "ne") {
      Term same = equal(raw[0], raw[1], bits);
      return name == "eq" ? same : !same;
    }
    Term a = read(0, name[0] == 's'), b = read(1, name[0] == 's');
    name = name.drop_front();
    return name == "lt"   ? a < b
           : name == "gt" ? b < a
           : name == "le" ? !(b < a)
                          : !(a < b);
  }

  SmallVector<Term, 1> compute() {
    using enum Operator;
    switch (meaning.op) {
    case Resize:
      if (auto flag = dyn_cast<LLVM::NonNegFlagInterface>(op);
          flag && flag.getNonNeg()) {
        demand(!(read(0, true) < 0));
        if (!defersPoison)
          return {read(0, true)};
      }
      return {resultBits > bits ? read(0) : raw[0]};
    case ShiftRight: {
      Term power = powerOfShift();
      Term value = Term::make(Term::Kind::Floor, {read(0), power});
      if (isExact(op))
        demand(equal(value * power, read(0)));
      return {value};
    }
    case Divide:
    case Remainder:
    case DivideDown:
    case DivideUp:
      return {computeDivision()};
    case And:
    case Or:
    case Xor:
      return {computeBitwise()};
    case Min:
    case Max:
      return {Term::make(meaning.op == Min ? Term::Kind::Min : Term::Kind::Max,
                         {read(0), read(1)})};
    case Compare:
      return {computeComparison()};
    case Order:
      return {(read(1) < read(0)) - (read(0) < read(1))};
    case Copy:
      return {raw[0]};
    default:
      return computeRing();
    }
  }

  Translator &translator;
  Operation *op;
  const Meaning &meaning;
  const unsigned bits, resultBits;
  const bool defersPoison;
  SmallVector<Term, 2> raw;
  Term isDefined = 1;
};

bool Translator::translateArithmetic(Operation *op) {
  if (op->getNumResults() == 0 ||
      bitsOfParts(op->getResult(0).getType()).empty())
    return false;
  Value value = op->getResult(0);
  bool isInteger = bitsOf(value.getType()) > 0;
  bool readsInteger =
      op->getNumOperands() > 0 && bitsOf(op->getOperand(0).getType()) > 0;
  if (const Meaning *meaning = meaningOf(op); meaning && readsInteger) {
    Arithmetic(*this, op, *meaning).translate();
  } else if (auto constant = op->getAttrOfType<IntegerAttr>("value");
             constant && isInteger && op->hasTrait<OpTrait::ConstantLike>()) {
    bind(value, toInteger(constant.getValue()));
  } else if (isa<LLVM::ZeroOp>(op) && isInteger) {
    bind(value, 0);
  } else if (isa<index::SizeOfOp>(op)) {
    bind(value, indexWord.bits);
  } else if (isSelect(op) && readsInteger) {
    Operand test = operandOf(op->getOperand(0)),
            a = operandOf(op->getOperand(1)), b = operandOf(op->getOperand(2)),
            picked;
    expose(a);
    expose(b);
    for (auto [first, second] : llvm::zip(a.parts, b.parts))
      picked.parts.push_back(select(test.parts[0], first, second));
    picked.isDefined =
        test.isDefined && select(test.parts[0], a.isDefined, b.isDefined);
    if (overview.goal == LiftGoal::Verify && !isSpeculated(op, dominance))
      require(std::exchange(picked.isDefined, 1));
    bind(value, picked);
  } else if (isa<LLVM::FreezeOp>(op) && isInteger &&
             overview.goal == LiftGoal::Verify) {
    Operand frozen = operandOf(op->getOperand(0));
    Operand any = anyFor(value, Kind::Unmodelled, "", "frozen poison");
    bind(value, select(frozen.isDefined, frozen.parts[0], any.parts[0]));
  } else if (auto field = dyn_cast<LLVM::ExtractValueOp>(op);
             field && !bitsOfParts(field.getContainer().getType()).empty()) {
    Operand whole = operandOf(field.getContainer());
    bind(value, {{whole.parts[field.getPosition()[0]]}, whole.isDefined});
  } else if (auto insert = dyn_cast<LLVM::InsertValueOp>(op)) {
    Operand whole = handOn(insert.getContainer());
    whole.parts[insert.getPosition()[0]] = handOn(insert.getValue()).parts[0];
    bind(value, whole);
  } else {
    return false;
  }
  return true;
}
