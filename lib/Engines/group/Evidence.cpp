// A form is known by its number in the orbit, and an element of the group by
// the forms that it gives the counters.

#include "Evidence.h"

#include "cprog/Math/Interval.h"
#include "cprog/Smt/SmtWriter.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace cprog;

/// Opens a query that has the goal on the values of these forms, and on what
/// `names` has for the other counters.
static void assumeGoal(const RowOrbit &orbit, const Miss &miss,
                       llvm::ArrayRef<std::string> forms,
                       std::vector<std::string> names,
                       llvm::function_ref<std::string(unsigned)> numeral,
                       llvm::StringRef sort, llvm::raw_ostream &os) {
  SmtWriter smt(os, std::move(names));
  smt << "(push 1)\n(define-fun value ((form " << sort << ")) Int";
  for (unsigned row = 1; row < orbit.rows.size(); ++row)
    smt << " (ite (= form " << numeral(row) << ") "
        << LinearExpr(orbit.rows[row].evaluate(miss.before));
  smt << " " << LinearExpr(orbit.rows[0].evaluate(miss.before))
      << std::string(orbit.rows.size(), ')') << "\n";
  for (auto [counter, form] : llvm::zip(orbit.counters, forms))
    smt.names[counter] = "(value " + form + ")";
  smt << "(assert " << miss.goal << ")\n";
}

static std::string termOf(const LinearExpr &expr) {
  std::string text;
  llvm::raw_string_ostream os(text);
  SmtWriter(os) << expr;
  return text;
}

static std::vector<std::string> termsOf(const Values &values) {
  std::vector<std::string> terms;
  for (const Integer &value : values)
    terms.push_back(termOf(value));
  return terms;
}

static std::string asForm(unsigned number) {
  return llvm::formatv("#x{0:x-4}", number);
}

/// As one bit vector, with the first image in the lowest bits.
static std::string asTable(llvm::ArrayRef<unsigned> images) {
  std::string text = "#x";
  for (unsigned image : llvm::reverse(images))
    text += asForm(image).substr(2);
  return text;
}

/// Defines `|is member|` on the forms of the counters.
static void defineSifting(const RowOrbit &orbit, const PermutationGroup &group,
                          llvm::raw_ostream &os) {
  size_t points = orbit.rows.size(), levels = orbit.counters.size();
  os << "(define-sort Form () (_ BitVec 16))\n"
        "(define-sort Images () (_ BitVec "
     << 16 * points
     << "))\n(define-fun image ((table Images) (form Form)) Form ((_ extract "
        "15 "
        "0) (bvlshr table (bvshl ((_ zero_extend "
     << 16 * (points - 1) << ") form) (_ bv4 " << 16 * points << ")))))\n"
     << "; By level, what takes a form back to that of the level's counter.\n";
  for (unsigned level = 0; level < levels; ++level) {
    std::vector<Permutation> cosets = group.cosetsAt(level);
    os << "(define-fun back" << level << " ((form Form)) Images";
    for (const Permutation &coset : cosets)
      os << "\n  (ite (= form " << asForm(coset[level]) << ") "
         << asTable(inverse(coset));
    os << ' ' << asTable(identityPermutation(points))
       << std::string(cosets.size() + 1, ')') << '\n';
  }
  os << "(define-fun |is member| (";
  for (unsigned level = 0; level < levels; ++level)
    os << "(f" << level << " Form)";
  os << ") Bool";
  for (unsigned level = 0; level < levels; ++level) {
    os << "\n  (let ((back (back" << level << " f" << level << "))) (let (";
    for (unsigned later = level; later < levels; ++later)
      os << "(f" << later << " (image back f" << later << "))";
    os << ") (and (= f" << level << ' ' << asForm(level) << ')';
  }
  os << " true" << std::string(3 * levels + 1, ')') << '\n';
}

/// The forms of the counters, if the goal leaves just one for each.
static std::optional<Permutation> onlyCandidate(const RowOrbit &orbit,
                                                const Miss &miss) {
  std::vector<Interval> wanted = boundsIn(miss.goal, miss.before.size());
  Permutation forms;
  for (unsigned counter : orbit.counters) {
    size_t known = forms.size();
    for (unsigned row = 0; row < orbit.rows.size(); ++row)
      if (wanted[counter].contains(orbit.rows[row].evaluate(miss.before)))
        forms.push_back(row);
    if (forms.size() != known + 1)
      return std::nullopt;
  }
  return forms;
}

Certificate cprog::backByChain(const RowOrbit &orbit,
                               const PermutationGroup &group,
                               llvm::ArrayRef<Permutation> generators,
                               llvm::ArrayRef<Miss> misses) {
  Certificate evidence{
      "formula",
      "that the lemma's cycles permute forms as the script's generators do, "
      "between the values and the goals that it lists; and that its tables of "
      "cosets are complete, for a group of order " +
          group.order().str()};
  if (orbit.rows.size() > UINT16_MAX)
    return {"formula",
            "that the group of the lemma's cycles misses the target"};
  llvm::raw_string_ostream os(evidence.script);
  os << "(set-logic ALL)\n";
  defineSifting(orbit, group, os);
  auto writeMember = [&](llvm::ArrayRef<unsigned> element) {
    os << "(|is member|";
    for (unsigned form : element.take_front(orbit.counters.size()))
      os << ' ' << asForm(form);
    os << ')';
  };
  os << "; The tables have each generator.\n";
  for (const Permutation &generator :
       std::set(generators.begin(), generators.end())) {
    os << "(push 1) (assert (not ";
    writeMember(generator);
    os << ")) (check-sat) (pop 1)\n";
  }
  std::vector<std::string> forms;
  for (size_t level = 0; level < orbit.counters.size(); ++level)
    os << "(declare-const " << forms.emplace_back("g" + std::to_string(level))
       << " Form) (assert (bvult " << forms.back() << ' '
       << asForm(orbit.rows.size()) << "))\n";
  for (const Miss &miss : misses) {
    os << "; No member leads from these values to this goal.\n";
    assumeGoal(orbit, miss, forms, termsOf(miss.before), asForm, "Form", os);
    if (std::optional<Permutation> only = onlyCandidate(orbit, miss)) {
      os << "(assert (or ";
      writeMember(*only);
      for (auto [form, number] : llvm::zip(forms, *only))
        os << " (distinct " << form << ' ' << asForm(number) << ')';
    } else {
      os << "(assert (|is member|";
      for (const std::string &form : forms)
        os << ' ' << form;
    }
    os << "))\n(check-sat)\n(pop 1)\n";
  }
  return evidence;
}

/// Writes the form that one of these becomes in `v<count>` rounds of the
/// action.
static void writeRounds(const Permutation &action, size_t count,
                        llvm::ArrayRef<unsigned> forms, llvm::raw_ostream &os) {
  size_t open = 0;
  for (unsigned form : forms) {
    std::vector<unsigned> cycle = {form};
    while (action[cycle.back()] != form)
      cycle.push_back(action[cycle.back()]);
    for (size_t turn = 1; turn < cycle.size(); ++turn, ++open)
      os << "(ite (and (= form " << form << ") (= (mod v" << count << ' '
         << cycle.size() << ") " << turn << ")) " << cycle[turn] << ' ';
  }
  os << "form" << std::string(open, ')');
}

static std::string formAfterAll(const RowOrbit &orbit, unsigned first) {
  llvm::SetVector<unsigned> forms;
  forms.insert(first);
  for (size_t i = 0; i < forms.size(); ++i)
    for (const Permutation &action : orbit.actions)
      forms.insert(action[forms[i]]);
  std::string text, closing = ")";
  llvm::raw_string_ostream os(text);
  os << "(let ((form " << first << ")) ";
  for (auto [count, action] : llvm::enumerate(orbit.actions)) {
    if (action[first] == first)
      continue;
    writeRounds(action, count, forms.getArrayRef(), os << "(let ((form ");
    os << ")) ";
    closing += ')';
  }
  return text + "form" + closing;
}

Certificate cprog::backByCounts(const RowOrbit &orbit,
                                llvm::ArrayRef<Vector> tallies,
                                llvm::ArrayRef<Miss> misses) {
  Certificate evidence{
      "formula", "that the lemma's loops commute, and permute forms as the "
                 "script says, between the values and the goals that it lists"};
  llvm::raw_string_ostream os(evidence.script);
  os << "(set-logic ALL)\n; How often each loop runs.\n";
  for (size_t count = 0; count < orbit.actions.size(); ++count)
    os << llvm::formatv("(declare-const v{0} Int) (assert (>= v{0} 0))\n",
                        count);
  std::vector<std::string> forms;
  for (unsigned first = 0; first < orbit.counters.size(); ++first)
    os << "(define-fun " << forms.emplace_back("g" + std::to_string(first))
       << " () Int " << formAfterAll(orbit, first) << ")\n";
  for (const Miss &miss : misses) {
    std::vector<LinearExpr> ends(miss.before.begin(), miss.before.end());
    for (auto [count, tally] : llvm::enumerate(tallies))
      for (const auto &[counter, amount] : tally)
        ends[counter].terms.set(count, amount);
    std::vector<std::string> names;
    llvm::append_range(names, llvm::map_range(ends, termOf));
    os << "; No counts lead from these values to this goal.\n";
    assumeGoal(
        orbit, miss, forms, std::move(names),
        [](unsigned number) { return std::to_string(number); }, "Int", os);
    os << "(check-sat)\n(pop 1)\n";
  }
  return evidence;
}
