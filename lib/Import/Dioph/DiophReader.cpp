#include "../Arithmetic.h"
#include "../Readers.h"

#include "cprog/Import/Limits.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace mlir;
using namespace cprog;
using Monomial = Polynomials::Monomial;

bool Equations::areSolvedBy(ArrayRef<Integer> solution) const {
  Values values(polynomials.size());
  for (auto [unknown, value] : llvm::zip_equal(unknowns, solution))
    values[unknown.second] = value;
  return condition.holdsGiven([&](const Condition &atom) {
    return atom.acceptsSign(polynomials.evaluate(atom.expr(), values).sign());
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
    if (lines.empty() && !reporter.hadError())
      reporter.error({1, 1}) << "expected an equation";
  }

  Equations equations;
  std::vector<std::pair<Condition, Place>> lines;
  std::vector<Place> firstUses;
  DenseSet<unsigned> integers;

private:
  unsigned variableOf(const Token &name) {
    auto [entry, isNew] = variables.try_emplace(name.text, 0);
    if (isNew) {
      entry->second = equations.polynomials.addVariable();
      equations.unknowns.emplace_back(name.text.str(), entry->second);
      firstUses.push_back(name.at);
    }
    return entry->second;
  }

  bool readLine() {
    Token first = parser.peek();
    if (parser.accept("integers")) {
      while (std::optional<Token> name = parser.expectName()) {
        integers.insert(variableOf(*name));
        if (!parser.accept(","))
          return true;
      }
      return false;
    }
    std::optional<Expression> line = parser.parseComparison();
    if (line && !line->isCondition()) {
      auto error = parser.expected("'=' or another comparison");
      if (first.text.equals_insensitive("integers"))
        error.attachNote() << "keywords are lower case: write 'integers'";
      else if (parser.at(Token::Kind::Name) || parser.at("("))
        error.attachNote() << "a product needs '*'";
      return false;
    }
    std::optional<Condition> condition =
        line ? evaluateCondition(*line) : std::nullopt;
    if (condition)
      lines.emplace_back(std::move(*condition), first.at);
    return condition.has_value();
  }

  std::optional<LinearExpr> lookUp(const Expression &reference) override {
    return LinearExpr::variable(variableOf(reference.token));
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

  ExpressionParser parser;
  llvm::StringMap<unsigned> variables;
};

/// Computes each monomial once, in a counter of its own. `square` and
/// `multiply` take no negative operand, so they work on absolute values, and
/// the sign comes last.
class Compiler {
public:
  Compiler(EquationReader &reader, Reporter &reporter, ProgramBuilder &builder)
      : reader(reader), reporter(reporter), builder(builder) {}

  Equations compile() {
    Equations &equations = reader.equations;
    std::vector<Condition> all;
    for (auto [unknown, at] : llvm::zip(equations.unknowns, reader.firstUses)) {
      const auto &[name, variable] = unknown;
      names.insert(name);
      counters[variable] = builder.at(reporter.locate(at)).addCounter(name);
      if (!reader.integers.contains(variable))
        all.push_back(Condition::nonNegative(LinearExpr::variable(variable)));
    }
    builder.init(Condition::all(all).rename(
                     [&](unsigned variable) { return counters[variable]; }),
                 llvm::to_vector(llvm::seq(builder.numCounters())));
    for (const auto &[line, at] : reader.lines) {
      builder.at(reporter.locate(at));
      line.forEachVariable([&](unsigned monomial) { compute(monomial); });
      builder.target(
          line.rename([&](unsigned monomial) { return counters[monomial]; }));
      all.push_back(line);
    }
    equations.condition = Condition::all(std::move(all));
    return std::move(equations);
  }

private:
  unsigned addCounter(std::string name) {
    while (!names.insert(name).second)
      name += "_";
    return builder.addCounter(name, /*natural=*/false, /*local=*/true);
  }

  /// `x2_y` for x²y.
  std::string nameOf(const Monomial &monomial) {
    SmallVector<std::string> powers;
    for (ArrayRef<unsigned> rest = monomial; !rest.empty();) {
      size_t exponent = llvm::count(rest, rest[0]);
      powers.push_back(builder.nameOf(counters[rest[0]]).str() +
                       (exponent > 1 ? std::to_string(exponent) : ""));
      rest = rest.drop_front(exponent);
    }
    return llvm::join(powers, "_");
  }

  /// The integer unknowns with an odd exponent.
  SmallVector<unsigned> signsOf(const Monomial &monomial) {
    SmallVector<unsigned> odd;
    for (unsigned variable : monomial) {
      if (!odd.empty() && odd.back() == variable)
        odd.pop_back();
      else if (reader.integers.contains(variable))
        odd.push_back(variable);
    }
    return odd;
  }

  void copy(unsigned from, unsigned to) {
    builder.update(Update({{to, LinearExpr::variable(from)}}));
  }

  /// A new counter with the value of `source` times the signs of `unknowns`.
  unsigned withSigns(std::string name, unsigned source,
                     ArrayRef<unsigned> unknowns) {
    unsigned result = addCounter(std::move(name));
    copy(source, result);
    for (unsigned unknown : unknowns)
      builder.ifElse(
          !Condition::nonNegative(LinearExpr::variable(counters[unknown])),
          [&] {
            builder.update(Update({{result, -LinearExpr::variable(result)}}));
          },
          [] {});
    return result;
  }

  unsigned multiplyOut(const Monomial &monomial, std::string name) {
    ArrayRef<unsigned> factors = monomial;
    size_t last = llvm::count(factors, factors.back());
    bool isSquare = last == factors.size() && last % 2 == 0;
    size_t split = isSquare ? last / 2 : last == factors.size() ? 1 : last;
    unsigned left = magnitudeOf(Monomial(factors.drop_back(split)));
    unsigned right = magnitudeOf(Monomial(factors.take_back(split)));
    while (operands.size() < (isSquare ? 1U : 2U))
      operands.push_back(addCounter(operands.empty() ? "left" : "right"));
    unsigned result = addCounter(std::move(name));
    copy(left, operands[0]);
    if (isSquare) {
      builder.square(operands[0], result);
    } else {
      copy(right, operands[1]);
      builder.multiply(operands[0], operands[1], result);
    }
    return result;
  }

  unsigned magnitudeOf(const Monomial &monomial) {
    if (auto known = magnitudes.find(monomial); known != magnitudes.end())
      return known->second;
    bool isSigned = !signsOf(monomial).empty();
    std::string name = (isSigned ? "abs_" : "") + nameOf(monomial);
    unsigned counter = counters[monomial[0]];
    if (monomial.size() > 1)
      counter = multiplyOut(monomial, name);
    else if (isSigned)
      counter = withSigns(name, counter, monomial);
    return magnitudes[monomial] = counter;
  }

  void compute(unsigned number) {
    if (counters.contains(number))
      return;
    const Monomial &monomial = reader.equations.polynomials.factors(number);
    unsigned counter = magnitudeOf(monomial);
    if (SmallVector<unsigned> signs = signsOf(monomial); !signs.empty())
      counter = withSigns(nameOf(monomial), counter, signs);
    counters[number] = counter;
  }

  EquationReader &reader;
  Reporter &reporter;
  ProgramBuilder &builder;
  llvm::StringSet<> names;
  /// By the number of the monomial.
  DenseMap<unsigned, unsigned> counters;
  std::map<Monomial, unsigned> magnitudes;
  /// The counters that a square or product consumes.
  SmallVector<unsigned, 2> operands;
};

} // namespace

Equations cprog::readDioph(const Source &source, Reporter &reporter,
                           ProgramBuilder &builder) {
  EquationReader reader(source, reporter);
  if (reporter.hadError())
    return {};
  return Compiler(reader, reporter, builder).compile();
}
