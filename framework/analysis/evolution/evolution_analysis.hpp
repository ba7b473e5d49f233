#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// Returns the analysis that finds the course in time, for a deck with a `time` section.
AnalysisKind evolutionAnalysis();

}  // namespace lathe
