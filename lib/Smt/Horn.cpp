#include "cprog/Smt/SmtWriter.h"

using namespace cprog;

void cprog::writeHornClauses(const System &system, llvm::raw_ostream &os,
                             llvm::ArrayRef<std::string> known) {
  SmtWriter smt(os, counterSymbols(system, "now"));
  unsigned dimension = system.dimension();
  llvm::append_range(smt.names, counterSymbols(system, "next"));
  for (unsigned state = 0; state < system.states.size(); ++state) {
    smt << "(declare-fun " << stateSymbol(system, state) << " (";
    for (unsigned i = 0; i < dimension; ++i)
      smt << (i == 0 ? "Int" : " Int");
    smt << ") Bool)\n";
  }
  // The CHC-COMP format wants a variable in each `forall`, and only different
  // variables in a head.
  auto clause = [&](std::optional<unsigned> from, const GuardedUpdate &step,
                    std::optional<unsigned> to,
                    llvm::ArrayRef<Input> inputs = {}) {
    InputsAt at{2 * dimension};
    auto [guard, update] = at.place(step, inputs);
    smt << "(assert (forall (" << (dimension == 0 ? "(unused Int)" : "");
    smt.bind(0, dimension);
    smt << (inputs.empty() ? "" : " ");
    smt.bind(at.first, at.first + inputs.size());
    std::vector<Update::Row> renaming;
    for (const Update::Row &row : update.rows()) {
      smt << " ";
      smt.bind(dimension + row.counter, dimension + row.counter + 1);
      renaming.push_back(
          {row.counter, LinearExpr::variable(dimension + row.counter)});
    }
    smt << ")\n  (=> ";
    if (from) {
      smt << "(and ";
      smt.call(stateSymbol(system, *from), dimension);
      smt << " " << (known.empty() ? "" : known[*from] + " ");
    }
    smt << guard;
    for (const auto &[counter, value] : update.rows())
      smt << " (= " << smt.nameOf(dimension + counter) << " " << value << ")";
    smt << (from ? ") " : " ");
    if (to)
      smt.call(stateSymbol(system, *to), dimension,
               Update(std::move(renaming)));
    else
      smt << "false";
    smt << ")))\n";
  };
  clause(std::nullopt, {system.init}, system.start);
  for (const Transition &t : system.transitions)
    clause(t.from, t.step, t.to, t.inputs);
  clause(system.end, {system.target}, std::nullopt);
}
