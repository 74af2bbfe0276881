#include "WayBack.h"

#include "cprog/Bridge/Trails.h"
#include "cprog/Dialect/Common/Syntax.h"
#include "cprog/System/Growth.h"

#include "llvm/ADT/StringSet.h"

using namespace mlir;
using namespace cprog;

FailureOr<WayBack> WayBack::of(vass::SystemOp op, const System &system,
                               const SolverOptions &options) {
  // An answer that came at the last moment still gets back.
  constexpr double grace = 0.2;
  FailureOr<std::vector<System>> runs = readTrail(op, runTrail);
  FailureOr<std::vector<System>> invariants = readTrail(op, invariantTrail);
  if (failed(runs) || failed(invariants))
    return failure();
  return WayBack{
      op,
      system,
      std::move(*runs),
      std::move(*invariants),
      Budget::deadlineAfter(options.seconds > 0 ? options.seconds + grace : 0),
      options.growingRepeats};
}

FailureOr<Provenance>
WayBack::origin(std::shared_ptr<const System> shared) const {
  FailureOr<std::optional<System>> marked = readOrigin(op);
  if (failed(marked))
    return failure();
  Provenance origin{.system = std::move(shared),
                    .reordersSteps = op->hasAttr(reducedMark)};
  if (!*marked) {
    origin.trusts =
        origin.reordersSteps
            ? "the reduction of the net to the steps that the script "
              "states last, with the choices that each stands for"
            : "the passes that led from the program to the steps "
              "that the script states";
    return origin;
  }
  origin.system = std::make_shared<const System>(std::move(**marked));
  llvm::StringSet<> known(llvm::from_range, origin.system->counterNames());
  for (const System &later :
       llvm::concat<const System>(invariantRecords, ArrayRef(system)))
    for (const System::Counter &counter : later.counters)
      if (!known.contains(counter.name))
        return emitError(op->getLoc())
               << "'" << originMark << "' lacks the counter '" << counter.name
               << "'";
  for (const System &record : invariantRecords)
    origin.records.push_back(std::make_shared<const System>(record));
  return origin;
}

StringRef WayBack::takeRun(const Witness &witness, SourceAnswer &answer) const {
  vass::SystemOp holder = op;
  for (auto [counter, value] : llvm::zip(system.counters, witness.initial))
    if (!value.isZero())
      answer.initial[counter.name] = value;
  if (DictionaryAttr removed = holder.getRemovedAttr())
    for (NamedAttribute entry : removed)
      answer.initial[entry.getName().str()] =
          toInteger(cast<IntegerAttr>(entry.getValue()).getValue());
  auto choicesOf = holder.getReversed() ? choicesAgainst : choicesAlong;
  std::optional<Run> choices = choicesOf(system, witness.run);
  Budget budget(deadline);
  for (const System &record : llvm::reverse(runRecords)) {
    choices =
        choicesBefore(record, answer.initialValuesOf(record.counterNames()),
                      *choices, budget);
    if (!choices)
      return "there is a run, but it has more different values than a witness "
             "can list";
  }
  if (!mayGrow)
    choices = spelledOut(*choices);
  if (!choices)
    return tooManyRounds;
  answer.choices = std::move(*choices);
  return "";
}

void WayBack::takeModel(Model &model, SourceAnswer &answer) const {
  for (const System &record : llvm::reverse(invariantRecords))
    model.takeBack(record);
  std::vector<std::string> names;
  for (const System::State &state :
       llvm::drop_begin(invariantRecords[0].states))
    names.push_back(state.name);
  Budget budget(deadline);
  for (auto [name, term] : llvm::zip(names, model.termsFor(names, budget)))
    answer.terms[name] = std::move(term);
}

SourceAnswer WayBack::take(Answer answer) const {
  Witness witness = std::move(answer.witness);
  SourceAnswer taken{std::move(answer)};
  if (taken.verdict == Verdict::Reachable) {
    if (StringRef obstacle = takeRun(witness, taken); !obstacle.empty())
      return {{.route = taken.route,
               .reason = obstacle.str(),
               .assertion = taken.assertion}};
  } else if (taken.model) {
    takeModel(*taken.model, taken);
  }
  if (op->hasAttr(reducedMark)) {
    taken.loops.clear();
    taken.invariant.clear();
  }
  for (LoopInvariant &loop : taken.loops)
    if (const std::string &part = system.states[loop.state].part; !part.empty())
      loop.facts[0].insert(0, "where " + part + ": ");
  if (!system.states[system.end].part.empty())
    taken.invariant.clear();
  return taken;
}
