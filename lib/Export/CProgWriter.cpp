#include "ExpressionText.h"

#include "cprog/Export/Export.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Import/Import.h"

#include "mlir/Pass/PassManager.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace cprog;

namespace {

/// Writes declarations and simple statements, under names that read back.
class SourceWriter {
public:
  /// No name will be one of the `reserved` words.
  SourceWriter(ArrayRef<System::Counter> counters, llvm::StringSet<> reserved,
               raw_ostream &os)
      : os(os), reserved(std::move(reserved)) {
    // A name that is already valid must not be taken by a replacement.
    for (const System::Counter &counter : counters)
      if (isValid(counter.name))
        taken.insert(counter.name);
    std::array<std::vector<std::string>, 2> declarations;
    for (ArrayRef<System::Counter> rest = counters; !rest.empty();) {
      bool natural = rest[0].natural;
      size_t length = arrayLength(rest);
      std::string name = rest[0].name;
      if (length > 0)
        name = freshName(StringRef(name).split('[').first);
      else if (!isValid(name))
        name = freshName(name);
      for (size_t i = 0; i < length; ++i)
        names.push_back(name + "[" + std::to_string(i) + "]");
      if (length == 0)
        names.push_back(name);
      if (!declarations[!natural].empty())
        writeList(natural ? "counters" : "naturals",
                  std::exchange(declarations[!natural], {}));
      declarations[natural].push_back(
          length == 0 ? name : name + "[" + std::to_string(length) + "]");
      rest = rest.drop_front(std::max<size_t>(length, 1));
    }
    writeList("counters", declarations[0]);
    writeList("naturals", declarations[1]);
  }

  std::string freshName(StringRef wanted) {
    std::string stem = wanted.str();
    if (!isWord(stem))
      for (char &c : stem)
        c = llvm::isAlnum(c) ? c : '_';
    if (!isValid(stem))
      stem.insert(0, "_");
    std::string name = stem;
    while (!taken.insert(name).second)
      name = stem + "_" + std::to_string(++suffixes[stem]);
    return name;
  }

  void writeQuestion(ProgramOp program, const Declarations &declared) {
    const Condition &init = declared.init;
    std::vector<unsigned> mentions(names.size());
    auto mention = [&](unsigned variable) {
      if (!isInput(variable))
        ++mentions[variable];
    };
    init.forEachVariable(mention);
    std::vector<std::string> parts;
    auto addTests = [&](ArrayRef<Declarations::Test> tests) {
      for (const auto &[op, condition] : tests)
        parts.push_back(
            ExpressionText(names, declared.inputsOf(op)).of(condition));
    };
    for (const auto &[op, condition] : declared.initTests) {
      GuardedUpdate test{condition};
      Inputs inputs = declared.inputsOf(op);
      tidyInputs(test, inputs);
      test.guard.forEachVariable(mention);
      for (const Input &input : inputs)
        input.forEachVariable(mention);
    }
    ExpressionText text(names);
    for (const Condition &part : init.conjuncts()) {
      std::optional<unsigned> counter = part.expr().asVariable();
      if (part.kind() != Condition::Kind::Zero || !counter ||
          mentions[*counter] > 1)
        parts.push_back(text.of(part));
    }
    addTests(declared.initTests);
    for (auto [name, count] : llvm::zip(names, mentions))
      if (count == 0 && !init.isFalse())
        parts.push_back((name + " >= 0 or " + Twine(name) + " < 0").str());
    writeList("init", std::exchange(parts, {}));
    for (const Condition &part : declared.target.conjuncts())
      parts.push_back(text.of(part));
    addTests(declared.targetTests);
    if (parts.empty() && hasAssertions(program))
      parts.emplace_back("true");
    if (asksForEnd(program))
      writeList("target", parts);
    os << '\n';
  }

  std::string statementOf(const Update &update, ArrayRef<Input> inputs) const {
    if (update.isIdentity())
      return "skip";
    bool adds = llvm::all_of(update.rows(), [](const Update::Row &row) {
      return row.value.terms[row.counter] == 1;
    });
    ExpressionText text(names, inputs);
    auto spell = [&](bool asSum) {
      std::vector<std::string> left, right;
      for (const auto &[counter, value] : update.rows()) {
        left.push_back(names[counter]);
        right.push_back(
            text.of(asSum ? value - LinearExpr::variable(counter) : value));
      }
      return llvm::join(left, ", ") + (asSum ? " += " : " = ") +
             llvm::join(right, ", ");
    };
    // Taking the counter out would break up `x % 2`.
    return spell(adds &&
                 (inputs.empty() || spell(true).size() < spell(false).size()));
  }

  std::vector<std::string> names;

private:
  bool isValid(StringRef name) const {
    return isWord(name) && !isKeyword(name) && !reserved.contains(name);
  }

  /// How many counters from the first on are `c[0]`, `c[1]`, ... of one kind.
  static size_t arrayLength(ArrayRef<System::Counter> counters) {
    StringRef stem = StringRef(counters[0].name).split('[').first;
    size_t length = 0;
    while (length < counters.size() &&
           counters[length].natural == counters[0].natural &&
           counters[length].name == (stem + "[" + Twine(length) + "]").str())
      ++length;
    return length;
  }

  void writeList(StringRef keyword, ArrayRef<std::string> items) {
    constexpr size_t width = 80;
    size_t column = 0;
    for (const std::string &item : items) {
      if (column > 0 && column + item.size() + 2 > width) {
        os << '\n';
        column = 0;
      }
      os << (column == 0 ? keyword : ",") << ' ' << item;
      column += (column == 0 ? keyword.size() : 1) + 1 + item.size();
    }
    os << (column > 0 ? "\n" : "");
  }

  raw_ostream &os;
  llvm::StringSet<> reserved, taken;
  llvm::StringMap<unsigned> suffixes;
};

class ProgramWriter {
public:
  ProgramWriter(ProgramOp program, raw_ostream &os)
      : declared(program), writer(countersOf(declared), wordsOf(program), os),
        os(os) {
    writer.writeQuestion(program, declared);
    write(program.getBodyRegion(), 0);
  }

private:
  static std::vector<System::Counter> countersOf(const Declarations &declared) {
    std::vector<System::Counter> counters;
    counters.reserve(declared.counters.size());
    for (CounterOp counter : declared.counters)
      counters.push_back({counter.getName().str(), counter.getNatural()});
    return counters;
  }

  /// Those of its statements' words that could also be names.
  static llvm::StringSet<> wordsOf(ProgramOp program) {
    llvm::StringSet<> words;
    program.walk([&](Operation *op) {
      if (isa<AssertOp, HavocOp, BreakOp, ContinueOp>(op))
        words.insert(op->getName().stripDialect());
    });
    return words;
  }

  std::string nameOf(Value counter) const {
    return writer.names[declared.table.numberOf(counter)];
  }

  std::string labelOf(Attribute label) {
    auto [entry, isNew] = labels.try_emplace(label);
    if (isNew)
      entry->second = writer.freshName(cast<StringAttr>(label));
    return entry->second;
  }

  /// A statement, up to its first block.
  std::string headOf(Operation *op) {
    auto operand = [&](unsigned i) { return nameOf(op->getOperand(i)); };
    return TypeSwitch<Operation *, std::string>(op)
        .Case<AssumeOp, AssertOp, WhileOp, IfOp>([&](auto test) {
          return op->getName().stripDialect().str() + " " +
                 ExpressionText(writer.names, declared.inputsOf(op))
                     .of(declared.conditionOf(test));
        })
        .Case([&](UpdateOp) {
          return writer.statementOf(declared.stepOf(op)->update,
                                    declared.inputsOf(op));
        })
        .Case<ZeroOp, HavocOp>([&](Operation *) {
          return (isa<ZeroOp>(op) ? "zero? " : "havoc ") +
                 llvm::join(llvm::map_range(op->getOperands(),
                                            [&](Value v) { return nameOf(v); }),
                            ", ");
        })
        .Case([&](LabelOp label) { return labelOf(label.getNameAttr()) + ":"; })
        .Case([&](GotoOp jump) {
          return "goto " + llvm::join(llvm::map_range(jump.getLabels(),
                                                      [&](Attribute a) {
                                                        return labelOf(a);
                                                      }),
                                      " or ");
        })
        .Case([&](TransferOp) {
          return "transfer " + operand(0) + " into " + operand(1);
        })
        .Case([&](RemoveOp) {
          return "remove " + operand(0) + " from " + operand(1);
        })
        .Case([&](SquareOp) {
          return "square " + operand(0) + " into " + operand(1);
        })
        .Case([&](ScaleOp scale) {
          return "multiply " + operand(0) + " with " +
                 scale.getFactorValue().str() + " into " + operand(1);
        })
        .Case([&](MultiplyOp) {
          return "multiply " + operand(0) + " with " + operand(1) + " into " +
                 operand(2);
        })
        .Default([](Operation *other) {
          return other->getName().stripDialect().str();
        });
  }

  void write(Region &region, unsigned depth) {
    for (Operation &op : region.front()) {
      if (isa<CounterOp, InitOp, TargetOp>(op))
        continue;
      os.indent(2 * depth) << headOf(&op);
      for (auto [i, inner] : llvm::enumerate(op.getRegions())) {
        if (i > 0 && isa<IfOp>(op) && inner.front().empty())
          break;
        if (i > 0)
          os << (isa<IfOp>(op) ? " else" : " or");
        os << " {\n";
        write(inner, depth + 1);
        os.indent(2 * depth) << '}';
      }
      os << '\n';
    }
  }

  Declarations declared;
  SourceWriter writer;
  raw_ostream &os;
  DenseMap<Attribute, std::string> labels;
};

} // namespace

void cprog::writeCProg(ProgramOp program, raw_ostream &os) {
  ProgramWriter writer(program, os);
}

void cprog::writeCProg(const System &system, raw_ostream &os) {
  MLIRContext context(MLIRContext::Threading::DISABLED);
  context.loadDialect<vass::VASSDialect>();
  OwningOpRef<ModuleOp> module = ModuleOp::create(UnknownLoc::get(&context));
  OpBuilder builder(module->getBodyRegion());
  auto op = vass::SystemOp::create(builder, module->getLoc(),
                                   builder.getStringAttr("main"), UnitAttr(),
                                   DictionaryAttr());
  writeSystem(system, op);
  PassManager passes(&context);
  passes.addPass(createConvertVASSToCProg());
  if (succeeded(passes.run(*module)))
    writeCProg(*module->getOps<ProgramOp>().begin(), os);
}
