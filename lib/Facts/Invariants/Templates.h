#ifndef CPROG_LIB_FACTS_INVARIANTS_TEMPLATES_H
#define CPROG_LIB_FACTS_INVARIANTS_TEMPLATES_H

#include "Houdini.h"

namespace cprog {

/// Looks for a polynomial at each of some states. What is required of them must
/// follow from products of the facts, which makes it a linear program.
class TemplateProgram {
public:
  TemplateProgram(const Outline &outline, const Facts &facts, unsigned degree,
                  Budget &budget)
      : outline(outline), facts(facts), degree(degree), budget(budget),
        templates(facts.size()) {}

  /// A state without one has the polynomial 0.
  void addTemplate(unsigned state);

  /// This sum of the values before and after a move is not negative.
  struct Claim {
    int before = 0, after = 0;
    /// Then it is at least 1.
    bool isStrict = false;
  };
  /// `guard` stands in place of the move's own.
  void require(const Move &move, const Formula &guard, Claim claim);

  /// By state.
  std::optional<std::vector<Polynomial>> solve();

private:
  struct Term {
    Polynomial monomial;
    unsigned unknown;
  };

  unsigned addUnknown(Interval range) {
    ranges.push_back(std::move(range));
    return ranges.size() - 1;
  }

  const Outline &outline;
  const Facts &facts;
  unsigned degree;
  Budget &budget;
  std::vector<std::vector<Term>> templates;
  std::vector<Interval> ranges;
  /// It stands for 1, which keeps the equations free of constants.
  unsigned scale = addUnknown({1, std::nullopt});
  std::vector<Condition> equations;
};

} // namespace cprog

#endif // CPROG_LIB_FACTS_INVARIANTS_TEMPLATES_H
