#include "Random.h"
#include "explicit/MarkingSearch.h"

#include "cprog/Portfolio/Decide.h"
#include "cprog/Smt/Check.h"

using namespace cprog;

/// Rings of places side by side, with one token each. The target wants one
/// somewhere in each ring, and two in one of them.
static std::shared_ptr<System> rings(unsigned count, Random &random) {
  auto system = std::make_shared<System>();
  system->start = system->addState("net");
  system->end = system->addState("end");
  system->transitions.push_back({system->start, system->end});
  Values initial;
  int64_t crowded = random.between(0, count - 1);
  for (unsigned ring = 0; ring < count; ++ring) {
    unsigned first = system->dimension(), size = random.between(2, 4);
    for (unsigned i = 0; i < size; ++i) {
      unsigned here = system->addCounter("p" + std::to_string(first + i));
      unsigned next = first + (i + 1) % size;
      system->counters[here].natural = true;
      initial.emplace_back(i == 0);
      GuardedUpdate step{Condition::nonNegative(var(here) - 1)};
      step.update.set(here, var(here) - 1);
      step.update.set(next, var(next) + 1);
      system->transitions.push_back({system->start, system->start, step});
    }
    LinearExpr wanted = var(first + random.between(0, size - 1));
    system->target = system->target &&
                     Condition::nonNegative(wanted - (ring == crowded ? 2 : 1));
  }
  system->init = equalTo(initial);
  return system;
}

TEST(MarkingGraph, BacksASearchThatNoOtherRouteHelps) {
  const Route alone = {.name = "markings",
                       .engines = {{searchMarkings, forNets<Promise::Leads>}}};
  for (unsigned seed = 0; seed < 4; ++seed) {
    Random random(seed);
    Answer answer = decide(rings(20, random), {.certify = true}, {&alone});
    ASSERT_EQ(answer.verdict, Verdict::Unreachable) << answer.reason;
    ASSERT_TRUE(answer.certificate);
    Certificate &certificate = *answer.certificate;
    EXPECT_EQ(certificate.kind, "formula");
    EXPECT_NE(certificate.trusts.find("stubborn"), std::string::npos);
    EXPECT_EQ(confirm(certificate, findSolvers("z3"), {}).outcome,
              Outcome::Yes);

    std::string &script = certificate.script;
    size_t start = script.rfind("(define-fun init ");
    script.replace(script.find(") 1)", start), 4, ") 2)");
    EXPECT_EQ(confirm(certificate, findSolvers("z3"), {}).outcome, Outcome::No);
  }
}
