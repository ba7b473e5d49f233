#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// Returns the analysis that finds a branch of steady states, for a deck with a `continuation` section.
AnalysisKind continuationAnalysis();

}  // namespace lathe
