#include "Script.h"

#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;
using namespace cprog::encodings;

Script::Script(llvm::StringRef title) : title(title) {}

void Script::name(llvm::StringRef role, llvm::ArrayRef<std::string> names) {
  for (const std::string &name : names)
    symbols.push_back(smtSymbol(role, name));
}

void Script::nameUpTo(unsigned variables, llvm::StringRef role) {
  for (unsigned k = 1; symbols.size() < variables; ++k)
    symbols.push_back(smtSymbol(role, std::to_string(k)));
}

void Script::remark(llvm::StringRef text) {
  body += "; ";
  // The name of a counter may have a line end.
  for (char c : text)
    body += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  body += '\n';
}

void Script::assume(const Formula &formula) {
  if (formula.isTrue())
    return;
  formula.forEachAtom(
      [&](const Formula &atom) { atom.polynomial().addVariablesTo(used); });
  llvm::raw_string_ostream os(body);
  SmtWriter smt(os, std::move(symbols));
  smt << "(assert " << formula << ")\n";
  symbols = std::move(smt.names);
}

void Script::open(llvm::StringRef text, const Formula &formula) {
  remark(text);
  body += "(push 1)\n";
  assume(formula);
}

void Script::close() { body += "(pop 1)\n"; }

void Script::refute(llvm::StringRef claim, llvm::ArrayRef<Formula> parts) {
  if (parts.size() == 1 && parts[0].isFalse())
    return;
  open(claim, {});
  for (const Formula &part : parts)
    assume(part);
  body += "(check-sat)\n";
  close();
}

std::string Script::text() const {
  std::string all = "; " + title + " Every query is unsat.\n(set-logic ALL)\n";
  llvm::raw_string_ostream os(all);
  SmtWriter smt(os, symbols);
  for (unsigned variable : used)
    smt.declare(variable, variable + 1);
  return all + body;
}
