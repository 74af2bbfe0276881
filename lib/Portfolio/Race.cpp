#include "Race.h"

#include "llvm/Support/thread.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <sched.h>

using namespace cprog;

namespace {

class Race;

/// An entrant's budget. The mutex of the race guards all that is public here.
class Lane : public Budget {
public:
  enum class Phase : uint8_t { Waiting, Running, Done };

  Lane(Race &race, const Entrant &entrant) : entrant(entrant), race(race) {}

  /// The lane with the lowest goes next.
  double debt() const { return used / entrant.weight; }
  Slice grantSlice(unsigned attempt) override;
  void setInterruptible(Interruptible *next) override;
  void beginTurn() { turnStart = now(); }
  double turnLength() const { return now() - turnStart; }

  Entrant entrant;
  Phase phase = Phase::Waiting;
  double used = 0;
  Interruptible *call = nullptr;
  std::condition_variable resumed;
  llvm::thread thread;

private:
  bool checkpoint() override;
  /// In milliseconds. Work stands in for time where runs must be repeatable.
  double now() const;

  Race &race;
  double turnStart = 0;
};

class Race : public std::enable_shared_from_this<Race> {
public:
  Race(std::shared_ptr<const Problem> problem, llvm::ArrayRef<Entrant> entrants,
       unsigned cores)
      : cores(cores), problem(std::move(problem)) {
    for (const Entrant &entrant : entrants)
      lanes.emplace_back(*this, entrant);
    result.reasons.resize(lanes.size());
  }

  RaceResult run(std::optional<Budget::Clock::time_point> deadline,
                 bool abandon) {
    std::unique_lock lock(mutex);
    dispatch();
    auto isDecided = [&] { return over || running == 0; };
    auto hasNews = [&] { return isDecided() || result.valuesExplode; };
    if (deadline)
      result.timedOut = !changed.wait_until(lock, *deadline, hasNews);
    else
      changed.wait(lock, hasNews);
    // No run could be shown, but a quick refutation may still come.
    auto soon = Budget::Clock::now() + std::chrono::seconds(2);
    changed.wait_until(lock, std::min(deadline.value_or(soon), soon),
                       isDecided);
    over = true;
    // An interrupt is lost if it comes just before the call, so it is repeated.
    do {
      for (Lane &lane : lanes) {
        lane.resumed.notify_one();
        if (lane.call)
          lane.call->interrupt();
      }
    } while (!abandon && !changed.wait_for(lock, std::chrono::milliseconds(2),
                                           [&] { return alive == 0; }));
    lock.unlock();
    for (Lane &lane : lanes)
      if (lane.thread.joinable())
        abandon ? lane.thread.detach() : lane.thread.join();
    return std::move(result);
  }

  /// Lets a lane with less debt run first. Returns whether the race is still
  /// on.
  bool yield(Lane &lane) {
    std::unique_lock lock(mutex);
    if (over)
      return false;
    endTurn(lane, Lane::Phase::Waiting);
    lane.resumed.wait(
        lock, [&] { return over || lane.phase == Lane::Phase::Running; });
    lane.beginTurn();
    return !over;
  }

  const unsigned cores;
  std::atomic<bool> over = false;
  std::mutex mutex;

private:
  void endTurn(Lane &lane, Lane::Phase next) {
    lane.used += lane.turnLength();
    elapsed = std::max(elapsed, lane.entrant.delay) +
              lane.turnLength() / static_cast<double>(running--);
    lane.phase = next;
    dispatch();
  }

  Lane *pickNext() {
    auto rank = [&](const Lane &lane) {
      return std::pair(std::max(lane.entrant.delay, elapsed), lane.debt());
    };
    Lane *best = nullptr;
    for (Lane &lane : lanes)
      if (lane.phase == Lane::Phase::Waiting &&
          (hasFacts || !lane.entrant.needsFacts) &&
          (!best || rank(lane) < rank(*best)))
        best = &lane;
    return best && (running == 0 || best->entrant.delay <= elapsed) ? best
                                                                    : nullptr;
  }

  void dispatch() {
    // Searches recurse, and only the touched pages of a stack cost memory.
    constexpr unsigned stackBytes = 64 << 20;
    while (running < cores && !over) {
      Lane *lane = pickNext();
      if (!lane)
        return;
      lane->phase = Lane::Phase::Running;
      ++running;
      if (lane->thread.joinable()) {
        lane->resumed.notify_one();
        continue;
      }
      ++alive;
      lane->thread = llvm::thread(
          std::optional(stackBytes),
          [self = shared_from_this(), lane] { self->work(*lane); });
    }
  }

  void work(Lane &lane) {
    lane.beginTurn();
    Finding finding = lane.entrant.engine(*problem, lane);
    if (finding.verdict == Verdict::Reachable &&
        !replay(problem->system, finding.witness, lane))
      finding = Finding::unknown("its run could not be replayed");
    // Whatever was cut short proves nothing.
    if (finding.verdict == Verdict::Unreachable && lane.exhausted())
      finding = {};
    std::scoped_lock lock(mutex);
    --alive;
    if (!over) {
      size_t index = 0;
      while (&lanes[index] != &lane)
        ++index;
      hasFacts = hasFacts || lane.entrant.engine == runHull;
      result.reasons[index] = finding.reason;
      result.valuesExplode |= finding.valuesExplode;
      if (finding.verdict != Verdict::Unknown && lane.entrant.mayAnswer) {
        result.finding = std::move(finding);
        result.winner = index;
        over = true;
      }
      endTurn(lane, Lane::Phase::Done);
    }
    changed.notify_one();
  }

  std::shared_ptr<const Problem> problem;
  std::deque<Lane> lanes;
  std::condition_variable changed;
  RaceResult result;
  unsigned running = 0, alive = 0;
  double elapsed = 0;
  bool hasFacts = false;
};

} // namespace

double Lane::now() const {
  if (race.cores == 1)
    return static_cast<double>(spent()) / unitsPerMillisecond;
  return std::chrono::duration<double, std::milli>(
             Clock::now().time_since_epoch())
      .count();
}

bool Lane::checkpoint() {
  // Short turns at first give every engine an early look.
  double turn = std::clamp(used / 4, 0.3, 20.0);
  return turnLength() < turn ? !race.over : race.yield(*this);
}

Budget::Slice Lane::grantSlice(unsigned attempt) {
  constexpr uint64_t firstSlice = 200;
  return {firstSlice << attempt, race.cores == 1};
}

void Lane::setInterruptible(Interruptible *next) {
  std::scoped_lock lock(race.mutex);
  call = next;
}

static unsigned availableCores() {
  cpu_set_t set;
  return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

RaceResult cprog::race(std::shared_ptr<const Problem> problem,
                       llvm::ArrayRef<Entrant> entrants,
                       const SolverOptions &options,
                       std::optional<Budget::Clock::time_point> deadline) {
  unsigned cores = options.threads != 0 ? options.threads : availableCores();
  return std::make_shared<Race>(std::move(problem), entrants, cores)
      ->run(deadline, options.abandonEngines);
}
