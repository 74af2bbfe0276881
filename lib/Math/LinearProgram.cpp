#include "cprog/Math/LinearProgram.h"

#include "cprog/Math/SharedLibrary.h"

#include <glpk.h>

using namespace cprog;

static const SharedLibrary &glpk() {
  static const SharedLibrary library(CPROG_glpk_SONAME, "GLPK",
                                     CPROG_glpk_PACKAGE);
  return library;
}

#define GLPK(name) CPROG_FUNCTION(glpk(), glp_##name)

/// GLPK aborts on numbers that it cannot handle.
static double toModest(const Integer &value) {
  constexpr double largest = 1e12;
  return std::clamp(value.toDouble(), -largest, largest);
}

/// GLPK counts from 1.
static int indexOf(unsigned number) { return static_cast<int>(number) + 1; }

LinearProgram::LinearProgram(unsigned rows) : rows(rows) {
  if (!glpk().isLoaded())
    return;
  GLPK(term_out)(GLP_OFF);
  program = GLPK(create_prob)();
  if (rows > 0)
    GLPK(add_rows)(program, static_cast<int>(rows));
}

LinearProgram::~LinearProgram() {
  // This frees all that GLPK holds for the thread.
  if (program)
    GLPK(free_env)();
}

void LinearProgram::addColumn(const Vector &column, double cost) {
  if (!program)
    return;
  std::vector<int> indices(1);
  std::vector<double> values(1);
  for (const auto &[row, value] : column) {
    indices.push_back(indexOf(row));
    values.push_back(toModest(value));
  }
  entries += indices.size();
  int index = GLPK(add_cols)(program, 1);
  GLPK(set_col_bnds)(program, index, GLP_LO, 0, 0);
  GLPK(set_obj_coef)(program, index, cost);
  GLPK(set_mat_col)(program, index, static_cast<int>(column.size()),
                    indices.data(), values.data());
}

void LinearProgram::bound(unsigned row, const Interval &range) {
  if (!program)
    return;
  double low = toModest(range.low.value_or(0));
  double high = toModest(range.high.value_or(0));
  int kind = range.high ? GLP_UP : GLP_FR;
  if (range.low)
    kind = !range.high ? GLP_LO : low < high ? GLP_DB : GLP_FX;
  GLPK(set_row_bnds)(program, indexOf(row), kind, low, high);
}

Outcome LinearProgram::solve(Budget &budget) {
  if (!program)
    return Outcome::Unknown;
  constexpr int pivotsPerCall = 500, mostCalls = 100;
  glp_smcp options;
  GLPK(init_smcp)(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = GLP_DUAL;
  options.it_lim = pivotsPerCall;
  int result = GLP_EITLIM;
  for (int i = 0; i < mostCalls && result == GLP_EITLIM && !budget.exhausted();
       ++i) {
    int before = GLPK(get_it_cnt)(program);
    result = GLPK(simplex)(program, &options);
    uint64_t pivots = GLPK(get_it_cnt)(program) - before;
    budget.spend(1000 + (entries + 4 * uint64_t{rows}) * (4 + pivots / 2));
  }
  if (result != 0) {
    GLPK(std_basis)(program);
    return Outcome::Unknown;
  }
  return GLPK(get_status)(program) == GLP_OPT ? Outcome::Yes : Outcome::No;
}

double LinearProgram::cost() const { return GLPK(get_obj_val)(program); }

double LinearProgram::amountOf(unsigned column) const {
  return GLPK(get_col_prim)(program, indexOf(column));
}

double LinearProgram::penaltyOf(unsigned column) const {
  return GLPK(get_col_dual)(program, indexOf(column));
}

std::vector<double> LinearProgram::conflict() const {
  int numRows = static_cast<int>(rows);
  int culprit = GLPK(get_unbnd_ray)(program);
  if (culprit == 0 || (!GLPK(bf_exists)(program) && GLPK(factorize)(program)))
    return {};
  int position = culprit <= numRows
                     ? GLPK(get_row_bind)(program, culprit)
                     : GLPK(get_col_bind)(program, culprit - numRows);
  if (position == 0)
    return {};
  std::vector<double> ray(rows + 1);
  ray[position] = 1;
  GLPK(btran)(program, ray.data());
  ray.erase(ray.begin());
  return ray;
}
