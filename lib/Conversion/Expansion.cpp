#include "Expansion.h"

#include "cprog/Dialect/Common/Locations.h"

using namespace mlir;
using namespace cprog;

void Expansion::connect(unsigned from, unsigned to, Edge edge) {
  flow.graph.addEdge(from, to);
  flow.edges.push_back(std::move(edge));
}

unsigned Expansion::extend(unsigned from, Edge edge) {
  unsigned next = flow.graph.addNode();
  connect(from, next, std::move(edge));
  return next;
}

void Expansion::rewire(function_ref<bool(const Edge &)> chosen,
                       function_ref<void(unsigned, unsigned, Edge)> replace) {
  if (llvm::none_of(flow.edges, chosen))
    return;
  Graph old = std::exchange(flow.graph, Graph(flow.graph.numNodes()));
  size_t known = helperOps.size();
  for (auto [i, edge] : llvm::enumerate(std::exchange(flow.edges, {}))) {
    if (chosen(edge))
      replace(old.source(i), old.target(i), std::move(edge));
    else
      connect(old.source(i), old.target(i), std::move(edge));
  }
  Declarations &declared = flow.declarations;
  std::vector<Condition> starts = {std::move(declared.init)};
  for (OwningOpRef<CounterOp> &op : llvm::drop_begin(helperOps, known))
    starts.push_back(
        Condition::zero(LinearExpr::variable(declared.table.numberOf(*op))));
  declared.init = Condition::all(std::move(starts));
}

unsigned Expansion::helper(StringRef role, unsigned rank, bool natural) {
  Declarations &declared = flow.declarations;
  auto [entry, isNew] =
      helpers.try_emplace({role, rank}, declared.counters.size());
  if (isNew) {
    OpBuilder detached(program.getContext());
    auto op = CounterOp::create(detached, ofHelper(program.getLoc()),
                                detached.getType<CounterType>(), role, natural,
                                /*local=*/true);
    helperOps.emplace_back(op);
    declared.table.add(op);
    declared.counters.push_back(op);
    declared.natural.push_back(natural);
  }
  return entry->second;
}

void Expansion::expandAssertions() {
  auto asserts = [](const Edge &edge) { return isa<AssertOp>(edge.op); };
  if (llvm::none_of(flow.edges, asserts))
    return;
  unsigned finish = flow.graph.addNode();
  rewire([](const Edge &) { return true; },
         [&](unsigned from, unsigned to, Edge edge) {
           to = to == ControlFlow::end ? finish : to;
           if (!asserts(edge))
             return connect(from, to, std::move(edge));
           connect(from, to, {edge.op});
           edge.step.guard = !edge.step.guard;
           edge.choice = {0, placeOf(edge.op->getLoc()), Choice::Kind::Failure};
           connect(from, ControlFlow::end, std::move(edge));
         });
  auto targets = program.getOps<TargetOp>();
  connect(finish, ControlFlow::end,
          {targets.empty() ? program.getOperation() : *targets.begin(),
           {std::exchange(flow.declarations.target, {})}});
}

bool Expansion::isNeverNegative(const LinearExpr &expr) const {
  return expr.constant.sign() >= 0 &&
         llvm::all_of(expr.terms, [&](const Vector::Entry &term) {
           return term.value.sign() > 0 && !isInput(term.index) &&
                  isNatural(term.index);
         });
}

/// Takes the operands from their two counters. Returns the node after it.
unsigned Expansion::multiply(unsigned node, Operation *op,
                             const Input &operands, unsigned result,
                             bool signedFactor) {
  bool isSquare = operands.left == operands.right;
  unsigned left = helper("left", 0);
  unsigned right = isSquare ? left : helper("right", 0);
  auto negation = [](ArrayRef<unsigned> counters) {
    Update update;
    for (unsigned counter : counters)
      update.set(counter, -LinearExpr::variable(counter));
    return update;
  };
  auto isPlain = [](unsigned counter) {
    return Condition::nonNegative(LinearExpr::variable(counter));
  };
  bool leftIsPlain = isNeverNegative(operands.left);
  if (!leftIsPlain) {
    unsigned next = extend(node, {op, {isPlain(left)}});
    connect(node, next, {op, {!isPlain(left), negation({left, right})}});
    node = next;
  }
  Edge product{.op = op, .product = Product{left, right, result}};
  unsigned done = extend(node, product);
  if (isSquare || signedFactor ||
      (leftIsPlain && isNeverNegative(operands.right)))
    return done;
  node = extend(node, {op, {!isPlain(right), negation(right)}});
  connect(extend(node, product), done, {op, {{}, negation(result)}});
  return done;
}

void Expansion::expandProducts(bool signedFactor) {
  auto multiplies = [](const Edge &edge) {
    return llvm::any_of(edge.inputs, std::mem_fn(&Input::isProduct));
  };
  rewire(multiplies, [&](unsigned node, unsigned to, Edge edge) {
    unsigned rank = 0;
    for (auto [k, input] : llvm::enumerate(edge.inputs)) {
      if (!input.isProduct())
        continue;
      if (isNeverNegative(input.right))
        std::swap(input.left, input.right);
      Edge load{edge.op, {{}, Update({{helper("left", 0), input.left}})}};
      if (input.right != input.left)
        load.step.update.set(helper("right", 0), input.right);
      if (readsInput(input.left) || readsInput(input.right))
        load.inputs = ArrayRef(edge.inputs).take_front(k);
      tidyInputs(load.step, load.inputs);
      unsigned result = helper("product", rank++);
      node = multiply(extend(node, std::move(load)), edge.op, input, result,
                      signedFactor);
      input = Input::quotient(LinearExpr::variable(result), 1);
    }
    for (unsigned i = 0; i < rank; ++i)
      edge.step.update.set(helper("product", i), 0);
    tidyInputs(edge.step, edge.inputs);
    connect(node, to, std::move(edge));
  });
}

void Expansion::expandInputs() {
  auto only = [](ArrayRef<Choice> choices) {
    return choices.empty() ? std::nullopt : std::optional(choices[0]);
  };
  rewire([](const Edge &edge) { return !edge.inputs.empty(); },
         [&](unsigned node, unsigned to, const Edge &edge) {
           ArrayRef<Choice> choices;
           if (edge.choice)
             choices = *edge.choice;
           std::vector<Stage> stages =
               removeInputs(edge.step, edge.inputs, choices, *this);
           for (Stage &stage : stages) {
             unsigned next =
                 &stage == &stages.back() ? to : flow.graph.addNode();
             connect(node, next, {edge.op, stage.step, only(stage.choices)});
             for (const Stage::Loop &loop : stage.loops)
               connect(next, next,
                       {edge.op, {{}, loop.update}, only(loop.choices)});
             node = next;
           }
         });
}
