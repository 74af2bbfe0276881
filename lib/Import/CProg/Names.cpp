#include "Names.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace cprog;

namespace {

class Indexer {
public:
  Indexer(const Source &source, const Defines &constants, NameIndex &index)
      : source(source), constants(constants), index(index) {}

  void run(const Statements &program) {
    visitFrame(program, top);
    // A macro sees what is declared before its use.
    for (const Token &name : unknown)
      refer(name, top.names);
  }

private:
  using Kind = NameIndex::Kind;
  using Table = StringMap<unsigned>;

  /// The program or a macro.
  struct Frame {
    std::optional<unsigned> macro;
    Table names, labels;
    std::vector<Token> jumps;
  };

  static Extent extentOf(const Token &token) {
    return {token.at, {token.at.line, token.end}};
  }

  unsigned define(const Token &name, Kind kind, const Twine &meaning,
                  const Statement &s) {
    index.definitions.push_back({name.text.str(),
                                 kind,
                                 meaning.str(),
                                 extentOf(name),
                                 {s.first.at, s.end},
                                 frame->macro});
    return index.definitions.size() - 1;
  }

  void declare(const Token &name, Kind kind, const Twine &meaning,
               const Statement &s) {
    frame->names.try_emplace(name.text, define(name, kind, meaning, s));
  }

  bool refer(const Token &name, const Table &table) {
    auto found = table.find(name.text);
    if (found != table.end())
      index.uses.push_back({extentOf(name), found->second});
    return found != table.end();
  }

  void refer(const Token &name) {
    if (!refer(name, frame->names) && frame->macro)
      unknown.push_back(name);
  }

  void visit(ArrayRef<Expression> expressions) {
    for (const Expression &expression : expressions) {
      if (expression.kind == Expression::Kind::Name ||
          expression.kind == Expression::Kind::Element)
        refer(expression.token);
      visit(expression.operands);
    }
  }

  void visitFrame(const Statements &statements, Frame &own) {
    SaveAndRestore inFrame(frame, &own);
    visit(statements);
    for (const Token &label : own.jumps)
      refer(label, own.labels);
  }

  void visitMacro(const Statement &s) {
    declare(s.words[0], Kind::Macro, "macro", s);
    Frame own{index.definitions.size() - 1};
    SaveAndRestore inFrame(frame, &own);
    for (const Token &parameter : drop_begin(s.words))
      declare(parameter, Kind::Parameter, "parameter of " + s.words[0].text, s);
    visitFrame(s.blocks[0], own);
  }

  /// The index and the constants end with the block.
  void visitRounds(const Statement &s) {
    size_t first = index.definitions.size();
    declare(s.words[0], Kind::Parameter, "index of this '" + s.first.text + "'",
            s);
    visit(s.blocks[0]);
    for (const auto &[number, own] :
         drop_begin(enumerate(index.definitions), first))
      if ((own.kind == Kind::Parameter || own.kind == Kind::Constant) &&
          frame->names.lookup(own.name) == number)
        frame->names.erase(own.name);
  }

  void declareCounters(const Statement &s) {
    for (const Expression &counter : s.counters) {
      visit(counter.operands);
      bool isArray = counter.kind == Expression::Kind::Element;
      declare(counter.token, Kind::Counter,
              Twine(isArray ? "array of " : "") +
                  (s.first.is("naturals") ? "natural" : "integer") +
                  (isArray ? " counters" : " counter"),
              s);
    }
  }

  void declareConstant(const Statement &s) {
    constexpr size_t mostDigits = 100;
    auto value = constants.find(s.words[0].text.str());
    declare(s.words[0], Kind::Constant,
            frame->macro || value == constants.end()
                ? "constant"
                : "constant " + shorten(value->second.str(), mostDigits),
            s);
  }

  void noteClaim(const Statement &s) {
    constexpr size_t longest = 60;
    index.definitions[define(s.first, Kind::Claim, "", s)].name =
        shorten(source.excerpt({s.first.at, s.end}), longest);
  }

  void visit(const Statement &s) {
    using enum Statement::Kind;
    if (s.kind == Counters)
      return declareCounters(s);
    visit(s.counters);
    visit(s.values);
    switch (s.kind) {
    case Constant:
      return declareConstant(s);
    case Macro:
      return visitMacro(s);
    case For:
    case ChooseIndex:
      return visitRounds(s);
    case Label:
      frame->labels.try_emplace(s.first.text,
                                define(s.first, Kind::Label, "label", s));
      return;
    case Goto:
      return append_range(frame->jumps, s.words);
    case Use:
      return refer(s.first);
    case Assert:
      if (!s.words.empty() && refer(s.first, top.names))
        return;
      [[fallthrough]];
    case Init:
    case Target:
      return noteClaim(s);
    default:
      for (const Statements &block : s.blocks)
        visit(block);
    }
  }

  void visit(const Statements &statements) {
    for (const Statement &statement : statements)
      visit(statement);
  }

  const Source &source;
  const Defines &constants;
  NameIndex &index;
  Frame top, *frame = nullptr;
  /// Those in macros that are no local names.
  std::vector<Token> unknown;
};

} // namespace

void cprog::indexNames(const Statements &program, const Source &source,
                       const Defines &constants, NameIndex &index) {
  Indexer(source, constants, index).run(program);
}
