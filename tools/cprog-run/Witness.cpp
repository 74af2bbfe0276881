#include "Witness.h"

#include "cprog/Import/Limits.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace cprog;
namespace json = llvm::json;

static std::optional<Integer> numberIn(const json::Value *value) {
  if (!value)
    return std::nullopt;
  if (std::optional<int64_t> number = value->getAsInteger())
    return *number;
  return Integer::parse(value->getAsString().value_or(""));
}

static bool readRun(const json::Array *steps, Run &run) {
  return steps && llvm::all_of(*steps, [&](const json::Value &value) {
           const json::Object *step = value.getAsObject();
           if (!step)
             return false;
           if (std::optional<int64_t> choice = step->getInteger("choice")) {
             run.push_back({static_cast<unsigned>(*choice)});
             return *choice >= 0 && *choice <= INT32_MAX;
           }
           if (std::optional<Integer> given = numberIn(step->get("value"))) {
             run.push_back({.inputs = {std::move(*given)}});
             return true;
           }
           std::optional<Integer> count = numberIn(step->get("repeat"));
           Run body;
           if (!count || count->sign() < 0 ||
               !readRun(step->getArray("run"), body))
             return false;
           appendRepeat(run, std::move(body), *count);
           return true;
         });
}

/// The JSON parser recurses without a limit.
static bool isTooDeep(llvm::StringRef text) {
  unsigned depth = 0;
  return llvm::any_of(text, [&](char c) {
    depth += (c == '[' || c == '{') - (depth > 0 && (c == ']' || c == '}'));
    return depth > limits::nesting;
  });
}

/// With `--each` there is an object per line; the first with a witness counts.
static llvm::Expected<json::Value> parseAnswer(llvm::StringRef text) {
  llvm::StringRef chosen = text;
  for (llvm::StringRef line : llvm::split(text, '\n')) {
    if (!line.starts_with(R"({"file":)"))
      continue;
    chosen = line;
    if (line.contains(R"("witness":)"))
      break;
  }
  if (auto answer = llvm::expectedToOptional(json::parse(chosen)))
    return std::move(*answer);
  return json::parse(text);
}

std::optional<SourceAnswer> cprog::readWitness(const Source &source,
                                               mlir::MLIRContext *context) {
  auto refuse = [&](const llvm::Twine &why) {
    mlir::emitError(mlir::FileLineColLoc::get(context, source.name(), 0, 0),
                    why);
    return std::nullopt;
  };
  if (isTooDeep(source.text()))
    return refuse("this is nested too deeply");
  llvm::Expected<json::Value> parsed = parseAnswer(source.text());
  if (!parsed)
    return refuse("this is not JSON: " + llvm::toString(parsed.takeError()));
  const json::Object *root = parsed->getAsObject();
  const json::Object *witness = root ? root->getObject("witness") : nullptr;
  if (!witness || !witness->getObject("initial"))
    return refuse(
        "there is no witness; take the output of 'cprogc --json' on a "
        "reachable target");
  SourceAnswer answer;
  for (const auto &[name, value] : *witness->getObject("initial")) {
    std::optional<Integer> number = numberIn(&value);
    if (!number)
      return refuse("the initial value of '" + name.str() + "' is no number");
    answer.initial[name.str()] = *number;
  }
  if (!readRun(witness->getArray("run"), answer.choices))
    return refuse("each step of a run needs a 'choice', a 'value', or a "
                  "'repeat' and a 'run'");
  return answer;
}

const RunStep *ChoiceStream::next() {
  while (!frames.empty()) {
    Frame &frame = frames.back();
    if (frame.position == frame.body->size()) {
      frame.position = 0;
      frame.roundsLeft -= 1;
      if (frame.roundsLeft.isZero())
        frames.pop_back();
      continue;
    }
    const RunStep &step = (*frame.body)[frame.position++];
    if (!step.isRepeat())
      return &step;
    frames.push_back({&step.body, 0, step.count});
  }
  return nullptr;
}
