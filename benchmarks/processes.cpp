// The time and the memory of whole processes, from their start to their exit.
#include <fmt/core.h>

#include "child_process.hpp"
#include "comparison.hpp"

namespace lathe::benchmarks {
namespace {

struct Costs {
  Vector seconds;
  Vector bytes;
};

// Of lathe, and then of each peer that is installed.
std::vector<Costs> costsOf(const std::string& label, const Workload& workload, const std::vector<PeerTask>& peers,
                           int rounds) {
  std::vector<std::pair<std::string, std::vector<std::string>>> commands{{"lathe", workload.command()}};
  for (const PeerTask& task : peers) {
    if (task.isInstalled()) commands.emplace_back(task.program, task.command());
  }
  std::vector<Costs> costs(commands.size());
  for (int round = 0; round < rounds; ++round) {
    runProgram(commands[0].second);  // a virtual machine may first have to get its memory back from the host
    for (std::size_t i = 0; i < commands.size(); ++i) {
      const Usage usage = runProgram(commands[i].second);
      costs[i].seconds.push_back(usage.seconds);
      costs[i].bytes.push_back(usage.peakBytes);
    }
  }
  fmt::print("{}: the whole process\n", label);
  for (std::size_t i = 0; i < commands.size(); ++i)
    fmt::print("  {}: {}, {:.0f} MiB\n", commands[i].first, formatSeconds(median(costs[i].seconds)),
               median(costs[i].bytes) / (1 << 20));
  return costs;
}

bool reportGain(const std::string& label, const std::vector<Costs>& costs, Vector Costs::* measure, double target) {
  std::vector<Vector> theirs;
  for (const Costs& peer : std::span(costs).subspan(1)) theirs.push_back(peer.*measure);
  return reportSpeedUp(label, costs[0].*measure, theirs, target);
}

// One forward and one backward matrix for each mode belong to the method, and are left out of the memory.
bool cylinderSetUp(int degree) {
  const double idleBytes = runProgram(helmholtz(9).command()).peakBytes;
  const double planeBytes = 8.0 * (degree + 1) * (degree + 1);
  Vector setups;
  Vector solves;
  Vector bytes;
  for (int round = 0; round < 5; ++round) {
    const ProcessCost cost = runProcess(helmholtz(degree).command());
    setups.push_back(cost.setup);
    solves.push_back(cost.solve);
    bytes.push_back(cost.peakBytes - idleBytes - degree * planeBytes);
  }
  fmt::print("Helmholtz in a cylinder, M = {}, in a fresh process\n", degree);
  const bool met = reportRatio("set-up / solve", setups, solves, 10);
  return reportRatio("peak memory / field", bytes, Vector(bytes.size(), 2 * degree * planeBytes), 10) && met;
}

bool memoryIsFlat() {
  const auto peak = [](int steps) {
    return runProgram(Workload{"benchmarks/decks/burgers.yaml", {fmt::format("time.step=1/{}", steps)}}.command())
        .peakBytes;
  };
  fmt::print("Burgers, peak memory\n");
  return reportRatio("200,000 steps / 2,000 steps", {peak(200'000)}, {peak(2000)}, 1.05);
}

}  // namespace

bool wholeProcesses() {
  const std::vector<Costs> trivial =
      costsOf("A trivial deck", {"benchmarks/decks/trivial.yaml"}, {{"dedalus", "trivial"}, {"shenfun", "trivial"}}, 5);
  bool met = reportGain("faster peer / lathe", trivial, &Costs::seconds, 20);
  const std::vector<Costs> large =
      costsOf("Helmholtz in a cylinder, M = 64", helmholtz(64), {{"dedalus", "cylinder"}}, 3);
  met &= reportGain("Dedalus / lathe, time", large, &Costs::seconds, 100);
  met &= reportGain("Dedalus / lathe, peak memory", large, &Costs::bytes, 10);
  for (const int degree : {64, 128}) met &= cylinderSetUp(degree);
  return memoryIsFlat() && met;
}

}  // namespace lathe::benchmarks
