#include "../Arithmetic.h"
#include "../Readers.h"
#include "Compiler.h"

#include "cprog/Import/Limits.h"
#include "cprog/Math/Predicate.h"

using namespace mlir;
using namespace cprog;

/// The same values by the variables of the polynomials, and the powers. Nothing
/// if an exponent is negative, or too large to write the power down.
static std::optional<Values> byVariable(const Equations &equations,
                                        ArrayRef<Integer> solution) {
  Values values(equations.polynomials.size());
  for (auto [unknown, value] : llvm::zip_equal(equations.unknowns, solution))
    values[unknown.second] = value;
  for (const auto &[variable, base, exponent, at] : equations.powers) {
    const Integer &count = values[exponent];
    if (count.sign() < 0 || count * (base.bits() - 1) > maxValueBits)
      return std::nullopt;
    values[variable] = pow(base, count.small());
  }
  return values;
}

Integer Equations::valueOf(const LinearExpr &polynomial,
                           ArrayRef<Integer> solution) const {
  std::optional<Values> values = byVariable(*this, solution);
  return values ? polynomials.evaluate(polynomial, *values) : 0;
}

bool Equations::areSolvedBy(ArrayRef<Integer> solution) const {
  std::optional<Values> values = byVariable(*this, solution);
  return values && condition.holdsGiven([&](const Condition &atom) {
    return atom.acceptsSign(polynomials.evaluate(atom.expr(), *values).sign());
  });
}

namespace {

/// Reads the lines of a `.dioph` file as expanded polynomials.
class EquationReader : Arithmetic {
public:
  EquationReader(const Source &source, Reporter &reporter)
      : Arithmetic(reporter), parser(source, reporter, /*equations=*/true) {
    auto atLineEnd = [&] {
      return parser.at("\n") || parser.at(";") || parser.at(Token::Kind::End);
    };
    while (!parser.at(Token::Kind::End)) {
      if (!atLineEnd() && readLine() && !atLineEnd())
        parser.expected("the end of the line");
      for (parser.forgetBrackets(); !atLineEnd(); parser.forgetBrackets())
        parser.take();
      parser.take();
    }
    if (equations.lines.empty() && !reporter.hadError())
      reporter.error({1, 1}) << "expected an equation";
    checkExponents();
    std::vector<Condition> all;
    for (auto [named, unknown] : llvm::zip(equations.unknowns, unknowns))
      if (!unknown.isInteger)
        all.push_back(
            Condition::nonNegative(LinearExpr::variable(named.second)));
    for (const auto &[left, relation, right, extent] : equations.lines)
      all.push_back(Condition::compare(left, relation, right));
    equations.condition = Condition::all(std::move(all));
  }

  Equations equations;
  std::vector<Declared> unknowns;

private:
  /// Its position among the unknowns.
  std::optional<unsigned> unknownFor(const Expression &reference) {
    std::string name = reference.token.text.str();
    reporter.noteDefinition(name, reference.token.at, NameIndex::Kind::Counter,
                            "unknown");
    if (reference.kind == Expression::Kind::Element) {
      std::optional<Integer> index = evaluateConstant(reference.operands[0]);
      if (!index)
        return std::nullopt;
      name += "[" + index->str() + "]";
    }
    if (reference.isPrimed)
      name += '\'';
    auto [entry, isNew] = positions.try_emplace(name, unknowns.size());
    if (isNew) {
      equations.unknowns.emplace_back(name,
                                      equations.polynomials.addVariable());
      unknowns.push_back({reference.token.at});
    }
    return entry->second;
  }

  bool readIntegers() {
    do {
      std::optional<Token> name = parser.expectName();
      std::optional<Expression> reference =
          name ? parser.parseReference(*name) : std::nullopt;
      std::optional<unsigned> unknown =
          reference ? unknownFor(*reference) : std::nullopt;
      if (!unknown)
        return false;
      unknowns[*unknown].isInteger = true;
    } while (parser.accept(","));
    return true;
  }

  bool readLine() {
    Token first = parser.peek();
    if (parser.accept("integers"))
      return readIntegers();
    std::optional<Expression> line = parser.parseComparison();
    if (line && !line->isCondition()) {
      auto error = parser.expected("'=' or another comparison");
      if (first.text.equals_insensitive("integers"))
        error.attachNote() << "keywords are lower case: write 'integers'";
      else if (parser.at(Token::Kind::Name) || parser.at("("))
        error.attachNote() << "a product needs '*'";
      return false;
    }
    if (!line)
      return false;
    std::optional<LinearExpr> left = evaluate(line->operands[0]);
    std::optional<LinearExpr> right = evaluate(line->operands[1]);
    const Token &last = parser.previous();
    if (left && right)
      equations.lines.push_back({std::move(*left),
                                 line->relation(),
                                 std::move(*right),
                                 {first.at, {last.at.line, last.end}}});
    return left && right;
  }

  std::optional<LinearExpr> lookUp(const Expression &reference) override {
    std::optional<unsigned> unknown = unknownFor(reference);
    if (!unknown)
      return std::nullopt;
    return LinearExpr::variable(equations.unknowns[*unknown].second);
  }

  std::optional<LinearExpr> multiplyVariables(const LinearExpr &a,
                                              const LinearExpr &b,
                                              Place at) override {
    Polynomials &polynomials = equations.polynomials;
    unsigned degree = polynomials.degree(a) + polynomials.degree(b);
    uint64_t pairs = a.terms.size() * b.terms.size();
    if (degree > limits::polynomialDegree)
      reporter.refuse(at, "the degree is too high", limits::polynomialDegree);
    else if (pairs > limits::polynomialTerms ||
             polynomials.size() > limits::polynomialTerms)
      reporter.refuse(at, "this expands to too many monomials",
                      limits::polynomialTerms);
    if (!charge(pairs * (degree + (a.bits() + b.bits()) / 64), at))
      return std::nullopt;
    return polynomials.multiply(a, b);
  }

  unsigned powerFor(const Integer &base, unsigned exponent, Place at) {
    auto [entry, isNew] = powers.try_emplace({base, exponent});
    if (isNew) {
      entry->second = equations.polynomials.addVariable();
      equations.powers.push_back({entry->second, base, exponent, at});
    }
    return entry->second;
  }

  std::optional<LinearExpr> raise(const LinearExpr &base,
                                  const LinearExpr &exponent,
                                  const Expression &power) override {
    if (!base.isConstant() || base.constant.sign() <= 0) {
      reporter.error(power.start())
          << "only a positive constant may have an unknown exponent";
      return std::nullopt;
    }
    Place at = power.operands[1].start();
    if (equations.polynomials.degree(exponent) > 1 ||
        exponent.constant.sign() < 0 ||
        llvm::any_of(exponent.terms,
                     [](auto &term) { return term.value.sign() < 0; })) {
      auto error = reporter.error(at)
                   << "an exponent may only add natural unknowns and numbers";
      error.attachNote() << "name it on a line of its own, as in 'm = n - 1'";
      return std::nullopt;
    }
    std::optional<LinearExpr> result =
        toThe(base, exponent.constant, power.token);
    for (const auto &[variable, times] : exponent.terms) {
      exponents.try_emplace(variable, at);
      std::optional<LinearExpr> factor = toThe(base, times, power.token);
      if (!result || !factor)
        return std::nullopt;
      if (base.constant != 1)
        result = multiplyVariables(
            *result,
            LinearExpr::variable(powerFor(factor->constant, variable, at)), at);
    }
    return result;
  }

  /// A line `integers` may come after the power.
  void checkExponents() {
    for (auto [named, unknown] : llvm::zip(equations.unknowns, unknowns))
      if (auto use = exponents.find(named.second);
          unknown.isInteger && use != exponents.end())
        reporter.error(use->second)
            << "the exponent '" << named.first
            << "' must be natural, but 'integers' names it";
  }

  ExpressionParser parser;
  /// By base and exponent, the variable of the power.
  std::map<std::pair<Integer, unsigned>, unsigned> powers;
  /// By variable, where it first stands in an exponent.
  std::map<unsigned, Place> exponents;
  llvm::StringMap<unsigned> positions;
};

} // namespace

Equations cprog::readDioph(const Source &source, Reporter &reporter,
                           ProgramBuilder &builder) {
  EquationReader reader(source, reporter);
  if (reporter.hadError())
    return {};
  compileEquations(reader.equations, reader.unknowns, reporter, builder);
  return std::move(reader.equations);
}

std::optional<Equations>
cprog::importEquations(const Source &source, ModuleOp module, StringRef name) {
  Reporter reporter(module.getContext(), source);
  EquationReader reader(source, reporter);
  Equations &equations = reader.equations;
  const Polynomials &polynomials = equations.polynomials;
  for (const auto &[left, relation, right, extent] : equations.lines) {
    if (polynomials.degree(left - right) > limits::comparedDegree)
      reporter.refuse(extent.start, "the degree is too high for a comparison",
                      limits::comparedDegree);
    if ((left - right).terms.size() > limits::comparedTerms)
      reporter.refuse(extent.start,
                      "this has too many monomials for a comparison",
                      limits::comparedTerms);
  }
  if (!equations.powers.empty())
    reporter.error(equations.powers[0].at)
        << "a comparison takes only constant exponents";
  if (reporter.hadError())
    return std::nullopt;
  ProgramBuilder builder(module, name, reporter.locate({}));
  DenseMap<unsigned, unsigned> counters;
  for (auto [named, unknown] : llvm::zip(equations.unknowns, reader.unknowns))
    counters[named.second] = builder.at(reporter.locate(unknown.firstUse))
                                 .addCounter(named.first, !unknown.isInteger);
  for (const auto &[left, relation, right, extent] : equations.lines) {
    Predicate line;
    Condition condition =
        Condition::compare(left, relation, right)
            .mapExprs([&](const LinearExpr &sum) {
              std::vector<Polynomial::Term> terms = {{{}, sum.constant}};
              for (const auto &[monomial, factor] : sum.terms)
                terms.push_back({polynomials.factors(monomial), factor});
              return line.spell(
                  Polynomial(std::move(terms)).rename([&](unsigned v) {
                    return counters[v];
                  }),
                  builder.numCounters());
            });
    builder.at(reporter.locate(extent.start))
        .with(std::move(line.inputs))
        .target(condition);
  }
  return std::move(equations);
}
