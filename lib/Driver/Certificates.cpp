// What becomes of the certificates that the passes have attached.

#include "Job.h"

#include "cprog/Smt/Check.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace cprog;

/// The start of a statement, as far as it suits a comment.
static std::string quote(const Source &source, Place place) {
  constexpr size_t longest = 70;
  StringRef line = source.line(place.line).substr(place.column - 1);
  std::string text = shorten(line.take_front(2 * longest).trim(), longest);
  std::ranges::replace_if(text, std::not_fn(llvm::isPrint), ' ');
  return text;
}

void Job::quoteSource(Certificate &certificate) const {
  const Source &listing =
      report.code && report.code->listing ? *report.code->listing : source;
  if (!listing.bytecode().empty())
    return;
  std::string quoted;
  for (StringRef rest = certificate.script, line; !rest.empty();) {
    std::tie(line, rest) = rest.split('\n');
    (quoted += line) += '\n';
    if (std::optional<Place> place = placeOfStep(line))
      if (std::string text = quote(listing, *place); !text.empty())
        quoted += ";   " + text + '\n';
  }
  certificate.script = std::move(quoted);
}

/// Why the verdict may not be printed, or nothing.
FailureOr<std::string> Job::findDoubt(Certificate &certificate) {
  enter("checking the certificate");
  Confirmation result = confirm(certificate, options.checkers,
                                Budget::deadlineAfter(secondsLeft()));
  if (result.outcome == Outcome::Yes) {
    certificate.confirmedBy = result.solver;
    return std::string();
  }
  if (result.outcome == Outcome::Unknown)
    return std::string(result.ranOut
                           ? "the time ran out while checking its certificate; "
                             "try a larger --timeout"
                           : "no solver could check its certificate; try "
                             "another --check=SOLVER");
  std::string doubt = result.solver + " refutes its certificate";
  if (failed(reportMistake(subject()->getLoc(),
                           "a proof was found, but " + doubt,
                           options.solver.strict)))
    return failure();
  return doubt;
}

static void withdraw(Answer &answer, const std::string &doubt) {
  answer = {.route = answer.route,
            .reason = "a proof was found, but " + doubt,
            .assertion = answer.assertion};
}

LogicalResult Job::confirmProofs(ArrayRef<Answer *> answers) {
  if (options.checkers.empty())
    return success();
  // These rest on the script of one of the others.
  std::vector<Answer *> served;
  std::string anyDoubt, solver;
  for (Answer *answer : answers) {
    if (answer->verdict != Verdict::Unreachable &&
        answer->verdict != Verdict::Equivalent)
      continue;
    if (!answer->certificate) {
      withdraw(*answer, "it has no certificate; try without --check");
    } else if (answer->certificate->script.empty()) {
      served.push_back(answer);
    } else if (FailureOr<std::string> doubt = findDoubt(*answer->certificate);
               failed(doubt)) {
      return failure();
    } else if (doubt->empty()) {
      solver = answer->certificate->confirmedBy;
    } else {
      withdraw(*answer, anyDoubt = *doubt);
    }
  }
  for (Answer *answer : served) {
    answer->certificate->confirmedBy = solver;
    if (!anyDoubt.empty())
      withdraw(*answer, anyDoubt);
  }
  return success();
}
