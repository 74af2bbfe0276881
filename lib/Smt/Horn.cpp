#include "cprog/Smt/SmtWriter.h"

using namespace cprog;

void cprog::writeHornClauses(const System &system, llvm::raw_ostream &os,
                             llvm::ArrayRef<std::string> known) {
  SmtWriter smt(os, counterSymbols(system, "now"));
  unsigned dimension = system.dimension();
  for (unsigned state = 0; state < system.states.size(); ++state) {
    smt << "(declare-fun " << stateSymbol(system, state) << " (";
    for (unsigned i = 0; i < dimension; ++i)
      smt << (i == 0 ? "Int" : " Int");
    smt << ") Bool)\n";
  }
  auto clause = [&](std::optional<unsigned> from, const Condition &guard,
                    std::optional<unsigned> to, const Update &update) {
    smt << "(assert ";
    if (dimension > 0) {
      smt << "(forall (";
      smt.bind(0, dimension);
      smt << ")\n  ";
    }
    smt << "(=> ";
    if (from) {
      smt << "(and ";
      smt.call(stateSymbol(system, *from), dimension);
      smt << " " << (known.empty() ? "" : known[*from] + " ");
    }
    smt << guard << (from ? ") " : " ");
    if (to)
      smt.call(stateSymbol(system, *to), dimension, update);
    else
      smt << "false";
    smt << (dimension > 0 ? ")))\n" : "))\n");
  };
  clause(std::nullopt, system.init, system.start, {});
  for (const Transition &t : system.transitions)
    clause(t.from, t.step.guard, t.to, t.step.update);
  clause(system.end, system.target, std::nullopt, {});
}
