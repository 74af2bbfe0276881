#include "LastTests.h"

#include "llvm/ADT/STLExtras.h"

using namespace cprog;
using namespace cprog::encodings;

LastTests::LastTests(const Outline &outline) {
  for (auto [i, index] : llvm::enumerate(outline.graph.incoming(outline.end))) {
    const Move &last = outline.moves[index];
    if (i == 0)
      all = last.guard.conjuncts();
    llvm::erase_if(all, [&](const Formula &test) {
      llvm::SmallVector<unsigned> read = test.variables();
      return read.empty() || last.isParameter(read.back()) ||
             (read.size() > 1 && test.kind() == Formula::Kind::Zero) ||
             (i > 0 && !llvm::is_contained(last.guard.conjuncts(), test));
    });
  }
  for (const Formula &test : all)
    readByTest.push_back(test.variables());
  findChanging(outline);
}

/// To add a multiple of a counter that is final, and must be 0, is no change.
/// So a block of a shared matrix is done with before the other blocks are.
void LastTests::findChanging(const Outline &outline) {
  llvm::BitVector endsAtZero(outline.dimension);
  for (const Formula &test : all)
    if (std::optional<unsigned> counter = test.polynomial().asVariable();
        counter && test.kind() == Formula::Kind::Zero)
      endsAtZero.set(*counter);
  changing.assign(outline.graph.numNodes(), llvm::BitVector(outline.dimension));
  Components components(outline.graph);
  for (llvm::ArrayRef<unsigned> states : llvm::reverse(components.members)) {
    std::vector<const Move *> moves;
    for (unsigned state : states)
      for (unsigned index : outline.graph.outgoing(state))
        moves.push_back(&outline.moves[index]);
    llvm::BitVector later(outline.dimension), isZero = endsAtZero;
    for (const Move *move : moves) {
      later |= changing[move->to];
      for (const auto &[counter, value] : move->update.rows())
        isZero.reset(counter);
    }
    isZero.reset(later);
    auto vanishes = [&](const Polynomial::Term &term) {
      return llvm::any_of(term.monomial, [&](unsigned variable) {
        return variable < outline.dimension && isZero[variable];
      });
    };
    for (const Move *move : moves)
      for (const auto &[counter, value] : move->update.rows())
        if (Polynomial gain = value - Polynomial::variable(counter);
            move->to != outline.end && !llvm::all_of(gain.terms(), vanishes))
          later.set(counter);
    for (unsigned state : states)
      changing[state] = later;
  }
}

bool LastTests::isSettled(const Formula &test, unsigned state) const {
  return llvm::none_of(readByTest[&test - all.data()], [&](unsigned counter) {
    return changing[state][counter];
  });
}
