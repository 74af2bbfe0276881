#include "cprog/Math/PermutationGroup.h"

#include "llvm/ADT/STLExtras.h"

#include <random>

using namespace cprog;

namespace {

struct Word {
  Permutation element;
  std::vector<Letter> letters;

  Word then(const Word &next) const {
    Word both{compose(element, next.element), letters};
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
      if (back.element[i] != word.element[i])
        offer(i, back.element[i], word);
      if (!offer(i, word.element[i], back))
        return;
      word = word.then(back);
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
  /// Keeps the shorter word. If there was one before, it replaces `word`.
  bool offer(unsigned level, unsigned image, Word &word) {
    auto [entry, isNew] = levels[level].try_emplace(image, word);
    if (isNew)
      return false;
    if (word.letters.size() < entry->second.letters.size())
      std::swap(word, entry->second);
    else
      word = entry->second;
    return true;
  }

  std::vector<std::map<unsigned, Word>> levels;
  Budget &budget;
};

} // namespace

std::optional<std::vector<Letter>>
cprog::factorise(const Permutation &element,
                 llvm::ArrayRef<Permutation> generators, unsigned baseSize,
                 Budget &budget) {
  WordTable table(baseSize, budget);
  std::mt19937 random(baseSize);
  auto anyLetter = [&] {
    unsigned generator = random() % generators.size();
    Word word{generators[generator], {{generator, false}}};
    return random() % 2 == 0 ? word : word.inverted();
  };
  for (size_t longest = 8; budget.spend(); longest += longest / 8) {
    if (std::optional<Word> word = table.express(element))
      return std::move(word->letters);
    for (size_t i = 0; i < 4 * (baseSize + generators.size()); ++i) {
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
  return std::nullopt;
}
