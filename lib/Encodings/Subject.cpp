#include "Subject.h"

#include "cprog/System/Fuse.h"

#include "llvm/ADT/STLExtras.h"

#include <cmath>

using namespace cprog;
using namespace cprog::encodings;

static System prepared(System system) {
  for (Transition &t : system.transitions) {
    t.asserts = false;
    if (Place &place = system.states[t.from].place; !place.isKnown())
      place = t.place;
  }
  return withOwnChoices(std::move(system));
}

Subject::Subject(const System &given, const Specification &equations,
                 const SolverOptions &options)
    : system(prepared(given)), equations(equations), options(options),
      deadline(Budget::deadlineAfter(options.seconds)),
      budget(deadline, options.threads == 1) {}

Budget::Slice Sliced::grantSlice(unsigned attempt) {
  constexpr uint64_t firstSlice = 200;
  uint64_t left = Budget::grantSlice(attempt).milliseconds;
  return {std::min(firstSlice << attempt, left > 0 ? left : UINT64_MAX),
          repeatable};
}

std::vector<std::string> Subject::unknownNames() const {
  std::vector<std::string> names;
  for (const Specification::Unknown &unknown : equations.unknowns)
    names.push_back(unknown.name);
  return names;
}

bool Subject::hasEndUnknown() const {
  return llvm::any_of(equations.unknowns,
                      std::mem_fn(&Specification::Unknown::isEnd));
}

double Subject::secondsLeft() const {
  if (!deadline)
    return INFINITY;
  return std::chrono::duration<double>(*deadline - Budget::Clock::now())
      .count();
}

bool Subject::isOver() {
  if (secondsLeft() <= 0 || (options.strict && !mistakes.empty()))
    budget.exhaust();
  return budget.exhausted();
}

Answer Subject::ask(System question, double effort, bool wantsProof) {
  if (isOver())
    return {};
  auto lowered = std::make_shared<System>(removeProducts(std::move(question)));
  llvm::erase_if(lowered->transitions,
                 [](const Transition &t) { return t.step.guard.isFalse(); });
  fuse(*lowered);
  constexpr double moment = 1e-6;
  Answer answer = decide(
      lowered, {.route = options.route,
                .seconds = deadline ? std::max(secondsLeft(), moment) : 0,
                .threads = options.threads,
                .explain = wantsProof && options.explain,
                .certify = wantsProof && options.certify,
                .abandonEngines = options.abandonEngines,
                .strict = options.strict,
                .effort = effort,
                .growingRepeats = true});
  llvm::append_range(mistakes, answer.mistakes);
  answer.witness.run = choicesAlong(*lowered, answer.witness.run);
  return answer;
}

std::optional<Witness> Subject::witnessOf(const Answer &answer) const {
  std::optional<Run> run = followChoices(system, answer.witness.run);
  if (!run)
    return std::nullopt;
  return Witness{
      llvm::ArrayRef(answer.witness.initial).take_front(system.dimension()),
      std::move(*run)};
}

static void require(Condition &condition, unsigned counter,
                    const LinearExpr &value) {
  condition = std::move(condition) &&
              Condition::zero(LinearExpr::variable(counter) - value);
}

System Subject::pinnedTo(llvm::ArrayRef<Integer> solution, bool pinsEnd) const {
  System pinned = system;
  for (auto [unknown, value] : llvm::zip(equations.unknowns, solution))
    if (pinsEnd || !unknown.isEnd)
      require(unknown.isEnd ? pinned.target : pinned.init, unknown.counter,
              value);
  return pinned;
}

std::vector<unsigned> Subject::keepStartValues(System &copy) const {
  std::vector<bool> changes(system.dimension());
  for (const Transition &t : system.transitions) {
    for (const Update::Row &row : t.step.update.rows())
      changes[row.counter] = true;
    if (t.product)
      for (unsigned counter :
           {t.product->source, t.product->factor, t.product->destination})
        changes[counter] = true;
  }
  std::vector<unsigned> holders;
  for (const auto &[name, counter, isEnd] : equations.unknowns) {
    holders.push_back(counter);
    if (isEnd || !changes[counter])
      continue;
    holders.back() = copy.addCounter("old(" + name + ")");
    copy.counters.back().natural = system.counters[counter].natural;
    require(copy.init, holders.back(), LinearExpr::variable(counter));
  }
  return holders;
}

void encodings::aimAt(System &question, unsigned state, Condition condition,
                      Inputs inputs) {
  if (inputs.empty()) {
    question.end = state;
    question.target = std::move(condition);
    return;
  }
  question.end = question.addState("compared");
  question.target = {};
  question.transitions.push_back({.from = state,
                                  .to = question.end,
                                  .step = {std::move(condition)},
                                  .inputs = std::move(inputs)});
}

std::optional<Certificate>
encodings::joined(const std::optional<Certificate> &first,
                  const std::optional<Certificate> &second) {
  if (!first || !second)
    return std::nullopt;
  return Certificate{first->kind == second->kind
                         ? first->kind
                         : first->kind + " and " + second->kind,
                     first->trusts + "; and " + second->trusts,
                     first->script + "(reset)\n" + second->script};
}
