#include "measure.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lathe/runtime/stopwatch.hpp"

namespace lathe::benchmarks {

double median(Vector values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

std::string formatSeconds(double seconds) {
  if (seconds < 1e-3) return fmt::format("{:.3g} us", 1e6 * seconds);
  return seconds < 1 ? fmt::format("{:.3g} ms", 1e3 * seconds) : fmt::format("{:.3g} s", seconds);
}

TimedJob timed(std::function<void()> work) {
  return [work = std::move(work)] {
    const Stopwatch clock;
    work();
    return clock.seconds();
  };
}

std::vector<Vector> inTurns(const std::vector<TimedJob>& jobs, int rounds) {
  for (const TimedJob& job : jobs) job();  // the first call allocates and fills the caches
  std::vector<Vector> seconds(jobs.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t j = 0; j < jobs.size(); ++j) seconds[j].push_back(jobs[j]());
  }
  return seconds;
}

bool reportRatio(const std::string& label, const Vector& numerators, const Vector& denominators, double target,
                 Bound bound) {
  Vector ratios(numerators.size());
  std::ranges::transform(numerators, denominators, ratios.begin(), std::divides());
  const bool met = bound == Bound::most ? median(ratios) <= target : median(ratios) >= target;
  fmt::print("  {:52} {:6.2f}  ({:.2f} to {:.2f})  at {} {:g}{}\n", label, median(ratios), std::ranges::min(ratios),
             std::ranges::max(ratios), bound == Bound::most ? "most" : "least", target, met ? "" : "  MISSED");
  std::fflush(stdout);
  return met;
}

}  // namespace lathe::benchmarks
