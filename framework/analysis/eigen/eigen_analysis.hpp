#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// Finds the eigenvalues and eigenfunctions of a linear problem, for a deck with an `eigen` section.
AnalysisKind eigenAnalysis();

}  // namespace lathe
