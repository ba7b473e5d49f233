#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// Returns the analysis that finds the critical value of a constant, at which the leading growth rate is zero.
AnalysisKind onsetAnalysis();

}  // namespace lathe
