#include "../Readers.h"
#include "Scopes.h"

#include "cprog/Import/Limits.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace cprog;
using Kind = Statement::Kind;

namespace {

/// Expands constants, `for` and macros, and builds the operations.
class Expander {
public:
  Expander(Reporter &reporter, ProgramBuilder &builder, const Defines &defines)
      : reporter(reporter), builder(builder), scopes(reporter, builder),
        defines(defines) {
    scopes.reportsUnknownNames = !reporter.hadError();
  }

  void expandProgram(const Statements &statements) {
    expandFrame(statements, "");
    for (const auto &[name, value] : defines) {
      if (overridable.contains(name) || reporter.hadError())
        continue;
      auto error = reporter.error({}) << "-D names '" << name
                                      << "', which is no top-level constant";
      suggestName(error, name, llvm::to_vector(overridable.keys()));
    }
  }

private:
  /// The program or one macro use, which has labels and counters of its own.
  struct Frame {
    std::string suffix;
    llvm::StringMap<Place> labels;
    std::vector<Token> jumps;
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

  Condition testOf(const Statement &statement) {
    return scopes.evaluateCondition(statement.values[0]).value_or(Condition());
  }

  bool requireTopLevel(const Statement &statement) {
    if (!atTopLevel)
      reporter.error(statement.first.at)
          << "'" << statement.first.text << "' must stand at the top level";
    return atTopLevel;
  }

  void expand(const Statement &s) {
    auto first = [&] { expandBlock(s, 0); };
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
    case Kind::Zero:
      return testZero(s);
    case Kind::Update:
      return update(s);
    case Kind::Loop:
      return build(s).loop(first);
    case Kind::While:
      return build(s).whileLoop(testOf(s), first);
    case Kind::If:
      return build(s).ifElse(testOf(s), first, [&] { expandBlock(s, 1); });
    case Kind::Choose:
      return build(s).choose(s.blocks.size(),
                             [&](unsigned i) { expandBlock(s, i); });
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
    if (atTopLevel && !roundConstants) {
      overridable.insert(name.text);
      if (auto given = defines.find(name.text.str()); given != defines.end())
        value = given->second;
    }
    if (!value)
      value = scopes.evaluateConstant(s.values[0]);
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
      if (counter && (seen.insert(*counter).second || s.kind == Kind::Zero))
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

  void testZero(const Statement &s) {
    if (auto counters = countersOf(s))
      build(s).zero(*counters);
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
    build(s).update(Update(std::move(rows)));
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
    else if (!other)
      reporter.error(s.values[0].start()) << "expected a counter or a constant";
    else if (llvm::is_contained(*counters, *other))
      reportRepeated(s, s.values[0], *other);
    else
      build(s).multiply(source, *other, destination);
  }

  void unroll(const Statement &s) {
    std::optional<Integer> low = scopes.evaluateConstant(s.values[0]);
    std::optional<Integer> high = scopes.evaluateConstant(s.values[1]);
    if (!low || !high)
      return;
    if (*high - *low > Integer(limits::statements))
      return reporter.refuse(s.first.at, "this 'for' has too many rounds",
                             limits::statements);
    for (Integer i = *low; i < *high && count(s.first.at); i += 1) {
      if (!scopes.declare(s.words[0], LinearExpr(i)))
        return;
      SmallVector<StringRef> constants = {s.words[0].text};
      llvm::SaveAndRestore inRound(roundConstants, &constants);
      expand(s.blocks[0]);
      for (StringRef name : constants)
        scopes.innermost().erase(name);
    }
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
    const Scopes::Meaning *meaning = scopes.find(use.first);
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
  llvm::StringSet<> overridable;
  Frame *frame = nullptr;
  /// The constants that end with the current round of a `for`.
  SmallVector<StringRef> *roundConstants = nullptr;
  SmallVector<const Statement *> activeMacros;
  bool atTopLevel = true;
  unsigned depth = 0, uses = 0;
  uint64_t expanded = 0;
};

} // namespace

void cprog::readCProg(const Source &source, Reporter &reporter,
                      ProgramBuilder &builder, const Defines &defines) {
  Parser parser(source, reporter);
  Statements statements = parser.parseFile();
  if (statements.empty() && !reporter.hadError())
    emitWarning(reporter.locate({}), "the program is empty");
  Expander(reporter, builder, defines).expandProgram(statements);
}

std::optional<Integer> cprog::readConstant(const Source &source,
                                           MLIRContext *context) {
  OwningOpRef<ModuleOp> scratch = ModuleOp::create(UnknownLoc::get(context));
  ProgramBuilder builder(*scratch, "constant", scratch->getLoc());
  Reporter reporter(context, source);
  ExpressionParser parser(source, reporter, /*equations=*/false);
  std::optional<Expression> expression = parser.parseSum();
  if (expression && !parser.at(Token::Kind::End))
    parser.expected("the end of the value");
  if (!expression || reporter.hadError())
    return std::nullopt;
  return Scopes(reporter, builder).evaluateConstant(*expression);
}
