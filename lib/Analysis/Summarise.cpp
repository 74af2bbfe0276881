#include "Analyse.h"
#include "Fields.h"

#include "cprog/Analysis/Passes.h"
#include "cprog/Bridge/Bridge.h"
#include "cprog/Facts/LoopSummaries.h"
#include "cprog/Facts/RunFormula.h"
#include "cprog/Math/PolynomialProgram.h"
#include "cprog/Math/Text.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/StringExtras.h"

namespace cprog {
#define GEN_PASS_DEF_VASSSUMMARISE
#include "cprog/Analysis/Passes.h.inc"
} // namespace cprog

using namespace mlir;
using namespace cprog;

static constexpr StringRef summaryName = "vass.summary";

template <typename Printable>
static std::string textOf(const Printable &term, const System &system) {
  return cprog::textOf(term, [&](unsigned variable) {
    return variable < system.dimension()
               ? system.counters[variable].name
               : "#" + std::to_string(variable - system.dimension() + 1);
  });
}

static std::string describe(const Move &rounds, const System &system,
                            Budget &budget) {
  SmallVector<std::string> rows;
  for (const auto &[counter, value] : rounds.update.rows())
    if (!system.counters[counter].isHelper)
      rows.push_back(system.counters[counter].name + " = " +
                     textOf(value, system));
  return "when " + textOf(withoutRedundancy(rounds.guard, {}, budget), system) +
         (rows.empty() ? "" : " do " + llvm::join(rows, ", "));
}

static std::string relationOf(const ExactSummary &summary,
                              const System &system) {
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter smt(os, counterSymbols(system, "start"));
  std::vector<std::string> ends = counterSymbols(system, "end");
  smt << "(define-fun reach (";
  smt.bind(0, system.dimension());
  SmtWriter(os << " ", ends).bind(0, system.dimension());
  smt << ") Bool\n (or false";
  Move none{.dimension = system.dimension()};
  for (const Move &move :
       llvm::concat<const Move>(ArrayRef(none), summary.cases)) {
    smt << (move.parameters.empty() ? "\n  " : "\n  (exists (");
    smt.bind(move.dimension, move.variables());
    smt << (move.parameters.empty() ? "" : ") ") << "(and true " << move.guard;
    for (auto [counter, end] : llvm::enumerate(ends)) {
      Polynomial value = move.update.valueOf(counter);
      if (!system.counters[counter].isHelper)
        smt << " (= (* " << value.denominator().str() << " " << end << ") "
            << value << ")";
    }
    smt << (move.parameters.empty() ? ")" : "))");
  }
  smt << "))\n";
  return text;
}

static DictionaryAttr encode(ArrayRef<std::string> cases, bool isExact,
                             StringRef relation, Builder builder) {
  Fields fields(builder.getContext());
  fields.add("exact", builder.getBoolAttr(isExact));
  fields.add(isExact ? "cases" : "steps",
             builder.getStrArrayAttr(llvm::to_vector_of<StringRef>(cases)));
  fields.addText("relation", relation);
  return fields.build();
}

/// The system with resets, from the head of the loop back to it.
static System systemOf(const LoopSummaries::Approximation &loop,
                       const Outline &outline, const System &source) {
  System system;
  for (const LinearExpr &sum : loop.resets.sums)
    system.addCounter(textOf(sum, source));
  for (unsigned state : loop.states)
    system.states.push_back(source.states[state]);
  auto numberOf = [&](unsigned state) -> unsigned {
    return llvm::find(loop.states, state) - loop.states.begin();
  };
  for (auto [index, step] : llvm::zip(loop.moves, loop.resets.steps))
    system.transitions.push_back({numberOf(outline.moves[index].from),
                                  numberOf(outline.moves[index].to),
                                  {{}, step}});
  return system;
}

static std::string describe(const Transition &t, const System &resets) {
  SmallVector<std::string> rows;
  for (const auto &[sum, value] : t.step.update.rows())
    rows.push_back(resets.counters[sum].name +
                   (value.isConstant() ? " = " : " += ") +
                   value.constant.str());
  std::string way =
      "@" + resets.states[t.from].name + " -> @" + resets.states[t.to].name;
  return way + (rows.empty() ? "" : " do " + llvm::join(rows, ", "));
}

static DictionaryAttr approximate(const System &resets, bool withRelation,
                                  Builder builder, Budget &budget) {
  constexpr size_t mostNodes = 10'000;
  std::vector<std::string> steps;
  for (const Transition &t : resets.transitions)
    if (std::string step = describe(t, resets);
        !llvm::is_contained(steps, step))
      steps.push_back(std::move(step));
  std::string relation;
  llvm::raw_string_ostream os(relation);
  if (auto formula = withRelation
                         ? encodeRuns(resets, budget, {mostNodes, true})
                         : std::nullopt;
      formula && formula->isComplete)
    writeRunRelation(resets, resets.dimension(), std::move(*formula), os);
  return encode(steps, /*isExact=*/false, relation, builder);
}

static LogicalResult attachSummaries(vass::SystemOp op, bool withRelation,
                                     double seconds) {
  System system = readSystem(op);
  Budget budget = Budget::forSeconds(seconds);
  std::optional<Outline> outline =
      Outline::of(system, budget, /*keepsAll=*/true);
  std::optional<LoopSummaries> summaries =
      outline ? LoopSummaries::of(std::move(*outline), budget) : std::nullopt;
  if (!summaries)
    return emitError(op.getLoc(), "the loops are too large to summarise");
  auto states = llvm::to_vector(op.getOps<vass::StateOp>());
  for (vass::StateOp state : states)
    state->removeDiscardableAttr(summaryName);
  for (const ExactSummary &summary : summaries->exact) {
    std::vector<std::string> cases;
    for (const Move &rounds : summary.cases)
      cases.push_back(describe(rounds, system, budget));
    states[summary.head]->setDiscardableAttr(
        summaryName,
        encode(cases, /*isExact=*/true,
               withRelation ? relationOf(summary, system) : "", Builder(op)));
  }
  for (const LoopSummaries::Approximation &loop : summaries->approximate)
    states[loop.states[0]]->setDiscardableAttr(
        summaryName, approximate(systemOf(loop, *summaries->rest, system),
                                 withRelation, Builder(op), budget));
  return success();
}

namespace {

struct SummarisePass : cprog::impl::VASSSummariseBase<SummarisePass> {
  using Base::Base;

  void runOnOperation() override {
    if (failed(
            analyseSystems(getOperation(), "summarise", [&](vass::SystemOp op) {
              return attachSummaries(op, relation, timeout);
            })))
      signalPassFailure();
  }
};

} // namespace
