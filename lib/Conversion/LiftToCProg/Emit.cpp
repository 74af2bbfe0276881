#include "Emit.h"

#include "Encoder.h"

#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Dialect/CProg/ProgramBuilder.h"

#include "llvm/ADT/StringSet.h"

#include <set>

using namespace mlir;
using namespace cprog;
using namespace cprog::lift;

namespace {

class Emitter {
public:
  Emitter(const Flow &flow, ArrayRef<Statement> assertions, LiftGoal goal,
          ModuleOp module, StringRef name)
      : flow(flow), assertions(assertions), goal(goal),
        attributes(module.getContext()),
        builder(module, name, locate(flow.nodes[0].at)),
        stretches(encode(flow)) {
    for (const Statement &assertion : assertions)
      if (numbers.try_emplace(assertion.op, numbers.size()).second)
        lifted.assertions.push_back({assertion.op});
  }

  Lifted run() && {
    lifted.program = builder.getProgram();
    prune(flow, stretches);
    declareCounters();
    emitNodes();
    for (const Statement &assertion : assertions)
      if (stated.insert(assertion.op).second)
        builder.at(locate(assertion))
            .assertThat(Condition::constant(!assertion.term.is(0)));
    if (assertions.empty())
      builder.target(Condition::constant(false));
    return std::move(lifted);
  }

private:
  static std::string labelOf(unsigned node) {
    return "b" + std::to_string(node);
  }

  Location locate(LocationAttr at) {
    return at && goal == LiftGoal::Verify ? Location(at)
                                          : attributes.getUnknownLoc();
  }

  Location locate(const Statement &assertion) {
    if (goal == LiftGoal::Verify)
      return assertion.at;
    return FileLineColLoc::get(attributes.getContext(), "",
                               numbers.at(assertion.op) + 1, 1);
  }

  void declare(unsigned variable) {
    if (counters.contains(variable))
      return;
    const Variable *own =
        variable < flow.variables.size() ? &flow.variables[variable] : nullptr;
    bool isLocal = !own || own->name.empty();
    std::string stem = isLocal ? "t" : own->name, name = stem;
    while (!names.insert(name).second)
      name = stem + "." + std::to_string(++suffixes[stem]);
    counters[variable] = builder.addCounter(name, /*natural=*/false, isLocal);
    if (own && own->isLazy)
      marks::setWord(builder.counterOp(counters[variable]), own->word);
  }

  /// The user's variables come first, and so get their own names.
  void declareCounters() {
    std::set<std::pair<bool, unsigned>> used;
    for (const std::optional<Stretch> &stretch : stretches)
      for (const Step &step :
           stretch ? ArrayRef(stretch->steps) : ArrayRef<Step>())
        if (step.kind == Step::Kind::Assign || step.kind == Step::Kind::Havoc)
          used.emplace(step.counter >= flow.variables.size() ||
                           flow.variables[step.counter].name.empty(),
                       step.counter);
    for (auto [isLocal, variable] : used)
      declare(variable);
  }

  unsigned counterOf(unsigned variable) {
    if (isInput(variable))
      return variable;
    declare(variable);
    return counters.at(variable);
  }

  /// Hands the builder the inputs that the step reads.
  GuardedUpdate prepare(GuardedUpdate step, Inputs inputs) {
    tidyInputs(step, inputs);
    auto renaming = [&](unsigned variable) { return counterOf(variable); };
    for (Input &input : inputs)
      input =
          input.map([&](const LinearExpr &e) { return e.rename(renaming); });
    builder.with(std::move(inputs));
    return {step.guard.rename(renaming), step.update.rename(renaming)};
  }

  Condition prepare(const Condition &condition, const Inputs &inputs) {
    return prepare(GuardedUpdate{condition}, inputs).guard;
  }

  void mark(StringRef name, Attribute value = nullptr) {
    builder.lastOp()->setDiscardableAttr(
        name, value ? value : attributes.getUnitAttr());
  }

  void emitAssignment(const Step &step) {
    auto update = [&](const Case &one) {
      builder.update(
          prepare({{}, Update({{step.counter, one.value}})}, step.inputs)
              .update);
    };
    if (step.cases.size() == 1)
      return update(step.cases[0]);
    builder.choose(step.cases.size(), [&](unsigned i) {
      builder.assume(prepare(step.cases[i].when, step.inputs));
      update(step.cases[i]);
    });
    mark(marks::branches, attributes.getArrayAttr({}));
  }

  void emitHavoc(const Step &step) {
    builder.havoc(counterOf(step.counter));
    if (!step.what.empty()) {
      mark(marks::unmodelled, attributes.getStringAttr(step.what));
      if (!step.statement)
        mark(marks::computed);
      lifted.unmodelled.emplace_back(step.at, step.what);
    }
    if (step.statement &&
        step.statement->kind == Statement::Kind::Uninitialised &&
        flow.variables[step.counter].isDeclared)
      lifted.uninitialised.emplace_back(step.at,
                                        flow.variables[step.counter].name);
  }

  void emitAssertion(const Step &step) {
    const Statement &statement = *step.statement;
    SmallVector<unsigned> shown;
    statement.term.forEachVariable([&](unsigned variable) {
      if (!flow.variables[variable].name.empty())
        shown.push_back(counterOf(variable));
    });
    stated.insert(statement.op);
    builder.at(locate(statement))
        .assertThat(prepare(step.condition, step.inputs), shown);
  }

  /// Arguments and the first values of globals belong in `init`.
  bool emitAsInit(const Step &step) {
    using enum Statement::Kind;
    if (!step.statement ||
        (step.statement->kind != Start && step.statement->kind != Argument))
      return false;
    if (step.kind == Step::Kind::Bound) {
      builder.init(prepare(step.condition, {}));
      return true;
    }
    unsigned counter = counterOf(step.counter);
    if (!initialised.insert(counter).second)
      return false;
    if (step.kind == Step::Kind::Assign)
      builder.init(
          Condition::zero(LinearExpr::variable(counter) - step.cases[0].value));
    return true;
  }

  void emitStep(const Step &step) {
    builder.at(locate(step.at));
    if (isAtStart && emitAsInit(step))
      return;
    isAtStart = false;
    switch (step.kind) {
    case Step::Kind::Assign:
      return emitAssignment(step);
    case Step::Kind::Wrap:
      emitAssignment(step);
      return mark(marks::wrap);
    case Step::Kind::Havoc:
      return emitHavoc(step);
    case Step::Kind::Assert:
      return emitAssertion(step);
    default:
      builder.assume(prepare(step.condition, step.inputs));
      if (step.kind != Step::Kind::Assume)
        mark(step.kind == Step::Kind::Bound ? marks::bound : marks::defined);
    }
  }

  SmallVector<Node::Exit, 2> openExitsOf(unsigned number) const {
    SmallVector<Node::Exit, 2> open;
    for (auto [side, exit] : llvm::enumerate(flow.nodes[number].exits))
      if (stretches[number] && stretches[number]->exits[side])
        open.push_back(exit);
    return open;
  }

  void emitExits(unsigned number) {
    builder.at(locate(flow.nodes[number].at));
    SmallVector<std::string, 2> labels;
    SmallVector<Attribute, 2> words;
    for (auto [to, label] : openExitsOf(number)) {
      labels.push_back(labelOf(to));
      words.push_back(attributes.getStringAttr(label ? label.getValue() : ""));
    }
    if (labels.empty())
      return builder.halt();
    if (const std::optional<Step> &test = stretches[number]->test)
      builder.ifElse(
          prepare(test->condition, test->inputs),
          [&] { builder.jump(StringRef(labels[0])); },
          [&] { builder.jump(StringRef(labels[1])); });
    else
      builder.jump(llvm::to_vector_of<StringRef>(labels));
    if (labels.size() > 1)
      mark(marks::branches, attributes.getArrayAttr(words));
  }

  void emitNodes() {
    std::vector<unsigned> order = flow.order().nodes,
                          entries(flow.nodes.size());
    for (unsigned number : order)
      for (const Node::Exit &exit : openExitsOf(number))
        ++entries[exit.to];
    llvm::erase_if(order,
                   [&](unsigned n) { return !stretches[n] && !entries[n]; });
    for (auto [position, number] : llvm::enumerate(order)) {
      const Node &node = flow.nodes[number];
      builder.at(
          locate(node.statements.empty() ? node.at : node.statements[0].at));
      if (entries[number] > 0) {
        builder.label(labelOf(number));
        isAtStart = false;
      }
      if (stretches[number])
        for (const Step &step : stretches[number]->steps)
          emitStep(step);
      isAtStart = false;
      if (auto exits = openExitsOf(number); exits.size() == 1 &&
                                            position + 1 < order.size() &&
                                            exits[0].to == order[position + 1])
        --entries[exits[0].to];
      else
        emitExits(number);
    }
  }

  const Flow &flow;
  ArrayRef<Statement> assertions;
  const LiftGoal goal;
  Builder attributes;
  ProgramBuilder builder;
  Stretches stretches;
  Lifted lifted;
  /// By variable.
  llvm::DenseMap<unsigned, unsigned> counters;
  llvm::StringSet<> names;
  llvm::StringMap<unsigned> suffixes;
  /// By assertion, its position in the result.
  llvm::DenseMap<Operation *, unsigned> numbers;
  llvm::DenseSet<Operation *> stated;
  llvm::DenseSet<unsigned> initialised;
  bool isAtStart = true;
};

} // namespace

Lifted lift::emit(const Flow &flow, ArrayRef<Statement> assertions,
                  LiftGoal goal, ModuleOp module, StringRef name) {
  return Emitter(flow, assertions, goal, module, name).run();
}
