#include "CProgToMonogenic/Gadgets.h"

#include "cprog/Math/Interval.h"

using namespace mlir;
using namespace cprog;

Gadgets::Gadgets(vass::SystemOp system, const Declarations &declared)
    : builder(system), declared(declared), system(system), op(system) {}

static Condition onCells(const Condition &condition,
                         const Gadgets::Cursor &cursor) {
  return condition.mapExprs([&](const LinearExpr &expr) {
    Vector::Entries terms;
    for (const auto &[counter, factor] : expr.terms)
      if (std::optional<unsigned> cell = cursor.cells[counter])
        terms.push_back({*cell, factor});
    return LinearExpr(Vector(std::move(terms)), expr.constant);
  });
}

Gadgets::Cursor Gadgets::start() {
  firstState = builder.addState("start", op->getLoc());
  Cursor cursor{firstState};
  for (auto [number, counter] : llvm::enumerate(declared.counters))
    if (!CounterOp(counter).getLocal())
      unusedNamesakes[number] = addCellFor(number);
  for (auto [counter, range] :
       llvm::enumerate(boundsIn(declared.init, declared.counters.size()))) {
    cursor.cells.emplace_back();
    if (range != Interval::point(0))
      startsFree[cellOf(cursor, counter)] = true;
  }
  init = onCells(declared.init, cursor);
  return cursor;
}

unsigned Gadgets::addState() {
  return builder.addState(stateNameFor(op), op->getLoc());
}

unsigned Gadgets::addCell(StringRef name) {
  startsFree.push_back(false);
  endsFree.push_back(false);
  return builder.addCounter(name, /*natural=*/false, op->getLoc());
}

unsigned Gadgets::addCellFor(unsigned counter) {
  if (auto namesake = unusedNamesakes.extract(counter))
    return namesake.mapped();
  return addCell(CounterOp(declared.counters[counter]).getName());
}

unsigned Gadgets::cellOf(Cursor &cursor, unsigned counter) {
  std::optional<unsigned> &cell = cursor.cells[counter];
  if (!cell)
    cell = addCellFor(counter);
  return *cell;
}

void Gadgets::connect(unsigned from, unsigned to, const Update &update,
                      ArrayRef<Choice> choices) {
  Update block = update.matrix();
  for (const auto &[cell, row] : block.rows())
    matrix.set(cell, row);
  edges.push_back({from, to, !block.isIdentity(), update.offset(),
                   SmallVector<Choice, 2>(choices), op->getLoc()});
}

void Gadgets::step(Cursor &cursor, const Update &update,
                   ArrayRef<Choice> choices) {
  unsigned next = addState();
  connect(std::exchange(cursor.state, next), next, update, choices);
}

void Gadgets::loop(Cursor &cursor, ArrayRef<Update> bodies) {
  step(cursor, {});
  for (const Update &body : bodies)
    connect(cursor.state, cursor.state, body);
}

void Gadgets::drain(Cursor &cursor, unsigned cell, Vector into,
                    bool eitherSign) {
  into.set(cell, -1);
  if (eitherSign)
    loop(cursor, {Update::translation(into), Update::translation(into * -1)});
  else
    loop(cursor, Update::translation(into));
}

void Gadgets::relocate(Cursor &cursor, unsigned counter, unsigned cell) {
  if (std::optional<unsigned> old = std::exchange(cursor.cells[counter], cell))
    drain(cursor, *old, Vector::unit(cell), /*eitherSign=*/true);
}

void Gadgets::distribute(Cursor &cursor, std::map<unsigned, Vector> shares,
                         function_ref<bool(unsigned)> consumed) {
  for (auto &[counter, into] : shares) {
    std::optional<unsigned> old = std::exchange(cursor.cells[counter], {});
    if (!old)
      continue;
    if (!consumed(counter))
      into.set(cellOf(cursor, counter), 1);
    drain(cursor, *old, std::move(into), /*eitherSign=*/true);
  }
}

void Gadgets::assume(Cursor &cursor, const Condition &condition) {
  std::map<unsigned, Vector> shares;
  Vector constants;
  // A snapshot that is never taken stays 0, which must pass the test.
  auto snapshot = [&](const Condition &atom) {
    unsigned cell = addCell("test");
    int64_t passing = atom.kind() == Condition::Kind::NonZero ? 1 : 0;
    endsFree[cell] = true;
    constants.set(cell, atom.expr().constant - passing);
    for (const auto &[counter, factor] : atom.expr().terms)
      shares[counter].set(cell, factor);
    return atom.mapExprs([&](const LinearExpr &) {
      return LinearExpr::variable(cell) + passing;
    });
  };
  for (const Condition &part : condition.conjuncts()) {
    if (part.isFalse())
      constants.set(addCell("false"), 1);
    else if (part.kind() == Condition::Kind::Zero && part.expr().asVariable())
      cursor.cells[*part.expr().asVariable()].reset();
    else
      tests.push_back(part.mapAtoms(snapshot));
  }
  distribute(cursor, std::move(shares), [](unsigned) { return false; });
  if (!constants.empty())
    step(cursor, Update::translation(constants));
}

void Gadgets::assign(Cursor &cursor, const Update &update) {
  std::map<unsigned, Vector> shares;
  std::map<unsigned, unsigned> results;
  Update linear = update.matrix();
  for (const auto &[counter, row] : linear.rows()) {
    shares.try_emplace(counter);
    if (!row.terms.empty())
      results[counter] = addCellFor(counter);
    for (const auto &[source, factor] : row.terms)
      shares[source].set(results[counter], factor);
  }
  distribute(cursor, std::move(shares),
             [&](unsigned counter) { return linear.find(counter); });
  for (auto [counter, cell] : results)
    cursor.cells[counter] = cell;
  Vector offset;
  for (const auto &[counter, value] : update.offset())
    offset.set(cellOf(cursor, counter), value);
  if (!offset.empty())
    step(cursor, Update::translation(offset));
}

void Gadgets::transfer(Cursor &cursor, unsigned source, const Integer &factor,
                       unsigned destination) {
  if (std::optional<unsigned> cell = std::exchange(cursor.cells[source], {}))
    drain(cursor, *cell, Vector::unit(cellOf(cursor, destination), factor),
          /*eitherSign=*/false);
}

/// Consumes two copies of the operand: one counts the rounds, and one empties
/// `y`, so that later uses of the shared matrix leave this block alone.
void Gadgets::square(Cursor &cursor, unsigned cell, const Vector &into) {
  unsigned x = addCell("square_x"), y = addCell("square_y"),
           z = addCell("square_z"), copy = addCell("square_copy");
  auto value = LinearExpr::variable;
  drain(cursor, cell, Vector::unit(x) + Vector::unit(copy),
        /*eitherSign=*/false);
  loop(cursor, Update({{x, value(x) - 1},
                       {y, value(y) + 1},
                       {z, value(z) + value(y) * 2 + 1}}));
  drain(cursor, z, into, /*eitherSign=*/false);
  drain(cursor, copy, Vector::unit(y, -1), /*eitherSign=*/false);
}

void Gadgets::multiply(Cursor &cursor, const Product &product) {
  Vector result = Vector::unit(cellOf(cursor, product.destination));
  unsigned source = cellOf(cursor, product.source);
  unsigned factor = cellOf(cursor, product.factor);
  cursor.cells[product.source] = cursor.cells[product.factor] = std::nullopt;
  if (source == factor)
    return square(cursor, source, result);
  // 2su = (s + u)² - s² - u²
  unsigned left = addCell("product_left"), right = addCell("product_right"),
           sum = addCell("product_sum"), twice = addCell("product_twice");
  for (auto [from, to] : {std::pair(source, left), std::pair(factor, right)})
    drain(cursor, from, Vector::unit(to) + Vector::unit(sum),
          /*eitherSign=*/false);
  square(cursor, sum, Vector::unit(twice));
  square(cursor, left, Vector::unit(twice, -1));
  square(cursor, right, Vector::unit(twice, -1));
  loop(cursor, Update::translation(result + Vector::unit(twice, -2)));
}

/// A counter without a cell is 0, and so is the cell that has its name.
void Gadgets::noteEnds(const Cursor &end) {
  auto cells = llvm::to_vector(system.getOps<vass::CounterOp>());
  NamedAttrList ends;
  for (auto [handle, cell] : llvm::zip(declared.counters, end.cells))
    if (CounterOp counter = handle; cell && !counter.getLocal() &&
                                    cells[*cell].getName() != counter.getName())
      ends.append(counter.getName(), cells[*cell].getNameAttr());
  if (!ends.empty())
    system->setDiscardableAttr(vass::endsName,
                               ends.getDictionary(system.getContext()));
}

void Gadgets::finish(const Cursor &end) {
  noteEnds(end);
  for (const Edge &edge : edges)
    builder.addTransition(edge.from, edge.to,
                          {{},
                           (edge.usesMatrix ? matrix : Update())
                               .then(Update::translation(edge.offset))},
                          edge.choices, edge.location);
  for (std::optional<unsigned> cell : end.cells)
    if (cell)
      endsFree[*cell] = true;
  std::vector<Condition> first = {init}, last = {onCells(declared.target, end)};
  llvm::append_range(last, tests);
  for (unsigned cell = 0; cell < startsFree.size(); ++cell) {
    if (!startsFree[cell])
      first.push_back(Condition::zero(LinearExpr::variable(cell)));
    if (!endsFree[cell])
      last.push_back(Condition::zero(LinearExpr::variable(cell)));
  }
  builder.finish(firstState, Condition::all(std::move(first)), end.state,
                 Condition::all(std::move(last)));
}
