#ifndef CPROG_LIB_SYSTEM_REDUCTION_SHRINKING_H
#define CPROG_LIB_SYSTEM_REDUCTION_SHRINKING_H

#include "cprog/System/Net.h"
#include "cprog/System/Trail.h"

namespace cprog {

/// A net while it is reduced. Its rules keep their numbers until `compact`.
class Shrinking {
public:
  /// The record is for the state with this name, and may be null.
  Shrinking(Net net, InvariantRecord *record, std::string state);

  /// The rules that are left and have an arc to the place.
  llvm::SmallVector<unsigned> rulesAt(unsigned place);
  void remove(unsigned rule) { isRemoved[rule] = true; }
  /// Whether it stands for a start value, and so must stay as it is.
  bool isSource(unsigned rule) const { return paths[rule].empty(); }

  /// A rule, and the transitions that it stands for.
  struct Chain {
    Net::Rule rule;
    std::vector<unsigned> path;
  };
  /// Nothing if the rules cannot fire in a row.
  std::optional<Chain> chainOf(llvm::ArrayRef<unsigned> rules) const;
  /// Fails, and changes nothing, if that would make the net larger.
  bool replace(llvm::ArrayRef<unsigned> rules, std::vector<Chain> chains);
  /// Returns whether any rule was removed.
  bool compact();

  /// By place, whether the target may want more tokens there, or fewer, and
  /// whether it plainly wants none.
  struct Wishes {
    std::vector<bool> more, fewer, none;
  };
  Wishes wishes() const;
  /// Replaces the places in the target that have an image.
  void substitute(llvm::function_ref<const LinearExpr *(unsigned)> image);

  bool keepsInvariants() const { return record != nullptr; }
  struct Way {
    GuardedUpdate step;
    Inputs inputs;
  };
  /// Notes that an invariant from before the last change is: `holds`, and after
  /// each of the ways the one from after it.
  void note(const Condition &holds, std::vector<Way> ways = {{}});

  Net net;
  /// By rule.
  std::vector<std::vector<unsigned>> paths;
  /// What the record calls the state by now.
  std::string state;

private:
  void link(unsigned rule);

  InvariantRecord *record;
  std::string stem;
  unsigned notes = 0;
  std::vector<bool> isRemoved;
  std::vector<llvm::SmallVector<unsigned>> users;
};

// Each of these begins and ends with a compact net, and returns whether it has
// changed that.

// Pruning.cpp
/// Removes what cannot happen because some places never rise, or never fall.
bool removeDeadRules(Shrinking &shrinking);
/// Keeps the rules that may help towards the target, and the places they test.
bool slice(Shrinking &shrinking);
/// Removes a rule if another does the same and asks no more.
bool removeWeakerRules(Shrinking &shrinking);
/// Keeps one of the places that all rules change alike.
bool mergeTwinPlaces(Shrinking &shrinking);

// Agglomeration.cpp
/// Joins the rules that fill a place with those that empty it, where one of the
/// two can wait for the other.
bool agglomerate(Shrinking &shrinking);

// Control.cpp
/// The same where one token decides which rules may fire.
bool fuseControl(Shrinking &shrinking, Budget &budget);

// Target.cpp
/// Replaces the parts of the target whose truth the state equation settles.
bool simplifyTarget(Shrinking &shrinking, Budget &budget);

} // namespace cprog

#endif // CPROG_LIB_SYSTEM_REDUCTION_SHRINKING_H
