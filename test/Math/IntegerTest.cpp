#include "Random.h"

using namespace cprog;

TEST(Integer, CrossesTheWordBoundaryBothWays) {
  Integer large = Integer(INT64_MAX) + 1;
  EXPECT_EQ(large.str(), "9223372036854775808");
  EXPECT_EQ((large * large).str(), "85070591730234615865843651857942052864");
  EXPECT_EQ(-large, Integer(INT64_MIN));
  EXPECT_TRUE((large - (large - 5)).isSmall());
}

TEST(Integer, DivisionRoundsDown) {
  EXPECT_EQ(Integer(-7) / 2, -4);
  EXPECT_EQ(Integer(-7) % 2, 1);
  EXPECT_EQ(Integer(7) % -2, -1);
  EXPECT_EQ(ceilDiv(7, 2), 4);
  EXPECT_EQ(-(pow(Integer(10), 30) + 1) % 10, 9);
}

TEST(Integer, ParsesOnlyDigits) {
  EXPECT_EQ(Integer::parse("-120"), Integer(-120));
  for (const char *text : {"", "-", "1 2", "0x1", "+1"})
    EXPECT_FALSE(Integer::parse(text)) << text;
}

TEST(Integer, ObeysIdentitiesAtEverySize) {
  Random random(1);
  auto any = [&] {
    return pow(Integer(2), random.between(0, 130)) * random.between(-3, 3) +
           random.between(-2, 2);
  };
  for (int i = 0; i < 3000; ++i) {
    Integer a = any(), b = any(), sum = a;
    sum.addProduct(a, b);
    EXPECT_EQ(sum, a * (b + 1));
    Bezout common = bezout(a, b);
    EXPECT_EQ(common.gcd, gcd(a, b));
    EXPECT_EQ(common.first * a + common.second * b, common.gcd);
    if (!b.isZero())
      EXPECT_EQ(a / b * b + a % b, a);
  }
}
