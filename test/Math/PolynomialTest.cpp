#include "Random.h"

#include "cprog/Math/Acceleration.h"
#include "cprog/Math/Orbit.h"
#include "cprog/Math/PolynomialProgram.h"
#include "cprog/Math/Relations.h"
#include "cprog/Math/Univariate.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;

static const Polynomial x = Polynomial::variable(0),
                        y = Polynomial::variable(1),
                        z = Polynomial::variable(2);

static Polynomial polynomial(Random &random, unsigned dimension,
                             int64_t degree) {
  Polynomial sum(random.expr(dimension, 3));
  for (int64_t terms = random.between(0, 2); degree > 1 && terms > 0; --terms) {
    Polynomial product = random.between(-2, 2);
    for (int64_t factors = random.between(2, degree); factors > 0; --factors)
      product =
          product * (Polynomial::variable(random.between(0, dimension - 1)) +
                     random.between(-1, 1));
    sum = sum + product;
  }
  return sum;
}

static Formula formula(Random &random, unsigned dimension, int64_t atoms) {
  if (atoms == 1)
    return Formula::atom(
        static_cast<Formula::Kind>(std::min<int64_t>(random.between(2, 6), 4)),
        polynomial(random, dimension, 3));
  Formula left = formula(random, dimension, 1);
  Formula right = formula(random, dimension, atoms - 1);
  return random.between(0, 4) == 0 ? left || right : left && right;
}

template <typename Printable>
static std::string textOf(const Printable &term) {
  std::string text;
  llvm::raw_string_ostream os(text);
  term.print(os, [&](unsigned variable) { os << "xyz"[variable]; });
  return text;
}

TEST(Polynomial, ArithmeticMatchesEvaluation) {
  Random random(21);
  Budget budget;
  for (int i = 0; i < 500; ++i) {
    Polynomial a = polynomial(random, 3, 4), b = polynomial(random, 3, 3);
    Polynomial pairs = (b * (b - 1)).over(2);
    Values point = random.values(3, 9), moved = point;
    moved[1] = pairs.evaluate(point);
    EXPECT_EQ((a * pairs - b).evaluate(point),
              a.evaluate(point) * moved[1] - b.evaluate(point));
    EXPECT_EQ(a.substitute(1, pairs, budget).evaluate(point),
              a.evaluate(moved));
    EXPECT_TRUE(b.isZero() || (a * b).dividedBy(b, budget) == a);
  }
}

TEST(Polynomial, EndsTheBudgetBeforeItGrowsTooLarge) {
  Budget budget;
  Polynomial power = x + y + z;
  for (int i = 0; i < 20; ++i)
    power = multiply(power, power, budget);
  EXPECT_TRUE(budget.exhausted());
}

TEST(Polynomial, SolvesForAVariableWhateverTheDenominator) {
  EXPECT_EQ((y * z - x + 4).solvedFor(0), y * z + 4);
  EXPECT_EQ((3 * x - y * y + 1).over(2).solvedFor(0), (y * y - 1).over(3));
  EXPECT_EQ((-2 * x).solvedFor(0), Polynomial());
}

TEST(Polynomial, ListsFactorsOverOneDenominator) {
  std::map<Monomial, Vector> expected = {{{}, Vector::unit(1, 6)},
                                         {{0}, Vector::fromDense({3, -2})},
                                         {{0, 1}, Vector::unit(0, 3)}};
  EXPECT_EQ(factorsByMonomial({(x * y + x).over(2), 1 - x.over(3)}), expected);
}

TEST(Polynomial, ReadsAsPeopleWriteIt) {
  EXPECT_EQ(textOf((x * x - x).over(2)), "(x^2 - x) / 2");
  EXPECT_EQ(textOf(Formula::zero(x * y + 1 - z)), "z == x * y + 1");
  EXPECT_EQ(textOf(Formula::nonNegative(y - x * x) || Formula::zero(y)),
            "y >= x^2 or y == 0");
}

TEST(Univariate, BoundsMatchEvaluation) {
  Random random(22);
  Budget budget;
  for (int i = 0; i < 500; ++i) {
    Polynomial roots = random.between(1, 2);
    for (int64_t degree = random.between(2, 5); degree > 0; --degree)
      roots = roots * (x * random.between(1, 2) - random.between(-30, 30));
    Formula atom = Formula::atom(static_cast<Formula::Kind>(2 + i % 3),
                                 roots + random.between(0, 1) * i);
    if (!atom.isAtom())
      continue;
    Formula bounds = solveForVariable(atom, budget);
    std::optional<Integer> first;
    for (Integer value = -60; value < 60; value += 1) {
      ASSERT_EQ(bounds.holds(value), atom.holds(value)) << i;
      if (!first && value >= 0 && !atom.holds(value))
        first = value;
    }
    EXPECT_EQ(firstFailure(atom, budget), first) << i;
  }
}

TEST(PolynomialProgram, AgreesWithSearch) {
  Random random(23);
  std::vector<Values> points = grid(3, 6);
  std::array<int, 3> outcomes{};
  for (int i = 0; i < 1500; ++i) {
    Formula asked = formula(random, 3, random.between(2, 6));
    Budget unlimited, budget(unlimited, 5 * unitsPerMillisecond);
    Solution solution = solvePolynomials(asked, 3, Effort::Thorough, budget);
    ++outcomes[static_cast<size_t>(solution.outcome)];
    if (solution.exists())
      EXPECT_TRUE(asked.holds(solution.values)) << i;
    if (solution.isImpossible())
      EXPECT_TRUE(llvm::none_of(points, [&](auto &p) {
        return asked.holds(p);
      })) << textOf(asked);
  }
  EXPECT_GT(outcomes[0], 700);
  EXPECT_GT(outcomes[1], 50);
}

TEST(PolynomialProgram, ProvesWhatLoopsNeed) {
  Budget budget;
  auto atLeast = [](const Polynomial &a, const Polynomial &b) {
    return Formula::nonNegative(a - b);
  };
  auto proves = [&](const Formula &claim, const Formula &known) {
    return follows(claim, known, Effort::Brief, budget);
  };
  EXPECT_TRUE(
      proves(atLeast(x * x * x, y * y * y), atLeast(x, y) && atLeast(y, 0)));
  EXPECT_TRUE(
      proves(!atLeast(y - 1, x * y), atLeast(x * y, 1) && atLeast(y, 1)));
  EXPECT_TRUE(proves(Formula::zero(z * z * 4 - x * x * (x - 1) * (x - 1)),
                     Formula::zero(z * 2 - x * x + x)));
  EXPECT_FALSE(proves(atLeast(x * x, y * y), atLeast(x, y)));
}

TEST(Elimination, ProjectsAndFindsTheWayBack) {
  Random random(24);
  Budget budget;
  for (int i = 0; i < 500; ++i) {
    Formula given(random.condition(3, 2, 2));
    Elimination system(given);
    auto isLast = [](unsigned variable) { return variable == 2; };
    system.solveAllEquations(isLast, budget);
    system.project(isLast, budget);
    if (system.formula.reads(2))
      continue;
    for (Values point : grid(3, 3)) {
      bool isKept = system.formula.holds(point);
      EXPECT_TRUE(isKept || !given.holds(point)) << i;
      system.complete(point);
      EXPECT_TRUE(!isKept || given.holds(point)) << i;
    }
  }
}

TEST(Relations, FindsABasisWithLargeFactors) {
  Random random(25);
  Integer large = pow(Integer(10), 30);
  std::vector<Values> points;
  for (int i = 0; i < 60; ++i) {
    Values &point = points.emplace_back(random.values(2, 50));
    point.push_back(point[0] * point[1] * large + 7);
  }
  Budget budget;
  std::vector<Polynomial> found = findRelations(points, {0, 1, 2}, 3, budget);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(Formula::zero(found[0]), Formula::zero(x * y * large + 7 - z));
}

/// Each variable gains, or is set to, a polynomial in the lower ones.
static Assignment triangular(Random &random) {
  Assignment update;
  update.set(0, x + random.between(-2, 2));
  update.set(1, y * (random.between(0, 3) > 0) + polynomial(random, 1, 2));
  update.set(2, z + polynomial(random, 2, 2));
  return update;
}

TEST(Acceleration, AllowsOnlyRoundsThatRun) {
  Random random(26);
  Budget budget;
  int longest = 0;
  for (int i = 0; i < 1000; ++i) {
    Assignment update = triangular(random);
    Values start = random.values(3, 20);
    ASSERT_TRUE(update.apply(start));
    Polynomial tested = polynomial(random, 3, 2);
    Formula guard = Formula::nonNegative(tested - tested.evaluate(start) +
                                         random.between(0, 3000));
    std::optional<Acceleration> all =
        accelerate(guard, update, 3, {start}, budget);
    std::optional<Integer> lasting =
        lastingRounds(guard, update, start, budget);
    ASSERT_TRUE(all) << i;
    Values walked = start;
    bool runs = true;
    for (int rounds = 1; rounds < 40; ++rounds) {
      runs = runs && guard.holds(walked);
      ASSERT_TRUE(update.apply(walked));
      Values jumped = start;
      jumped.emplace_back(rounds);
      bool isAllowed = all->guard.holds(jumped);
      ASSERT_TRUE(all->update.apply(jumped));
      jumped.pop_back();
      EXPECT_EQ(jumped, walked) << i;
      EXPECT_TRUE(isAllowed ? runs : !runs || !all->isExact) << i;
      EXPECT_EQ(runs, !lasting || *lasting >= rounds) << i;
      longest += isAllowed && rounds == 39;
    }
  }
  EXPECT_GT(longest, 200);
}

TEST(Orbit, HasPeriodsOnlyOnRequestAndNoExponentials) {
  Budget budget;
  Assignment swap, doubling;
  swap.set(0, y + 1);
  swap.set(1, x);
  doubling.set(0, x * 2);
  EXPECT_FALSE(orbitsOf(swap, {}, 2, /*allowsPeriods=*/false, budget));
  EXPECT_FALSE(orbitsOf(doubling, {}, 2, /*allowsPeriods=*/true, budget));
  std::optional<std::vector<Orbit>> orbits =
      orbitsOf(swap, {}, 2, /*allowsPeriods=*/true, budget);
  ASSERT_TRUE(orbits);
  EXPECT_EQ((*orbits)[0].laps,
            (std::vector<Orbit::Point>{{x + z, y + z}, {y + z + 1, x + z}}));
}
