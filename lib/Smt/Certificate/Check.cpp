#include "cprog/Smt/Check.h"

#include "cprog/Math/ChildProcess.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

#include <list>
#include <thread>

using namespace cprog;

std::vector<std::string> cprog::findSolvers(llvm::StringRef name) {
  std::vector<std::string> paths;
  for (llvm::StringRef wanted : name.empty()
                                    ? std::vector<llvm::StringRef>{"cvc5", "z3"}
                                    : std::vector{name})
    if (auto path = llvm::sys::findProgramByName(wanted);
        path && llvm::sys::fs::can_execute(*path))
      paths.push_back(*path);
  return paths;
}

static std::vector<std::string> commandFor(const std::string &solver) {
  llvm::StringRef name = llvm::sys::path::filename(solver);
  if (name.starts_with("cvc"))
    return {solver, "--incremental", "--lang=smt2"};
  if (name.starts_with("z3"))
    return {solver, "-in"};
  return {solver};
}

static Outcome judge(llvm::StringRef output, size_t queries) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(output, words);
  size_t right =
      llvm::find_if(words, [](auto word) { return word != "unsat"; }) -
      words.begin();
  if (right < words.size())
    return words[right] == "sat" ? Outcome::No : Outcome::Unknown;
  return right == queries ? Outcome::Yes : Outcome::Unknown;
}

/// A comment may quote the user's text.
static size_t countQueries(llvm::StringRef script) {
  size_t count = 0;
  for (llvm::StringRef line : llvm::split(script, '\n'))
    count += line.split(';').first.count("(check-sat)");
  return count;
}

Confirmation cprog::confirm(const Certificate &certificate,
                            llvm::ArrayRef<std::string> solvers,
                            std::optional<Budget::Clock::time_point> deadline) {
  std::list<std::pair<std::string, RunningProgram>> running;
  for (const std::string &solver : solvers)
    running.emplace_back(
        std::piecewise_construct,
        std::tuple(llvm::sys::path::filename(solver).str()),
        std::forward_as_tuple(commandFor(solver), certificate.script));
  size_t queries = countQueries(certificate.script);
  while (!running.empty() && (!deadline || Budget::Clock::now() < deadline)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    auto done = llvm::find_if(
        running, [](auto &entry) { return entry.second.hasEnded(); });
    if (done == running.end())
      continue;
    if (Outcome outcome = judge(done->second.await().out, queries);
        outcome != Outcome::Unknown)
      return {outcome, done->first};
    running.erase(done);
  }
  return {.ranOut = !running.empty()};
}
