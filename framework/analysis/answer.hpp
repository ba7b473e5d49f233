#pragma once

#include "lathe/analysis/job.hpp"
#include "lathe/diagnostics/solution/under_resolution.hpp"

namespace lathe {

/// What an analysis has found on one mesh. Two answers can be compared, whichever analysis gave them.
struct Answer {
  /// An eigenproblem is answered by its eigenvalues, since an eigenfunction has no fixed sign, or even shape.
  struct Spectrum {
    double scale;         ///< what an eigenvalue near zero is measured against
    double missingShare;  ///< the share of the requested eigenvalues that were not found
  };

  /// An onset is answered by its critical value.
  struct OnsetScales {
    double unit;         ///< what a change in that value is measured against
    double searchError;  ///< the part of its error that no finer grid would lower
  };

  /// Starts with the description of the mesh, and with the warnings so far.
  Answer(std::shared_ptr<const Mesh> own, const Job& job);

  /// Takes a steady state, or the end of an evolution: measures its errors, checks it, and writes it to `output`. The
  /// scalars in `floating` were given zero mean.
  void setSolution(Solution found, const std::vector<std::string>& floating);

  std::shared_ptr<const Mesh> mesh;  ///< the mesh at the end, whose parameters may differ from those at the start
  Result result;                     ///< the analysis's part; the run adds the probes, the warnings and the files
  Warnings warnings;
  ResolutionWatch watch;
  std::unique_ptr<Output> output;     ///< the output, still open for the run to finish
  std::optional<Solution> solution;   ///< what probes see; in an eigenproblem the first eigenfunction, if there is one
  std::optional<Solution> imaginary;  ///< the imaginary part of that eigenfunction
  std::optional<Spectrum> spectrum;
  std::size_t fingerprint;  ///< a hash that is equal for answers to one question by different methods
  OnsetScales onset = {};
  int timeOrder = 0;  ///< the order of the time integrator, if there is one
};

}  // namespace lathe
