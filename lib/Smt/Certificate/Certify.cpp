// From the invariant of an engine to facts about the system that a certificate
// states.

#include "Queries.h"

#include "cprog/Smt/Model.h"
#include "cprog/System/ProductLoop.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/raw_ostream.h"

using namespace cprog;

/// The states that get facts. The others are those whose facts would only
/// repeat the steps from there, or need a quantifier.
static std::vector<bool> findCuts(const System &system, const Model &model) {
  std::vector<std::string> names;
  for (const System::State &state : system.states)
    names.push_back(state.name);
  std::vector<bool> isCut = model.findDetours(names);
  isCut.flip();
  Graph graph = system.graph(), passages(names.size());
  for (const Transition &t : system.transitions)
    if (!isCut[t.from] && !isCut[t.to] &&
        (t.from != t.to || !wholeProduct(system, graph, t.from)))
      passages.addEdge(t.from, t.to);
  std::vector<unsigned> roots = graph.postOrder(system.start);
  std::ranges::reverse(roots);
  llvm::append_range(roots, llvm::seq(graph.numNodes()));
  passages.postOrder(
      roots, [&](unsigned edge) { isCut[passages.target(edge)] = true; });
  return isCut;
}

static Model modelOf(const Provenance &origin, const System &decided,
                     const StatedInvariant &invariant) {
  Model model(decided, invariant, Model::Notation::Array);
  const std::string &end = origin.system->states[origin.system->end].name;
  for (System record :
       llvm::make_pointee_range(llvm::reverse(origin.records))) {
    for (Transition &t : record.transitions)
      if (t.from != t.to && record.states[t.to].name == end &&
          llvm::binary_search(origin.others, t.failure()))
        t.step.guard = Condition::constant(false);
    model.takeBack(record);
  }
  return model;
}

/// Fails if they grow too large.
static bool addFacts(Model model, const System &system,
                     const std::vector<bool> &isCut,
                     std::vector<std::optional<Facts>> &byState,
                     Budget &budget) {
  std::vector<std::string> names;
  for (auto [state, cuts] : llvm::zip(system.states, isCut))
    if (cuts)
      names.push_back(state.name);
  std::optional<std::vector<Facts>> facts = model.factsFor(names, budget);
  if (!facts)
    return false;
  auto next = facts->begin();
  for (bool cuts : isCut)
    byState.push_back(cuts ? std::optional(std::move(*next++)) : std::nullopt);
  return true;
}

/// By choice, the only transition that makes it, or none if there are several.
static auto makersOfChoices(const System &system) {
  std::map<std::tuple<Place, unsigned, Choice::Kind>, std::optional<unsigned>>
      makers;
  for (auto [index, t] : llvm::enumerate(system.transitions))
    for (const auto &[number, at, kind] : t.choices)
      if (auto [entry, isNew] = makers.try_emplace({at, number, kind}, index);
          !isNew)
        entry->second.reset();
  return [makers = std::move(makers)](const Choice &choice) {
    auto entry = makers.find({choice.at, choice.index, choice.kind});
    return entry == makers.end() ? std::nullopt : entry->second;
  };
}

/// Gives the tallies of each transition to a step that only it stands for.
/// Fails if there is none.
static bool placeTallies(const Provenance &origin, const System &decided,
                         const StatedInvariant &invariant,
                         Annotation &annotation) {
  const System &lowered = *origin.system, &tallied = invariant.system;
  llvm::StringMap<unsigned> numbers;
  for (auto [i, counter] : llvm::enumerate(tallied.counters))
    if (i >= decided.dimension())
      annotation.counters.push_back(counter.name);
  for (auto [i, name] : llvm::enumerate(annotation.counters))
    numbers[name] = i;
  bool readsCounters = false;
  auto talliesIn = [&](const Update &update) {
    std::vector<Update::Row> rows;
    readsCounters = false;
    for (const Update::Row &row : update.rows()) {
      if (row.counter < decided.dimension())
        continue;
      rows.push_back(row);
      readsCounters |= !row.isTranslation();
    }
    return Update(std::move(rows)).rename([&](unsigned counter) {
      return numbers.at(tallied.counters[counter].name);
    });
  };
  annotation.talliesAtStart = talliesIn(*invariant.talliesAtStart);
  auto before = makersOfChoices(lowered), after = makersOfChoices(decided);
  for (const Transition &t : tallied.transitions) {
    Update tallies = talliesIn(t.step.update);
    if (tallies.isIdentity())
      continue;
    auto own = llvm::find_if(t.choices, [&](const Choice &choice) {
      return before(choice) && after(choice);
    });
    if (own == t.choices.end() ||
        (readsCounters &&
         lowered.transitions[*before(*own)].choices != t.choices))
      return false;
    annotation.talliesOfSteps[*before(*own)] = std::move(tallies);
  }
  return !origin.reordersSteps;
}

static std::optional<Annotation>
annotate(const Provenance &origin, const System &decided,
         const StatedInvariant &invariant,
         const StatedInvariant::Support &support, Budget &budget) {
  const System &system = *origin.system;
  Annotation annotation{.declarations = support.declarations,
                        .counters = system.counterNames()};
  if (invariant.talliesAtStart &&
      !placeTallies(origin, decided, invariant, annotation))
    return std::nullopt;
  auto modelWith = [&](const std::vector<std::string> &terms) {
    if (terms.empty())
      return modelOf(origin, decided, invariant);
    return modelOf(origin, decided,
                   {.system = decided,
                    .terms = terms,
                    .isBypassed = invariant.isBypassed});
  };
  Model assumed = modelWith(support.assumed);
  std::vector<bool> isCut = findCuts(system, assumed);
  if (!addFacts(std::move(assumed), system, isCut, annotation.assumed,
                budget) ||
      (!support.demanded.empty() &&
       !addFacts(modelWith(support.demanded), system, isCut,
                 annotation.demanded, budget)))
    return std::nullopt;
  return annotation;
}

std::optional<Proof> cprog::proveByInvariant(const Provenance &origin,
                                             const System &decided,
                                             const StatedInvariant &invariant,
                                             Budget &budget) {
  StatedInvariant::Support support =
      invariant.findSupport ? invariant.findSupport() : invariant.support;
  std::optional<Annotation> annotation =
      annotate(origin, decided, invariant, support, budget);
  if (!annotation)
    return std::nullopt;
  const Certificate &evidence = support.evidence;
  Proof proof{{evidence.trusts.empty() ? "invariant" : "formula",
               origin.trusts + (evidence.trusts.empty() ? "" : "; and ") +
                   evidence.trusts}};
  llvm::raw_string_ostream os(proof.certificate.script);
  writeProgram(origin, os);
  os << proofMark << "\n; It trusts " << proof.certificate.trusts << ".\n";
  for (const Property &other : origin.others)
    os << (&other == origin.others.data() ? "; It leaves to other proofs: "
                                          : ", ")
       << nameOf(other) << (&other == &origin.others.back() ? ".\n" : "");
  proof.work = writeQueries(origin, *annotation, os) + evidence.script.size();
  if (!evidence.script.empty())
    os << resetMark << "\n; EVIDENCE FOR THE LEMMA\n" << evidence.script;
  return proof;
}

Certificate StatedInvariant::certificate() const {
  Provenance own{std::make_shared<const System>(withUniqueNames(system))};
  own.trusts = reduction.empty() ? "that the script states the same steps twice"
                                 : reduction;
  Budget unlimited;
  return proveByInvariant(own, *own.system,
                          {.system = *own.system,
                           .terms = terms,
                           .conditions = conditions,
                           .predicates = predicates},
                          unlimited)
      ->certificate;
}
