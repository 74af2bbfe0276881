// Minkwitz's method. The words that a stabiliser chain yields by itself grow
// exponentially, and in a large group so do his, unless the table also gets
// elements that move few points. A power of a short word is such an element,
// and so are its conjugates (Kalka, Teicher and Tsaban).

#include "cprog/Math/PermutationGroup.h"

#include "cprog/Math/Numbering.h"

#include "llvm/ADT/STLExtras.h"

#include <deque>
#include <random>

using namespace cprog;

namespace {

struct Word {
  Permutation element;
  std::vector<Letter> letters;

  Word then(const Word &next) const {
    Word both{compose(element, next.element)};
    both.letters.reserve(letters.size() + next.letters.size());
    llvm::append_range(both.letters, letters);
    for (Letter letter : next.letters) {
      if (!both.letters.empty() &&
          both.letters.back().generator == letter.generator &&
          both.letters.back().inverted != letter.inverted)
        both.letters.pop_back();
      else
        both.letters.push_back(letter);
    }
    return both;
  }

  Word inverted() const {
    Word result{inverse(element)};
    result.letters.reserve(letters.size());
    for (Letter letter : llvm::reverse(letters))
      result.letters.push_back({letter.generator, !letter.inverted});
    return result;
  }
};

/// For each base point and each image of it, the shortest known word that
/// fixes the earlier base points and takes that image back.
class WordTable {
public:
  WordTable(unsigned baseSize, Budget &budget)
      : levels(baseSize), budget(budget) {}

  void learn(Word word, size_t longest) {
    for (unsigned i = 0; i < levels.size() && word.letters.size() <= longest;
         ++i) {
      if (word.element[i] == i)
        continue;
      budget.spend(16 + word.element.size() / 2 + word.letters.size());
      Word back = word.inverted();
      if (back.element[i] != word.element[i]) {
        Word copy = word;
        keep(i, copy);
      }
      // What is left fixes this point too, and goes on to the next level.
      const Word *rival = keep(i, back);
      if (!rival)
        return;
      word = word.then(*rival);
    }
  }

  /// A product of two words of one level, or nothing if the level is empty.
  std::optional<Word> combine(std::mt19937 &random) const {
    const auto &level = levels[random() % levels.size()];
    if (level.empty())
      return std::nullopt;
    auto any = [&] {
      return std::next(level.begin(),
                       static_cast<long>(random() % level.size()))
          ->second;
    };
    Word first = any();
    return first.then(any());
  }

  std::optional<Word> express(const Permutation &element) const {
    Word rest{element};
    for (unsigned i = 0; i < levels.size(); ++i) {
      if (rest.element[i] == i)
        continue;
      auto back = levels[i].find(rest.element[i]);
      if (back == levels[i].end())
        return std::nullopt;
      rest = rest.then(back->second);
    }
    return rest.inverted();
  }

private:
  /// Keeps the shorter of two words that take the same image back, by a swap.
  /// Returns the one that was there before, if any.
  const Word *keep(unsigned level, Word &word) {
    unsigned image = llvm::find(word.element, level) - word.element.begin();
    auto [entry, isNew] = levels[level].try_emplace(image, word);
    if (isNew)
      return nullptr;
    if (word.letters.size() >= entry->second.letters.size())
      return &entry->second;
    std::swap(entry->second, word);
    return &word;
  }

  std::vector<std::map<unsigned, Word>> levels;
  Budget &budget;
};

/// The power of a permutation that moves the fewest points, but some.
struct Remnant {
  static Remnant of(const Permutation &permutation) {
    std::vector<unsigned> lengths = cycleLengths(permutation);
    Integer order = orderOf(permutation);
    Remnant best;
    for (int64_t divisor : {2, 3, 5, 7}) {
      if (!divides(divisor, order))
        continue;
      Remnant next{0, order / divisor};
      for (unsigned length : lengths)
        next.moved += divides(length, next.exponent) ? 0 : length;
      best = std::min(best, next);
    }
    return best;
  }
  friend auto operator<=>(const Remnant &, const Remnant &) = default;

  size_t moved = SIZE_MAX;
  Integer exponent;
};

class Speller {
public:
  Speller(llvm::ArrayRef<Permutation> generators, unsigned baseSize,
          Budget &budget)
      : numGenerators(generators.size()), table(baseSize, budget),
        random(baseSize), triesPerRound(4 * (baseSize + numGenerators)),
        budget(budget) {
    for (unsigned i = 0; i < numGenerators; ++i)
      symbols.push_back({{{i}, 1}, generators[i]});
  }

  /// Fails when the budget ends, which is certain for an element outside the
  /// group. `withPowers` allows letters beyond the generators.
  std::optional<std::vector<Letter>> spell(const Permutation &element,
                                           bool withPowers) {
    for (size_t longest = 8; budget.spend(); longest += longest / 8) {
      if (std::optional<Word> word = table.express(element))
        return std::move(word->letters);
      learnRandomWords(longest);
      if (withPowers) {
        findSmallerSeed();
        learnConjugates();
      }
    }
    return std::nullopt;
  }

  Power powerFor(Letter letter) const {
    auto [power, element] = symbols[letter.generator];
    if (letter.inverted)
      power.exponent *= orderOf(element) - 1;
    return power;
  }

private:
  struct Symbol {
    Power power;
    Permutation element;
  };

  Word wordOf(unsigned symbol) const {
    return {symbols[symbol].element, {{symbol, false}}};
  }

  Word anyLetter() {
    Word word = wordOf(random() % numGenerators);
    return random() % 2 == 0 ? word : word.inverted();
  }

  void learnRandomWords(size_t longest) {
    for (size_t i = 0; i < triesPerRound; ++i) {
      Word word = anyLetter();
      table.learn(word, longest);
      for (unsigned more = random() % 8; more > 0; --more)
        word = word.then(anyLetter());
      table.learn(word, longest);
      if (std::optional<Word> product = table.combine(random)) {
        table.learn(*product, longest);
        table.learn(product->then(anyLetter()), longest);
      }
    }
  }

  void findSmallerSeed() {
    constexpr unsigned longestBase = 16;
    Remnant best{seedMoves};
    Symbol seed;
    for (size_t i = 0; i < triesPerRound && seedMoves > 2; ++i) {
      Symbol base = symbols[random() % numGenerators];
      for (unsigned more = random() % longestBase; more > 0; --more) {
        base.power.generators.push_back(random() % numGenerators);
        base.element = compose(base.element,
                               symbols[base.power.generators.back()].element);
      }
      budget.spend(64 + 4 * base.element.size());
      if (Remnant remnant = Remnant::of(base.element); remnant < best) {
        best = std::move(remnant);
        seed = std::move(base);
      }
    }
    if (best.moved == seedMoves)
      return;
    seedMoves = best.moved;
    seed.power.exponent = best.exponent;
    seed.element = power(seed.element, best.exponent);
    symbols.push_back(std::move(seed));
    seen = {};
    learned = 0;
    conjugates = {wordOf(symbols.size() - 1)};
  }

  /// Breadth-first, so that the shortest come first.
  void learnConjugates() {
    for (size_t i = 0; i < triesPerRound; ++i) {
      while (learned == conjugates.size() && !conjugates.empty())
        conjugateOldest();
      if (conjugates.empty())
        return;
      const Word &word = conjugates[learned++];
      table.learn(word, 2 * word.letters.size());
    }
  }

  void conjugateOldest() {
    constexpr size_t mostEntries = 1 << 23;
    Word word = std::move(conjugates.front());
    conjugates.pop_front();
    --learned;
    size_t points = word.element.size();
    for (unsigned generator = 0;
         generator < numGenerators && seen.size() * points < mostEntries &&
         budget.spend(64 + 2 * points);
         ++generator) {
      Word by = wordOf(generator);
      Word next = by.then(word).then(by.inverted());
      if (seen.insert(next.element).second)
        conjugates.push_back(std::move(next));
    }
  }

  /// The generators, and then the seeds.
  std::vector<Symbol> symbols;
  unsigned numGenerators;
  WordTable table;
  std::mt19937 random;
  size_t triesPerRound;
  Budget &budget;
  size_t seedMoves = SIZE_MAX;
  Numbering<Permutation> seen;
  std::deque<Word> conjugates;
  /// How many of them the table has had.
  size_t learned = 0;
};

} // namespace

Found<std::vector<Power>> PermutationGroup::spell(const Permutation &element,
                                                  Budget &budget) const {
  if (!complete)
    return Outcome::Unknown;
  if (!contains(element, 0, budget))
    return Outcome::No;
  Speller speller(generators, levels.size(), budget);
  auto letters = speller.spell(element, /*withPowers=*/true);
  if (!letters)
    return Outcome::Unknown;
  std::vector<Power> powers;
  for (Letter letter : *letters)
    powers.push_back(speller.powerFor(letter));
  return powers;
}

std::optional<std::vector<Letter>>
cprog::factorise(const Permutation &element,
                 llvm::ArrayRef<Permutation> generators, unsigned baseSize,
                 Budget &budget) {
  return Speller(generators, baseSize, budget)
      .spell(element, /*withPowers=*/false);
}
