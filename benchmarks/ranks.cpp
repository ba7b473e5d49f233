// What MPI ranks gain in time and in memory, and what a step sends beside the model of docs/parallel.md.
#include <fmt/core.h>
#include <sys/wait.h>

#include "child_process.hpp"
#include "comparison.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/flush_to_zero.hpp"
#include "lathe/runtime/ranks/launch.hpp"
#include "lathe/runtime/ranks/team.hpp"

namespace lathe::benchmarks {
namespace {

constexpr int flowDegree = 64;

std::vector<std::string> onRanks(int count, std::vector<std::string> command) {
  command.insert(command.begin(), {"mpirun", "--allow-run-as-root", "--oversubscribe", "-np", std::to_string(count)});
  return command;
}

bool succeeds(const std::vector<std::string>& command) {
  std::fflush(stdout);
  int status = 0;
  return waitpid(spawn(command, -1, -1), &status, 0) > 0 && status == 0;
}

bool trafficMeetsModel(const std::function<void()>& step) {
  constexpr double transposes = 12;
  constexpr double walls = 36;
  constexpr double halos = 7;
  const team::Traffic before = team::traffic();
  step();
  const team::Traffic after = team::traffic();
  const double ranks = team::size();
  const double messages = team::sum(static_cast<double>(after.messages - before.messages)) / ranks;
  const double bytes = team::sum(static_cast<double>(after.bytes - before.bytes)) / ranks;
  if (!team::leads()) return true;
  const double m = flowDegree;
  const double haloRows = 4 * (2 * ranks - 2) / ranks;
  const double expectedMessages = (transposes + walls) * (ranks - 1) + halos * (2 * ranks - 2) / ranks;
  const double expectedBytes = 8 * (transposes * 4.5 * m * m * m / ranks + walls * 2 * m * m) * (ranks - 1) / ranks +
                               8 * halos * haloRows * m * m / 2;
  fmt::print("A step of the flow on {} ranks: each receives {:.1f} messages with {:.1f} MB, and joins {} reductions\n",
             ranks, messages, bytes / 1e6, after.reductions - before.reductions);
  const bool met = reportRatio("messages: counted - model, in %", {100 * std::abs(messages - expectedMessages)},
                               {expectedMessages}, 10);
  return reportRatio("bytes: counted - model, in %", {100 * std::abs(bytes - expectedBytes)}, {expectedBytes}, 10) &&
         met;
}

// The leader also holds the whole problem, and steps that while the others sleep.
bool fasterThanOneThread(const Workload& flow, const std::function<void()>& step) {
  std::function<void()> stepAlone = [] {};
  if (team::leads()) {
    const RunContext alone;
    stepAlone = repeatableWork(flow);
  }
  const TimedJob one = [&] {
    const double seconds = [&] {
      const RunContext alone;
      return timed([&] { stepAlone(), stepAlone(); })();
    }();
    team::idleBarrier();
    team::any(false);  // the sleepers wake at different times
    return seconds;
  };
  const std::vector<Vector> seconds = inTurns({one, timed([&] { step(), step(); })}, 15);
  if (!team::leads()) return true;
  fmt::print("  a step takes {} on one thread, and {} on the ranks\n", formatSeconds(median(seconds[0]) / 2),
             formatSeconds(median(seconds[1]) / 2));
  return reportRatio("one thread / two ranks", seconds[0], seconds[1], 1.6, Bound::least);
}

bool asRank() {
  Launch launch;
  launch.join("");
  const FlushToZero flush;
  const Workload flow{"benchmarks/decks/cylinder-flow.yaml", {fmt::format("constants.M={}", flowDegree)}};
  const std::function<void()> step = repeatableWork(flow);
  bool met = trafficMeetsModel(step);
  if (team::size() == 2) met &= fasterThanOneThread(flow, step);
  launch.leave(0, [] {});
  return met;
}

}  // namespace

bool rankScaling() {
  if (Launch::isParallel()) return asRank();
  const std::vector<std::string> cooling = Workload{"benchmarks/decks/cooling-can.yaml"}.command();
  fmt::print("Diffusion in a cylinder, M = 192, peak memory\n");
  const double alone = runProgram(cooling).peakBytes;
  const double shared = runProgram(onRanks(4, cooling)).peakBytes;
  fmt::print("  one process: {:.0f} MiB; the largest of four: {:.0f} MiB\n", alone / (1 << 20), shared / (1 << 20));
  bool met = reportRatio("largest of four ranks / one process", {shared}, {alone}, 0.4);
  for (const int count : {2, 4})
    met &= succeeds(onRanks(count, {std::filesystem::read_symlink("/proc/self/exe"), "ranks"}));
  return met;
}

}  // namespace lathe::benchmarks
