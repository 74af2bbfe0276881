#include "../Readers.h"
#include "../TokenStream.h"

#include "cprog/Import/Limits.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringMap.h"

using namespace mlir;
using namespace cprog;

namespace {

/// Reads a mist model as one `choose` over its rules. Each rule jumps back to
/// it, and a last, empty branch stops.
class SpecReader : TokenStream {
public:
  SpecReader(const Source &source, Reporter &reporter, ProgramBuilder &builder)
      : TokenStream(source, reporter, LineEnds::Ignored), builder(builder) {}

  void read() {
    if (!expect("vars") || !readVariables())
      return;
    Location head = reporter.locate(take().at);
    std::vector<Rule> rules = readRules();
    if (!readQuestion())
      return;
    builder.at(head).label("rules");
    builder.choose(rules.size() + 1, [&](unsigned i) {
      if (i == rules.size())
        return;
      builder.at(reporter.locate(rules[i].at));
      if (!rules[i].step.guard.isTrue())
        builder.assume(rules[i].step.guard);
      builder.update(rules[i].step.update);
      builder.jump({"rules"});
    });
  }

private:
  struct Rule {
    Place at;
    GuardedUpdate step;
  };

  /// A section's word is a variable only if it was declared as one.
  bool atSection(StringRef word) const {
    return at(word) && !variables.contains(word);
  }

  bool readVariables() {
    while (at(Token::Kind::Name) && !at("rules")) {
      Token name = take();
      if (variables.size() >= limits::counters)
        reporter.refuse(name.at, "there are too many variables",
                        limits::counters);
      else if (variables.try_emplace(name.text, variables.size()).second)
        builder.at(reporter.locate(name.at)).addCounter(name.text, true);
      else
        reporter.error(name.at) << "'" << name.text << "' is already declared";
      accept(",");
    }
    if (!at("rules"))
      expected("a variable or 'rules'");
    return at("rules");
  }

  std::optional<unsigned> readVariable() {
    if (!at(Token::Kind::Name)) {
      expected("a variable");
      return std::nullopt;
    }
    Token name = take();
    if (auto found = variables.find(name.text); found != variables.end())
      return found->second;
    auto error = reporter.error(name.at)
                 << "'" << name.text << "' is not declared in 'vars'";
    suggestName(error, name.text, llvm::to_vector(variables.keys()));
    return std::nullopt;
  }

  std::optional<Condition> readRange(const LinearExpr &value) {
    std::optional<Integer> low = expect("[") ? expectNumber() : std::nullopt;
    std::optional<Integer> high =
        low && expect(",") ? expectNumber() : std::nullopt;
    if (!low || !high || !expect("]"))
      return std::nullopt;
    return Condition::nonNegative(value - *low) &&
           Condition::nonNegative(*high - value);
  }

  std::optional<Condition> readGuard() {
    if (accept("true"))
      return Condition();
    std::optional<unsigned> variable = readVariable();
    if (!variable)
      return std::nullopt;
    LinearExpr value = LinearExpr::variable(*variable);
    if (accept("in"))
      return readRange(value);
    if (!at(">=") && !at("=") && !at("<=")) {
      expected("'>=', '=' or 'in'");
      return std::nullopt;
    }
    Token relation = take();
    std::optional<Integer> bound = expectNumber();
    if (!bound)
      return std::nullopt;
    return Condition::compare(value,
                              relation.is("=")    ? Relation::Equal
                              : relation.is(">=") ? Relation::GreaterEqual
                                                  : Relation::LessEqual,
                              *bound);
  }

  std::optional<Condition> readGuards() {
    std::vector<Condition> guards;
    while (std::optional<Condition> guard = readGuard()) {
      guards.push_back(std::move(*guard));
      if (!accept(","))
        return Condition::all(std::move(guards));
    }
    return std::nullopt;
  }

  std::optional<LinearExpr> readSum() {
    Vector::Entries terms;
    Integer constant;
    for (int sign = accept("-") ? -1 : 1; sign != 0;) {
      if (at(Token::Kind::Number))
        constant.addProduct(sign, expectNumber().value_or(0));
      else if (std::optional<unsigned> variable = readVariable())
        terms.push_back({*variable, sign});
      else
        return std::nullopt;
      sign = accept("+") ? 1 : -static_cast<int>(accept("-"));
    }
    return LinearExpr(Vector(std::move(terms)), constant);
  }

  std::optional<Update> readUpdates() {
    std::vector<Update::Row> rows;
    llvm::SmallDenseMap<unsigned, std::pair<size_t, Place>, 16> assigned;
    while (!accept(";")) {
      Token name = peek();
      std::optional<unsigned> variable = readVariable();
      if (!variable || !expect("'") || !expect("="))
        return std::nullopt;
      std::optional<LinearExpr> value = readSum();
      if (!value)
        return std::nullopt;
      auto [earlier, isNew] =
          assigned.try_emplace(*variable, rows.size(), name.at);
      if (isNew) {
        rows.push_back({*variable, std::move(*value)});
      } else {
        auto warning = emitWarning(reporter.locate(name.at))
                       << "this rule assigns '" << name.text
                       << "' twice; the last assignment holds";
        warning.attachNote(reporter.locate(earlier->second.second))
            << "this one has no effect";
        rows[earlier->second.first].value = std::move(*value);
        earlier->second.second = name.at;
      }
      if (!accept(",") && !at(";")) {
        expected("',' or ';'");
        return std::nullopt;
      }
    }
    return Update(std::move(rows));
  }

  std::vector<Rule> readRules() {
    std::vector<Rule> rules;
    auto atEnd = [&] {
      return atSection("init") || atSection("target") || at(Token::Kind::End);
    };
    while (!atEnd()) {
      Place start = peek().at;
      std::optional<Condition> guard = readGuards();
      std::optional<Update> update =
          guard && expect("->") ? readUpdates() : std::nullopt;
      if (guard && update)
        rules.push_back({start, {std::move(*guard), std::move(*update)}});
      else
        while (!atEnd() && !accept(";"))
          take();
    }
    return rules;
  }

  /// Lists of guards, up to the next section.
  std::optional<Condition> readAlternatives() {
    std::vector<Condition> lists;
    while (std::optional<Condition> list = readGuards()) {
      lists.push_back(std::move(*list));
      if (atSection("invariants") || at(Token::Kind::End))
        return Condition::any(std::move(lists));
    }
    return std::nullopt;
  }

  bool readQuestion() {
    builder.at(reporter.locate(peek().at));
    if (!expect("init"))
      return false;
    std::optional<Condition> init =
        atSection("target") ? Condition() : readGuards();
    if (!init)
      return false;
    builder.init(*init, llvm::to_vector(llvm::seq(builder.numCounters())));
    builder.at(reporter.locate(peek().at));
    std::optional<Condition> target =
        expect("target") ? readAlternatives() : std::nullopt;
    if (!target)
      return false;
    builder.target(*target);
    // The hints are unproved, and the engines find such bounds themselves.
    if (accept("invariants") && !at(Token::Kind::End) && readAlternatives() &&
        !at(Token::Kind::End))
      expected("the end of the file");
    return !reporter.hadError();
  }

  ProgramBuilder &builder;
  llvm::StringMap<unsigned> variables;
};

} // namespace

void cprog::readSpec(const Source &source, Reporter &reporter,
                     ProgramBuilder &builder) {
  SpecReader(source, reporter, builder).read();
}
