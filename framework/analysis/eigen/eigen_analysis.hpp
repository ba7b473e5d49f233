#pragma once

#include "lathe/analysis/analysis.hpp"
#include "lathe/solve/eigen/eigen_request.hpp"

namespace lathe {

/// Returns the analysis that finds eigenvalues and eigenfunctions, for a linear problem with an `eigen` section.
AnalysisKind eigenAnalysis();

/// Reads the `eigen` section.
EigenRequest readEigenRequest(const DeckNode& section, Scope& scope);

/// Does the work of Analysis::solve() for any analysis that ends in an eigenproblem.
Answer solveEigenproblem(const std::shared_ptr<const Mesh>& mesh, const EigenRequest& request, const Job& job);

}  // namespace lathe
