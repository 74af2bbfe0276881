#include "Random.h"

#include "cprog/Math/Polynomials.h"

using namespace cprog;

TEST(Polynomials, ProductsAndSubstitutionMatchEvaluation) {
  Random random(13);
  Polynomials table;
  table.addVariable();
  table.addVariable();
  for (int i = 0; i < 200; ++i) {
    LinearExpr a = random.expr(2, 4), b = random.expr(2, 4);
    LinearExpr cubic = table.multiply(table.multiply(a, b), a);
    Values point = random.values(2, 9), moved = {b.evaluate(point), point[1]};
    EXPECT_EQ(table.evaluate(cubic, point),
              a.evaluate(point) * b.evaluate(point) * a.evaluate(point));
    EXPECT_EQ(table.evaluate(table.substitute(cubic, 0, b), point),
              table.evaluate(cubic, moved));
  }
}
