#ifndef CPROG_LIB_IMPORT_NET_NETDRAFT_H
#define CPROG_LIB_IMPORT_NET_NETDRAFT_H

#include "../Reporter.h"

#include "cprog/Dialect/CProg/ProgramBuilder.h"
#include "cprog/Import/Net.h"

namespace cprog {

/// Collects a net in any order, and then builds its program.
class NetDraft {
public:
  enum class ArcKind : uint8_t { Takes, Gives, Reads, Inhibits, Resets };

  struct PlaceData {
    /// Whether it may start with more tokens than `net.initial` has.
    bool isUnbounded = false;
    std::optional<Integer> capacity;
    /// Whether a transition needs room for its tokens before it takes any.
    bool wantsRoomFirst = false;
  };
  struct TransitionData {
    struct Arc {
      unsigned place;
      ArcKind kind;
      Integer weight;
    };
    llvm::SmallVector<Arc, 4> arcs;
    /// Where the tokens go that it leaves in a place.
    llvm::SmallVector<std::pair<unsigned, unsigned>, 0> transfers;
    /// It may fire only if none with a higher one can.
    Integer priority;
    bool isDisabled = false;
  };

  explicit NetDraft(Reporter &reporter) : reporter(reporter) {}

  /// Both report a net that is too large, and still give a number.
  unsigned addPlace(SourceNet::Node node, Integer tokens = 0);
  unsigned addTransition(SourceNet::Node node);
  /// Arcs of one kind between the same nodes add up, or the strictest holds.
  void addArc(unsigned transition, unsigned place, ArcKind kind,
              Integer weight = 1) {
    transitions[transition].arcs.push_back({place, kind, std::move(weight)});
  }
  void setTarget(Condition condition, Place at);

  /// Fills in the rest of `net`, unless there was an error.
  void build(ProgramBuilder &builder, Place at);

  SourceNet net;
  std::vector<PlaceData> places;
  std::vector<TransitionData> transitions;

private:
  Update describe(TransitionData &transition);
  bool addPriorities();

  Reporter &reporter;
  Condition target;
  Place targetAt;
};

/// Digits, or else an error about `what` they should be.
std::optional<Integer> readCount(llvm::StringRef text, const llvm::Twine &what,
                                 llvm::function_ref<Place()> where,
                                 Reporter &reporter);

} // namespace cprog

#endif // CPROG_LIB_IMPORT_NET_NETDRAFT_H
