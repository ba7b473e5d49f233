#include "lathe/io/probe_log.hpp"

#include "lathe/io/recurring_time.hpp"
#include "lathe/measure/probes.hpp"

namespace lathe {
namespace {

// An integral or an extremum can cost as much as ten steps, so a large grid gets fewer of them.
double intervalOf(const Mesh& mesh) {
  const Problem& problem = mesh.problem();
  bool isCostly = false;
  for (const Probe& probe : problem.probes) {
    for (const auto& [name, reduction] : probe.reductions) isCostly = isCostly || reduction.kind != Reduction::Kind::at;
  }
  const Index intervals = isCostly ? std::clamp<Index>(2'000'000 / mesh.wholeShape().size(), 20, 200) : 200;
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
