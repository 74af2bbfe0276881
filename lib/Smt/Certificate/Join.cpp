#include "Queries.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace cprog;

Certificate cprog::join(llvm::ArrayRef<const Certificate *> certificates) {
  Certificate joined{certificates[0]->kind};
  llvm::SmallSetVector<llvm::StringRef, 4> trusted, solvers;
  llvm::MapVector<llvm::StringRef, std::string> proofs;
  std::string rest;
  for (const auto &[kind, trusts, script, solver] :
       llvm::make_pointee_range(certificates)) {
    if (kind != "invariant")
      joined.kind = kind;
    solvers.insert(solver);
    trusted.insert_range(llvm::split(trusts, "; and "));
    llvm::StringRef whole = script;
    llvm::StringRef first = whole.substr(0, whole.find(resetMark));
    llvm::StringRef program = first.substr(0, first.find(proofMark));
    if (!program.empty())
      proofs[program] += first.drop_front(program.size());
    rest += whole.drop_front(first.size());
  }
  trusted.remove("");
  joined.trusts = llvm::join(trusted, "; and ");
  if (!solvers.contains(""))
    joined.confirmedBy = llvm::join(solvers, " and ");
  llvm::ListSeparator reset(resetMark);
  for (const auto &[program, queries] : proofs)
    joined.script += (llvm::StringRef(reset) + program + queries).str();
  joined.script += rest;
  return joined;
}
