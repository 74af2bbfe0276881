#ifndef CPROG_FACTS_FLATNET_H
#define CPROG_FACTS_FLATNET_H

#include "cprog/Facts/Problem.h"
#include "cprog/System/Net.h"

#include <numeric>

namespace cprog {

/// The system as a net with the same runs.
struct AsNet {
  static std::optional<AsNet> prove(const Problem &problem, Budget &budget);

  std::optional<Net> net;
  /// Why there is none.
  std::string obstacle;
};

/// Lists, by number, in one array.
template <typename T>
class FlatLists {
public:
  llvm::ArrayRef<T> operator[](size_t list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  size_t size() const { return starts.size() - 1; }
  template <typename Range>
  void add(const Range &list) {
    llvm::append_range(items, list);
    starts.push_back(items.size());
  }

  /// `visit` gets a function that adds an item to a list, and runs twice.
  template <typename Visit>
  static FlatLists collect(size_t lists, Visit visit) {
    FlatLists result;
    std::vector<uint32_t> &starts = result.starts;
    starts.resize(lists + 2);
    visit([&](size_t list, const T &) { ++starts[list + 2]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    result.items.resize(starts.back());
    visit([&](size_t list, const T &item) {
      result.items[starts[list + 1]++] = item;
    });
    starts.pop_back();
    return result;
  }

private:
  std::vector<T> items;
  std::vector<uint32_t> starts = {0};
};

/// A net in arrays of machine words. Each sum of places in the target is one
/// more place, so that all tests compare one place with a number.
struct FlatNet {
  /// Without rules or places if the system is no net, or has larger numbers.
  static std::optional<FlatNet> prove(const Problem &problem, Budget &budget);

  /// No place may get further from 0. Sums and differences then fit a word.
  static constexpr int64_t mostTokens = int64_t{1} << 61;

  struct Term {
    uint32_t place;
    int64_t value;
  };
  struct Test {
    uint32_t place;
    /// Whether it wants fewer tokens than the threshold, or at least as many.
    bool wantsFewer;
    int64_t threshold;

    bool holds(int64_t tokens) const {
      return (tokens < threshold) == wantsFewer;
    }
  };
  struct Brake {
    uint32_t place;
    /// What the rule adds there, and the last tokens with which it can.
    int64_t change, last;
  };
  /// An `and` or an `or` of tests and of later gates. The first is the target.
  struct Gate {
    bool needsAll;
    uint32_t parent;
  };
  /// The tests of one place with one threshold.
  struct Level {
    int64_t threshold;
    /// Where those start in `testers`: of rules that want at least as many, of
    /// rules that want fewer, and the same of gates. The last is their end.
    std::array<uint32_t, 5> starts;
  };

  /// What a rule may do with a place.
  enum Role : uint8_t { Raises, Lowers, Needs, Limits, Resets, numRoles };

  size_t numRules() const { return effects.size(); }
  static uint32_t groupOf(uint32_t place, Role role) {
    return numRoles * place + role;
  }
  /// The group of the rules that may make a test hold.
  static uint32_t helpersOf(const Test &test) {
    return groupOf(test.place, test.wantsFewer ? Lowers : Raises);
  }

  const Net *net = nullptr;
  /// Why there is none.
  std::string obstacle;
  std::vector<int64_t> initial;
  /// By rule. What it takes comes first in its effects, which follow its
  /// resets.
  FlatLists<Test> guards;
  FlatLists<uint32_t> resets;
  FlatLists<Term> effects;
  bool hasResets = false;
  /// By rule, the places that limit how often it can fire in a row.
  FlatLists<Brake> brakes;
  /// By place of the net, the sums that it is in, with its factors.
  FlatLists<Term> sums;
  std::vector<Gate> gates;
  /// By gate.
  FlatLists<Test> tests;
  FlatLists<uint32_t> children;
  /// By place, from the lowest threshold on.
  FlatLists<Level> levels;
  std::vector<uint32_t> testers;
  /// The rules with one role for one place.
  FlatLists<uint32_t> groups;
};

} // namespace cprog

#endif // CPROG_FACTS_FLATNET_H
