#include "lathe/io/probe_log.hpp"

#include "lathe/io/recurring_time.hpp"
#include "lathe/measure/probes.hpp"

namespace lathe {
namespace {

// Returns the time between records. An integral or an extremum can cost as much as ten steps, so a large grid gets
// fewer of them.
double intervalOf(const Mesh& mesh) {
  // Empirical: the most intervals draw a smooth curve, and the fewest still show its trend.
  constexpr Index mostIntervals = 200;
  constexpr Index fewestIntervals = 20;
  // Empirical: between those limits, costly probes visit about this many grid points in a whole run.
  constexpr Index pointBudget = 2'000'000;
  const Problem& problem = mesh.problem();
  bool isCostly = false;
  for (const Probe& probe : problem.probes) {
    for (const auto& [name, reduction] : probe.reductions.all())
      isCostly = isCostly || reduction.kind != Reduction::Kind::at;
  }
  // Without a domain the probes are the whole solution, and cost next to nothing.
  constexpr Index intervalsWithoutDomain = 2000;
  const Index intervals =
      mesh.axisCount() == 0 ? intervalsWithoutDomain
      : isCostly            ? std::clamp<Index>(pointBudget / mesh.wholeShape().size(), fewestIntervals, mostIntervals)
                            : mostIntervals;
  return (problem.span().to - problem.start()) / static_cast<double>(intervals);
}

}  // namespace

ProbeLog::ProbeLog(const Mesh& mesh, std::optional<double> every)
    : every_(every.value_or(intervalOf(mesh))), next_(mesh.problem().start()) {}

void ProbeLog::add(const Solution& solution, double reached) {
  const Problem& problem = solution.mesh().problem();
  history_.times.push_back(solution.time());
  history_.values.resize(problem.probes.size());
  for (std::size_t p = 0; p < problem.probes.size(); ++p) {
    const double value = evaluateProbe(problem.probes[p], solution);
    history_.values[p].push_back(std::isfinite(value) ? value : NAN);
  }
  next_ = nextRecurrence(problem.start(), every_, reached);
}

}  // namespace lathe
