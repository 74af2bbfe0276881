#include "cprog/Engines/Route.h"
#include "cprog/Facts/Configurations.h"

using namespace cprog;

namespace {

class Remainders : public Abstraction {
public:
  explicit Remainders(int64_t modulus) : modulus(modulus) {}

  Values classesIn(const Interval &range) const override {
    Values classes;
    Integer first = range.isBounded() ? *range.low : 0;
    for (int64_t i = 0;
         i < modulus && (!range.isBounded() || first + i <= *range.high); ++i)
      classes.push_back((first + i) % modulus);
    return classes;
  }
  Values classesOf(const LinearExpr &expr, Classes classes) const override {
    return {expr.evaluate(classes) % modulus};
  }
  bool admits(const Condition &atom, Classes classes) const override {
    return atom.kind() != Condition::Kind::Zero ||
           divides(modulus, atom.expr().evaluate(classes));
  }

private:
  int64_t modulus;
};

} // namespace

static StatedInvariant stateRemainders(const System &system,
                                       const Configurations &seen,
                                       int64_t modulus) {
  Invariant invariant(system);
  for (unsigned i = 0; i < system.dimension(); ++i)
    invariant.remainder(LinearExpr::variable(i), modulus);
  invariant.byState =
      seen.describe(system.states.size(), [&](llvm::ArrayRef<Integer> classes) {
        return equalTo(classes, system.dimension());
      });
  return invariant.statedFor(system);
}

static Finding searchRemainders(const Problem &problem, Budget &budget) {
  bool triedAll = true;
  for (int64_t modulus : {2, 3, 4, 5, 7, 8, 9, 6, 11, 13, 16, 25, 27, 32, 64}) {
    Budget share(budget, 300 * unitsPerMillisecond);
    auto seen = searchAbstractly(problem, Remainders(modulus), nullptr, share);
    triedAll &= !seen.gaveUp();
    if (!seen.exists())
      continue;
    Finding finding = Finding::unreachable([&problem, seen = *seen, modulus] {
      return stateRemainders(problem.system, *seen, modulus);
    });
    finding.explain = [modulus](Budget &) {
      return "the target is missed modulo " + std::to_string(modulus);
    };
    return finding;
  }
  return Finding::unknown(triedAll ? "no small modulus excludes the target"
                                   : "there are too many remainders");
}

CPROG_DEFINE_ROUTE(modular) = {
    .name = "modular",
    .summary = "The system modulo small numbers",
    .method = "Breadth-first search on the remainders of the counters, modulo "
              "numbers up to 64.",
    .why = "the remainders of the counters miss the target",
    .answers = Route::Answers::Unreachable,
    .evidence = Evidence::Invariant,
    .engines = {{searchRemainders, always<Promise::Remote>}},
};
