#include "StepWriter.h"

#include "llvm/ADT/Twine.h"

using namespace cprog;

StepWriter::StepWriter(llvm::ArrayRef<std::string> counters,
                       llvm::raw_ostream &os)
    : smt(os) {
  for (const std::string &counter : counters) {
    slots.push_back(slotOf(counter));
    smt.names.push_back(valueInArray(counter));
  }
}

void StepWriter::defineSlots(size_t first) {
  for (size_t i = first; i < slots.size(); ++i)
    smt << "(define-fun " << slots[i] << " () Int " << std::to_string(i)
        << ")\n";
}

std::string StepWriter::begin(llvm::StringRef name, llvm::StringRef sort,
                              llvm::ArrayRef<Input> inputs) {
  smt.names.resize(slots.size());
  smt << "(define-fun " << name << " ((now Counters)";
  for (auto [k, input] : llvm::enumerate(inputs))
    if (input.isFree())
      smt << " (in" << std::to_string(k) << " Int)";
  smt << ") " << sort << " ";
  return smt.bindInputs(inputs, /*quantifier=*/"") + ")\n";
}

void StepWriter::defineEffect(const Transition &transition,
                              llvm::StringRef name) {
  std::string closing = begin(name, "Counters", transition.inputs);
  smt.store(transition.step.update.rename(inputsAt()).rows(), "now") << closing;
}

void StepWriter::define(const Transition &transition, llvm::StringRef guard,
                        llvm::StringRef effect) {
  std::string closing = begin(guard, "Bool", transition.inputs);
  smt << transition.step.guard.rename(inputsAt()) << closing;
  defineEffect(transition, effect);
}

std::string cprog::callOn(llvm::StringRef function, llvm::StringRef array,
                          llvm::ArrayRef<std::string> inputs) {
  std::string call = ("(" + function + " " + array).str();
  for (const std::string &input : inputs)
    call += " " + input;
  return call + ")";
}

std::string cprog::whereIs(const Transition &transition) {
  Place place = transition.failure().value_or(transition.place);
  return place.isKnown() ? " at line " + std::to_string(place.line) +
                               ", column " + std::to_string(place.column)
                         : "";
}
