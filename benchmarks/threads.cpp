// What a second thread gains on large problems, and that it costs small ones nothing.

#include <fmt/core.h>

#include "comparison.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/flush_to_zero.hpp"

namespace lathe::benchmarks {
namespace {

bool twoThreads(const std::string& label, const Workload& workload, int repeats, double target) {
  const std::function<void()> work = repeatableWork(workload);
  const auto repeat = [&] {
    for (int i = 0; i < repeats; ++i) work();
  };
  // The second thread lives through all rounds, as it does through a run.
  const RunContext shared({.threads = 2});
  const TimedJob alone = [&] {
    const RunContext single;
    return timed(repeat)();
  };
  const std::vector<Vector> seconds = inTurns({alone, timed(repeat)}, 15);
  return reportRatio(label, seconds[0], seconds[1], target, Bound::least);
}

}  // namespace

bool threadScaling() {
  const FlushToZero flush;
  fmt::print("One thread / two threads\n");
  return std::ranges::all_of(
      std::array{twoThreads("cylinder, M = 128", helmholtz(128), 1, 1.6),
                 twoThreads("flow in a cylinder, M = 48", {"benchmarks/decks/cylinder-flow.yaml"}, 2, 1.6),
                 twoThreads("cylinder, M = 16", helmholtz(16), 100, 0.95),
                 twoThreads("Burgers, n = 1024", {"benchmarks/decks/burgers.yaml"}, 1000, 0.95)},
      std::identity());
}

}  // namespace lathe::benchmarks
