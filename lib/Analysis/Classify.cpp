#include "Analyse.h"
#include "Fields.h"

#include "cprog/Analysis/Passes.h"
#include "cprog/Analysis/Results.h"
#include "cprog/Bridge/Bridge.h"

#include "llvm/ADT/StringExtras.h"

namespace cprog {
#define GEN_PASS_DEF_VASSCLASSIFY
#include "cprog/Analysis/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static constexpr StringRef className = "vass.class";

static void attachClass(vass::SystemOp op, double seconds) {
  Budget budget = Budget::forSeconds(seconds);
  Classification result = classify(readSystem(op), budget);
  Builder builder(op);
  Fields fields(op.getContext());
  fields.addText("class", nameOf(result.matrixClass));
  fields.addNumber("dimension", result.dimension);
  if (result.isFinite != Outcome::Unknown)
    fields.add("finite", builder.getBoolAttr(result.isFinite == Outcome::Yes));
  fields.addNumber("size", result.size);
  fields.addNumber("norm", result.norm);
  fields.addText("meaning", result.meaning);
  fields.addText("route", result.route);
  SmallVector<int64_t> places;
  for (Place place : result.unbounded)
    places.append({place.line, place.column});
  if (!places.empty())
    fields.add("unbounded", builder.getDenseI64ArrayAttr(places));
  op->setDiscardableAttr(className, fields.build());
}

std::optional<Classification> cprog::readClassification(vass::SystemOp system) {
  auto attr = system->getAttrOfType<DictionaryAttr>(className);
  if (!attr)
    return std::nullopt;
  Fields fields(attr);
  Classification result{.size = fields.number("size"),
                        .norm = fields.number("norm"),
                        .meaning = fields.text("meaning"),
                        .route = fields.text("route")};
  for (uint8_t i = 0; i < static_cast<uint8_t>(MatrixClass::Affine); ++i)
    if (fields.text("class") == nameOf(MatrixClass{i}))
      result.matrixClass = MatrixClass{i};
  llvm::to_integer(fields.text("dimension"), result.dimension);
  if (auto finite = fields.get<BoolAttr>("finite"))
    result.isFinite = finite.getValue() ? Outcome::Yes : Outcome::No;
  if (auto places = fields.get<DenseI64ArrayAttr>("unbounded"))
    for (int64_t i = 0; i + 1 < places.size(); i += 2)
      result.unbounded.push_back({static_cast<unsigned>(places[i]),
                                  static_cast<unsigned>(places[i + 1])});
  return result;
}

namespace {

struct ClassifyPass : cprog::impl::VASSClassifyBase<ClassifyPass> {
  using Base::Base;

  void runOnOperation() override {
    (void)analyseSystems(getOperation(), "classify", [&](vass::SystemOp op) {
      attachClass(op, timeout);
      return success();
    });
  }
};

} // namespace
