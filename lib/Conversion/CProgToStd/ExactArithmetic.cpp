#include "CProgToStd/ExactArithmetic.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace mlir;
using namespace cprog;
using Predicate = arith::CmpIPredicate;

static constexpr unsigned counterBits = 64;

static Integer boundOn(const LinearExpr &expr, ArrayRef<Integer> inputBounds) {
  Integer largest = abs(expr.constant);
  for (const auto &[variable, factor] : expr.terms)
    largest.addProduct(abs(factor), isInput(variable)
                                        ? inputBounds[variable - firstInput]
                                        : pow(Integer(2), counterBits - 1));
  return largest;
}

/// It bounds the operands too, so that one width serves for all three.
static Integer boundOn(const Input &input, ArrayRef<Integer> inputBounds) {
  Integer left = boundOn(input.left, inputBounds) + 1;
  Integer right = boundOn(input.right, inputBounds) + 1;
  return input.isProduct() ? left * right : left + right;
}

static uint64_t widthFor(const Integer &bound) {
  return llvm::alignTo(bound.bits() + 1, counterBits);
}

Value cprog::constantOf(ImplicitLocOpBuilder &builder, const Integer &value,
                        unsigned width) {
  return arith::ConstantOp::create(
      builder, builder.getIntegerAttr(builder.getIntegerType(width),
                                      APInt(width, value.str(), 10)));
}

LogicalResult cprog::checkWidth(Operation *op, const GuardedUpdate &step,
                                ArrayRef<Input> inputs) {
  // LLVM takes minutes over much wider multiplications.
  constexpr uint64_t widest = 1024;
  auto check = [&](const Integer &bound) -> LogicalResult {
    if (widthFor(bound) <= widest)
      return success();
    return emitError(op->getLoc(), "native code would need ")
           << widthFor(bound) << " bits for these numbers; the limit is "
           << widest;
  };
  Values bounds;
  for (const Input &input : inputs) {
    // Nothing computes with a free input.
    bounds.push_back(input.isFree() ? 0 : boundOn(input, bounds));
    if (failed(check(bounds.back())))
      return failure();
  }
  Integer largest;
  step.guard.forEachAtom([&](const Condition &atom) {
    largest = std::max(largest, boundOn(atom.expr(), bounds));
  });
  for (const Update::Row &row : step.update.rows())
    largest = std::max(largest, boundOn(row.value, bounds));
  return check(largest);
}

ExactArithmetic::ExactArithmetic(ImplicitLocOpBuilder &builder, Value counters,
                                 ArrayRef<Input> inputs)
    : builder(builder), counters(counters) {
  for (const Input &input : inputs) {
    bounds.push_back(boundOn(input, bounds));
    unsigned width = widthFor(bounds.back());
    Value left = evaluate(input.left, width);
    Value right = evaluate(input.right, width);
    if (input.isProduct()) {
      values.push_back(arith::MulIOp::create(builder, left, right));
      continue;
    }
    // The machine rounds toward zero.
    Value quotient = arith::DivSIOp::create(builder, left, right);
    Value back = arith::MulIOp::create(builder, quotient, right);
    Value isAbove = arith::CmpIOp::create(builder, Predicate::sgt, back, left);
    values.push_back(arith::SubIOp::create(
        builder, quotient,
        arith::ExtUIOp::create(builder, left.getType(), isAbove)));
  }
}

Value ExactArithmetic::load(unsigned variable, unsigned width) {
  Value value =
      isInput(variable)
          ? values[variable - firstInput]
          : memref::LoadOp::create(
                builder, counters,
                ValueRange{arith::ConstantIndexOp::create(builder, variable)});
  if (value.getType().getIntOrFloatBitWidth() == width)
    return value;
  return arith::ExtSIOp::create(builder, builder.getIntegerType(width), value);
}

Value ExactArithmetic::evaluate(const LinearExpr &expr, unsigned width) {
  Value sum = constantOf(builder, expr.constant, width);
  for (const auto &[variable, factor] : expr.terms) {
    Value term = load(variable, width);
    if (factor != 1)
      term = arith::MulIOp::create(builder, term,
                                   constantOf(builder, factor, width));
    sum = arith::AddIOp::create(builder, sum, term);
  }
  return sum;
}

Value ExactArithmetic::evaluate(const LinearExpr &expr) {
  return evaluate(expr, std::max<unsigned>(widthFor(boundOn(expr, bounds)),
                                           2 * counterBits));
}

Value ExactArithmetic::test(const Condition &condition) {
  if (condition.isAtom()) {
    Value value = evaluate(condition.expr());
    Predicate predicate =
        condition.acceptsSign(0) ? Predicate::eq : Predicate::ne;
    if (condition.kind() == Condition::Kind::NonNegative)
      predicate = Predicate::sge;
    return arith::CmpIOp::create(
        builder, predicate, value,
        constantOf(builder, 0, value.getType().getIntOrFloatBitWidth()));
  }
  bool isAnd = condition.kind() == Condition::Kind::And;
  Value result = arith::ConstantOp::create(builder, builder.getBoolAttr(isAnd));
  for (const Condition &part : condition.parts())
    result = isAnd ? Value(arith::AndIOp::create(builder, result, test(part)))
                   : Value(arith::OrIOp::create(builder, result, test(part)));
  return result;
}
