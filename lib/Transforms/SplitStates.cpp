#include "SolveInputs.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Bridge/Trails.h"
#include "cprog/Math/Interval.h"
#include "cprog/Math/Numbering.h"
#include "cprog/Math/Text.h"
#include "cprog/Transforms/Passes.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/StringSet.h"

namespace cprog {
#define GEN_PASS_DEF_VASSSPLITSTATES
#include "cprog/Transforms/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

/// Whether the value is a constant, or an input that is 0 or 1.
static bool hasFewValues(const LinearExpr &value, const Transition &t) {
  std::optional<unsigned> input = value.asVariable();
  if (!input || !isInput(*input))
    return value.isConstant();
  Interval range;
  for (const Condition &part : t.step.guard.conjuncts())
    if (part.isAtom() && part.expr().terms.size() == 1 &&
        part.expr().terms.front().index == *input)
      range.intersect(Interval::allowedBy(part));
  return Interval{0, 1}.contains(range);
}

/// The counters that start at a constant, that a guard reads, and that get only
/// few values, one of them on a cycle.
static std::vector<unsigned> findControls(const System &system) {
  Components components(system.graph());
  llvm::BitVector isRead(system.dimension()), isSet = isRead, isData = isRead;
  for (const Transition &t : system.transitions) {
    t.step.guard.forEachVariable([&](unsigned variable) {
      if (!isInput(variable))
        isRead.set(variable);
    });
    for (const auto &[counter, value] : t.step.update.rows()) {
      if (!hasFewValues(value, t))
        isData.set(counter);
      else if (components.together(t.from, t.to))
        isSet.set(counter);
    }
  }
  std::vector<unsigned> controls;
  for (auto [i, range] :
       llvm::enumerate(boundsIn(system.init, system.dimension())))
    if (range.isPoint() && isRead[i] && isSet[i] && !isData[i])
      controls.push_back(i);
  return controls;
}

/// A glance, which spares most large systems from being read.
static bool setsControl(vass::TransitionOp t) {
  return llvm::any_of(t.getUpdate().getValue().rows(), [](auto &row) {
    return row.value.isConstant() ? !row.value.isZero() : readsInput(row.value);
  });
}

namespace {

/// Finds the values of the controls that each state may have.
class StateSplitter {
public:
  StateSplitter(const System &system, std::vector<unsigned> controls)
      : system(system), graph(system.graph()), controls(std::move(controls)),
        result{system.counters}, keepsEnd(graph.outgoing(system.end).empty()) {
    system.target.forEachVariable([&](unsigned counter) {
      keepsEnd &= !llvm::is_contained(this->controls, counter);
    });
    for (const System::State &state : system.states)
      names.insert(state.name);
    if (llvm::any_of(system.transitions,
                     [](const Transition &t) { return t.numFreeInputs() > 0; }))
      runs.emplace(system);
  }

  /// Fails if the result would be much larger, or a control is left open.
  bool run() {
    constexpr size_t growth = 4, allowance = 2000, mostStates = 1000;
    for (const Transition &t : system.transitions) {
      if (!RunRecord::suits(t) || (t.failure() && !keepsEnd))
        return false;
      room += growth * (1 + t.step.guard.size() + t.step.update.size());
    }
    room += allowance;
    std::vector<Interval> start = boundsIn(system.init, system.dimension());
    Values values;
    for (unsigned counter : controls)
      values.push_back(*start[counter].low);
    result.init = system.init;
    result.states = {system.states[system.end]};
    if (keepsEnd)
      result.target = system.target;
    else
      result.states[0] = partOf(system.end, "the target holds");
    result.start = stateFor(system.start, std::move(values));
    for (unsigned key = 0; key < keys.size(); ++key)
      if (key > mostStates || !expand(key))
        return false;
    return true;
  }

  void explain(InvariantRecord &record) const {
    std::vector<std::vector<Condition>> known(system.states.size());
    for (unsigned key = 0; key < keys.size(); ++key) {
      known[sourceOf(key)].push_back(conditionOf(key));
      record.add(system.states[sourceOf(key)].name,
                 result.states[states[key]].name,
                 {known[sourceOf(key)].back()});
    }
    for (auto [state, info, cases] : llvm::enumerate(system.states, known))
      if (state != system.end || !keepsEnd)
        record.exclude(info.name, !Condition::any(std::move(cases)));
  }

  const System &system;
  const Graph graph;
  const std::vector<unsigned> controls;
  System result;
  /// Without free inputs, the choices stay those of the source.
  std::optional<RunRecord> runs;

private:
  unsigned sourceOf(unsigned key) const { return keys[key].back().small(); }

  /// With a name that neither system has yet.
  System::State partOf(unsigned source, const std::string &words) {
    auto [stem, place, wider] = system.states[source];
    std::string name;
    do {
      name = stem + "_" + std::to_string(suffix++);
    } while (!names.insert(name).second);
    return {name, place, wider.empty() ? words : wider + " and " + words};
  }

  Condition conditionOf(unsigned key) const {
    std::vector<Condition> parts;
    for (auto [counter, value] : llvm::zip(controls, keys[key]))
      parts.push_back(Condition::zero(LinearExpr::variable(counter) - value));
    return Condition::all(std::move(parts));
  }

  unsigned stateFor(unsigned source, Values values) {
    if (source == system.end && keepsEnd)
      return result.end;
    values.emplace_back(source);
    auto [key, isNew] = keys.insert(std::move(values));
    if (isNew) {
      std::string words = textOf(conditionOf(key), [&](unsigned i) {
        return system.counters[i].name;
      });
      states.push_back(result.states.size());
      result.states.push_back(partOf(source, words));
    }
    return states[key];
  }

  Transition restate(Transition t, OpenStep step) {
    if (runs)
      return runs->close(t, std::move(step));
    t.step = std::move(step.step);
    t.inputs = std::move(step.inputs);
    tidyInputs(t.step, t.inputs, t.choices);
    return t;
  }

  bool expand(unsigned key) {
    Update fixed;
    for (auto [counter, value] : llvm::zip(controls, keys[key]))
      fixed.set(counter, value);
    auto add = [&](const Transition &t, OpenStep step, unsigned to) {
      Transition &next =
          result.transitions.emplace_back(restate(t, std::move(step)));
      std::tie(next.from, next.to) = std::pair(states[key], to);
    };
    if (sourceOf(key) == system.end)
      add({}, {{fixed.pullBack(system.target)}}, result.end);
    for (unsigned index : graph.outgoing(sourceOf(key))) {
      const Transition &t = system.transitions[index];
      OpenStep open = RunRecord::open(t);
      open.substitute([&](unsigned v) { return fixed.find(v); });
      for (OpenStep &step : solveInCases(std::move(open))) {
        Values next;
        for (unsigned counter : controls) {
          LinearExpr value = fixed.pullBack(step.step.update.valueOf(counter));
          if (!value.isConstant())
            return false;
          next.push_back(value.constant);
        }
        if (step.size() > room)
          return false;
        room -= step.size();
        add(t, std::move(step), stateFor(t.to, std::move(next)));
      }
    }
    return true;
  }

  /// Whether the end stays one state, where the target is tested as before.
  bool keepsEnd;
  /// The values of the controls, and then a state of `system`.
  Numbering<Values> keys;
  /// By key, the state of the result.
  std::vector<unsigned> states;
  llvm::StringSet<> names;
  size_t room = 0, suffix = 0;
};

} // namespace

static bool splitStatesIn(vass::SystemOp op) {
  if (op.getReversed() ||
      llvm::none_of(op.getOps<vass::TransitionOp>(), setsControl))
    return false;
  System system = readSystem(op);
  StateSplitter splitter(system, findControls(system));
  if (splitter.controls.empty() || !splitter.run())
    return false;
  InvariantTracker tracker(op);
  if (InvariantRecord *record = tracker.addRecord(system))
    splitter.explain(*record);
  tracker.write(splitter.result);
  if (splitter.runs)
    addToTrail(op, runTrail, splitter.runs->system);
  return true;
}

namespace {

struct SplitStatesPass : cprog::impl::VASSSplitStatesBase<SplitStatesPass> {
  void runOnOperation() override {
    if (!changeEachSystem(getOperation(), splitStatesIn))
      markAllAnalysesPreserved();
  }
};

} // namespace
