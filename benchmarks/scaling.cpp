// What ten times the points cost, from reading the deck to the error, in a process of its own.
#include <fmt/core.h>

#include "child_process.hpp"
#include "measure.hpp"
#include "workload.hpp"

namespace lathe::benchmarks {
namespace {

bool scalingOf(const std::string& title, const std::string& file, const std::string& axis,
               const std::vector<Index>& sizes) {
  constexpr int rounds = 5;
  constexpr double target = 13;
  std::vector<Vector> seconds(sizes.size());
  std::vector<Vector> bytes(sizes.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      const Workload workload{file, {fmt::format("discretization.{}.n={}", axis, sizes[i])}};
      runProcess(workload.command());  // a virtual machine must first get the memory back from its host
      const ProcessCost cost = runProcess(workload.command());
      seconds[i].push_back(cost.total);
      bytes[i].push_back(cost.peakBytes);
    }
  }
  fmt::print("{}: n = {} takes {:.2f} s and {:.0f} MB\n", title, sizes.back(), median(seconds.back()),
             median(bytes.back()) / 1e6);
  bool met = true;
  for (std::size_t i = 1; i < sizes.size(); ++i) {
    const std::string step = fmt::format("n = {} / n = {}", sizes[i], sizes[i - 1]);
    met &= reportRatio("time, " + step, seconds[i], seconds[i - 1], target);
    met &= reportRatio("memory, " + step, bytes[i], bytes[i - 1], target);
  }
  return met;
}

}  // namespace

bool scaling() {
  bool met =
      scalingOf("Ultraspherical, Airy equation", "inputs/1-boundary-values/airy.yaml", "x", {1'000, 10'000, 100'000});
  met &= scalingOf("Ultraspherical, Stokes layer, 1000 steps", "inputs/2-evolution/stokes-layer.yaml", "z",
                   {1'000, 10'000, 100'000});
  met &= scalingOf("Differences, pipe wall", "inputs/1-boundary-values/pipe-wall.yaml", "r",
                   {10'000, 100'000, 1'000'000, 10'000'000});
  return met;
}

}  // namespace lathe::benchmarks
