#include "cprog/System/Growth.h"

#include "cprog/Math/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <map>

using namespace cprog;

std::string cprog::textOfNumber(const Polynomial &number) {
  return textOf(number, [](unsigned round) {
    return "k" + std::to_string(round - levelZero);
  });
}

/// Reads a product of numbers and of powers of rounds.
static bool consumeTerm(llvm::StringRef &text, Polynomial::Term &term) {
  constexpr unsigned highestDegree = 64;
  do {
    unsigned level = 0, exponent = 1;
    if (!text.consume_front("k")) {
      llvm::StringRef digits = text.take_while(llvm::isDigit);
      term.factor *= Integer::parse(digits).value_or(0);
      text = text.drop_front(digits.size());
      if (digits.empty())
        return false;
      continue;
    }
    if (text.consumeInteger(10, level) || level == 0 || level > highestLevel ||
        (text.consume_front("^") && text.consumeInteger(10, exponent)) ||
        term.monomial.size() + exponent > highestDegree)
      return false;
    term.monomial = term.monomial * Monomial(exponent, levelZero + level);
  } while (text.consume_front(" * "));
  return true;
}

std::optional<Polynomial> cprog::parseNumber(llvm::StringRef text) {
  auto [sum, below] = text.split(" / ");
  Integer divisor = below.empty() ? 1 : Integer::parse(below).value_or(0);
  if (sum.consume_front("(") != sum.consume_back(")") || divisor.sign() <= 0)
    return std::nullopt;
  std::vector<Polynomial::Term> terms;
  bool isNegative = sum.consume_front("-");
  do {
    if (!consumeTerm(sum, terms.emplace_back(Monomial(), isNegative ? -1 : 1)))
      return std::nullopt;
    isNegative = sum.consume_front(" - ");
  } while (isNegative || sum.consume_front(" + "));
  if (!sum.empty())
    return std::nullopt;
  return Polynomial(std::move(terms), std::move(divisor));
}

unsigned cprog::levelAbove(llvm::ArrayRef<RunStep> body) {
  unsigned level = 1;
  for (const RunStep &step : body)
    if (step.isRepeat())
      level = std::max({level, step.level + 1, levelAbove(step.body)});
  return level;
}

std::vector<Polynomial> cprog::numbersOf(const RunStep &step) {
  if (!step.varying.empty())
    return step.varying;
  if (step.isRepeat())
    return {step.count};
  return {step.inputs.begin(), step.inputs.end()};
}

void cprog::setNumbers(RunStep &step, std::vector<Polynomial> numbers) {
  step.inputs.clear();
  step.varying.clear();
  if (!llvm::all_of(numbers, std::mem_fn(&Polynomial::isConstant)))
    step.varying = std::move(numbers);
  else if (step.isRepeat())
    step.count = numbers[0].evaluate({});
  else
    for (const Polynomial &number : numbers)
      step.inputs.push_back(number.evaluate({}));
}

void cprog::forEachVarying(const Run &run,
                           llvm::function_ref<void(const Polynomial &)> visit) {
  for (const RunStep &step : run) {
    llvm::for_each(step.varying, visit);
    forEachVarying(step.body, visit);
  }
}

void cprog::appendRepeat(Run &run, Run body, const Polynomial &count,
                         unsigned level) {
  bool isRead = false;
  if (level > 0)
    forEachVarying(body, [&](const Polynomial &number) {
      isRead |= number.reads(levelZero + level);
    });
  RunStep repeat{.body = std::move(body), .level = isRead ? level : 0};
  if (!repeat.isRepeat())
    return;
  setNumbers(repeat, {count});
  if (!repeat.varying.empty() || repeat.count > 1)
    run.push_back(std::move(repeat));
  else if (repeat.count == 1)
    llvm::append_range(run, bodyInRound(repeat, 0));
}

Run cprog::substitute(const Run &run, Polynomial::Image image, Budget &budget) {
  Run result;
  result.reserve(run.size());
  budget.spend(8 * run.size());
  for (const RunStep &step : run) {
    if (!step.isRepeat() && step.varying.empty()) {
      result.push_back(step);
      continue;
    }
    std::vector<Polynomial> numbers = numbersOf(step);
    for (Polynomial &number : numbers)
      number = number.substitute(image, budget);
    if (step.isRepeat())
      appendRepeat(result, substitute(step.body, image, budget), numbers[0],
                   step.level);
    else
      setNumbers(result.emplace_back(step), std::move(numbers));
  }
  return result;
}

Run cprog::bodyInRound(const RunStep &repeat, const Polynomial &round) {
  if (repeat.level == 0)
    return repeat.body;
  Budget unlimited;
  return substitute(
      repeat.body,
      [&](unsigned variable) {
        return variable == levelZero + repeat.level ? &round : nullptr;
      },
      unlimited);
}

namespace {

class Speller {
public:
  bool spell(const Run &run, Run &plain) {
    return llvm::all_of(run, [&](auto &step) { return spell(step, plain); });
  }

private:
  bool spell(const RunStep &step, Run &plain) {
    if (--stepsLeft < 0)
      return false;
    if (!step.isRepeat()) {
      if (step.varying.empty())
        plain.push_back(step);
      else
        plain.push_back({step.index, step.at, 0, {}, evaluate(step)});
      return true;
    }
    Integer count = step.varying.empty() ? step.count : evaluate(step)[0];
    if (step.level == 0) {
      Run body;
      bool fits = count.sign() <= 0 || spell(step.body, body);
      appendRepeat(plain, std::move(body), count);
      return fits;
    }
    if (count * static_cast<int64_t>(step.body.size()) > stepsLeft)
      return false;
    rounds.resize(std::max<size_t>(rounds.size(), step.level + 1));
    for (rounds[step.level] = 0; rounds[step.level] < count;
         rounds[step.level] += 1)
      if (!spell(step.body, plain))
        return false;
    return true;
  }

  Values evaluate(const RunStep &step) {
    std::vector<Polynomial> &numbers = byLevel[&step];
    if (numbers.empty())
      for (const Polynomial &number : step.varying)
        numbers.push_back(
            number.rename([](unsigned v) { return v - levelZero; }));
    Values values;
    for (const Polynomial &number : numbers)
      values.push_back(number.evaluate(rounds));
    return values;
  }

  int64_t stepsLeft = mostSpelledSteps;
  /// By level.
  Values rounds;
  std::map<const RunStep *, std::vector<Polynomial>> byLevel;
};

} // namespace

std::optional<Run> cprog::spelledOut(const Run &run) {
  if (!grows(run))
    return run;
  Run plain;
  return Speller().spell(run, plain) ? std::optional(std::move(plain))
                                     : std::nullopt;
}
