#include "../Net/Queries.h"
#include "Scopes.h"

#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Dialect/VASS/VASS.h"
#include "cprog/Import/Import.h"

using namespace mlir;
using namespace cprog;

/// Declares the counters by their names, with `c[0]`, `c[1]`, ... as an array.
template <typename Counters>
static void declareAll(Counters counters, const Defines &constants,
                       Scopes &scopes) {
  Scopes::Names &names = scopes.innermost();
  for (auto [i, counter] : llvm::enumerate(counters)) {
    auto number = static_cast<unsigned>(i);
    StringRef name = counter.getName(), stem = name.split('[').first;
    if (stem == name) {
      names[name].meaning = LinearExpr::variable(number);
      continue;
    }
    auto entry = names.try_emplace(stem, Scopes::Array{number, 0}).first;
    if (auto *array = std::get_if<Scopes::Array>(&entry->second.meaning);
        array && array->first + array->size == number &&
        name == (stem + "[" + Twine(array->size) + "]").str())
      ++array->size;
  }
  for (const auto &[name, value] : constants)
    names.try_emplace(name, LinearExpr(value));
}

static void retarget(ProgramOp program, const Condition &target, Inputs inputs,
                     Location at) {
  for (TargetOp op : llvm::make_early_inc_range(program.getOps<TargetOp>()))
    op.erase();
  ProgramBuilder(program).at(at).with(std::move(inputs)).target(target);
}

static void retarget(vass::SystemOp system, const Condition &target,
                     Location at) {
  CounterTable table;
  for (vass::CounterOp counter : system.getOps<vass::CounterOp>())
    table.add(counter);
  CounterTable::Operands operands = table.operandsFor(target);
  vass::TargetOp op = *system.getOps<vass::TargetOp>().begin();
  op->moveBefore(system.getBody(), system.getBody()->end());
  op->setLoc(at);
  op->setOperands(operands.values);
  op.setConditionAttr(
      vass::ConditionAttr::get(op.getContext(), operands.guard));
}

void cprog::setTarget(Operation *subject, const Condition &target,
                      Location at) {
  if (auto program = dyn_cast<ProgramOp>(subject))
    retarget(program, target, {}, at);
  else
    retarget(cast<vass::SystemOp>(subject), target, at);
}

/// Declares the names in an expression that are not plainly the id of a place.
static void declarePlaces(const Expression &expression, NodeIndex &places,
                          Scopes &scopes, Reporter &reporter) {
  for (const Expression &operand : expression.operands)
    declarePlaces(operand, places, scopes, reporter);
  const Token &name = expression.token;
  if (expression.kind != Expression::Kind::Name ||
      scopes.findQuietly(name.text))
    return;
  std::optional<unsigned> place =
      places.find(name.text.trim('"'), [&] { return name.at; }, reporter);
  scopes.declare(name, place ? Scopes::Meaning(LinearExpr::variable(*place))
                             : Scopes::Broken());
}

static LogicalResult readTarget(Operation *subject, const Source &condition,
                                const Defines &constants,
                                const SourceNet *net) {
  Reporter reporter(subject->getContext(), condition);
  ExpressionParser parser(condition, reporter, /*equations=*/false,
                          /*hasQuotes=*/net != nullptr);
  std::optional<Expression> expression = parser.parseConditions();
  parser.accept("\n");
  if (expression && !parser.at(Token::Kind::End)) {
    auto error = parser.expected("the end of the condition");
    if (net)
      error.attachNote()
          << "write a name with blanks or signs in double quotes";
  }
  if (!expression || reporter.hadError())
    return failure();
  Scopes scopes(reporter);
  auto program = dyn_cast<ProgramOp>(subject);
  auto system = dyn_cast<vass::SystemOp>(subject);
  if (program)
    declareAll(program.getOps<CounterOp>(), constants, scopes);
  else
    declareAll(system.getOps<vass::CounterOp>(), constants, scopes);
  if (net) {
    NodeIndex places(net->places, "place");
    declarePlaces(*expression, places, scopes, reporter);
  }
  std::optional<Condition> target = scopes.evaluateCondition(*expression);
  if (!target)
    return failure();
  GuardedUpdate test{std::move(*target)};
  Inputs inputs = scopes.takeInputs(test);
  Location at = reporter.locate({1, 1});
  if (program) {
    retarget(program, test.guard, std::move(inputs), at);
  } else if (inputs.empty()) {
    retarget(system, test.guard, at);
  } else {
    auto error = reporter.error({1, 1}) << "the target of a system is affine";
    error.attachNote() << "--emit=cprog makes a program of the system";
    return failure();
  }
  return success();
}

LogicalResult cprog::replaceTarget(Operation *subject, const Source &condition,
                                   const Defines &constants) {
  return readTarget(subject, condition, constants, nullptr);
}

LogicalResult cprog::replaceTargetOfNet(Operation *subject,
                                        const Source &condition,
                                        const SourceNet &net) {
  return readTarget(subject, condition, {}, &net);
}
