#ifndef CPROG_SYSTEM_NET_H
#define CPROG_SYSTEM_NET_H

#include "cprog/System/Run.h"

#include <variant>

namespace cprog {

/// A place/transition net with read, inhibitor and reset arcs that has exactly
/// the runs of a system. Its places are the counters, and then the states if
/// several come before the end.
struct Net {
  /// All that a rule has to do with one place.
  struct Arc {
    unsigned place;
    /// The tokens that it needs there, and those that it tolerates.
    Integer least;
    std::optional<Integer> most;
    /// What it adds, after it has emptied the place if it `resets`.
    Integer change;
    bool resets = false;

    bool admits(const Integer &tokens) const {
      return least <= tokens && (!most || tokens <= *most);
    }
    bool mayRaise() const { return change.sign() > 0; }
    bool mayLower() const { return resets || change.sign() < 0; }
    friend bool operator==(const Arc &, const Arc &) = default;
  };
  using Arcs = llvm::SmallVector<Arc, 4>;

  struct Rule {
    /// In the order of their places.
    Arcs arcs;
    /// None for a rule that stands for one more token at the start.
    std::optional<unsigned> transition;

    const Arc *find(unsigned place) const;
    /// Whether it changes no marking.
    bool isIdle() const;
    bool isEnabled(llvm::ArrayRef<Integer> marking) const;
    void fire(Values &marking) const;
    /// How often it can fire in a row, up to a limit.
    Integer mostRounds(llvm::ArrayRef<Integer> marking, Integer limit) const;
    /// One rule for so many rounds, at least 1, that can fire in a row.
    Rule repeated(const Integer &rounds) const;
    /// One rule for this and the next, unless that can never follow.
    std::optional<Rule> then(const Rule &next) const;
    Condition guard() const;
    Update update() const;
  };

  /// A transition to the end, and the markings from which it meets the target.
  struct Exit {
    unsigned transition;
    Condition from;
  };

  /// The net, or why the system is none.
  static std::variant<Net, std::string> of(const System &system);

  unsigned numPlaces() const { return initial.size(); }
  unsigned numCounters() const { return numPlaces() - states.size(); }
  /// By place, whether more tokens there may make a difference to some rule
  /// other than to enable it.
  std::vector<bool> mindedPlaces() const;
  /// The target, if that is one marking.
  std::optional<Values> finalMarking() const;
  /// Takes a run of rules that ends in `final`, where the target holds.
  Witness witnessOf(Run run, llvm::ArrayRef<Integer> final) const;

  Values initial;
  std::vector<Rule> rules;
  Condition target;
  /// Whether the transitions to the end have become a part of the target.
  bool endsInExits = false;
  std::vector<Exit> exits;
  /// What the last places stand for.
  std::vector<unsigned> states;
};

/// By place, the rules that have to do with it.
struct Neighbours {
  explicit Neighbours(const Net &net);

  struct Of {
    llvm::SmallVector<unsigned, 2> raisers, lowerers, needers, limiters;
  };
  const Of &operator[](unsigned place) const { return places[place]; }

  std::vector<Of> places;
};

/// A quick test that nearly always tells whether `Net::of` succeeds.
bool looksLikeNet(const System &system);

} // namespace cprog

#endif // CPROG_SYSTEM_NET_H
