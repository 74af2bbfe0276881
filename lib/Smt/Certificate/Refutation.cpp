#include "cprog/Smt/Refutation.h"

#include "cprog/Math/Cases.h"
#include "cprog/Math/Primes.h"
#include "cprog/Smt/PolynomialSolver.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <set>

using namespace cprog;

/// 0 if there is none.
static int64_t findModulus(const Formula &formula, Budget &budget) {
  constexpr int64_t largest = 64;
  for (int64_t modulus = 2; modulus <= largest; ++modulus)
    if (Budget share(budget, 10 * unitsPerMillisecond);
        hasSolutionModulo(formula, modulus, share) == Outcome::No)
      return modulus;
  return 0;
}

/// Writes the equations of the formula on remainders, as bit vectors.
static void writeModulo(const Formula &formula, int64_t modulus,
                        llvm::raw_ostream &os) {
  if (formula.kind() == Formula::Kind::Zero) {
    llvm::ArrayRef<Polynomial::Term> terms = formula.polynomial().terms();
    os << "(= (_ bv0 16) ";
    for (const auto &[monomial, factor] : terms) {
      os << "(plus ";
      for (unsigned variable : monomial)
        os << "(times v" << variable << ' ';
      os << "(_ bv" << factor % modulus << " 16)"
         << std::string(monomial.size(), ')') << ' ';
    }
    os << "(_ bv0 16)" << std::string(terms.size() + 1, ')');
  } else if (formula.isAtom()) {
    os << "true";
  } else {
    os << (formula.kind() == Formula::Kind::And ? "(and true true"
                                                : "(or false false");
    for (const Formula &part : formula.parts())
      writeModulo(part, modulus, os << ' ');
    os << ')';
  }
}

static std::optional<Certificate> byRemainders(const Formula &formula,
                                               Budget &budget) {
  int64_t modulus = findModulus(formula, budget);
  if (modulus == 0)
    return std::nullopt;
  Certificate evidence{.trusts = "that a solution of the equations gives one "
                                 "modulo " +
                                 std::to_string(modulus)};
  llvm::raw_string_ostream os(evidence.script);
  os << "(set-logic QF_BV)\n(define-sort Remainder () (_ BitVec 16))\n"
     << "(define-fun modulus () Remainder (_ bv" << modulus << " 16))\n";
  for (auto [name, operation] :
       {std::pair("plus", "bvadd"), std::pair("times", "bvmul")})
    os << "(define-fun " << name
       << " ((a Remainder) (b Remainder)) Remainder (bvurem (" << operation
       << " a b) modulus))\n";
  for (unsigned variable : formula.variables())
    os << "(declare-const v" << variable << " Remainder) (assert (bvult v"
       << variable << " modulus))\n";
  writeModulo(formula, modulus, os << "(assert ");
  os << ")\n(check-sat)\n";
  return evidence;
}

static Integer powerModulo(Integer base, Integer exponent,
                           const Integer &modulus) {
  Integer power = 1;
  for (; exponent.sign() > 0; exponent /= 2, base = base * base % modulus)
    if (!divides(2, exponent))
      power = power * base % modulus;
  return power;
}

namespace {

/// Proves primes by Lucas's test: some number has the order p - 1 modulo p
/// (Pratt, "Every Prime Has a Succinct Certificate").
class PrimeProofs {
public:
  explicit PrimeProofs(Budget &budget) : budget(budget) {}

  /// Fails on a number that is no prime, or if a factorisation takes too long.
  bool add(const Integer &number) {
    if (number == 2 || proved.contains(number))
      return true;
    std::optional<Factors> own = factorise(number, budget), below;
    if (own == Factors{{number, 1}})
      below = factorise(number - 1, budget);
    if (!below || !llvm::all_of(*below, [&](const PrimePower &factor) {
          return add(factor.prime);
        }))
      return false;
    Integer root = 2;
    while (llvm::any_of(*below, [&](const PrimePower &factor) {
      return powerModulo(root, (number - 1) / factor.prime, number) == 1;
    }))
      root += 1;
    write(number, root, *below);
    return proved.insert(number).second;
  }

  std::string script;

private:
  void writePower(const Integer &root, Integer exponent, const Integer &prime) {
    std::string closing;
    for (; exponent > 1; exponent /= 2) {
      os << "(next ";
      closing.insert(0,
                     " " + (divides(2, exponent) ? "1" : root.str()) + " p)");
    }
    os << root << closing;
  }

  void write(const Integer &prime, const Integer &root, const Factors &below) {
    os << "; " << prime << " is 1 + " << textOf(below) << ", and " << root
       << " has the full order.\n(push 1) (assert (let ((p " << prime
       << ")) (not (and\n  (= p (+ 1 (* 1";
    for (const auto &[factor, exponent] : below)
      for (unsigned i = 0; i < exponent; ++i)
        os << ' ' << factor;
    os << ")))\n  (= 1 ";
    writePower(root, prime - 1, prime);
    for (const PrimePower &factor : below) {
      os << ")\n  (distinct 1 ";
      writePower(root, (prime - 1) / factor.prime, prime);
    }
    os << "))))) (check-sat) (pop 1)\n";
  }

  Budget &budget;
  std::set<Integer> proved;
  llvm::raw_string_ostream os{script};
};

} // namespace

static Certificate byArgument(const Formula &formula, Budget &budget) {
  llvm::SmallVector<unsigned> variables = formula.variables();
  PolynomialSolver solver(formula,
                          variables.empty() ? 0 : variables.back() + 1);
  while (solver.advance(budget).outcome == Outcome::Unknown &&
         !solver.gaveUp() && !budget.exhausted()) {
  }
  llvm::StringRef argument = solver.argument();
  Certificate evidence{
      .trusts = "that the equations in the script have no solution" +
                (argument.empty() ? ", as a search by cases has found"
                                  : ", since " + argument.str())};
  constexpr size_t obvious = 3;
  PrimeProofs primes(budget);
  while (!(argument = argument.drop_until(llvm::isDigit)).empty()) {
    llvm::StringRef digits = argument.take_while(llvm::isDigit);
    argument = argument.drop_front(digits.size());
    if (digits.size() > obvious)
      primes.add(*Integer::parse(digits));
  }
  llvm::raw_string_ostream os(evidence.script);
  SmtWriter(os) << "; " << formula << "\n";
  if (primes.script.empty())
    return evidence;
  evidence.trusts += " (its primes pass Lucas's test in the script)";
  evidence.script += "(set-logic ALL)\n"
                     "(define-fun next ((x Int) (factor Int) (p Int)) Int "
                     "(mod (* x x factor) p))\n" +
                     primes.script;
  return evidence;
}

static std::optional<Certificate> byZ3(const Formula &formula) {
  std::string query;
  llvm::raw_string_ostream os(query);
  writePolynomialQuery(formula, os);
  Budget brief = Budget::forSeconds(1);
  if (Z3Query(query, Z3Query::Logic::Polynomial).solve(brief) != Outcome::No)
    return std::nullopt;
  return {{.script = "(set-logic QF_NIA)\n" + query + "(check-sat)\n"}};
}

Certificate cprog::backRefutation(const Formula &formula,
                                  llvm::ArrayRef<std::string> names) {
  Budget unlimited, budget(unlimited, 20'000 * unitsPerMillisecond);
  std::optional<Certificate> evidence = byRemainders(formula, budget);
  if (!evidence)
    evidence = byZ3(formula);
  if (!evidence)
    evidence = byArgument(formula, budget);
  std::string legend;
  for (unsigned variable : formula.variables())
    if (variable < names.size())
      legend +=
          "; v" + std::to_string(variable) + " is " + names[variable] + "\n";
  evidence->script.insert(0, legend);
  return std::move(*evidence);
}
