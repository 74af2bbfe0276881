#include "cprog/Portfolio/Classify.h"

#include "Reasons.h"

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

/// Section 5, for a system with a finite monoid and no guard on a cycle.
static std::string complexityOf(MatrixClass matrixClass) {
  if (matrixClass <= MatrixClass::Reset)
    return "decidable in NP";
  return matrixClass <= MatrixClass::Copyless
             ? "decidable in PSPACE"
             : "decidable, since the monoid is finite";
}

/// For a system that no route is sure to decide.
static std::string outlookFor(const System &system) {
  if (isPetriNet(system))
    return "decidable as in any Petri net, but no route is sure to decide it";
  // The proofs of undecidability need two counters.
  return system.dimension() < 2 ? "no route is sure to decide it"
                                : "undecidable in general";
}

static void addMeaning(Classification &result, const System &given,
                       Budget &budget) {
  // The caller keeps the system alive.
  Problem withInputs({std::shared_ptr<void>(), &given});
  const Problem &problem = withInputs.core();
  const System &system = problem.system;
  Found<const Route *> route = findDecidingRoute(problem, budget);
  result.route = route.exists() ? (*route)->name : "auto";
  if (result.isFinite == Outcome::Yes && !system.findGuardOnCycle())
    result.meaning = complexityOf(result.matrixClass);
  else if (route.exists())
    result.meaning = (*route)->guarantee->meaning;
  else
    result.meaning = outlookFor(system) + ", since " +
                     findNearestGap(problem, budget, allRoutes())
                         .value_or("the monoid may be infinite");
}

Classification cprog::classify(const System &system, Budget &budget) {
  Matrices matrices = Matrices::of(system);
  Finiteness finiteness = decideFiniteness(matrices.distinct, budget);
  unsigned helpers =
      llvm::count_if(system.counters, std::mem_fn(&System::Counter::isHelper));
  Classification result{classOf(matrices.distinct, system.dimension(),
                                finiteness.isFinite == Outcome::Yes),
                        system.dimension() - helpers, finiteness.isFinite};
  for (unsigned matrix : finiteness.witness)
    result.unbounded.push_back(matrices.places[matrix]);
  if (result.isFinite == Outcome::Yes) {
    Budget forCounting(budget, 1000 * unitsPerMillisecond);
    if (auto orbit = RowOrbit::of(matrices.distinct, SIZE_MAX, forCounting)) {
      result.norm = orbit->norm();
      result.size = orbit->countProducts(forCounting);
    }
  }
  addMeaning(result, system, budget);
  return result;
}
