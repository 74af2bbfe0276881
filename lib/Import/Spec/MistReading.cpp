#include "MistReading.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace cprog;

void MistReading::refuse(Place at, const Twine &what) {
  if (std::exchange(warnedList, list) != list)
    emitWarning(reporter.locate(at), "mist would refuse " + what);
}

void MistReading::declare(const Token &name) {
  variables.push_back({name.text});
  if (!llvm::isASCII(name.text) ||
      llvm::is_contained({"vars", "init", "target", "invariants", "true", "in"},
                         name.text))
    refuse(name.at, "the name '" + name.text + "'");
}

void MistReading::beginList() {
  ++list;
  assignments.clear();
}

const Interval *MistReading::rangeOf(unsigned variable) const {
  return variables[variable].list == list ? &variables[variable].range
                                          : nullptr;
}

std::string MistReading::quoted(unsigned variable) const {
  return "'" + variables[variable].name.str() + "'";
}

void MistReading::limit(unsigned variable, const Interval &range, Place at) {
  if (rangeOf(variable))
    refuse(at, "a second guard on " + quoted(variable));
  variables[variable].range = range;
  variables[variable].list = list;
}

void MistReading::checkNumber(const Integer &value, const Token &spelt) {
  if (!llvm::all_of(spelt.text, llvm::isDigit))
    refuse(spelt.at, "a number with '_'");
  else if (value > INT32_MAX && std::exchange(warnedList, list) != list)
    emitWarning(reporter.locate(spelt.at),
                "mist would cut this number to 32 bits");
}

static bool isTransfer(const MistReading::Assignment &assignment) {
  return llvm::any_of(assignment.addends, [&](unsigned addend) {
    return addend != assignment.variable;
  });
}

void MistReading::assign(Assignment assignment) {
  Integer constant = assignment.constant.value_or(0);
  const Interval *range = rangeOf(assignment.variable);
  if (assignment.addends.empty() && !constant.isZero())
    refuse(assignment.at, "to assign a constant other than 0");
  else if (range && range->low && *range->low < -constant)
    refuse(assignment.at, "to subtract more from " +
                              quoted(assignment.variable) +
                              " than its guard demands");
  assignments.push_back(std::move(assignment));
}

std::optional<std::string> MistReading::findClash() const {
  // By variable, the target of the transfer that it is part of.
  llvm::SmallDenseMap<unsigned, unsigned> targets;
  for (const Assignment &transfer :
       llvm::make_filter_range(assignments, isTransfer))
    for (unsigned variable : llvm::concat<const unsigned>(
             transfer.addends, ArrayRef(transfer.variable)))
      if (targets.try_emplace(variable, transfer.variable).first->second !=
          transfer.variable)
        return quoted(variable) +
               " is part of two transfers, which it does not take in one step";
  return std::nullopt;
}

std::optional<std::string>
MistReading::findDifference(const Update &update) const {
  std::map<unsigned, LinearExpr> values;
  for (const Assignment &assignment : assignments) {
    LinearExpr old = LinearExpr::variable(assignment.variable);
    LinearExpr &value =
        values.try_emplace(assignment.variable, old).first->second;
    value.constant = assignment.constant.value_or(value.constant);
  }
  for (const Assignment &transfer :
       llvm::make_filter_range(assignments, isTransfer)) {
    LinearExpr &sum = values[transfer.variable];
    const Interval *range = rangeOf(transfer.variable);
    if (!range && transfer.constant.value_or(0).sign() < 0)
      return "it subtracts from " + quoted(transfer.variable) +
             " before the transfer, and may block there";
    for (unsigned addend : transfer.addends)
      if (addend != transfer.variable)
        sum += std::exchange(
            values.try_emplace(addend, LinearExpr::variable(addend))
                .first->second,
            {});
  }
  for (const auto &[variable, value] : values) {
    LinearExpr difference = value - update.valueOf(variable);
    for (const auto &[other, factor] : Vector(difference.terms))
      if (const Interval *range = rangeOf(other); range && range->isPoint())
        difference.addMultiple(-factor,
                               LinearExpr::variable(other) - *range->low);
    if (difference == LinearExpr())
      continue;
    std::string text;
    llvm::raw_string_ostream os(text);
    os << "it gives " << quoted(variable) << " the value ";
    value.print(os, [&](unsigned i) { os << variables[i].name; });
    return text;
  }
  return std::nullopt;
}

void MistReading::endRule(const Update &update, Place at) {
  constexpr ptrdiff_t mostTransfers = 60;
  if (llvm::count_if(assignments, isTransfer) > mostTransfers)
    refuse(at, "more than " + Twine(mostTransfers) + " transfers in a rule");
  auto onlyAdds = [](const Assignment &assignment) {
    return assignment.addends.size() == 1 && !isTransfer(assignment) &&
           assignment.constant;
  };
  if (warnedList == list || llvm::all_of(assignments, onlyAdds))
    return;
  std::optional<std::string> difference = findClash();
  if (!difference)
    difference = findDifference(update);
  if (!difference)
    return;
  InFlightDiagnostic warning = emitWarning(reporter.locate(at));
  warning << "mist would read this rule otherwise: " << *difference;
  warning.attachNote()
      << "to mist, an update adds its constant, and then empties the other "
         "variables of its sum into the one on the left";
}
