#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// Records the probes of an evolution at its snapshots, or without those at a bounded number of times.
class ProbeLog {
 public:
  ProbeLog(const Mesh& mesh, std::optional<double> every);

  bool isDue(double time) const { return time >= next_; }
  /// Records the probes of this solution. `reached` is the solution's time, with a margin for round-off.
  void add(const Solution& solution, double reached);
  const ProbeHistory& history() const { return history_; }

 private:
  double every_;
  double next_;
  ProbeHistory history_;
};

}  // namespace lathe
