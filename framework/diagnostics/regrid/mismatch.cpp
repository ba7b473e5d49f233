#include "lathe/diagnostics/regrid/mismatch.hpp"

#include "lathe/solve/direct/null_mode.hpp"

namespace lathe {
namespace {

// Returns the factor on n for the farthest grid to compare with. Finer grids tell more, if they are affordable.
double refinementOf(const Mesh& mesh, int axis, bool isCostly) {
  // Empirical: on grids that differ by a smaller factor, an error of discretization could pass for a lasting mismatch.
  constexpr double least = 2.2;
  // Empirical: beyond these sizes a finer grid costs too much, so a coarser one is taken. A short axis is always
  // refined.
  constexpr int longestRefinedAxis = 300;
  constexpr int longestShortAxis = 40;
  constexpr double mostRefinedPoints = 2e6;
  // Empirical: a small grid is refined by more than the least factor, as far as these limits keep the solve cheap.
  constexpr double most = 8.0;
  constexpr int longestCheapAxis = 600;
  constexpr double mostCheapPoints = 6e4;
  // A constraint is solved for by an iteration that grows with n, so a coarser grid is taken if there is one.
  constexpr int shortestCoarsened = 12;
  if (isCostly) return mesh[axis].method.size() < shortestCoarsened ? least : 1 / least;
  const auto points = static_cast<double>(mesh.wholeShape().size());
  const auto n = static_cast<double>(mesh[axis].method.size());
  if (n > longestRefinedAxis ||
      (n > longestShortAxis && points * std::pow(least, mesh.axisCount()) > mostRefinedPoints))
    return 1 / least;
  return std::max(least,
                  std::min({most, longestCheapAxis / n, std::pow(mostCheapPoints / points, 1.0 / mesh.axisCount())}));
}

// Returns the mismatch on another grid. `reach` runs from 0, for the mesh itself, to 1 for the farthest grid.
double mismatchAt(double reach, const Mesh& mesh, const GridMeasure& mismatchOn, bool isCostly) {
  const auto resize = [&](int axis, double n) { return std::pow(refinementOf(mesh, axis, isCostly), reach) * n; };
  return measureAgain(mesh, scaledSizes(mesh, resize), mismatchOn);
}

// A mismatch that comes from the discretization changes with n. One that stays is in the data.
std::optional<double> lastingMismatch(const Mesh& mesh, const GridMeasure& mismatchOn, double mismatch, bool isCostly) {
  // Empirical: a mismatch that falls to this share is converging to zero, and those that agree within the spread are
  // lasting. A wider spread would refuse compatible data, and a narrower one pass incompatible data.
  constexpr double vanishingShare = 0.1;
  constexpr double mostSpread = 0.25;
  // Two grids lie between the mesh and the farthest. The second reach is arbitrary, and only has to give other sizes.
  constexpr double halfwayReach = 0.5;
  constexpr double confirmingReach = 0.87;
  if (mismatch == 0) return std::nullopt;
  const double halfway = mismatchAt(halfwayReach, mesh, mismatchOn, isCostly);
  if (std::abs(halfway) < vanishingShare * std::abs(mismatch)) return std::nullopt;
  const double farthest = mismatchAt(1, mesh, mismatchOn, isCostly);
  const auto agrees = [&](double other) { return std::abs(other - farthest) <= mostSpread * std::abs(farthest); };
  // Rough data give mismatches that scatter, and two of them may agree by chance.
  if (!agrees(halfway) || !agrees(mismatchAt(confirmingReach, mesh, mismatchOn, isCostly))) return std::nullopt;
  return refinementOf(mesh, 0, isCostly) > 1 ? farthest : mismatch;
}

}  // namespace

void judgeMismatch(const Mesh& mesh, const ScalarProblem& scalar, double mismatch, const GridMeasure& mismatchOn,
                   Warnings& warnings) {
  if (const auto lasting = lastingMismatch(mesh, mismatchOn, mismatch, scalar.isAbsent)) {
    if (scalar.isAbsent) {
      refuse(scalar.place,
             "the data are incompatible and admit no solution: this constraint's source and the flux through the walls "
             "differ by " +
                 shortNumber(std::abs(*lasting)) +
                 ". Balance the flux in with the flux out, or give a stress on one wall in the place of the velocity");
    }
    refuse(
        scalar.place,
        "the data are incompatible and admit no solution. With only Neumann, periodic or bounded ends, the source must "
        "balance the flux through the walls, and their integrals differ by " +
            shortNumber(std::abs(*lasting)) + ". Correct the source or the fluxes, or give a value on one wall");
  }
  // That a multiplier has a free constant goes without saying.
  if (!scalar.valuesAtInfinity.empty() || scalar.isAbsent) return;
  std::string note = zeroMeanNote(scalar);
  if (mismatch != 0)
    note += ". On this grid, source and flux differ by " + shortNumber(std::abs(mismatch)) +
            ", which was taken from the source";
  warnings.add(scalar.place, note);
}

}  // namespace lathe
