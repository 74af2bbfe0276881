#include "Cause.h"
#include "Query.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace cprog;
using namespace cprog::encodings;

using Kind = Cause::Kind;

llvm::StringRef cprog::nameOf(Cause::Kind kind) {
  static constexpr std::array names = {"unknown", "init",   "other-end",
                                       "target",  "blocks", "endless"};
  return names[static_cast<size_t>(kind)];
}

static std::vector<unsigned> countersOf(const Condition &condition) {
  std::set<unsigned> read;
  condition.forEachVariable([&](unsigned variable) {
    if (!isInput(variable))
      read.insert(variable);
  });
  return {read.begin(), read.end()};
}

namespace {

/// Asks how far the runs from the start values of a solution get.
class Inquiry {
public:
  Inquiry(Subject &subject, llvm::ArrayRef<Integer> solution)
      : subject(subject), solution(solution),
        pinned(subject.pinnedTo(solution, /*pinsEnd=*/false)),
        graph(pinned.graph()), isTaken(pinned.transitions.size()) {}

  Cause run() {
    if (std::optional<Cause> cause = blameInit())
      return *cause;
    Found<Values> final = subject.hasEndUnknown()
                              ? reach(pinned.end, pinned.target)
                              : Outcome::No;
    if (final.exists())
      return blameEndValues(*final);
    if (final.isImpossible())
      final = pinned.target.isTrue() ? Outcome::No : reach(pinned.end, {});
    if (final.exists())
      return blameTarget(std::move(*final));
    return final.isImpossible() ? blameStatements() : Cause();
  }

private:
  std::string wordsFor(const Condition &condition) const {
    return textOf(condition,
                  [&](unsigned v) { return pinned.counters[v].name; });
  }

  std::string valuesOf(llvm::ArrayRef<unsigned> counters,
                       const Values &values) const {
    std::vector<std::string> parts;
    for (unsigned counter : counters)
      parts.push_back(pinned.counters[counter].name + " = " +
                      values[counter].str());
    return llvm::join(parts, ", ");
  }

  void noteTaken(const Run &run) {
    for (const RunStep &step : run) {
      if (!step.isRepeat())
        isTaken[step.index] = true;
      else if (step.varying.empty())
        noteTaken(step.body);
    }
  }

  /// Values at a state that satisfy a condition.
  Found<Values> reach(unsigned state, Condition condition, Inputs inputs = {}) {
    constexpr double effort = 200;
    constexpr unsigned mostQuestions = 100, mostOpen = 2;
    if (questions++ >= mostQuestions || open >= mostOpen)
      return Outcome::Unknown;
    System question = pinned;
    aimAt(question, state, std::move(condition), std::move(inputs));
    Answer answer = subject.ask(std::move(question), effort);
    if (answer.verdict == Verdict::Unreachable)
      return Outcome::No;
    std::optional<Witness> witness = answer.verdict == Verdict::Reachable
                                         ? subject.witnessOf(answer)
                                         : std::nullopt;
    Budget share(subject.budget, unitsOf(effort));
    Replayer replayer(pinned, witness ? witness->initial : Values(), share);
    if (!witness || replayer.attemptAll(witness->run) != Outcome::Yes) {
      ++open;
      return Outcome::Unknown;
    }
    noteTaken(witness->run);
    return std::move(replayer.values);
  }

  std::optional<Cause> blameInit() {
    const Condition &init = subject.system.init;
    std::map<unsigned, LinearExpr> given;
    for (auto [unknown, value] :
         llvm::zip(subject.equations.unknowns, solution))
      if (!unknown.isEnd)
        given[unknown.counter] = value;
    for (const Condition &part : init.conjuncts()) {
      if (!part.mapExprs([&](const LinearExpr &expr) {
                 return expr.substitute([&](unsigned counter) {
                   return given.contains(counter) ? &given[counter] : nullptr;
                 });
               })
               .isFalse())
        continue;
      std::vector<unsigned> counters = countersOf(part);
      std::string sentence = "'init' demands " + wordsFor(part);
      if (part.kind() == Condition::Kind::Zero && counters.size() == 1)
        sentence = "'init' pins " + pinned.counters[counters[0]].name + " to " +
                   Interval::allowedBy(part).low->str() +
                   ", but the equations leave it free";
      return Cause{Kind::Init, std::move(sentence), {}, std::move(counters)};
    }
    if (!reach(pinned.start, {}).isImpossible())
      return std::nullopt;
    Cause cause{Kind::Init, "'init' does not allow these start values"};
    llvm::append_range(cause.counters, llvm::make_first_range(given));
    return cause;
  }

  Cause blameEndValues(const Values &final) const {
    std::vector<std::string> parts;
    for (const auto &[name, counter, isEnd] : subject.equations.unknowns)
      if (isEnd)
        parts.push_back(name + " = " + final[counter].str());
    return {Kind::OtherEnd, "from these start values, a run ends with " +
                                llvm::join(parts, ", ") + " instead"};
  }

  /// Finds the first part of the target that no run meets with those before it.
  Cause blameTarget(Values final) {
    llvm::ArrayRef<Condition> parts = pinned.target.conjuncts();
    size_t met = 0, unmet = parts.size();
    while (unmet - met > 1) {
      size_t middle = (met + unmet) / 2;
      Found<Values> values =
          reach(pinned.end, Condition::all(parts.take_front(middle)));
      if (values.gaveUp())
        return {Kind::Target, "every run that ends misses the target"};
      if (values.exists())
        final = std::move(*values);
      (values.exists() ? met : unmet) = middle;
    }
    std::vector<unsigned> counters = countersOf(parts[met]);
    if (counters.empty())
      return {Kind::Target, "no values satisfy the target"};
    bool isAlone = met == 0 || reach(pinned.end, parts[met]).isImpossible();
    return {Kind::Target,
            std::string(
                isAlone ? "no run"
                        : "no run that meets the earlier parts of the target") +
                " ends with " + wordsFor(parts[met]) + "; one ends with " +
                valuesOf(counters, final),
            {},
            std::move(counters)};
  }

  /// The transitions that some run takes. Fails if a question stays open.
  std::optional<Graph> explore(std::vector<unsigned> &reached) {
    Graph taken(graph.numNodes());
    reached = {pinned.start};
    for (size_t i = 0; i < reached.size(); ++i) {
      for (unsigned index : graph.outgoing(reached[i])) {
        const Transition &t = pinned.transitions[index];
        Outcome outcome = Outcome::Yes;
        if (Condition guard = guardOf(t); !isTaken[index] && !guard.isTrue())
          outcome = reach(t.from, std::move(guard), t.inputs).outcome();
        if (outcome == Outcome::Unknown)
          return std::nullopt;
        if (outcome == Outcome::No)
          continue;
        taken.addEdge(t.from, t.to);
        if (!llvm::is_contained(reached, t.to))
          reached.push_back(t.to);
      }
    }
    return taken;
  }

  static Condition guardOf(const Transition &t) {
    return t.product ? asStep(*t.product).first.guard : t.step.guard;
  }

  /// Values on which no transition can leave the state.
  Found<Cause::Remark> findBlocking(unsigned state) {
    llvm::ArrayRef<unsigned> leaving = graph.outgoing(state);
    Update none;
    Inputs inputs;
    std::vector<Condition> fails;
    for (unsigned index : leaving) {
      const Transition &t = pinned.transitions[index];
      if (t.numFreeInputs() > 0)
        return guardOf(t).isTrue() || isTaken[index] ? Outcome::No
                                                     : Outcome::Unknown;
      fails.push_back(!Sequel(none, inputs, t.inputs).pullBack(guardOf(t)));
    }
    Condition stuck = Condition::all(std::move(fails));
    std::vector<unsigned> read = countersOf(stuck);
    for (const Input &input : inputs)
      input.forEachVariable([&](unsigned variable) {
        if (!isInput(variable) && !llvm::is_contained(read, variable))
          read.push_back(variable);
      });
    Found<Values> values =
        stuck.isFalse() ? Outcome::No : reach(state, stuck, std::move(inputs));
    if (!values.exists())
      return values.outcome();
    return Cause::Remark{
        pinned.states[state].place,
        "blocks" + (read.empty() ? "" : " with " + valuesOf(read, *values))};
  }

  /// Runs get no further than the last components of what they reach.
  Cause blameStatements() {
    Cause cause{Kind::Blocks, "no run reaches the end"};
    std::vector<unsigned> reached;
    std::optional<Graph> taken = explore(reached);
    if (!taken)
      return cause;
    Components components(*taken);
    std::vector<bool> isLeft(components.members.size());
    for (unsigned edge = 0; edge < taken->numEdges(); ++edge)
      if (!components.together(taken->source(edge), taken->target(edge)))
        isLeft[components.of[taken->source(edge)]] = true;
    bool loops = false, blocks = false, isSure = true;
    std::set<unsigned> entered;
    for (unsigned state : reached) {
      if (isLeft[components.of[state]])
        continue;
      if (entered.insert(components.of[state]).second &&
          !taken->outgoing(state).empty()) {
        loops = true;
        cause.remarks.push_back({pinned.states[state].place, "is never left"});
      }
      Found<Cause::Remark> remark = findBlocking(state);
      if (remark.gaveUp() && taken->outgoing(state).empty())
        remark = Cause::Remark{pinned.states[state].place, "blocks"};
      isSure &= !remark.gaveUp();
      blocks |= remark.exists();
      if (remark.exists())
        cause.remarks.push_back(std::move(*remark));
    }
    llvm::sort(cause.remarks, [](const auto &a, const auto &b) {
      return std::tie(a.at, a.text) < std::tie(b.at, b.text);
    });
    if (loops && !blocks && isSure)
      return {Kind::Endless, "a loop never ends", std::move(cause.remarks)};
    cause.sentence = loops ? "no run gets out of a loop" : "every run blocks";
    return cause;
  }

  Subject &subject;
  llvm::ArrayRef<Integer> solution;
  System pinned;
  Graph graph;
  /// By transition, whether a run was seen to take it.
  std::vector<bool> isTaken;
  /// How many were asked, and how many of those got no answer.
  unsigned questions = 0, open = 0;
};

} // namespace

Cause encodings::explainMissing(Subject &subject,
                                llvm::ArrayRef<Integer> solution) {
  return Inquiry(subject, solution).run();
}
