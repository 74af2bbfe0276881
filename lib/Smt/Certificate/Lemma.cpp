// A lemma that some system misses its target promises an invariant without
// naming it. So that is left uninterpreted, and goes back through the passes as
// any other does.

#include "StepWriter.h"

#include "cprog/Smt/Certify.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static std::string reached(unsigned state, llvm::StringRef values) {
  return callOn("reached", values, std::to_string(state));
}

/// Defines a step of the lemma, and says that it stays among what is reached.
static std::string addStep(const Transition &t, size_t index,
                           StepWriter &steps) {
  std::string guard = numbered("lemma guard", index);
  std::string effect = numbered("lemma step", index);
  steps.smt << "; From " << std::to_string(t.from) << " to "
            << std::to_string(t.to) << whereIs(t) << ".\n";
  steps.define(t, guard, effect);
  std::vector<std::string> inputs;
  std::string bound;
  while (inputs.size() < t.numFreeInputs())
    bound += "(" + inputs.emplace_back("in" + std::to_string(inputs.size())) +
             " Int)";
  std::string claim = "(=> " + callOn(guard, "now", inputs) + " " +
                      reached(t.to, callOn(effect, "now", inputs)) + ")";
  return inputs.empty() ? claim : "(forall (" + bound + ") " + claim + ")";
}

std::optional<Proof> cprog::proveByLemma(const Provenance &origin,
                                         const System &decided,
                                         const Certificate &evidence,
                                         Budget &budget) {
  StatedInvariant promised{decided};
  auto &[declarations, assumed, demanded, backing] = promised.support;
  backing = evidence;
  llvm::raw_string_ostream os(declarations);
  StepWriter steps(decided.counterNames(), os);
  os << "; The lemma: no run of the following system reaches its target.\n"
        "(declare-fun |is reached| (Int";
  for (size_t i = 0; i < decided.dimension(); ++i)
    os << " Int";
  os << ") Bool)\n(define-fun reached ((now Counters) (state Int)) Bool\n"
        "  (|is reached| state";
  for (const std::string &value : steps.smt.names)
    os << ' ' << value;
  steps.smt << "))\n(define-fun |lemma init| ((now Counters)) Bool "
            << decided.init
            << ")\n(define-fun |lemma target| ((now Counters)) Bool "
            << decided.target << ")\n";
  for (unsigned state = 0; state < decided.states.size(); ++state)
    demanded.push_back(state == decided.start ? "(or (|lemma init| now) " +
                                                    reached(state, "now") + ")"
                                              : reached(state, "now"));
  assumed = demanded;
  for (auto [index, t] : llvm::enumerate(decided.transitions))
    assumed[t.from] += "\n    " + addStep(t, index, steps);
  assumed[decided.end] += " (not (|lemma target| now))";
  for (std::string &term : assumed)
    term = "(and true " + term + ")";
  std::optional<Proof> proof =
      proveByInvariant(origin, decided, promised, budget);
  if (proof)
    proof->work += 32 * decided.dimension() * origin.system->transitions.size();
  return proof;
}
