// What an invariant of an outline shows to a solver.

#include "cprog/Facts/Outlined.h"
#include "cprog/Smt/Refutation.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/Support/raw_ostream.h"

using namespace cprog;
using Support = StatedInvariant::Support;

static std::vector<std::string> valuesInArray(const System &system) {
  std::vector<std::string> names;
  for (const System::Counter &counter : system.counters)
    names.push_back(valueInArray(counter.name));
  return names;
}

static void writeQuotient(const Polynomial &dividend, const Integer &divisor,
                          SmtWriter &smt) {
  Integer all = dividend.denominator() * divisor;
  if (all == 1)
    smt << dividend;
  else
    smt << "(div " << dividend << " " << all.str() << ")";
}

/// The variables of the move that these are made from.
static llvm::BitVector sourcesOf(llvm::ArrayRef<unsigned> variables,
                                 const Move &move) {
  llvm::BitVector isRead(move.variables());
  for (unsigned variable : variables)
    isRead.set(variable);
  for (unsigned v = move.variables(); v-- > move.dimension;)
    if (isRead[v])
      for (unsigned source : move.parameters[v - move.dimension].of.variables())
        isRead.set(source);
  return isRead;
}

/// Binds the parameters that are read, the free ones for all values. Returns
/// what ends their scope.
static std::string bindParameters(const Move &move,
                                  const llvm::BitVector &isRead,
                                  SmtWriter &smt) {
  std::string closing;
  for (auto [k, parameter] : llvm::enumerate(move.parameters)) {
    if (!isRead[move.dimension + k])
      continue;
    closing += ')';
    std::string name = smt.nameOf(move.dimension + k);
    if (parameter.kind != Move::Parameter::Kind::Quotient) {
      smt << "(forall ((" << name << " Int)) ";
      continue;
    }
    writeQuotient(parameter.of, parameter.divisor,
                  smt << "(let ((" << name << " ");
    smt << ")) ";
  }
  return closing;
}

static bool readsFreeParameter(const llvm::BitVector &isRead,
                               const Move &move) {
  return llvm::any_of(llvm::enumerate(move.parameters), [&](auto entry) {
    return isRead[move.dimension + entry.index()] &&
           entry.value().kind != Move::Parameter::Kind::Quotient;
  });
}

/// The invariant holds for some values of the ghosts, and after a step those
/// are what one of the moves makes of them. Fails if they depend on a choice.
static bool supportGhosts(const Outline &outline, const System &system,
                          StatedInvariant &invariant) {
  auto &[declarations, assumed, demanded, evidence] = invariant.support;
  llvm::raw_string_ostream os(declarations);
  SmtWriter smt(os, valuesInArray(system));
  std::string parameters, before;
  for (const System::Counter &ghost :
       llvm::drop_begin(invariant.system.counters, system.dimension())) {
    smt.names.push_back(smtSymbol("before", ghost.name));
    smt.declare(smt.names.size() - 1, smt.names.size());
    parameters += " (" + smtSymbol("now", ghost.name) + " Int)";
    before += " " + smt.names.back();
  }
  std::vector<std::string> calls;
  for (auto [state, term] : llvm::enumerate(
           llvm::ArrayRef(invariant.terms).take_front(system.states.size()))) {
    std::string name = smtSymbol("with ghosts at", std::to_string(state));
    os << "(define-fun " << name << " ((now Counters)" << parameters
       << ") Bool\n  (let (";
    for (auto [counter, value] : llvm::zip(system.counters, smt.names))
      os << '(' << smtSymbol("now", counter.name) << ' ' << value << ')';
    os << ")\n  " << term << "))\n";
    calls.push_back("(" + name + " now");
    assumed.push_back(calls.back() + before + ")");
    demanded.push_back("(or false " + assumed.back());
  }
  for (auto [index, move] : llvm::enumerate(outline.moves)) {
    if (move.to == outline.end)
      continue;
    demanded[move.to] += " " + calls[move.to];
    for (unsigned ghost = system.dimension(); ghost < outline.dimension;
         ++ghost) {
      Polynomial value = move.update.valueOf(ghost);
      llvm::BitVector isRead = sourcesOf(value.variables(), move);
      if (readsFreeParameter(isRead, move))
        return false;
      std::string name = smtSymbol("after move " + std::to_string(index),
                                   invariant.system.counters[ghost].name);
      os << "(define-fun " << name << " () Int ";
      std::string closing = bindParameters(move, isRead, smt);
      writeQuotient(value, 1, smt);
      os << closing << ")\n";
      demanded[move.to] += " " + name;
    }
    demanded[move.to] += ')';
  }
  for (std::string &term : demanded)
    term += ')';
  return true;
}

/// Without a loop, all that is left to show is that some equations have no
/// solution, where solvers often need a lemma.
static Support supportEquations(const Outline &outline, const System &system) {
  Support support;
  llvm::raw_string_ostream os(support.declarations);
  std::vector<Certificate> parts;
  for (const Move &move : outline.moves) {
    Assignment fixed;
    for (unsigned variable : move.guard.variables())
      if (Interval range = move.guard.rangeOf(variable); range.isPoint())
        fixed.set(variable, *range.low);
    Budget unlimited;
    Formula equations = fixed.pullBack(move.guard, unlimited);
    if (equations.degree() <= 1)
      continue;
    SmtWriter smt(os, valuesInArray(system));
    smt << "; The lemma: these equations have no solution.\n(assert ";
    std::string closing =
        bindParameters(move, sourcesOf(equations.variables(), move), smt);
    smt << "(not " << equations << ")" << closing << ")\n";
    parts.push_back(
        backRefutation(equations, counterSymbols(system, "counter")));
  }
  if (!parts.empty())
    support.evidence = join(llvm::to_vector(llvm::make_pointer_range(parts)));
  return support;
}

bool cprog::isOneMove(const Outline &outline) {
  return llvm::all_of(outline.moves, [&](const Move &move) {
    return move.from == outline.start && move.to == outline.end;
  });
}

StatedInvariant cprog::stateOnOutline(const Outline &outline,
                                      const System &system,
                                      llvm::ArrayRef<std::string> ghosts,
                                      std::vector<std::string> terms,
                                      std::vector<Predicate> predicates) {
  auto stated =
      std::make_shared<const System>(systemOf(outline, system, ghosts));
  // The facts of a state that no move leads to need not be true.
  for (auto [state, isReached] :
       llvm::enumerate(outline.graph.reachableFrom(outline.start))) {
    if (isReached)
      continue;
    terms[state] = "false";
    if (!predicates.empty())
      predicates[state] = {Condition::constant(false)};
  }
  StatedInvariant invariant{
      *stated,
      std::move(terms),
      std::string("the contraction of the lemma's steps") +
          (ghosts.empty() ? "" : ", with counters that no guard reads,") +
          " to those between loops",
      nullptr,
      stated,
      std::move(predicates),
      outline.isBypassed};
  if (!ghosts.empty()) {
    if (!supportGhosts(outline, system, invariant))
      invariant.isBypassed.clear();
  } else if (isOneMove(outline)) {
    invariant.findSupport = [&outline, &system] {
      return supportEquations(outline, system);
    };
  }
  return invariant;
}
