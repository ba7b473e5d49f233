#include "lathe/diagnostics/diagnostics.hpp"

#include "lathe/diagnostics/data/corners.hpp"
#include "lathe/diagnostics/data/rough_data.hpp"
#include "lathe/diagnostics/data/uncut_features.hpp"
#include "lathe/diagnostics/solution/diverging_integrals.hpp"
#include "lathe/diagnostics/solution/layers_at_infinity.hpp"

namespace lathe {

void diagnoseData(const Mesh& mesh, Warnings& warnings) {
  warnOfUncutFeatures(mesh, warnings);
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    if (scalar.isNumber) continue;
    warnOfCorners(mesh, scalar, warnings);
    warnOfRoughData(mesh, scalar, warnings);
  }
}

void diagnoseSolution(const Solution& solution, Warnings& warnings) {
  warnOfLayersAtInfinity(solution, warnings);
  warnOfDivergingIntegrals(solution, warnings);
}

}  // namespace lathe
