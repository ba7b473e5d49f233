#pragma once
#include "lathe/analysis/steady/stability.hpp"

namespace lathe {

/// Returns the analysis that finds a steady state, and its growth rates if the deck has a `stability` section.
AnalysisKind steadyAnalysis();

/// Does the work of Analysis::check() for any analysis of steady states.
Answer checkSteady(const std::shared_ptr<const Mesh>& mesh, const std::optional<Stability>& stability, const Job& job);

}  // namespace lathe
