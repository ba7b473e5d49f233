// Spurious eigenvalues are told by their drift between two resolutions (Boyd 2001).
#include "lathe/diagnostics/regrid/spurious_eigenvalues.hpp"

#include "lathe/diagnostics/regrid/solve_again.hpp"
#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {
namespace {

std::vector<EigenMode> modesOnFinerGrid(const Mesh& mesh, const EigenRequest& request, double refinement, Index count) {
  const Sizes sizes = scaledSizes(mesh, [&](int /*axis*/, double n) { return std::ceil(refinement * n); });
  return solveAgain(mesh, sizes, [&](const std::shared_ptr<const Mesh>& finer, Warnings& /*dropped*/) {
    return EigenSolver::create(*finer, planFor(*finer, Regime::moving), request)->leading(count, false);
  });
}

// The distance within which an eigenvalue could be mistaken for another. Symmetry makes clusters,
// the larger the more axes there are, so it is not that to the very nearest.
double spacingAt(const std::vector<EigenMode>& modes, Complex value, int rank) {
  Vector distances;
  for (const EigenMode& other : modes) distances.push_back(std::abs(other.value - value));
  std::ranges::sort(distances);
  std::erase_if(distances, [&](double distance) { return distance <= 1e-9 * distances.back(); });
  const std::size_t place = std::size_t{1} << (2 * rank - 2);
  return distances.empty() ? std::abs(value) : distances[std::min(place, distances.size() - 1)];
}

// One that does not belongs to the continuous spectrum.
bool decays(const Solution& function, std::size_t scalar, int axis) {
  const Mesh& mesh = function.mesh();
  const Vector& nodes = mesh[axis].grid->points().nodes;
  Vector far;
  if (mesh.domain().axes[axis].ends[0] == End::Kind::infinite) far.assign(nodes.begin(), nodes.begin() + 2);
  if (mesh.domain().axes[axis].ends[1] == End::Kind::infinite) far.insert(far.end(), nodes.end() - 2, nodes.end());
  if (far.empty()) return true;
  std::vector<AxisPoints> points(mesh.axisCount());
  points[axis] = function.atReference(axis, far);
  return maxAbs(function.evaluate(Expression::unknown(mesh.problem().scalars[scalar].name), points)) < 0.1;
}

// The shortest wave on an even number of points has a cosine and no sine, so it cannot travel.
bool isSawtooth(const Solution& function, std::size_t scalar, int axis) {
  const Mesh& mesh = function.mesh();
  const Index n = mesh[axis].points();
  if (!mesh.domain().axes[axis].isPeriodic() || n % 2 == 1 || n < 4) return false;
  const Vector values = function.onGrid(Expression::unknown(mesh.problem().scalars[scalar].name));
  const Lines lines = mesh.shape().along(axis);
  Vector sums(lines.outer * lines.inner);
  for (Index i = 0; i < std::ssize(values); ++i) {
    const double sign = i / lines.inner % 2 == 0 ? 1 : -1;
    sums[i / (lines.inner * n) * lines.inner + i % lines.inner] += sign * values[i] / static_cast<double>(n);
  }
  return maxAbs(sums) > 0.9;
}

std::vector<EigenMode>::const_iterator nearestTo(Complex value, const std::vector<EigenMode>& modes) {
  return std::ranges::min_element(modes, {}, [&](const EigenMode& other) { return std::abs(other.value - value); });
}

std::string textOf(Complex value) {
  return shortNumber(value.real()) +
         (value.imag() == 0 ? "" : (value.imag() < 0 ? " - " : " + ") + shortNumber(std::abs(value.imag())) + "i");
}

// `unmatched` are the finer grid's eigenvalues without a partner. One that ranks before the last
// reported, and is still about there on a yet finer grid, is no spurious one: this grid has missed it.
void warnOfMissing(const Mesh& mesh, const EigenRequest& request, Complex last, double margin,
                   std::vector<EigenMode> unmatched, Index count, Warnings& warnings) {
  const double bound = sortKeyOf(last, request) - margin;
  std::erase_if(unmatched, [&](const EigenMode& mode) { return sortKeyOf(mode.value, request) >= bound; });
  if (unmatched.empty()) return;
  const std::vector<EigenMode> finest = modesOnFinerGrid(mesh, request, 2.25, count);
  for (const EigenMode& mode : unmatched) {
    if (finest.empty() || std::abs(nearestTo(mode.value, finest)->value - mode.value) > 0.4 * std::abs(mode.value))
      continue;
    warnings.add(request.place,
                 "finer grids have an eigenvalue near " + textOf(mode.value) +
                     " that would come earlier in this list, and this grid does not resolve it. Raise n");
    return;
  }
}

}  // namespace

bool isResolved(EigenSolver& solver, const EigenMode& mode) {
  constexpr double mostUnresolved = 0.05;
  const Mesh& mesh = solver.mesh();
  const Problem& problem = mesh.problem();
  Eigenfunction function = solver.eigenfunction(mode);
  const Solution real(mesh, std::move(function.real), 0);
  for (std::size_t scalar = 0; scalar < problem.scalars.size(); ++scalar) {
    for (int a = 0; a < mesh.axisCount() && problem.scalars[scalar].role == Role::plain; ++a) {
      if (real.unresolvedShare(scalar, a, 1) > mostUnresolved || !decays(real, scalar, a)) return false;
      if (!problem.eigenvalue && isSawtooth(real, scalar, a)) return false;
    }
  }
  return true;
}

Spectrum findEigenvalues(EigenSolver& solver, const Mesh& mesh, const EigenRequest& request, Warnings& warnings) {
  if (!request.count) return {solver.spectrum()};
  const Index count = *request.count;
  // Spurious ones may come first, and in any number when the largest real parts are wanted.
  const Index candidates = 2 * count + (request.largestReal && solver.isExhaustive() ? 200 : 8);
  const std::vector<EigenMode> coarse = solver.leading(candidates, true);
  std::vector<EigenMode> fine = modesOnFinerGrid(mesh, request, 1.5, 2 * candidates);
  // A continuous spectrum, or round-off in a non-normal operator, gives so many false eigenvalues that some match
  // by chance on any two grids.
  const bool unbounded =
      std::ranges::any_of(mesh.domain().axes, [](const DomainAxis& axis) { return !axis.interval.isFinite(); });
  const bool isComplex = std::ranges::any_of(coarse, [](const EigenMode& mode) { return mode.value.imag() != 0; });
  const std::vector<EigenMode> third =
      unbounded || isComplex ? modesOnFinerGrid(mesh, request, 1.23, 2 * candidates) : fine;

  Spectrum found;
  bool doubtful = false;
  for (const EigenMode& mode : coarse) {
    // In a bounded domain, what follows an eigenvalue that is still on its way is worse.
    if (std::ssize(found.values) == count || fine.empty() || third.empty() || (doubtful && !unbounded)) break;
    const auto partner = nearestTo(mode.value, fine);
    const double drift =
        std::max(std::abs(partner->value - mode.value), std::abs(nearestTo(mode.value, third)->value - mode.value));
    const double spacing = std::max(spacingAt(coarse, mode.value, mesh.axisCount()), 1e-8 * solver.scale());
    const double size = std::max(std::abs(mode.value), std::min(spacing, solver.scale()));
    if (drift > 0.2 * size || !isResolved(solver, mode)) continue;
    if (drift > (unbounded ? 0.01 : 0.05) * std::min(spacing, size) + 1e-10 * size) {
      doubtful = true;
      continue;
    }
    fine.erase(partner);
    found.values.push_back(mode.value);
    // The finer grid has an error too: at first order, two thirds of this one's.
    found.errors.push_back(3.2 * drift + 1e-15 * size);
    found.modes.push_back(mode);
  }
  if (!found.values.empty())
    warnOfMissing(mesh, request, found.values.back(), found.errors.back() + 1e-9 * solver.scale(), fine, 2 * candidates,
                  warnings);
  if (std::ssize(found.values) < count) {
    warnings.add(request.place, "only " + std::to_string(found.values.size()) + " of the " + std::to_string(count) +
                                    " eigenvalues converged; the others change with n. Raise n, or lower count" +
                                    (unbounded ? ", or move `near` away from the continuous spectrum" : ""));
  }
  if (request.largestReal && !solver.isExhaustive()) {
    warnings.add(
        request.place,
        "at this n only the eigenvalues nearest to 0 were searched for the largest real part. Check with a smaller n");
  }
  return found;
}

}  // namespace lathe
