#include "lathe/diagnostics/regrid/mismatch.hpp"

#include "lathe/solve/direct/null_mode.hpp"

namespace lathe {
namespace {

// The factor on n for the farthest grid to compare with. Finer grids tell more, if they are affordable.
double refinementOf(const Mesh& mesh, int axis) {
  constexpr double least = 2.2;
  const auto points = static_cast<double>(mesh.wholeShape().size());
  const auto n = static_cast<double>(mesh[axis].method.n);
  if (n > 300 || (n > 40 && points * std::pow(least, mesh.axisCount()) > 2e6)) return 1 / least;
  return std::max(least, std::min({8.0, 600 / n, std::pow(6e4 / points, 1.0 / mesh.axisCount())}));
}

// `reach` runs from 0, for the mesh itself, to 1 for the farthest grid.
double mismatchAt(double reach, const Mesh& mesh, const GridMeasure& mismatchOn) {
  const auto resize = [&](int axis, double n) { return std::pow(refinementOf(mesh, axis), reach) * n; };
  return measureAgain(mesh, scaledSizes(mesh, resize), mismatchOn);
}

// A mismatch that comes from the discretization changes with n. One that stays is in the data.
std::optional<double> lastingMismatch(const Mesh& mesh, const GridMeasure& mismatchOn, double mismatch) {
  if (mismatch == 0) return std::nullopt;
  const double halfway = mismatchAt(0.5, mesh, mismatchOn);
  if (std::abs(halfway) < 0.1 * std::abs(mismatch)) return std::nullopt;
  const double farthest = mismatchAt(1, mesh, mismatchOn);
  const auto agrees = [&](double other) { return std::abs(other - farthest) <= 0.25 * std::abs(farthest); };
  // Rough data give mismatches that scatter, and two of them may agree by chance.
  if (!agrees(halfway) || !agrees(mismatchAt(0.87, mesh, mismatchOn))) return std::nullopt;
  return refinementOf(mesh, 0) > 1 ? farthest : mismatch;
}

}  // namespace

void judgeMismatch(const Mesh& mesh, const ScalarProblem& scalar, double mismatch, const GridMeasure& mismatchOn,
                   Warnings& warnings) {
  if (const auto lasting = lastingMismatch(mesh, mismatchOn, mismatch)) {
    refuse(
        scalar.place,
        "the data are incompatible and admit no solution. With only Neumann, periodic or bounded ends, the source must "
        "balance the flux through the walls, and their integrals differ by " +
            shortNumber(std::abs(*lasting)) + ". Correct the source or the fluxes, or give a value on one wall");
  }
  if (!scalar.valuesAtInfinity.empty()) return;
  std::string note = zeroMeanNote(scalar);
  if (mismatch != 0)
    note += ". On this grid, source and flux differ by " + shortNumber(std::abs(mismatch)) +
            ", which was taken from the source";
  warnings.add(scalar.place, note);
}

}  // namespace lathe
