#include "cprog/Portfolio/Decide.h"

#include "Decision.h"

#include "cprog/Facts/Hull.h"
#include "cprog/System/Properties.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace cprog;

namespace {

/// Asks about the open properties together and one by one, in turns that grow.
/// Together, one proof serves all; alone, each finds the route that suits it.
class Agenda {
public:
  Agenda(const std::shared_ptr<const System> &system,
         llvm::ArrayRef<Property> properties, const SolverOptions &options,
         Routes routes, bool stopsAtRun)
      : options(options), routes(routes), stopsAtRun(stopsAtRun),
        deadline(Budget::deadlineAfter(options.seconds)),
        whole(std::make_shared<const Problem>(system)) {
    for (const Property &property : properties)
      items.push_back({property, {{.route = options.route}, /*ranOut=*/true}});
  }

  std::vector<Answer> run() {
    constexpr double firstTurn = 20, growth = 4;
    double turn = options.effort > 0 ? options.effort : firstTurn;
    for (double share = 1; goesOn() && !open().empty(); turn *= growth) {
      askTogether(turn * share);
      std::vector<Item *> waiting = open();
      // No turn may be long enough for the facts that they share.
      if (Budget budget(deadline);
          waiting.size() > 1 && goesOn() && options.effort == 0)
        whole->await<Hull>(budget);
      for (Item *item : waiting)
        if (goesOn())
          item->result = ask(item, waiting.size() > 1 ? turn : options.effort);
      if (options.effort > 0)
        break;
      share = static_cast<double>(open().size());
    }
    return answers();
  }

private:
  struct Item {
    Property property;
    Attempt result;
  };

  std::vector<Item *> open() {
    std::vector<Item *> waiting;
    for (Item &item : items)
      if (item.result.ranOut)
        waiting.push_back(&item);
    return waiting;
  }

  bool goesOn() const {
    return !isOver && (!deadline || !asked || Budget::Clock::now() < deadline);
  }

  void narrow(Provenance &origin, const Subsystem &part,
              llvm::ArrayRef<Property> asked) const {
    origin.records.push_back(std::make_shared<const System>(part.record()));
    for (const Item &item : items)
      if (!llvm::is_contained(asked, item.property))
        origin.others.push_back(item.property);
    llvm::sort(origin.others);
  }

  Attempt ask(llvm::ArrayRef<Item *> group, double effort) {
    asked = true;
    std::vector<Property> properties;
    for (const Item *item : group)
      properties.push_back(item->property);
    Subsystem part(whole->system, properties);
    SolverOptions own = options;
    if (own.origin)
      narrow(*own.origin, part, properties);
    Attempt result =
        attempt(std::make_shared<const Problem>(part.system, whole), own,
                routes, deadline, effort);
    Answer &answer = result.answer;
    llvm::append_range(mistakes, std::exchange(answer.mistakes, {}));
    isOver |= options.strict && !mistakes.empty();
    // It speaks of an end that the source has not.
    answer.invariant.clear();
    if (answer.verdict != Verdict::Reachable)
      return result;
    // The race has replayed the run within the time.
    Budget unlimited;
    std::tie(answer.witness, answer.assertion) =
        *part.takeBack(std::move(answer.witness), unlimited);
    isOver |= stopsAtRun;
    return result;
  }

  void askTogether(double effort) {
    for (std::vector<Item *> group = open(); group.size() > 1 && goesOn();
         group = open()) {
      Attempt result = ask(group, effort);
      Answer &answer = result.answer;
      if (answer.verdict == Verdict::Unknown)
        return;
      for (Item *item : group) {
        if (answer.verdict == Verdict::Reachable &&
            answer.assertion != item->property)
          continue;
        item->result = result;
        if (answer.certificate)
          answer.certificate->script.clear();
      }
    }
  }

  std::vector<Answer> answers() {
    // Wording a reason takes a moment, and the time may be up.
    unsigned reasonsLeft = isOver ? 0 : 3;
    std::vector<Answer> all;
    for (auto &[property, result] : items) {
      Answer &answer = all.emplace_back(std::move(result.answer));
      answer.assertion = property;
      if (answer.verdict != Verdict::Unknown || !answer.reason.empty())
        continue;
      if (result.explain && reasonsLeft > 0) {
        --reasonsLeft;
        answer.reason = result.explain();
      } else {
        answer.reason = result.ranOut
                            ? "the time ran out; try a larger --timeout"
                            : "every method gave up";
      }
    }
    if (options.strict && !mistakes.empty())
      for (Answer &answer : all)
        answer = {.route = options.route,
                  .reason = mistakes[0],
                  .assertion = answer.assertion};
    all[0].mistakes = std::move(mistakes);
    return all;
  }

  const SolverOptions &options;
  Routes routes;
  bool stopsAtRun, asked = false, isOver = false;
  std::optional<Budget::Clock::time_point> deadline;
  std::shared_ptr<const Problem> whole;
  std::vector<Item> items;
  std::vector<std::string> mistakes;
};

} // namespace

/// The effort of a glance, if one is due.
static std::optional<double> glanceAt(const Problem &problem,
                                      const SolverOptions &options) {
  if (!options.glancesAtNets || options.route != "auto" ||
      problem.system.states.size() != 2)
    return std::nullopt;
  Shape shape = problem.shape();
  if (!shape.isNet)
    return std::nullopt;
  double size = static_cast<double>(problem.system.transitions.size());
  return shape.isCoverability() ? 500 : 3 + size / 200;
}

static Answer decideWhole(const std::shared_ptr<const System> &system,
                          const SolverOptions &options, Routes routes) {
  auto deadline = Budget::deadlineAfter(options.seconds);
  auto problem = std::make_shared<const Problem>(system);
  if (std::optional<double> glance = glanceAt(*problem, options)) {
    // A second core takes as long to wake as a short glance does.
    constexpr double shortGlance = 10;
    SolverOptions alone = options;
    if (*glance < shortGlance)
      alone.threads = 1;
    Attempt result = attempt(problem, alone, routes, deadline, *glance);
    if (result.explain)
      result.answer.reason = glanceWasNotEnough;
    return std::move(result.answer);
  }
  Attempt result = attempt(problem, options, routes, deadline, options.effort);
  if (result.explain && options.effort == 0)
    result.answer.reason = result.explain();
  else if (result.explain)
    result.answer.reason =
        result.ranOut ? effortUsedUp.str() : "every method gave up";
  return std::move(result.answer);
}

std::optional<Certificate>
cprog::joinCertificates(llvm::ArrayRef<const Answer *> answers) {
  std::vector<const Certificate *> certificates;
  for (const Answer *answer : answers) {
    if (answer->verdict != Verdict::Unreachable)
      continue;
    if (!answer->certificate)
      return std::nullopt;
    certificates.push_back(&*answer->certificate);
  }
  return certificates.empty() ? std::nullopt
                              : std::optional(join(certificates));
}

static void addFacts(std::vector<LoopInvariant> &loops,
                     const LoopInvariant &more) {
  auto same = llvm::find_if(loops, [&](const LoopInvariant &loop) {
    return loop.state == more.state;
  });
  if (same == loops.end())
    return loops.push_back(more);
  for (const std::string &fact : more.facts)
    if (!llvm::is_contained(same->facts, fact))
      same->facts.push_back(fact);
}

/// Takes answers that are all `unreachable`.
static Answer joinProofs(llvm::ArrayRef<Answer> answers) {
  Answer joined{.verdict = Verdict::Unreachable,
                .route = answers[0].route,
                .why = answers[0].why};
  llvm::SmallSetVector<llvm::StringRef, 4> routes;
  std::vector<const Answer *> all;
  for (const Answer &answer : answers) {
    routes.insert(answer.route);
    all.push_back(&answer);
    for (const LoopInvariant &loop : answer.loops)
      addFacts(joined.loops, loop);
  }
  joined.certificate = joinCertificates(all);
  if (routes.size() > 1) {
    joined.route = "auto";
    joined.why = "each property has a proof of its own, by " +
                 llvm::join(routes, " or ");
  }
  return joined;
}

static bool lacksOrigin(const SolverOptions &options) {
  return options.certify && !options.origin;
}

static SolverOptions withOrigin(SolverOptions options, const System &system) {
  options.origin = {std::make_shared<const System>(withUniqueNames(system))};
  return options;
}

Answer cprog::decide(const std::shared_ptr<const System> &system,
                     const SolverOptions &options, Routes routes) {
  if (lacksOrigin(options)) {
    SolverOptions own = withOrigin(options, *system);
    return decide(own.origin->system, own, routes);
  }
  std::vector<Property> properties = propertiesOf(*system);
  if (properties.empty())
    return decideWhole(system, options, routes);
  std::vector<Answer> answers =
      Agenda(system, properties, options, routes, /*stopsAtRun=*/true).run();
  std::vector<std::string> mistakes = std::move(answers[0].mistakes);
  auto first = [&](Verdict verdict) {
    return llvm::find_if(answers,
                         [&](auto &a) { return a.verdict == verdict; });
  };
  Answer answer;
  if (auto run = first(Verdict::Reachable); run != answers.end()) {
    answer = std::move(*run);
  } else if (auto open = first(Verdict::Unknown); open != answers.end()) {
    answer = std::move(*open);
    if (answers.size() > 1)
      answer.reason =
          (answer.assertion ? "for the assertion" + atPlace(*answer.assertion)
                            : "for the target") +
          ", " + answer.reason;
  } else {
    answer = joinProofs(answers);
  }
  answer.mistakes = std::move(mistakes);
  return answer;
}

Answer cprog::decide(const std::shared_ptr<const System> &system,
                     const SolverOptions &options) {
  return decide(system, options, allRoutes());
}

std::vector<Answer>
cprog::decideEach(const std::shared_ptr<const System> &system,
                  const SolverOptions &options) {
  if (lacksOrigin(options)) {
    SolverOptions own = withOrigin(options, *system);
    return decideEach(own.origin->system, own);
  }
  std::vector<Property> properties = propertiesOf(*system);
  if (properties.empty())
    return {decideWhole(system, options, allRoutes())};
  return Agenda(system, properties, options, allRoutes(), /*stopsAtRun=*/false)
      .run();
}
