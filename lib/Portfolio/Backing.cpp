#include "Backing.h"

#include "cprog/Facts/Outlined.h"

using namespace cprog;

/// Whether `Model` takes it for one of the problem's system.
static bool isOwn(const StatedInvariant &invariant, const Problem &problem) {
  return &invariant.system == &problem.system ||
         &invariant.system == &problem.core().system ||
         !invariant.isBypassed.empty();
}

/// Solvers cannot check a long list, and at times fail on products.
static double secondsToImprove(const StatedInvariant &model) {
  constexpr size_t longTerm = 1 << 13;
  if (model.isLong())
    return 10;
  if (llvm::any_of(model.terms, [](const std::string &term) {
        return term.size() > longTerm;
      }))
    return 2;
  for (const Predicate &predicate : model.predicates)
    if (llvm::any_of(predicate.inputs, std::mem_fn(&Input::isProduct)))
      return 1;
  return 0;
}

void ModelBacking::offer(const Finding &finding) {
  if (!finding.invariant)
    return;
  StatedInvariant invariant = finding.invariant();
  double worth = secondsToImprove(invariant);
  if (!isOwn(invariant, problem) || (seconds && worth >= *seconds))
    return;
  seconds = worth;
  model = std::make_shared<Model>(problem.system, invariant);
}

/// A solver goes through about so much work in a second.
static constexpr uint64_t workPerSecond = 8'000'000;

static bool isHard(const Proof &proof) {
  return proof.work > 10 * workPerSecond;
}

static bool hasLemma(const Proof &proof) {
  return proof.certificate.kind != "invariant";
}

ProofBacking::ProofBacking(const Problem &problem, const Provenance &origin,
                           Budget &budget)
    : problem(problem), origin(origin), budget(budget) {
  seconds = 20;
}

bool ProofBacking::wants(const Route &route) const {
  return route.evidence == Evidence::Invariant ||
         (route.evidence == Evidence::Formula && (!proof || isHard(*proof)));
}

/// Null unless the only loops are those of products.
static const Outline *outlineOfEquations(const Problem &problem,
                                         Budget &budget) {
  for (const Transition &t : problem.system.transitions)
    if (!t.multiplies && problem.isOnCycle(t))
      return nullptr;
  const Outlined *fact = problem.await<Outlined>(budget);
  return fact && fact->outline && isOneMove(*fact->outline) ? &*fact->outline
                                                            : nullptr;
}

std::optional<Proof> ProofBacking::proofOf(const Finding &finding) {
  std::optional<StatedInvariant> invariant;
  if (finding.invariant)
    invariant.emplace(finding.invariant());
  else if (const Outline *outline = outlineOfEquations(problem, budget))
    invariant.emplace(stateOnOutline(
        *outline, problem.system, {},
        std::vector<std::string>(outline->graph.numNodes(), "true")));
  if (invariant && (isOwn(*invariant, problem) || invariant->talliesAtStart))
    if (auto own = proveByInvariant(origin, problem.system, *invariant, budget))
      return own;
  if (!invariant && !finding.formula)
    return std::nullopt;
  return proveByLemma(
      origin, problem.system,
      finding.formula ? finding.formula() : invariant->certificate(), budget);
}

void ProofBacking::offer(const Finding &finding) {
  auto rankOf = [](const Proof &own) {
    return std::tuple(isHard(own), !isHard(own) && hasLemma(own), own.work);
  };
  std::optional<Proof> other = proofOf(finding);
  if (!other || (proof && rankOf(*proof) <= rankOf(*other)))
    return;
  proof = std::move(other);
  if (isHard(*proof))
    seconds = 10;
  else if (outlineOfEquations(problem, budget))
    seconds = 0;
  else
    seconds = hasLemma(*proof) || proof->work > workPerSecond ? 2 : 0;
}
