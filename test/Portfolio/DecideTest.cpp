#include "Random.h"

#include "cprog/Portfolio/Decide.h"

using namespace cprog;
using Lines = std::vector<std::string>;

/// Counts from 0 upwards, and the target is 2.
static std::shared_ptr<const System> counting() {
  System system{{{"x"}}, {{"p"}}, {{0, 0, {{}, Update({{0, var(0) + 1}})}}}};
  system.init = Condition::zero(var(0));
  system.target = Condition::zero(var(0) - 2);
  return std::make_shared<const System>(system);
}

template <unsigned steps>
static Finding walk(const Problem &, Budget &) {
  return Finding::reachable({{0}, cprog::Run(steps)});
}

static Finding deny(const Problem &, Budget &) {
  return Finding::unreachable();
}

static Finding denyByInvariant(const Problem &problem, Budget &) {
  return Finding::unreachable([&system = problem.system] {
    Invariant atMostOne(system);
    atMostOne.require(0, Condition::nonNegative(1 - var(0)));
    return atMostOne.statedFor(system);
  });
}

static Finding denyPastTheBudget(const Problem &, Budget &budget) {
  budget.exhaust();
  return Finding::unreachable();
}

// With one thread, those that promise more go first.
static const Route honest = {.name = "honest",
                             .evidence = Evidence::Invariant,
                             .engines = {{walk<2>, always<Promise::Remote>}}};
static const Route sloppy = {.name = "sloppy",
                             .engines = {{walk<3>, always<Promise::Good>}}};
static const Route denier = {.name = "denier",
                             .engines = {{deny, always<Promise::Good>}}};
static const Route forger = {
    .name = "forger", .engines = {{denyByInvariant, always<Promise::Good>}}};
static const Route late = {
    .name = "late", .engines = {{denyPastTheBudget, always<Promise::Good>}}};

TEST(Decide, GoesOnAfterARunThatDoesNotReplay) {
  Answer answer = decide(counting(), {.threads = 1}, {&sloppy, &honest});
  EXPECT_EQ(answer.verdict, Verdict::Reachable);
  EXPECT_EQ(answer.route, "honest");
  EXPECT_EQ(answer.mistakes,
            Lines{"the sloppy route gave a run that does not replay"});
}

TEST(Decide, StrictStopsAtARunThatDoesNotReplay) {
  Answer answer =
      decide(counting(), {.threads = 1, .strict = true}, {&sloppy, &honest});
  EXPECT_EQ(answer.verdict, Verdict::Unknown);
  EXPECT_EQ(answer.mistakes.size(), 1U);
}

TEST(Decide, StrictHearsASlowerRouteObject) {
  Answer answer =
      decide(counting(), {.threads = 1, .strict = true}, {&denier, &honest});
  EXPECT_EQ(answer.verdict, Verdict::Unknown);
  EXPECT_EQ(answer.mistakes,
            Lines{"the denier route called the target unreachable, but the "
                  "honest route has a run to it"});
}

TEST(Decide, ARunOutweighsAnEarlierDenial) {
  Answer answer =
      decide(counting(), {.threads = 1, .certify = true}, {&denier, &honest});
  EXPECT_EQ(answer.verdict, Verdict::Reachable);
  EXPECT_EQ(answer.mistakes.size(), 1U);
}

TEST(Decide, StrictChecksTheInvariant) {
  Answer answer = decide(counting(), {.seconds = 0, .strict = true}, {&forger});
  EXPECT_EQ(answer.verdict, Verdict::Unknown);
  EXPECT_EQ(answer.mistakes,
            Lines{"the forger route gave an invariant that is not inductive"});
}

TEST(Decide, IgnoresAProofThatWasCutShort) {
  EXPECT_EQ(decide(counting(), {}, {&late}).verdict, Verdict::Unknown);
}

namespace {

/// Takes many turns to prove.
struct SlowFact {
  static std::optional<SlowFact> prove(const Problem &, Budget &budget) {
    ++proofs;
    for (int i = 0; i < 100; ++i)
      budget.spend(unitsPerMillisecond);
    return SlowFact();
  }

  static inline std::atomic<int> proofs, readers;
};

} // namespace

static Finding readFact(const Problem &problem, Budget &budget) {
  SlowFact::readers += problem.await<SlowFact>(budget) != nullptr;
  return {};
}

TEST(Decide, EnginesOnOneCoreWaitForOneProof) {
  static const Route reader = {.name = "reader",
                               .engines = {{readFact, always<Promise::Good>},
                                           {readFact, always<Promise::Good>},
                                           {readFact, always<Promise::Fair>}}};
  decide(counting(), {.threads = 1}, {&reader});
  EXPECT_EQ(SlowFact::proofs, 1);
  EXPECT_EQ(SlowFact::readers, 3);
}

TEST(Routes, DescribeThemselves) {
  for (const Route *route : allRoutes()) {
    EXPECT_EQ(findRoute(route->name), route);
    EXPECT_FALSE(route->summary.empty() || route->method.empty() ||
                 route->why.empty());
    EXPECT_TRUE(route->partOf.empty() || findRoute(route->partOf)->guarantee);
  }
}
