#include "cprog/Math/Monoid.h"
#include "cprog/Math/SharedLibrary.h"

#include "llvm/ADT/STLExtras.h"

#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

using namespace cprog;

static const SharedLibrary &flint() {
  static const SharedLibrary library(CPROG_flint_SONAME, "FLINT",
                                     CPROG_flint_PACKAGE);
  return library;
}

#define FLINT(name) CPROG_FUNCTION(flint(), name)

namespace {
/// FLINT keeps a cache of numbers for each thread.
struct ThreadCache {
  ~ThreadCache() { FLINT(flint_cleanup)(); }
};
} // namespace

/// The powers repeat exactly when the minimal polynomial is a power of `x`
/// times different cyclotomic polynomials.
Outcome cprog::powersRepeat(const Update &matrix) {
  if (classByShape(matrix))
    return Outcome::Yes;
  if (!flint().isLoaded())
    return Outcome::Unknown;
  static thread_local ThreadCache cache;
  std::vector<unsigned> counters = countersOf(matrix);
  auto size = static_cast<slong>(counters.size());
  fmpz_mat_t dense;
  FLINT(fmpz_mat_init)(dense, size, size);
  for (slong i = 0; i < size; ++i) {
    LinearExpr row = matrix.valueOf(counters[i]);
    for (const auto &[column, entry] : row.terms) {
      slong j = llvm::lower_bound(counters, column) - counters.begin();
      FLINT(fmpz_set_str)(fmpz_mat_entry(dense, i, j), entry.str().c_str(), 10);
    }
  }
  fmpz_poly_t minimal;
  fmpz_poly_factor_t factors;
  FLINT(fmpz_poly_init)(minimal);
  FLINT(fmpz_poly_factor_init)(factors);
  FLINT(fmpz_mat_minpoly_modular)(minimal, dense);
  FLINT(fmpz_poly_factor)(factors, minimal);
  bool repeats = true;
  for (slong i = 0; i < factors->num; ++i) {
    const fmpz_poly_struct *factor = &factors->p[i];
    bool isX = factor->length == 2 && factor->coeffs[0] == 0;
    repeats &= isX || (factors->exp[i] == 1 &&
                       FLINT(fmpz_poly_is_cyclotomic)(factor) != 0);
  }
  FLINT(fmpz_poly_factor_clear)(factors);
  FLINT(fmpz_poly_clear)(minimal);
  FLINT(fmpz_mat_clear)(dense);
  return repeats ? Outcome::Yes : Outcome::No;
}
