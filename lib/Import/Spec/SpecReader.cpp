#include "../Readers.h"
#include "../TokenStream.h"
#include "MistReading.h"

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
      : TokenStream(source, reporter, LineEnds::Ignored), builder(builder),
        mist(reporter) {}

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
  enum class Section : uint8_t { Rules, Question, Invariants };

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
      mist.declare(name);
      reporter.noteDefinition(name.text, name.at, NameIndex::Kind::Counter,
                              "natural counter");
      if (variables.size() >= limits::counters)
        reporter.refuse(name.at, "there are too many variables",
                        limits::counters);
      else if (variables.try_emplace(name.text, variables.size()).second)
        builder.at(reporter.locate(name.at)).addCounter(name.text, true);
      else
        reporter.error(name.at) << "'" << name.text << "' is already declared";
      if (at(","))
        mist.refuse(take().at, "a comma between variables");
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
    reporter.noteUse(name.text, name.at);
    if (auto found = variables.find(name.text); found != variables.end())
      return found->second;
    auto error = reporter.error(name.at)
                 << "'" << name.text << "' is not declared in 'vars'";
    suggestName(error, name.text, llvm::to_vector(variables.keys()));
    return std::nullopt;
  }

  std::optional<Integer> readNumber() {
    Token spelt = peek();
    std::optional<Integer> value = expectNumber();
    if (value)
      mist.checkNumber(*value, spelt);
    return value;
  }

  /// What follows the variable of a guard.
  std::optional<Interval> readRange(Section section) {
    if (!at(">=") && !at("=") && !at("<=") && !at("in")) {
      expected("'>=', '=' or 'in'");
      return std::nullopt;
    }
    Token relation = take();
    if (relation.is("<=") ||
        (section == Section::Invariants && !relation.is("=")))
      mist.refuse(relation.at, "'" + relation.text + "' here");
    if (relation.is("in")) {
      std::optional<Integer> low = expect("[") ? readNumber() : std::nullopt;
      std::optional<Integer> high =
          low && expect(",") ? readNumber() : std::nullopt;
      return high && expect("]") ? std::optional(Interval{low, high})
                                 : std::nullopt;
    }
    std::optional<Integer> bound = readNumber();
    if (!bound)
      return std::nullopt;
    return Interval{relation.is("<=") ? std::nullopt : bound,
                    relation.is(">=") ? std::nullopt : bound};
  }

  std::optional<Condition> readGuard(Section section) {
    Place start = peek().at;
    if (accept("true")) {
      if (section != Section::Rules)
        mist.refuse(start, "'true' outside a rule");
      return Condition();
    }
    std::optional<unsigned> variable = readVariable();
    std::optional<Interval> range =
        variable ? readRange(section) : std::nullopt;
    if (!range)
      return std::nullopt;
    mist.limit(*variable, *range, start);
    LinearExpr value = LinearExpr::variable(*variable);
    return range->isPoint() ? Condition::zero(value - *range->low)
                            : range->holding(value);
  }

  std::optional<Condition> readGuards(Section section) {
    mist.beginList();
    std::vector<Condition> guards;
    while (std::optional<Condition> guard = readGuard(section)) {
      guards.push_back(std::move(*guard));
      if (!accept(","))
        return Condition::all(std::move(guards));
    }
    return std::nullopt;
  }

  std::optional<LinearExpr> readSum(unsigned assigned, Place start) {
    MistReading::Assignment asSpelt{assigned, start};
    Vector::Entries terms;
    for (int sign = accept("-") ? -1 : 1; sign != 0;) {
      bool isNumber = at(Token::Kind::Number);
      if (asSpelt.constant || (sign < 0 && (!isNumber || terms.empty())))
        mist.refuse(peek().at, "this sum; it takes variables joined by '+', "
                               "and then one constant");
      if (isNumber) {
        asSpelt.constant =
            asSpelt.constant.value_or(0) + readNumber().value_or(0) * sign;
      } else if (std::optional<unsigned> variable = readVariable()) {
        terms.push_back({*variable, sign});
        asSpelt.addends.push_back(*variable);
      } else {
        return std::nullopt;
      }
      sign = accept("+") ? 1 : -static_cast<int>(accept("-"));
    }
    LinearExpr sum(Vector(std::move(terms)), asSpelt.constant.value_or(0));
    mist.assign(std::move(asSpelt));
    return sum;
  }

  std::optional<Update> readUpdates() {
    std::vector<Update::Row> rows;
    llvm::SmallDenseMap<unsigned, std::pair<size_t, Place>, 16> assigned;
    while (!accept(";")) {
      Token name = peek();
      std::optional<unsigned> variable = readVariable();
      if (!variable || !expect("'") || !expect("="))
        return std::nullopt;
      std::optional<LinearExpr> value = readSum(*variable, name.at);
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
      Token separator = peek();
      if (!accept(",") && !at(";")) {
        expected("',' or ';'");
        return std::nullopt;
      }
      if (separator.is(",") && at(";"))
        mist.refuse(separator.at, "a comma before ';'");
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
      std::optional<Condition> guard = readGuards(Section::Rules);
      std::optional<Update> update =
          guard && expect("->") ? readUpdates() : std::nullopt;
      if (guard && update) {
        noteStatement(start);
        mist.endRule(*update, start);
        rules.push_back({start, {std::move(*guard), std::move(*update)}});
      } else {
        while (!atEnd() && !accept(";"))
          take();
      }
    }
    return rules;
  }

  /// Lists of guards, up to the next section.
  std::optional<Condition> readAlternatives(Section section) {
    std::vector<Condition> lists;
    while (std::optional<Condition> list = readGuards(section)) {
      lists.push_back(std::move(*list));
      if (atSection("invariants") || at(Token::Kind::End))
        return Condition::any(std::move(lists));
    }
    return std::nullopt;
  }

  bool isEmpty(bool atEndOfSection) {
    mist.beginList();
    if (atEndOfSection)
      mist.refuse(peek().at, "the empty section before this");
    return atEndOfSection;
  }

  bool readQuestion() {
    builder.at(reporter.locate(peek().at));
    if (!expect("init"))
      return false;
    std::optional<Condition> init = isEmpty(atSection("target"))
                                        ? Condition()
                                        : readGuards(Section::Question);
    if (!init)
      return false;
    builder.init(*init, llvm::to_vector(llvm::seq(builder.numCounters())));
    builder.at(reporter.locate(peek().at));
    std::optional<Condition> target =
        expect("target") ? readAlternatives(Section::Question) : std::nullopt;
    if (!target)
      return false;
    builder.target(*target);
    // The hints are unproved, and the engines find such bounds themselves.
    if (accept("invariants") && !isEmpty(at(Token::Kind::End)) &&
        readAlternatives(Section::Invariants) && !at(Token::Kind::End))
      expected("the end of the file");
    return !reporter.hadError();
  }

  ProgramBuilder &builder;
  MistReading mist;
  llvm::StringMap<unsigned> variables;
};

} // namespace

void cprog::readSpec(const Source &source, Reporter &reporter,
                     ProgramBuilder &builder) {
  SpecReader(source, reporter, builder).read();
}
