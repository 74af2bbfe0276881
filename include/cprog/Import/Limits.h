#ifndef CPROG_IMPORT_LIMITS_H
#define CPROG_IMPORT_LIMITS_H

#include <cstdint>

/// What the readers refuse. docs/tools.md lists the same figures.
namespace cprog::limits {

inline constexpr uint64_t fileBytes = 32 << 20;
/// Blocks, parentheses and macro uses inside each other.
inline constexpr unsigned nesting = 1000;
inline constexpr uint64_t constantBits = 1 << 19;
inline constexpr unsigned counters = 1'000'000;
/// Statements and rounds of `for`, after expansion.
inline constexpr uint64_t statements = 2'000'000;
/// Terms, and machine words of constants, after expansion.
inline constexpr uint64_t terms = 20'000'000;
inline constexpr unsigned polynomialDegree = 1000;
inline constexpr unsigned polynomialTerms = 100'000;
/// For each line of the equations that a program is compared with.
inline constexpr unsigned comparedDegree = 128, comparedTerms = 2000;
inline constexpr unsigned transitions = 500'000;
/// What the formulas of a net copy of its transitions, or of each other.
inline constexpr uint64_t queryTerms = 4'000'000;
/// A reader stops after this many errors.
inline constexpr unsigned errors = 20;

} // namespace cprog::limits

#endif // CPROG_IMPORT_LIMITS_H
