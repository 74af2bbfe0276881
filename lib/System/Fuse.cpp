#include "cprog/System/Fuse.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace cprog;

static size_t sizeOf(const Transition &t) {
  size_t size = t.step.guard.size() + t.step.update.size() + t.choices.size();
  for (const Input &input : t.inputs)
    size += 1 + input.left.terms.size();
  return size;
}

static Transition compose(Transition first, const Transition &second) {
  if (!first.place.isKnown() || first.step.isSkip() ||
      (first.step.guard.isTrue() && !second.step.guard.isTrue())) {
    first.place = second.place;
    first.multiplies = second.multiplies;
  }
  first.append(second);
  return first;
}

namespace {

class Fusion {
public:
  Fusion(System &system, InvariantRecord *record)
      : system(system), record(record), incoming(system.states.size()),
        outgoing(incoming) {
    for (unsigned index = 0; index < system.transitions.size(); ++index)
      link(index);
  }

  bool run() {
    std::vector<unsigned> numbers;
    std::vector<System::State> kept;
    for (unsigned state = 0; state < system.states.size(); ++state) {
      numbers.push_back(kept.size());
      if (!bypass(state))
        kept.push_back(system.states[state]);
    }
    if (kept.size() == system.states.size())
      return false;
    std::vector<Transition> transitions;
    for (const std::set<unsigned> &leaving : outgoing) {
      for (unsigned index : leaving) {
        Transition &t =
            transitions.emplace_back(std::move(system.transitions[index]));
        t.from = numbers[t.from];
        t.to = numbers[t.to];
      }
    }
    system.transitions = std::move(transitions);
    system.states = std::move(kept);
    system.start = numbers[system.start];
    system.end = numbers[system.end];
    return true;
  }

private:
  void link(unsigned index) {
    outgoing[system.transitions[index].from].insert(index);
    incoming[system.transitions[index].to].insert(index);
  }

  bool bypass(unsigned state) {
    // The first bound keeps the result small, and the others the work linear.
    constexpr size_t tolerableGrowth = 32, largestStep = 1000, mostWays = 256;
    constexpr uint64_t mostBits = 1 << 16;
    const std::set<unsigned> &in = incoming[state], &out = outgoing[state];
    if (state == system.start || state == system.end ||
        std::min(in.size(), out.size()) != 1 ||
        in.size() * out.size() > mostWays)
      return false;
    std::vector<unsigned> old(in.begin(), in.end());
    llvm::append_range(old, out);
    size_t before = 0, after = 0;
    for (unsigned index : old) {
      const Transition &t = system.transitions[index];
      if (t.from == t.to || sizeOf(t) > largestStep ||
          t.step.update.bits() > mostBits)
        return false;
      before += sizeOf(t);
    }
    std::vector<Transition> joined;
    for (unsigned first : in) {
      for (unsigned second : out) {
        joined.push_back(
            compose(system.transitions[first], system.transitions[second]));
        after += sizeOf(joined.back());
      }
    }
    if (after > before + tolerableGrowth)
      return false;
    if (record)
      for (unsigned index : out)
        record->keep(system, system.transitions[index]);
    for (unsigned index : old) {
      Transition t = std::move(system.transitions[index]);
      outgoing[t.from].erase(index);
      incoming[t.to].erase(index);
    }
    for (auto [index, t] : llvm::zip(old, joined)) {
      system.transitions[index] = std::move(t);
      if (!system.transitions[index].step.guard.isFalse())
        link(index);
    }
    return true;
  }

  System &system;
  InvariantRecord *record;
  std::vector<std::set<unsigned>> incoming, outgoing;
};

} // namespace

bool cprog::fuse(System &system, InvariantRecord *record) {
  return Fusion(system, record).run();
}
