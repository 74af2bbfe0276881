#include "Encoder.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace cprog;
using namespace cprog::lift;

static constexpr size_t mostCases = 8;

static Interval rangeOfAll(llvm::ArrayRef<Case> cases) {
  Interval range = cases[0].range;
  for (const Case &one : cases)
    range.include(one.range);
  return range;
}

void Encoder::addStep(Step step) {
  step.at = at;
  step.inputs = inputs;
  result.steps.push_back(std::move(step));
}

void Encoder::addFact(Step::Kind kind, const Condition &fact) {
  addStep({.kind = kind, .condition = !context || fact});
}

void Encoder::assign(Step step) {
  unsigned counter = step.counter;
  known.assign(counter, rangeOfAll(step.cases),
               step.cases.size() == 1 ? &step.cases[0].value : nullptr);
  addStep(std::move(step));
}

Case Encoder::addScratch(const Interval &range, llvm::StringRef what) {
  // The fact that defines it would use this value in its place, and say
  // nothing.
  if (range.isPoint())
    return constantCase(*range.low);
  unsigned counter = nextScratch++;
  addStep({.kind = Step::Kind::Havoc, .counter = counter, .what = what});
  known.assign(counter, range);
  return {{}, LinearExpr::variable(counter), range};
}

Cases Encoder::inScratch(Cases cases) {
  Case whole{{}, LinearExpr::variable(nextScratch), rangeOfAll(cases)};
  if (!context.isTrue()) {
    for (Case &one : cases)
      one.when = context && one.when;
    cases.push_back({!context, 0, whole.range});
  }
  assign({.kind = Step::Kind::Assign,
          .counter = nextScratch++,
          .cases = std::move(cases)});
  return {whole};
}

bool Encoder::given(const Condition &condition,
                    llvm::function_ref<void()> evaluate) {
  if (condition.isTrue()) {
    evaluate();
    return true;
  }
  llvm::SaveAndRestore outside(known);
  llvm::SaveAndRestore inside(context, context && condition);
  if (!known.assume(condition))
    return false;
  evaluate();
  return true;
}

Cases Encoder::combine(const Term &term, Operator apply) {
  Cases left = casesOf(term[0]), right = casesOf(term[1]), all;
  auto isFixed = [](const Case &one) { return one.range.isPoint(); };
  if (left.size() > 1 && right.size() > 1 &&
      left.size() * right.size() > mostCases) {
    Cases &simpler = llvm::all_of(right, isFixed) ? left : right;
    simpler = inScratch(std::move(simpler));
  }
  if (left.size() > 8 * mostCases)
    left = inScratch(std::move(left));
  if (right.size() > 8 * mostCases && !llvm::all_of(right, isFixed))
    right = inScratch(std::move(right));
  for (const Case &a : left) {
    for (const Case &b : right) {
      Condition both = a.when && b.when;
      given(both, [&] {
        for (Case &one : apply(a, b))
          if (one.when = both && one.when; !one.when.isFalse())
            all.push_back(std::move(one));
      });
    }
  }
  if (all.empty())
    return {constantCase(0)};
  if (all.size() == 1)
    all[0].when = {};
  return all;
}

Cases Encoder::choose(const Term &term) {
  Condition condition = truthOf(term[0]);
  std::array<Cases, 2> arms;
  for (unsigned side : {0, 1}) {
    given(side == 0 ? condition : !condition, [&] {
      arms[side] = casesOf(term[1 + side]);
      if (arms[side].size() > mostCases)
        arms[side] = inScratch(std::move(arms[side]));
    });
  }
  if (arms[0].empty() && arms[1].empty())
    return {constantCase(0)};
  if (arms[0].empty() || arms[1].empty())
    return arms[arms[0].empty()];
  Cases all;
  for (unsigned side : {0, 1})
    for (Case &one : arms[side])
      if (one.when = (side == 0 ? condition : !condition) && one.when;
          !one.when.isFalse())
        all.push_back(std::move(one));
  return all;
}

Cases Encoder::casesOf(const Term &term) {
  using enum Term::Kind;
  Word word = term.word();
  switch (term.kind()) {
  case Constant:
    return {constantCase(*term.asConstant())};
  case Variable: {
    LinearExpr value = LinearExpr::variable(*term.asVariable());
    Interval range = known.of(value);
    if (const auto &variable = flow.variables[*term.asVariable()];
        !variable.isLazy)
      range.intersect(variable.word.range());
    return {{{}, value, range}};
  }
  case Sum:
  case Difference:
    return combine(term, [&](const Case &a, const Case &b) -> Cases {
      return {sum(a, term.kind() == Sum ? 1 : -1, b)};
    });
  case Product:
    return combine(term, [&](const Case &a, const Case &b) -> Cases {
      return {product(a, b)};
    });
  case Wrap:
    return wrap(casesOf(term[0]), word);
  case Within: {
    Cases cases = casesOf(term[0]);
    for (Case &one : cases)
      if (one.range.intersect(word.range()); one.range.isEmpty())
        one.range = word.range();
    return cases;
  }
  case Floor:
    return combine(term, [&](const Case &a, const Case &b) -> Cases {
      return {floor(a, *b.range.low)};
    });
  case Quotient:
  case Remainder:
    return combine(term, [&](const Case &a, const Case &b) {
      return divide(a, b, term.kind() == Remainder);
    });
  case Power: {
    Cases exponent = casesOf(term[0]);
    return power((exponent.size() > 1 ? inScratch(exponent) : exponent)[0],
                 word.bits);
  }
  case BitAnd:
  case BitOr:
  case BitXor:
    return combine(term, [&](const Case &a, const Case &b) -> Cases {
      return {bitwise(term.kind(), a, b, word.bits)};
    });
  case Min:
  case Max:
    return combine(term, [&](const Case &a, const Case &b) {
      return extreme(a, b, term.kind() == Max);
    });
  case Select:
    return choose(term);
  default:
    Condition holds = truthOf(term);
    if (holds.isTrue() || holds.isFalse())
      return {constantCase(holds.isTrue())};
    return {{holds, 1, Interval::point(1)}, {!holds, 0, Interval::point(0)}};
  }
}

static Condition atomOver(Condition::Kind kind, const Case &value) {
  Condition atom = Condition::atom(kind, LinearExpr::variable(0));
  if (!value.range.admits(kind))
    return Condition::constant(false);
  if (Interval::allowedBy(atom).contains(value.range))
    return {};
  return Condition::atom(kind, value.value);
}

Condition Encoder::isMultiple(const Case &value, unsigned bits) {
  constexpr int mostCandidates = 3;
  if (bits == 0)
    return atomOver(Condition::Kind::Zero, value);
  Integer modulus = Word{bits}.modulus();
  Interval multiples = value.range.dividedBy(modulus);
  if (!multiples.isBounded() ||
      *multiples.high - *multiples.low >= mostCandidates)
    return atomOver(Condition::Kind::Zero,
                    modulo(reduced(value, modulus), modulus));
  std::vector<Condition> candidates;
  for (Integer k = *multiples.low; k <= *multiples.high; k += 1)
    candidates.push_back(
        atomOver(Condition::Kind::Zero, sum(value, -k, constantCase(modulus))));
  return Condition::any(std::move(candidates));
}

/// The cases of a comparison have no value, and only those are left that hold.
Condition Encoder::compare(const Term &term) {
  std::vector<Condition> ways;
  Cases truths = combine(term, [&](const Case &a, const Case &b) -> Cases {
    Condition holds =
        known.decide(term.kind() == Term::Kind::Equal
                         ? isMultiple(sum(a, -1, b), term.word().bits)
                         : atomOver(Condition::Kind::NonNegative,
                                    sum(sum(b, -1, a), -1, constantCase(1))));
    return {{holds, 1, Interval::point(1)}, {!holds, 0, Interval::point(0)}};
  });
  auto holds = [](const Case &one) { return one.value == 1; };
  // The shorter half says the same.
  bool listsTrue =
      2 * static_cast<size_t>(llvm::count_if(truths, holds)) <= truths.size();
  for (Case &one : truths)
    if (holds(one) == listsTrue)
      ways.push_back(std::move(one.when));
  Condition any = Condition::any(std::move(ways));
  return listsTrue ? any : !any;
}

Condition Encoder::truthOf(const Term &term) {
  using enum Term::Kind;
  switch (term.kind()) {
  case Less:
  case Equal:
    return compare(term);
  case Not:
    return !truthOf(term[0]);
  case And:
  case Or: {
    bool isAnd = term.kind() == And;
    Condition first = truthOf(term[0]), second;
    if (!given(isAnd ? first : !first, [&] { second = truthOf(term[1]); }))
      return Condition::constant(!isAnd);
    return isAnd ? first && second : first || second;
  }
  default:
    std::vector<Condition> ways;
    for (const Case &one : casesOf(term))
      ways.push_back(one.when && atomOver(Condition::Kind::NonNegative,
                                          sum(one, -1, constantCase(1))));
    return Condition::any(std::move(ways));
  }
}

bool Encoder::test(Step::Kind kind, const Statement &statement) {
  Condition condition = truthOf(statement.term);
  bool goesOn = known.assume(condition);
  if (!condition.isTrue() || kind == Step::Kind::Assert)
    addStep({.kind = kind, .statement = &statement, .condition = condition});
  return goesOn;
}

/// Whether repeating it may make a lazy counter grow faster than a polynomial.
bool Encoder::mayExplode(unsigned counter, const Case &next) const {
  if (flow.variables[counter].word.range().contains(next.range))
    return false;
  return llvm::any_of(next.value.terms, [&](const Vector::Entry &term) {
    if (isInput(term.index))
      return inputs[term.index - firstInput].isProduct();
    return term.index == counter ? abs(term.value) > 1
                                 : term.index >= flow.variables.size() ||
                                       flow.variables[term.index].isLazy;
  });
}

void Encoder::encodeAssignment(const Statement &statement) {
  unsigned counter = statement.variable;
  const Variable &variable = flow.variables[counter];
  Cases cases = casesOf(statement.term);
  if (!variable.isLazy)
    cases = wrap(cases, variable.word);
  bool wraps = variable.isLazy && llvm::any_of(cases, [&](const Case &one) {
                 return mayExplode(counter, one);
               });
  assign({.kind = Step::Kind::Assign,
          .statement = &statement,
          .counter = counter,
          .cases = std::move(cases)});
  if (!wraps)
    return;
  // What follows must be right with this step and without it.
  known.assign(counter, {});
  addStep({.kind = Step::Kind::Wrap,
           .counter = counter,
           .cases =
               wrap({{{}, LinearExpr::variable(counter), {}}}, variable.word)});
}

/// Returns whether a run may get past it.
bool Encoder::encode(const Statement &statement) {
  using enum Statement::Kind;
  if (statement.isTest())
    return test(statement.kind == Require  ? Step::Kind::Require
                : statement.kind == Assume ? Step::Kind::Assume
                                           : Step::Kind::Assert,
                statement);
  unsigned counter = statement.variable;
  if (statement.isHavoc()) {
    addStep({.kind = Step::Kind::Havoc,
             .statement = &statement,
             .counter = counter,
             .what = statement.what ? statement.what.getValue() : ""});
    Interval range = statement.isTruth ? Interval{0, 1}
                                       : flow.variables[counter].word.range();
    addStep({.kind = Step::Kind::Bound,
             .statement = &statement,
             .condition = range.holding(LinearExpr::variable(counter))});
    known.assign(counter, range);
  } else {
    encodeAssignment(statement);
  }
  llvm::erase_if(divisions, [&](const Division &division) {
    return !division.dividend.terms[counter].isZero() ||
           !division.divisor.terms[counter].isZero();
  });
  return true;
}

Stretch Encoder::encode(const Node &node) && {
  result.exits.resize(node.exits.size());
  for (const Statement &statement : node.statements) {
    at = statement.at;
    if (!encode(statement))
      return std::move(result);
    if (!std::exchange(inputs, {}).empty())
      known.forget(isInput);
  }
  at = node.at;
  Condition condition =
      node.condition.exists() ? truthOf(node.condition) : Condition();
  for (auto [side, exit] : llvm::enumerate(result.exits)) {
    exit = known;
    if (node.condition.exists() &&
        !exit->assume(side == 0 ? condition : !condition))
      exit.reset();
  }
  if (node.condition.exists() && result.exits[0] && result.exits[1])
    result.test = {.kind = Step::Kind::Assume,
                   .at = at,
                   .condition = condition,
                   .inputs = inputs};
  return std::move(result);
}
