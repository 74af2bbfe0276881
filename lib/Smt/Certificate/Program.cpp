#include "Queries.h"
#include "StepWriter.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

void cprog::writeProgram(const Provenance &origin, llvm::raw_ostream &os) {
  const System &system = *origin.system;
  StepWriter steps(system.counterNames(), os);
  os << "; No run of the program below reaches its target. Every query is "
        "unsat.\n"
        "; Check it with 'z3 FILE' or 'cvc5 --incremental FILE'.\n"
        "(set-logic ALL)\n\n"
        "; PROGRAM\n"
        "(define-sort Counters () (Array Int Int))\n";
  steps.defineSlots(0);
  steps.smt << "; A run starts " << stateSymbol(system, system.start)
            << ".\n(define-fun init ((now Counters)) Bool " << system.init
            << ")\n; It ends " << stateSymbol(system, system.end)
            << ".\n(define-fun target ((now Counters)) Bool " << system.target
            << ")\n";
  for (auto [index, t] : llvm::enumerate(system.transitions)) {
    os << "; Step " << index << whereIs(t) << " leads from "
       << stateSymbol(system, t.from) << " to " << stateSymbol(system, t.to)
       << (t.failure() ? ", where its assertion fails.\n" : ".\n");
    if (origin.reordersSteps && origin.records.empty()) {
      os << ";   It stands for the choices";
      for (const Choice &choice : t.choices)
        os << ' ' << choice.index;
      os << ".\n";
    }
    steps.define(t, numbered("guard", index), numbered("step", index));
  }
}

std::optional<Place> cprog::placeOfStep(llvm::StringRef line) {
  Place place;
  unsigned step = 0;
  if (line.consume_front("; Step ") && !line.consumeInteger(10, step) &&
      line.consume_front(" at line ") && !line.consumeInteger(10, place.line) &&
      line.consume_front(", column ") &&
      !line.consumeInteger(10, place.column) && line.starts_with(" leads"))
    return place;
  return std::nullopt;
}
