#include "cprog/System/System.h"

#include "llvm/ADT/StringSet.h"

using namespace cprog;

namespace {

class SpareCounters : public Carriers {
public:
  explicit SpareCounters(System &system) : system(system) {
    for (const System::Counter &counter : system.counters)
      names.insert(counter.name);
  }

  bool isNatural(unsigned counter) const override {
    return system.counters[counter].natural;
  }

  unsigned spare(unsigned rank, bool natural) override {
    std::vector<unsigned> &pool = pools[natural];
    if (rank < pool.size())
      return pool[rank];
    std::string name = "input";
    while (!names.insert(name).second)
      name = "input." + std::to_string(++suffix);
    pool.push_back(system.dimension());
    system.counters.push_back({name, natural, {}, /*isHelper=*/true});
    starts.push_back(Condition::zero(LinearExpr::variable(pool.back())));
    return pool.back();
  }

  std::vector<Condition> starts;

private:
  System &system;
  llvm::StringSet<> names;
  unsigned suffix = 0;
  std::array<std::vector<unsigned>, 2> pools;
};

} // namespace

static void addStages(System &system, const Transition &whole,
                      std::vector<Stage> stages) {
  unsigned from = whole.from;
  for (Stage &stage : stages) {
    bool isLast = &stage == &stages.back();
    unsigned to = isLast ? whole.to : system.addState("input", whole.place);
    system.transitions.push_back(
        {.from = from,
         .to = to,
         .step = std::move(stage.step),
         .choices = std::move(stage.choices),
         .place = whole.place,
         .multiplies = whole.multiplies,
         .divides = isLast && whole.numFreeInputs() < whole.inputs.size()});
    for (auto &[update, choices] : stage.loops)
      system.transitions.push_back(
          {to, to, {{}, std::move(update)}, std::move(choices), whole.place});
    from = to;
  }
}

System cprog::removeInputs(System system) {
  if (!system.hasInputs())
    return system;
  SpareCounters spares(system);
  for (Transition &t : std::exchange(system.transitions, {})) {
    if (t.inputs.empty())
      system.transitions.push_back(std::move(t));
    else
      addStages(system, t, removeInputs(t.step, t.inputs, t.choices, spares));
  }
  system.init = std::move(system.init) && Condition::all(spares.starts);
  return system;
}
