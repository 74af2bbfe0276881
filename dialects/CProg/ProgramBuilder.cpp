#include "cprog/Dialect/CProg/ProgramBuilder.h"

#include "cprog/Dialect/Common/Syntax.h"

#include "llvm/ADT/SetVector.h"

using namespace mlir;
using namespace cprog;

ProgramBuilder::ProgramBuilder(ModuleOp module, StringRef name,
                               Location location)
    : builder(OpBuilder::atBlockEnd(module.getBody())), location(location) {
  module.getContext()->getOrLoadDialect<CProgDialect>();
  program = ProgramOp::create(builder, location, name);
  builder.createBlock(&program.getBodyRegion());
}

ProgramBuilder::ProgramBuilder(ProgramOp program)
    : builder(OpBuilder::atBlockEnd(program.getBody())),
      location(program.getLoc()), program(program) {
  for (CounterOp counter : program.getOps<CounterOp>())
    counters.add(counter);
}

StringRef ProgramBuilder::nameOf(unsigned counter) const {
  return counterOp(counter).getName();
}

CounterOp ProgramBuilder::counterOp(unsigned counter) const {
  return counters[counter].getDefiningOp<CounterOp>();
}

Operation *ProgramBuilder::lastOp() const {
  return &*std::prev(builder.getInsertionPoint());
}

unsigned ProgramBuilder::addCounter(StringRef name, bool natural, bool local) {
  OpBuilder::InsertionGuard guard(builder);
  if (counters.size() == 0)
    builder.setInsertionPointToStart(program.getBody());
  else
    builder.setInsertionPointAfterValue(counters[counters.size() - 1]);
  return counters.add(CounterOp::create(
      builder, location, builder.getType<CounterType>(), name, natural, local));
}

template <typename Op>
Op ProgramBuilder::createWith(const Condition &condition,
                              ArrayRef<unsigned> mentioned) {
  CounterTable::Operands used = counters.operandsFor(
      condition, {}, mentioned, std::exchange(pending, {}));
  return Op::create(builder, location, used.values,
                    builder.getAttr<ConditionAttr>(std::move(used.guard),
                                                   std::move(used.inputs)));
}

void ProgramBuilder::fill(Region &region, Body body) {
  OpBuilder::InsertionGuard guard(builder);
  builder.createBlock(&region);
  body();
}

void ProgramBuilder::init(const Condition &condition,
                          ArrayRef<unsigned> mentioned) {
  createWith<InitOp>(condition, mentioned);
}

void ProgramBuilder::target(const Condition &condition) {
  createWith<TargetOp>(condition);
}

void ProgramBuilder::update(const Update &update) {
  Inputs inputs = std::exchange(pending, {});
  if (update.isIdentity())
    return;
  CounterTable::Operands used = counters.operandsFor({}, update, {}, inputs);
  UpdateOp::create(builder, location, used.values,
                   builder.getAttr<UpdateAttr>(std::move(used.update),
                                               std::move(used.inputs)));
}

void ProgramBuilder::assume(const Condition &condition) {
  createWith<AssumeOp>(condition);
}

void ProgramBuilder::assertThat(const Condition &condition) {
  createWith<AssertOp>(condition);
}

void ProgramBuilder::assertThat(const Condition &condition,
                                ArrayRef<unsigned> mentioned) {
  createWith<AssertOp>(condition, mentioned);
}

void ProgramBuilder::havoc(ArrayRef<unsigned> changed) {
  llvm::SmallSetVector<Value, 4> handles;
  for (unsigned counter : changed) {
    // The operands of one operation differ.
    if (handles.contains(counters[counter]))
      HavocOp::create(builder, location, handles.takeVector());
    handles.insert(counters[counter]);
  }
  HavocOp::create(builder, location, handles.getArrayRef());
}

void ProgramBuilder::zero(ArrayRef<unsigned> tested) {
  ZeroOp::create(builder, location,
                 counters.operandsFor({}, {}, tested).values);
}

void ProgramBuilder::loop(Body body) {
  fill(LoopOp::create(builder, location).getBodyRegion(), body);
}

void ProgramBuilder::whileLoop(const Condition &condition, Body body) {
  fill(createWith<WhileOp>(condition).getBodyRegion(), body);
}

void ProgramBuilder::ifElse(const Condition &condition, Body then,
                            Body otherwise) {
  auto op = createWith<IfOp>(condition);
  fill(op.getThenRegion(), then);
  fill(op.getElseRegion(), otherwise);
}

void ProgramBuilder::choose(unsigned branches,
                            function_ref<void(unsigned)> branch) {
  auto op = ChooseOp::create(builder, location, branches);
  for (unsigned i = 0; i < branches; ++i)
    fill(op.getBranches()[i], [&] { branch(i); });
}

void ProgramBuilder::chooseIndex(StringRef index, const Integer &first,
                                 unsigned branches,
                                 function_ref<void(unsigned)> branch) {
  choose(branches, branch);
  lastOp()->setDiscardableAttr("index", builder.getStringAttr(index));
  lastOp()->setDiscardableAttr("first", toAttr(builder.getContext(), first));
}

void ProgramBuilder::breakLoop() { BreakOp::create(builder, location); }

void ProgramBuilder::continueLoop() { ContinueOp::create(builder, location); }

void ProgramBuilder::label(StringRef name) {
  LabelOp::create(builder, location, name);
}

void ProgramBuilder::jump(ArrayRef<StringRef> labels) {
  GotoOp::create(builder, location, builder.getStrArrayAttr(labels));
}

void ProgramBuilder::halt() { HaltOp::create(builder, location); }

void ProgramBuilder::transfer(unsigned source, unsigned destination) {
  TransferOp::create(builder, location, counters[source],
                     counters[destination]);
}

void ProgramBuilder::remove(unsigned source, unsigned destination) {
  RemoveOp::create(builder, location, counters[source], counters[destination]);
}

void ProgramBuilder::square(unsigned source, unsigned destination) {
  SquareOp::create(builder, location, counters[source], counters[destination]);
}

void ProgramBuilder::scale(unsigned source, const Integer &factor,
                           unsigned destination) {
  ScaleOp::create(builder, location, counters[source], counters[destination],
                  toAttr(builder.getContext(), factor));
}

void ProgramBuilder::multiply(unsigned source, unsigned factor,
                              unsigned destination) {
  MultiplyOp::create(builder, location, counters[source], counters[factor],
                     counters[destination]);
}
