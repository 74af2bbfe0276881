#include "Evidence.h"

#include "cprog/Smt/Refutation.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

/// Over the reals, where a denominator needs no rounding.
static std::string termOf(const Polynomial &value) {
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter(os) << value;
  return value.denominator() == 1
             ? text
             : "(/ " + text + " " + value.denominator().str() + ")";
}

/// The query that the closed form is right by induction, unless it has cases or
/// powers.
static Certificate backLoop(const PathLog::Loop &loop) {
  Budget unlimited;
  Polynomial count = Polynomial::variable(loop.count);
  Assignment all = loop.start;
  for (const auto &[counter, value] : loop.round.rows())
    all.set(counter, loop.end.valueOf(counter));
  Certificate evidence;
  llvm::raw_string_ostream os(evidence.script);
  llvm::SmallVector<unsigned> variables = {loop.count};
  std::vector<std::string> names;
  loop.round.forEachVariable([&](unsigned counter) {
    names.resize(std::max<size_t>(names.size(), counter + 1));
    names[counter] = termOf(all.valueOf(counter));
    all.valueOf(counter).addVariablesTo(variables);
  });
  SmtWriter smt(os, names);
  os << "; The values after v" << loop.count << " rounds of the loop"
     << atPlace(loop.place) << ".\n(set-logic QF_NRA)\n";
  for (unsigned variable : variables)
    os << "(declare-const v" << variable << " Real)\n";
  os << "(assert (not (and true";
  for (const auto &[counter, value] : loop.round.rows()) {
    Polynomial now = all.valueOf(counter), first = loop.start.valueOf(counter);
    if (now.substitute(loop.count, 0, unlimited) != first ||
        now.substitute(loop.count, count + 1, unlimited) !=
            all.pullBack(Polynomial(value), unlimited))
      return {};
    auto at = [&](llvm::StringRef rounds) {
      return "(let ((v" + std::to_string(loop.count) + " " + rounds.str() +
             ")) " + names[counter] + ")";
    };
    smt << "\n  (= " << at("0") << " " << termOf(first)
        << ")\n  (= " << at(termOf(count + 1)) << " " << value << ")";
  }
  os << ")))\n(check-sat)\n";
  return evidence;
}

static Certificate backRest(const PathLog::Rest &rest) {
  if (rest.powers.empty())
    return backRefutation(rest.formula, {});
  Certificate evidence{
      .trusts =
          "that the equations with powers in the script have no solution" +
          (rest.argument.empty() ? "" : ", since " + rest.argument)};
  llvm::raw_string_ostream os(evidence.script);
  SmtWriter(os) << "; " << rest.formula << "\n";
  for (const auto &[base, exponent, value] : rest.powers)
    os << "; where v" << value << " is " << base << "^v" << exponent << '\n';
  return evidence;
}

Certificate PathLog::evidence() const {
  std::vector<Certificate> parts = {
      {.trusts =
           "the closed forms of the lemma's loops, and their substitution "
           "along each path"}};
  for (const Loop &loop : loops)
    parts.push_back(backLoop(loop));
  for (const Rest &rest : rests)
    parts.push_back(backRest(rest));
  return join(llvm::to_vector(llvm::make_pointer_range(parts)));
}
