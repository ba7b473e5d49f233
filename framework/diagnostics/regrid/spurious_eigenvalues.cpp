// Spurious eigenvalues are told by their drift between two resolutions (Boyd 2001).
#include "lathe/diagnostics/regrid/spurious_eigenvalues.hpp"

#include "lathe/diagnostics/regrid/solve_again.hpp"
#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {
namespace {

// These factors on n give the other grids. The finest is refined as much again as the finer one. The third grid lies
// about halfway to the finer one, with sizes in no simple ratio to either.
constexpr double finestGridFactor = 2.25;
constexpr double thirdGridFactor = 1.23;

std::vector<EigenMode> modesOnFinerGrid(const Mesh& mesh, const EigenRequest& request, double refinement, Index count) {
  const Sizes sizes = refinedSizes(mesh, refinement);
  return solveAgain(mesh, sizes, [&](const std::shared_ptr<const Mesh>& finer, Warnings& /*dropped*/) {
    return EigenSolver::create(*finer, planPencil(*finer), request)->leading(count, false);
  });
}

// Returns the distance within which an eigenvalue could be mistaken for another. Symmetry makes clusters, the larger
// the more axes there are, so this is not the distance to the very nearest.
double spacingAt(const std::vector<EigenMode>& modes, Complex value, int axisCount) {
  // Empirical: eigenvalues closer than this share of the whole list's extent are one multiple eigenvalue.
  constexpr double coincidence = 1e-9;
  Vector distances;
  for (const EigenMode& other : modes) distances.push_back(std::abs(other.value - value));
  std::ranges::sort(distances);
  std::erase_if(distances, [&](double distance) { return distance <= coincidence * distances.back(); });
  const std::size_t place = std::size_t{1} << (2 * std::max(axisCount, 1) - 2);
  return distances.empty() ? std::abs(value) : distances[std::min(place, distances.size() - 1)];
}

// Tells whether an eigenfunction decays towards the infinite ends of an axis. One that does not belongs to the
// continuous spectrum.
bool decays(const Solution& function, std::size_t scalar, int axis) {
  const Mesh& mesh = function.mesh();
  // Empirical: at this many outermost nodes, a decaying eigenfunction is below this share of its largest value, 1.
  constexpr int farNodes = 2;
  constexpr double mostFarValue = 0.1;
  const Vector& nodes = mesh[axis].grid->points().nodes;
  Vector far;
  if (mesh.domain().axes[axis].ends[0] == End::Kind::infinite) far.assign(nodes.begin(), nodes.begin() + farNodes);
  if (mesh.domain().axes[axis].ends[1] == End::Kind::infinite)
    far.insert(far.end(), nodes.end() - farNodes, nodes.end());
  if (far.empty()) return true;
  std::vector<AxisPoints> points(mesh.axisCount());
  points[axis] = function.atReference(axis, far);
  return maxAbs(function.evaluate(Expression::unknown(mesh.problem().scalars[scalar].name), points)) < mostFarValue;
}

// The shortest wave on an even number of points has a cosine and no sine, so it cannot travel.
bool isSawtooth(const Solution& function, std::size_t scalar, int axis) {
  const Mesh& mesh = function.mesh();
  // On two points the shortest wave is the only one.
  constexpr int fewestPoints = 4;
  // A pure sawtooth has the amplitude 1, like the largest value of an eigenfunction. The margin below that is
  // empirical.
  constexpr double leastAmplitude = 0.9;
  const Index n = mesh[axis].points();
  if (!mesh.domain().axes[axis].isRing() || n % 2 == 1 || n < fewestPoints) return false;
  const Vector values = function.onGrid(Expression::unknown(mesh.problem().scalars[scalar].name));
  const Lines lines = mesh.shape().along(axis);
  Vector sums(lines.outer * lines.inner);
  for (Index i = 0; i < std::ssize(values); ++i) {
    const double sign = i / lines.inner % 2 == 0 ? 1 : -1;
    sums[i / (lines.inner * n) * lines.inner + i % lines.inner] += sign * values[i] / static_cast<double>(n);
  }
  return maxAbs(sums) > leastAmplitude;
}

std::vector<EigenMode>::const_iterator nearestTo(Complex value, const std::vector<EigenMode>& modes) {
  return std::ranges::min_element(modes, {}, [&](const EigenMode& other) { return std::abs(other.value - value); });
}

std::string textOf(Complex value) {
  return shortNumber(value.real()) +
         (value.imag() == 0 ? "" : (value.imag() < 0 ? " - " : " + ") + shortNumber(std::abs(value.imag())) + "i");
}

// Warns of an eigenvalue that this grid has missed. `unmatched` are the finer grid's eigenvalues without a partner. One
// of them that ranks before the last reported, and is still about there on a yet finer grid, is not spurious.
void warnOfMissing(const Mesh& mesh, const EigenRequest& request, Complex last, double margin,
                   std::vector<EigenMode> unmatched, Index count, Warnings& warnings) {
  // Empirical: a true eigenvalue that is barely resolved moves by less than this share, and a spurious one by more.
  constexpr double mostMovement = 0.4;
  const double bound = sortKeyOf(last, request) - margin;
  std::erase_if(unmatched, [&](const EigenMode& mode) { return sortKeyOf(mode.value, request) >= bound; });
  if (unmatched.empty()) return;
  const std::vector<EigenMode> finest = modesOnFinerGrid(mesh, request, finestGridFactor, count);
  for (const EigenMode& mode : unmatched) {
    if (finest.empty() ||
        std::abs(nearestTo(mode.value, finest)->value - mode.value) > mostMovement * std::abs(mode.value))
      continue;
    warnings.add(request.place,
                 "finer grids have an eigenvalue near " + textOf(mode.value) +
                     " that would come earlier in this list, and this grid does not resolve it. Raise n");
    return;
  }
}

}  // namespace

bool isResolved(EigenSolver& solver, const EigenMode& mode) {
  // Empirical: a spurious eigenfunction has more than this in its finest detail. Less would drop coarse but true ones.
  constexpr double mostUnresolved = 0.05;
  const Mesh& mesh = solver.mesh();
  const Problem& problem = mesh.problem();
  Eigenfunction function = solver.eigenfunction(mode);
  const Solution real(mesh, std::move(function.real), 0);
  for (std::size_t scalar = 0; scalar < problem.scalars.size(); ++scalar) {
    for (int a = 0;
         a < mesh.axisCount() && problem.scalars[scalar].role == Role::plain && !problem.scalars[scalar].isNumber;
         ++a) {
      if (real.unresolvedShare(scalar, a, 1) > mostUnresolved || !decays(real, scalar, a)) return false;
      if (!problem.eigenvalue && isSawtooth(real, scalar, a)) return false;
    }
  }
  return true;
}

Spectrum findEigenvalues(EigenSolver& solver, const Mesh& mesh, const EigenRequest& request, Warnings& warnings) {
  // Empirical: each list is this many times as long as the one that it must cover, and the first has some to spare.
  // Shorter lists lose true eigenvalues behind spurious ones, and longer ones cost more.
  constexpr int surplus = 2;
  constexpr int spare = 8;
  constexpr int spareForLargestReal = 200;
  // Empirical: an eigenvalue that drifts by more than this share of its size is spurious, and not just inaccurate.
  constexpr double spuriousDrift = 0.2;
  // An eigenvalue is reported if it drifts by less than this share of its size and spacing (docs/eigenproblems.md).
  constexpr double mostDrift = 0.05;
  constexpr double mostDriftIfUnbounded = 0.01;
  // At first order the finer grid has two thirds of this grid's error, which is then 3 drifts. The rest is a margin.
  constexpr double errorPerDrift = 3.2;
  // No error is reported as less than a few roundings of the eigenvalue.
  constexpr double leastError = 1e-15;
  // Empirical: these allow for the solver's round-off, in a drift relative to the eigenvalue's size, and in a spacing
  // and in the order of the list relative to the solver's scale.
  constexpr double driftNoise = 1e-10;
  constexpr double leastSpacing = 1e-8;
  constexpr double orderNoise = 1e-9;

  if (!request.count) return {solver.spectrum()};
  const Index count = *request.count;
  // Spurious eigenvalues may come first, and in any number when the largest real parts are wanted.
  const Index candidates =
      surplus * count + (request.largestReal && solver.isExhaustive() ? spareForLargestReal : spare);
  const std::vector<EigenMode> coarse = solver.leading(candidates, true);
  std::vector<EigenMode> fine = modesOnFinerGrid(mesh, request, finerGridFactor, surplus * candidates);
  // A continuous spectrum, or round-off in a non-normal operator, gives so many false eigenvalues that some match
  // by chance on any two grids.
  const bool unbounded =
      std::ranges::any_of(mesh.domain().axes, [](const DomainAxis& axis) { return !axis.interval.isFinite(); });
  const bool isComplex = std::ranges::any_of(coarse, [](const EigenMode& mode) { return mode.value.imag() != 0; });
  const std::vector<EigenMode> third =
      unbounded || isComplex ? modesOnFinerGrid(mesh, request, thirdGridFactor, surplus * candidates) : fine;

  Spectrum found;
  bool doubtful = false;
  for (const EigenMode& mode : coarse) {
    // In a bounded domain, the eigenvalues after one that has not yet converged are worse still.
    if (std::ssize(found.values) == count || fine.empty() || third.empty() || (doubtful && !unbounded)) break;
    const auto partner = nearestTo(mode.value, fine);
    const double drift =
        std::max(std::abs(partner->value - mode.value), std::abs(nearestTo(mode.value, third)->value - mode.value));
    const double spacing = std::max(spacingAt(coarse, mode.value, mesh.axisCount()), leastSpacing * solver.scale());
    const double size = std::max(std::abs(mode.value), std::min(spacing, solver.scale()));
    if (drift > spuriousDrift * size || !isResolved(solver, mode)) continue;
    if (drift > (unbounded ? mostDriftIfUnbounded : mostDrift) * std::min(spacing, size) + driftNoise * size) {
      doubtful = true;
      continue;
    }
    fine.erase(partner);
    found.values.push_back(mode.value);
    found.errors.push_back(errorPerDrift * drift + leastError * size);
    found.modes.push_back(mode);
  }
  if (!found.values.empty())
    warnOfMissing(mesh, request, found.values.back(), found.errors.back() + orderNoise * solver.scale(), fine,
                  surplus * candidates, warnings);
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
