#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// Returns the analysis that finds eigenvalues and eigenfunctions, for a linear problem with an `eigen` section.
AnalysisKind eigenAnalysis();

}  // namespace lathe
