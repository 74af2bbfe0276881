#include "../Readers.h"
#include "Habits.h"
#include "Names.h"
#include "Scopes.h"

#include "cprog/Import/Limits.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;
using Kind = Statement::Kind;

namespace {

/// Expands constants, `for` and macros, and builds the operations.
class Expander {
public:
  Expander(Reporter &reporter, ProgramBuilder &builder, const Defines &defines)
      : reporter(reporter), builder(builder), scopes(reporter),
        defines(defines) {
    scopes.reportsUnknownNames = !reporter.hadError();
  }

  void expandProgram(const Statements &statements) {
    expandFrame(statements, "");
    for (const auto &[name, value] : defines) {
      if (constants.contains(name) || reporter.hadError())
        continue;
      auto error = reporter.error({}) << "-D names '" << name
                                      << "', which is no top-level constant";
      suggestName(
          error, name,
          llvm::to_vector_of<StringRef>(llvm::make_first_range(constants)));
    }
  }

  /// The top-level ones.
  Defines constants;

private:
  /// The program or one macro use, which has labels and counters of its own.
  struct Frame {
    std::string suffix;
    llvm::StringMap<Place> labels;
    std::vector<Token> jumps;
  };

  /// A `for` is unrolled, so jumps out of its rounds need labels.
  struct Loop {
    bool isUnrolled = false;
    /// Empty until a jump needs them.
    std::string afterLoop, afterRound;
  };

  void expandFrame(const Statements &statements, std::string suffix) {
    Frame own{std::move(suffix)};
    llvm::SaveAndRestore inFrame(frame, &own);
    expand(statements);
    for (const Token &label : own.jumps) {
      if (own.labels.contains(label.text) || !scopes.reportsUnknownNames)
        continue;
      auto error = reporter.error(label.at)
                   << "there is no label '" << label.text << "'"
                   << (scopes.locals ? " in this macro" : "");
      suggestName(error, label.text, llvm::to_vector(own.labels.keys()));
    }
  }

  bool count(Place at) {
    if (++expanded > limits::statements)
      reporter.refuse(at, "the program expands to too many statements",
                      limits::statements);
    return !reporter.stopped();
  }

  void expand(const Statements &statements) {
    Nesting nesting(depth);
    for (const Statement &statement : statements) {
      Place at = statement.first.at;
      if (!count(at) || nesting.isTooDeep(reporter, at))
        return;
      expand(statement);
    }
  }

  void expandBlock(const Statement &statement, unsigned block) {
    llvm::SaveAndRestore inBlock(atTopLevel, false);
    expand(statement.blocks[block]);
  }

  ProgramBuilder &build(const Statement &statement) {
    return builder.at(reporter.locate(statement.first.at));
  }

  /// Also gives the builder the inputs that the condition reads.
  Condition testOf(const Statement &statement) {
    GuardedUpdate test{
        scopes.evaluateCondition(statement.values[0]).value_or(Condition())};
    builder.with(scopes.takeInputs(test));
    return std::move(test.guard);
  }

  bool requireTopLevel(const Statement &statement) {
    if (!atTopLevel)
      reporter.error(statement.first.at)
          << "'" << statement.first.text << "' must stand at the top level";
    return atTopLevel;
  }

  void expand(const Statement &s) {
    auto first = [&] { expandBlock(s, 0); };
    auto body = [&] {
      Loop own;
      llvm::SaveAndRestore inLoop(loop, &own);
      first();
    };
    switch (s.kind) {
    case Kind::Counters:
      for (const Expression &counter : s.counters)
        declareCounter(counter, s.first.is("naturals"));
      return;
    case Kind::Constant:
      return declareConstant(s);
    case Kind::Macro:
      if (requireTopLevel(s))
        scopes.declare(s.words[0], &s);
      return;
    case Kind::Init:
    case Kind::Target:
      return constrain(s);
    case Kind::Assume:
      return build(s).assume(testOf(s));
    case Kind::Assert:
      return assertOrUse(s);
    case Kind::Zero:
    case Kind::Havoc:
      return testOrHavoc(s);
    case Kind::Update:
      return update(s);
    case Kind::Loop:
      return build(s).loop(body);
    case Kind::While:
      return build(s).whileLoop(testOf(s), body);
    case Kind::If:
      return build(s).ifElse(testOf(s), first, [&] { expandBlock(s, 1); });
    case Kind::Choose:
      return build(s).choose(s.blocks.size(),
                             [&](unsigned i) { expandBlock(s, i); });
    case Kind::ChooseIndex:
      return chooseIndex(s);
    case Kind::Break:
    case Kind::Continue:
      return leaveRound(s);
    case Kind::For:
      return unroll(s);
    case Kind::Label:
      return label(s);
    case Kind::Goto:
      return jump(s);
    case Kind::Halt:
      return build(s).halt();
    case Kind::Use:
      return useMacro(s);
    case Kind::Move:
      return move(s);
    case Kind::Skip:
      return;
    }
  }

  void declareCounter(const Expression &counter, bool natural) {
    const Token &name = counter.token;
    bool isArray = counter.kind == Expression::Kind::Element;
    std::optional<Integer> size =
        isArray ? scopes.evaluateConstant(counter.operands[0]) : Integer(1);
    if (size && size->sign() < 0)
      reporter.error(name.at) << "the size of an array cannot be negative";
    else if (size && *size + builder.numCounters() > limits::counters)
      reporter.refuse(name.at, "there are too many counters", limits::counters);
    if (!size || size->sign() < 0 || reporter.stopped()) {
      scopes.declare(name, Scopes::Broken());
      return;
    }
    Scopes::Array array{builder.numCounters(),
                        static_cast<unsigned>(size->small())};
    if (!(isArray ? scopes.declare(name, array)
                  : scopes.declare(name, LinearExpr::variable(array.first))))
      return;
    builder.at(reporter.locate(name.at));
    for (unsigned i = 0; i < array.size; ++i)
      builder.addCounter(name.text.str() + frame->suffix +
                             (isArray ? "[" + std::to_string(i) + "]" : ""),
                         natural, /*local=*/scopes.locals != nullptr);
  }

  void declareConstant(const Statement &s) {
    const Token &name = s.words[0];
    std::optional<Integer> value;
    bool isTopLevel = atTopLevel && !roundConstants;
    if (auto given = defines.find(name.text.str());
        isTopLevel && given != defines.end())
      value = given->second;
    else
      value = scopes.evaluateConstant(s.values[0]);
    if (isTopLevel)
      constants[name.text.str()] = value.value_or(0);
    if (scopes.declare(name, value ? Scopes::Meaning(LinearExpr(*value))
                                   : Scopes::Broken()) &&
        roundConstants)
      roundConstants->push_back(name.text);
  }

  void constrain(const Statement &s) {
    if (!requireTopLevel(s))
      return;
    if (s.kind == Kind::Target)
      return build(s).target(testOf(s));
    std::vector<unsigned> mentioned;
    llvm::SaveAndRestore collecting(scopes.mentioned, &mentioned);
    Condition condition = testOf(s);
    build(s).init(condition, mentioned);
  }

  /// Nothing if one of them is no counter, or is there twice but must not be.
  std::optional<SmallVector<unsigned>> countersOf(const Statement &s) {
    SmallVector<unsigned> counters;
    llvm::SmallDenseSet<unsigned, 8> seen;
    for (const Expression &expression : s.counters) {
      std::optional<unsigned> counter = scopes.evaluateCounter(expression);
      if (counter && (seen.insert(*counter).second || s.kind == Kind::Zero ||
                      s.kind == Kind::Havoc))
        counters.push_back(*counter);
      else if (counter)
        reportRepeated(s, expression, *counter);
    }
    if (counters.size() < s.counters.size())
      return std::nullopt;
    return counters;
  }

  void reportRepeated(const Statement &s, const Expression &at,
                      unsigned counter) {
    auto error = reporter.error(at.start());
    if (s.kind == Kind::Update)
      error << "'" << builder.nameOf(counter) << "' is assigned twice";
    else
      error << "the counters of '" << s.first.text << "' must differ, but '"
            << builder.nameOf(counter) << "' is named twice";
  }

  void testOrHavoc(const Statement &s) {
    auto counters = countersOf(s);
    if (counters && s.kind == Kind::Zero)
      build(s).zero(*counters);
    else if (counters)
      build(s).havoc(*counters);
  }

  /// `assert(a, b)` uses the program's own macro of that name, if it has one.
  void assertOrUse(const Statement &s) {
    if (s.words.empty() ||
        !std::get_if<const Statement *>(scopes.findQuietly(s.first.text)))
      return build(s).assertThat(testOf(s));
    const Expression &group = s.values[0];
    useMacro({.kind = Kind::Use,
              .first = s.first,
              .values = group.token.is(",") ? group.operands : s.values});
  }

  void update(const Statement &s) {
    auto counters = countersOf(s);
    std::vector<Update::Row> rows;
    for (auto [i, expression] : llvm::enumerate(s.values)) {
      std::optional<LinearExpr> value = scopes.evaluate(expression);
      if (!value || !counters)
        continue;
      unsigned counter = (*counters)[i];
      if (s.words[0].is("+="))
        *value += LinearExpr::variable(counter);
      else if (s.words[0].is("-="))
        value = LinearExpr::variable(counter) - *value;
      rows.push_back({counter, std::move(*value)});
    }
    GuardedUpdate step{{}, Update(std::move(rows))};
    build(s).with(scopes.takeInputs(step)).update(step.update);
  }

  void move(const Statement &s) {
    auto counters = countersOf(s);
    if (!counters)
      return;
    unsigned source = counters->front(), destination = counters->back();
    if (s.first.is("transfer"))
      return build(s).transfer(source, destination);
    if (s.first.is("remove"))
      return build(s).remove(source, destination);
    if (s.first.is("square"))
      return build(s).square(source, destination);
    std::optional<LinearExpr> factor = scopes.evaluate(s.values[0]);
    if (!factor)
      return;
    std::optional<unsigned> other = factor->asVariable();
    if (factor->isConstant())
      build(s).scale(source, factor->constant, destination);
    else if (!other || isInput(*other))
      reporter.error(s.values[0].start()) << "expected a counter or a constant";
    else if (llvm::is_contained(*counters, *other))
      reportRepeated(s, s.values[0], *other);
    else
      build(s).multiply(source, *other, destination);
  }

  /// The first value of an index, and how many it has.
  std::optional<std::pair<Integer, unsigned>> rangeOf(const Statement &s) {
    StringRef hint = s.kind == Kind::For
                         ? "'for' is unrolled; to count up to a counter, write "
                           "'while i < n { ...; i += 1 }'"
                         : "for a counter as the bound, write 'havoc i; assume "
                           "i >= 0, i < n'";
    std::optional<Integer> low = scopes.evaluateConstant(s.values[0], hint);
    std::optional<Integer> high = scopes.evaluateConstant(s.values[1], hint);
    if (!low || !high)
      return std::nullopt;
    if (*high - *low <= Integer(limits::statements))
      return std::pair(*low, std::max<Integer>(*high - *low, 0).small());
    reporter.refuse(s.first.at,
                    s.kind == Kind::For ? "this 'for' has too many rounds"
                                        : "this 'choose' has too many branches",
                    limits::statements);
    return std::nullopt;
  }

  /// Returns whether to go on with the next value.
  bool expandFor(const Statement &s, const Integer &index) {
    if (!count(s.first.at) || !scopes.declare(s.words[0], LinearExpr(index)))
      return false;
    SmallVector<StringRef> names = {s.words[0].text};
    llvm::SaveAndRestore inRound(roundConstants, &names);
    expand(s.blocks[0]);
    for (StringRef name : names)
      scopes.innermost().erase(name);
    return true;
  }

  void unroll(const Statement &s) {
    auto range = rangeOf(s);
    Loop own{.isUnrolled = true};
    llvm::SaveAndRestore inLoop(loop, &own);
    auto place = [&](std::string &label) {
      if (!label.empty())
        build(s).label(std::exchange(label, {}));
    };
    for (unsigned i = 0;
         range && i < range->second && expandFor(s, range->first + i); ++i)
      place(own.afterRound);
    place(own.afterLoop);
  }

  void chooseIndex(const Statement &s) {
    auto range = rangeOf(s);
    if (!range || range->second == 0)
      return build(s).assume(Condition::constant(false));
    llvm::SaveAndRestore inBlock(atTopLevel, false);
    bool goesOn = true;
    build(s).chooseIndex(
        s.words[0].text, range->first, range->second,
        [&](unsigned i) { goesOn = goesOn && expandFor(s, range->first + i); });
  }

  void leaveRound(const Statement &s) {
    bool breaks = s.kind == Kind::Break;
    if (!loop) {
      auto error = reporter.error(s.first.at)
                   << "'" << s.first.text
                   << "' must stand in a 'loop', a 'while' or a 'for'";
      error.attachNote() << "to go to the end, write 'halt'";
      return;
    }
    if (!loop->isUnrolled)
      return breaks ? build(s).breakLoop() : build(s).continueLoop();
    std::string &label = breaks ? loop->afterLoop : loop->afterRound;
    // No label of the source starts with a keyword.
    if (label.empty())
      label = "for." + s.first.text.str() + std::to_string(++exits);
    build(s).jump(StringRef(label));
  }

  void label(const Statement &s) {
    auto [entry, isNew] = frame->labels.try_emplace(s.first.text, s.first.at);
    if (isNew)
      return build(s).label(s.first.text.str() + frame->suffix);
    auto error = reporter.error(s.first.at)
                 << "the label '" << s.first.text << "' already exists";
    if (entry->second == s.first.at)
      error.attachNote() << "'for' repeats it; each use of a macro has its "
                            "own labels";
    else
      error.attachNote(reporter.locate(entry->second)) << "the first is here";
  }

  void jump(const Statement &s) {
    SmallVector<std::string> labels;
    for (const Token &label : s.words) {
      frame->jumps.push_back(label);
      labels.push_back(label.text.str() + frame->suffix);
    }
    build(s).jump(llvm::to_vector_of<StringRef>(labels));
  }

  const Statement *macroOf(const Statement &use) {
    const Scopes::Meaning *meaning =
        scopes.find(use.first, hintForCall(use.first.text));
    if (!meaning || std::holds_alternative<Scopes::Broken>(*meaning))
      return nullptr;
    const auto *macro = std::get_if<const Statement *>(meaning);
    if (macro && (*macro)->words.size() - 1 == use.values.size() &&
        !llvm::is_contained(activeMacros, *macro))
      return *macro;
    auto error = reporter.error(use.first.at) << "'" << use.first.text << "' ";
    if (!macro)
      error << "is not a macro";
    else if (llvm::is_contained(activeMacros, *macro))
      error << "uses itself, but macros cannot be recursive";
    else
      error << "takes " << (*macro)->words.size() - 1 << " arguments, not "
            << use.values.size();
    return nullptr;
  }

  void useMacro(const Statement &use) {
    const Statement *macro = macroOf(use);
    if (!macro)
      return;
    SmallVector<Scopes::Meaning> arguments;
    for (const Expression &argument : use.values)
      arguments.push_back(scopes.evaluateArgument(argument));
    Scopes::Names locals;
    llvm::SaveAndRestore inScope(scopes.locals, &locals);
    llvm::SaveAndRestore inBlock(atTopLevel, false);
    llvm::SaveAndRestore<SmallVector<StringRef> *> inRound(roundConstants,
                                                           nullptr);
    llvm::SaveAndRestore<std::optional<Location>> inUse(
        reporter.macroUse, reporter.locate(use.first.at));
    for (auto [i, argument] : llvm::enumerate(arguments))
      scopes.declare(macro->words[i + 1], std::move(argument));
    activeMacros.push_back(macro);
    expandFrame(macro->blocks[0], "." + std::to_string(++uses));
    activeMacros.pop_back();
  }

  Reporter &reporter;
  ProgramBuilder &builder;
  Scopes scopes;
  const Defines &defines;
  Frame *frame = nullptr;
  Loop *loop = nullptr;
  /// The constants that end with the current round of a `for`.
  SmallVector<StringRef> *roundConstants = nullptr;
  SmallVector<const Statement *> activeMacros;
  bool atTopLevel = true;
  unsigned depth = 0, uses = 0, exits = 0;
  uint64_t expanded = 0;
};

} // namespace

Defines cprog::readCProg(const Source &source, Reporter &reporter,
                         ProgramBuilder &builder, const Defines &defines) {
  Parser parser(source, reporter);
  Statements statements = parser.parseFile();
  if (statements.empty() && !reporter.hadError())
    emitWarning(reporter.locate({}), "the program is empty");
  Expander expander(reporter, builder, defines);
  expander.expandProgram(statements);
  if (reporter.names)
    indexNames(statements, source, expander.constants, *reporter.names);
  for (const Lexer::Comment &comment : parser.suspectComments())
    warnAboutComment(comment, reporter, [&](StringRef name) {
      return expander.constants.contains(name.str());
    });
  return std::move(expander.constants);
}

std::optional<Integer> cprog::readConstant(const Source &source,
                                           MLIRContext *context) {
  Reporter reporter(context, source);
  ExpressionParser parser(source, reporter, /*equations=*/false);
  std::optional<Expression> expression = parser.parseSum();
  if (expression && !parser.at(Token::Kind::End))
    parser.expected("the end of the value");
  if (!expression || reporter.hadError())
    return std::nullopt;
  return Scopes(reporter).evaluateConstant(*expression);
}
