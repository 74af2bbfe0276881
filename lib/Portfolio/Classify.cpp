#include "cprog/Portfolio/Classify.h"

#include "Routes.h"

using namespace cprog;

static MatrixClass classOf(llvm::ArrayRef<Update> matrices, unsigned dimension,
                           bool isFinite) {
  if (std::optional<MatrixClass> byShape = classByShape(matrices))
    return *byShape;
  if (isFinite)
    return MatrixClass::Finite;
  if (llvm::all_of(matrices, [&](const Update &matrix) {
        return isPowerOfAllOnes(matrix, dimension);
      }))
    return MatrixClass::AllOnes;
  return matrices.size() == 1 ? MatrixClass::Monogenic : MatrixClass::Affine;
}

static std::string meaningOf(const System &system, const Classification &result,
                             Budget &budget) {
  if (result.route == "one-counter")
    return "decidable through a one-counter net";
  if (result.route == "coverability")
    return "decidable as coverability, since more tokens never hurt";
  if (result.route == "auto")
    return "undecidable in general, since " +
           monoidObstacle(system, budget)
               .value_or("the monoid may be infinite");
  if (result.matrixClass <= MatrixClass::Reset)
    return "decidable in NP";
  if (result.matrixClass <= MatrixClass::Copyless)
    return "decidable in PSPACE";
  return result.isFinite == Outcome::Yes
             ? "decidable, since the monoid is finite"
             : "decidable, since the monoid of each strongly connected "
               "component is finite";
}

Classification cprog::classify(const System &system, Budget &budget) {
  Matrices matrices = Matrices::of(system);
  Finiteness finiteness = decideFiniteness(matrices.distinct, budget);
  Classification result{classOf(matrices.distinct, system.dimension(),
                                finiteness.isFinite == Outcome::Yes),
                        system.dimension(), finiteness.isFinite};
  for (unsigned matrix : finiteness.witness)
    result.unbounded.push_back(matrices.places[matrix]);
  if (result.isFinite == Outcome::Yes) {
    Budget forCounting(budget, 1000 * unitsPerMillisecond);
    if (auto orbit = RowOrbit::of(matrices.distinct, SIZE_MAX, forCounting)) {
      result.norm = orbit->norm();
      result.size = orbit->countProducts(forCounting);
    }
  }
  result.route = routeByClass(system, budget);
  if (budget.exhausted() && result.route == "monoid" &&
      result.isFinite != Outcome::Yes)
    result.route = "auto";
  result.meaning = meaningOf(system, result, budget);
  return result;
}
