#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// Finds a branch of steady states, for a deck with a `continuation` section.
AnalysisKind continuationAnalysis();

}  // namespace lathe
