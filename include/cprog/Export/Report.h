#ifndef CPROG_EXPORT_REPORT_H
#define CPROG_EXPORT_REPORT_H

#include "cprog/Analysis/Results.h"
#include "cprog/Import/Horn.h"
#include "cprog/Import/Net.h"
#include "cprog/Import/Source.h"
#include "cprog/Math/Word.h"

namespace cprog {

/// What a transition of a mirrored program is in the source.
struct Origin {
  /// The uses of the macros that it stands in, the outermost first.
  std::vector<Place> calls;
  /// Which way it goes, such as `else`, if it is one of several.
  std::string branch;
  /// For an assertion, the counters of its condition.
  std::vector<unsigned> reads;
  /// Whether the source has no statement for it.
  bool isHidden = false;
};

/// The answer for one property of several.
struct PropertyResult {
  SourceAnswer answer;
  SourceRun run;
};

/// A clause by its number, or a repeat of clauses, and what that derives.
struct Inference {
  RunStep step;
  /// None stands for `false`.
  std::optional<unsigned> predicate;
  Values arguments;
};

/// A line of the equations that some values do not satisfy.
struct BrokenLine {
  Place at;
  std::string text;
  Integer left, right;
};

/// All that there is to say about one input.
struct Report {
  std::string file;
  double seconds = 0;
  /// Set for an input that could not be read or compiled.
  std::string error;
  SourceAnswer answer;
  /// Stands in place of the answer.
  std::optional<Classification> classification;

  /// For `reachable`: the program, its run, and the counters to show.
  System program;
  SourceRun run;
  std::vector<unsigned> shown;
  /// Whether the start values of the shown counters solve equations.
  bool isSolution = false;
  bool isRelaxed = false;

  /// The text of the form that was asked for.
  std::string compiled;
  /// Errors and warnings with their source lines, unless a stream got them.
  std::string diagnostics;

  /// Whether `answer` is for the one property that was asked about.
  bool isOfProperty = false;
  /// For each property, if that was asked for. `answer` then has only the worst
  /// verdict, in the order `unknown`, `reachable`, `unreachable`, and a
  /// certificate for all that are `unreachable`.
  std::vector<PropertyResult> each;
  /// By transition of `program`, for those that a run takes.
  std::map<unsigned, Origin> origins;
  /// In the order of their starts.
  std::vector<Extent> statements;

  /// For Horn clauses: those, how they derive `false`, or on request by
  /// predicate a term over the `modelSymbol`s of the counters.
  std::shared_ptr<const HornClauses> clauses;
  std::vector<Inference> derivation;
  std::optional<std::vector<std::string>> model;

  /// For a comparison with equations. `answer` then has its verdict, reason and
  /// certificate, and for an extra run the choices.
  std::optional<SourceComparison> comparison;
  /// For an extra run, unless its only fault is a negative natural unknown.
  std::optional<BrokenLine> broken;
  /// That unknown.
  std::string negative;

  struct Code {
    /// The file that the places are in, unless that is the input.
    std::shared_ptr<const Source> listing;
    /// The counters that a run starts with: arguments and globals.
    std::vector<unsigned> given;
  };
  /// Set for other people's code.
  std::optional<Code> code;
  /// For the counters of which only the low bits count.
  std::map<unsigned, Word> words;

  /// Set for a Petri net.
  std::shared_ptr<const SourceNet> net;
  /// The formulas that `each` answers, or the one that `answer` does.
  std::vector<Query> queries;

  /// What the source has in the counter.
  Integer valueOf(unsigned counter, const Values &values) const {
    auto word = words.find(counter);
    return word == words.end() ? values[counter]
                               : word->second.wrap(values[counter]);
  }
};

/// What an answer about other people's code takes for granted.
inline constexpr llvm::StringLiteral undefinedRuns =
    "runs with undefined behaviour, such as a signed overflow, do not count";

/// Such as `by hull`, `fails with x = 1`, or the reason for an `unknown`.
std::string remarkOn(const Report &report, const PropertyResult &result);

/// One object on one line, for each property.
void writeJson(const Report &report, llvm::raw_ostream &os);
/// The verdict on a line of its own, then at most a screenful for people.
void writeText(const Report &report, const Source *source,
               llvm::raw_ostream &os);
/// The same, but a long run is not cut.
void writeLongText(const Report &report, const Source *source,
                   llvm::raw_ostream &os);
/// `sat`, `unsat` or `unknown`, and the model if the file asks for one.
void writeSmtLibAnswer(const Report &report, llvm::raw_ostream &os);
/// `FORMULA ID TRUE TECHNIQUES ...`, on one line for each property.
void writeContestAnswer(const Report &report, llvm::raw_ostream &os);
/// The file and its verdict, on one line for each property.
void writeLine(const Report &report, llvm::raw_ostream &os);

// What these write for just one of several queries.

void writeJsonOfQuery(const Report &report, size_t query,
                      llvm::raw_ostream &os);
void writeContestAnswerOfQuery(const Report &report, size_t query,
                               llvm::raw_ostream &os);
void writeLineOfQuery(const Report &report, size_t query,
                      llvm::raw_ostream &os);
/// Without a query, the heading of the table.
void writeRowOfQuery(const Report &report, std::optional<size_t> query,
                     llvm::raw_ostream &os);

} // namespace cprog

#endif // CPROG_EXPORT_REPORT_H
