// Affine maps, and the sizes of memrefs and tensors.

#include "Translator.h"

#include "cprog/Dialect/Common/Syntax.h"

#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/Tensor/IR/Tensor.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

Term Translator::indexOf(OpFoldResult index) {
  if (auto value = dyn_cast<Value>(index))
    return wrap(indexWord, use(value));
  return toInteger(cast<IntegerAttr>(cast<Attribute>(index)).getValue());
}

Term Translator::evaluate(AffineExpr expr, ArrayRef<Term> operands,
                          unsigned dimensions) {
  if (auto constant = dyn_cast<AffineConstantExpr>(expr))
    return constant.getValue();
  if (auto dimension = dyn_cast<AffineDimExpr>(expr))
    return operands[dimension.getPosition()];
  if (auto symbol = dyn_cast<AffineSymbolExpr>(expr))
    return operands[dimensions + symbol.getPosition()];
  auto side = [&](AffineExpr part) {
    Term term = evaluate(part, operands, dimensions);
    return term.size() > largestTerm ? inVariable(term, indexWord.bits) : term;
  };
  auto binary = cast<AffineBinaryOpExpr>(expr);
  Term a = side(binary.getLHS()), b = side(binary.getRHS());
  if (expr.getKind() == AffineExprKind::Add)
    return a + b;
  if (expr.getKind() == AffineExprKind::Mul)
    return a * b;
  a = wrap(indexWord, a);
  b = wrap(indexWord, b);
  Term divisor = (0 < b).is(1) ? b : Term::make(Term::Kind::Max, {b, 1});
  Term value = expr.getKind() == AffineExprKind::CeilDiv
                   ? 0 - floorOf(0 - a, divisor, indexWord.bits)
                   : floorOf(a, divisor, indexWord.bits);
  if (expr.getKind() == AffineExprKind::Mod)
    value = a - value * divisor;
  // The reference has only positive divisors.
  return select(0 < b, value,
                havoc({.word = indexWord}, Kind::Unmodelled,
                      "an affine division by a number below 1"));
}

SmallVector<Term> Translator::evaluate(AffineMap map, ValueRange operands) {
  SmallVector<Term> given, values;
  for (const Operand &operand : handOn(operands))
    given.push_back(operand.parts[0]);
  for (AffineExpr expr : map.getResults())
    values.push_back(wrap(indexWord, evaluate(expr, given, map.getNumDims())));
  return values;
}

Term Translator::extremeOf(Term::Kind kind, AffineMap map,
                           ValueRange operands) {
  SmallVector<Term> values = evaluate(map, operands);
  Term extreme = values[0];
  for (const Term &value : llvm::drop_begin(values)) {
    if (extreme.size() > largestTerm)
      extreme = wrap(indexWord, inVariable(extreme, indexWord.bits));
    extreme = Term::make(kind, {extreme, value});
  }
  return extreme;
}

void Translator::translateDimension(Operation *op) {
  Operand shape = operandOf(op->getOperand(0));
  Term index = indexOf(op->getOperand(1)), size;
  if (!cast<ShapedType>(op->getOperand(0).getType()).hasRank()) {
    size = havoc({.word = dimensionWord, .hasSign = true}, Kind::Unmodelled,
                 "a size of a value without a rank");
    return bind(op->getResult(0), wrap(dimensionWord, size));
  }
  require(!(index < 0) && index < static_cast<int64_t>(shape.parts.size()));
  size = 0;
  for (auto [i, part] : llvm::enumerate(shape.parts))
    size = i == 0 ? part
                  : select(equal(index, static_cast<int64_t>(i)), part, size);
  size = wrap(indexWord, size);
  require(fits(dimensionWord, size));
  bind(op->getResult(0), within(dimensionWord, size));
}

/// Replaces the open sizes of the results by what the operands tell.
void Translator::inferShapes(Operation *op) {
  using Sizes = SmallVector<Term, 1>;
  auto sizesOf = [&](Value value) { return operandOf(value).parts; };
  auto termsOf = [&](ArrayRef<OpFoldResult> sizes) {
    return llvm::map_to_vector<1>(sizes, [&](OpFoldResult size) {
      auto value = dyn_cast<Value>(size);
      return value ? handOn(value).parts[0] : indexOf(size);
    });
  };
  auto setSizes = [&](Value value, Sizes sizes) {
    auto type = dyn_cast<ShapedType>(value.getType());
    if (!type || sizes.size() != bitsOfParts(type).size())
      return;
    for (auto [i, size] : llvm::enumerate(sizes))
      if (!type.isDynamicDim(i))
        size = type.getDimSize(i);
    bind(value, Operand{std::move(sizes)});
  };
  auto set = [&](Sizes sizes) { setSizes(op->getResult(0), std::move(sizes)); };
  TypeSwitch<Operation *>(op)
      .Case<memref::AllocOp, memref::AllocaOp, tensor::EmptyOp>(
          [&](auto made) { set(termsOf(made.getMixedSizes())); })
      .Case([&](memref::ReinterpretCastOp view) {
        set(termsOf(view.getMixedSizes()));
      })
      .Case<memref::SubViewOp, tensor::ExtractSliceOp>([&](auto slice) {
        llvm::SmallBitVector dropped = slice.getDroppedDims();
        Sizes kept;
        for (auto [i, size] : llvm::enumerate(termsOf(slice.getMixedSizes())))
          if (!dropped.test(i))
            kept.push_back(size);
        set(kept);
      })
      .Case<memref::CastOp, memref::MemorySpaceCastOp,
            memref::AssumeAlignmentOp, tensor::CastOp>(
          [&](Operation *) { set(sizesOf(op->getOperand(0))); })
      .Case<memref::ExpandShapeOp, tensor::ExpandShapeOp>([&](auto expand) {
        set(termsOf(getMixedValues(expand.getStaticOutputShape(),
                                   expand.getOutputShape(), builder)));
      })
      .Case<memref::CollapseShapeOp, tensor::CollapseShapeOp>(
          [&](auto collapse) {
            Sizes before = sizesOf(collapse.getSrc()), after;
            for (const ReassociationIndices &group :
                 collapse.getReassociationIndices()) {
              Term &size = after.emplace_back(1);
              for (int64_t i : group)
                size = size * before[i];
            }
            set(after);
          })
      .Case([&](memref::TransposeOp transpose) {
        Sizes before = sizesOf(transpose.getIn()), after;
        for (unsigned i = 0; i < before.size(); ++i)
          after.push_back(before[transpose.getPermutation().getDimPosition(i)]);
        set(after);
      })
      .Case([&](memref::ExtractStridedMetadataOp metadata) {
        for (auto [value, size] :
             llvm::zip(metadata.getSizes(), sizesOf(metadata.getSource())))
          bind(value, size);
        auto [strides, offset] =
            metadata.getSource().getType().getStridesAndOffset();
        strides.push_back(offset);
        SmallVector<Value> values = metadata.getStrides();
        values.push_back(metadata.getOffset());
        for (auto [value, known] : llvm::zip(values, strides))
          if (!ShapedType::isDynamic(known))
            bind(value, known);
      })
      .Case([&](DestinationStyleOpInterface filling) {
        if (filling.hasPureTensorSemantics())
          for (auto [value, initial] :
               llvm::zip(op->getResults(), filling.getDpsInits()))
            setSizes(value, sizesOf(initial));
      });
}

bool Translator::translateIndices(Operation *op) {
  auto basisOf = [&](auto own) {
    SmallVector<Term> basis;
    SmallVector<OpFoldResult> padded = own.getPaddedBasis();
    for (OpFoldResult size : llvm::drop_begin(padded))
      basis.push_back(indexOf(size));
    return basis;
  };
  bool isKnown = true;
  TypeSwitch<Operation *>(op)
      .Case([&](affine::AffineApplyOp apply) {
        // Without its wrap, a sum of sums needs only one.
        Term value = evaluate(apply.getMap(), op->getOperands())[0];
        bind(apply,
             value.kind() == Term::Kind::Wrap && value.word() == indexWord
                 ? value[0]
                 : value);
      })
      .Case([&](affine::AffineMinOp min) {
        bind(min, extremeOf(Term::Kind::Min, min.getMap(), op->getOperands()));
      })
      .Case([&](affine::AffineMaxOp max) {
        bind(max, extremeOf(Term::Kind::Max, max.getMap(), op->getOperands()));
      })
      .Case([&](affine::AffineLinearizeIndexOp join) {
        Operands digits = handOn(join.getMultiIndex());
        Term value = digits[0].parts[0];
        for (auto [digit, size] :
             llvm::zip(llvm::drop_begin(digits), basisOf(join)))
          value = value * size + digit.parts[0];
        bind(join.getResult(), value);
      })
      .Case([&](affine::AffineDelinearizeIndexOp split) {
        Term rest = wrap(indexWord, handOn(split.getLinearIndex()).parts[0]);
        SmallVector<Term> basis = basisOf(split);
        for (size_t i = basis.size(); i-- > 0;) {
          require(0 < basis[i]);
          Term higher = floorOf(rest, basis[i], indexWord.bits);
          bind(op->getResult(i + 1), rest - higher * basis[i]);
          rest = higher;
        }
        bind(op->getResult(0), rest);
      })
      .Case<memref::DimOp, tensor::DimOp>(
          [&](Operation *) { translateDimension(op); })
      .Default([&](Operation *) { isKnown = false; });
  return isKnown;
}
