#include "RunAttribute.h"

#include "Fields.h"

#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Math/Interval.h"
#include "cprog/System/Growth.h"

using namespace mlir;
using namespace cprog;

static void addNumber(Fields &fields, StringRef name, const RunStep &step,
                      MLIRContext *context) {
  Polynomial number = numbersOf(step)[0];
  if (number.isConstant())
    return fields.addNumber(name, number.constant());
  SmallVector<Attribute> terms;
  for (const auto &[monomial, factor] : number.terms()) {
    SmallVector<int32_t> levels;
    for (unsigned round : monomial)
      levels.push_back(static_cast<int32_t>(round - levelZero));
    Fields term(context);
    term.addNumber("factor", factor);
    term.add("levels", DenseI32ArrayAttr::get(context, levels));
    terms.push_back(term.build());
  }
  fields.add(name, ArrayAttr::get(context, terms));
  fields.addNumber("divisor", number.denominator());
}

/// Fails on a round that no repeat around it counts.
static std::optional<Polynomial>
readNumber(const Fields &fields, StringRef name, ArrayRef<int32_t> around) {
  if (!fields.get<ArrayAttr>(name))
    return fields.number(name);
  std::vector<Polynomial::Term> terms;
  for (DictionaryAttr entry : fields.list<DictionaryAttr>(name)) {
    Fields term(entry);
    Monomial monomial;
    if (auto levels = term.get<DenseI32ArrayAttr>("levels")) {
      for (int32_t level : levels.asArrayRef()) {
        if (level <= 0 || !llvm::is_contained(around, level))
          return std::nullopt;
        monomial.push_back(levelZero + level);
      }
    }
    llvm::sort(monomial);
    terms.push_back({std::move(monomial), term.number("factor").value_or(0)});
  }
  return Polynomial(std::move(terms),
                    std::max<Integer>(fields.number("divisor").value_or(1), 1));
}

ArrayAttr cprog::encodeRun(const Run &run, MLIRContext *context) {
  SmallVector<Attribute> steps;
  for (const RunStep &step : run) {
    Fields fields(context);
    if (step.isRepeat()) {
      addNumber(fields, "repeat", step, context);
      if (step.level > 0)
        fields.addNumber("level", step.level);
      fields.add("run", encodeRun(step.body, context));
    } else if (step.hasInputs()) {
      addNumber(fields, "value", step, context);
      fields.addPlace("at", step.at);
    } else {
      steps.push_back(vass::TransitionOp::encodeChoices(
          context, Choice{step.index, step.at}));
      continue;
    }
    steps.push_back(fields.build());
  }
  return ArrayAttr::get(context, steps);
}

static Run decodeWithin(ArrayAttr steps, SmallVector<int32_t> &around) {
  Run run;
  for (Attribute step : steps ? steps.getValue() : ArrayRef<Attribute>()) {
    if (auto choice = dyn_cast<DenseI32ArrayAttr>(step);
        choice && choice.size() == 3) {
      auto part = [&](size_t i) { return static_cast<unsigned>(choice[i]); };
      run.push_back({part(0), {part(1), part(2)}});
      continue;
    }
    auto entries = dyn_cast<DictionaryAttr>(step);
    if (!entries)
      continue;
    Fields fields(entries);
    if (std::optional<Polynomial> value = readNumber(fields, "value", around)) {
      run.push_back({.at = fields.place("at").value_or(Place())});
      setNumbers(run.back(), {std::move(*value)});
      continue;
    }
    Polynomial count = readNumber(fields, "repeat", around).value_or(0);
    around.push_back(
        static_cast<int32_t>(Interval{0, highestLevel}
                                 .clamp(fields.number("level").value_or(0))
                                 .small()));
    Run body = decodeWithin(fields.get<ArrayAttr>("run"), around);
    appendRepeat(run, std::move(body), count, around.pop_back_val());
  }
  return run;
}

Run cprog::decodeRun(ArrayAttr steps) {
  SmallVector<int32_t> around;
  return decodeWithin(steps, around);
}
