#include "lathe/solve/eigen/coupled_eigen_solver.hpp"

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {
namespace {

// These limits count unknowns, and are empirical. Up to the first two, a search for the largest real parts looks at all
// eigenvalues, at a cubic cost. Several scalars get the higher limit, since they are the more likely to oscillate.
constexpr Index largestExhaustive = 800;
constexpr Index largestExhaustiveSystem = 2000;
// Forming the matrices never fails, but above these sizes a subspace is faster, and soon so if there are several axes.
constexpr Index largestFormed = 1200;
constexpr Index largestFormedLine = 4200;
// If the subspace fails, the matrices are still formed up to this size, at which each takes half a gigabyte.
constexpr Index largestFallback = 8000;

// Returns the highest rate at which any scalar would grow, at any point, by the terms without derivatives.
double fastestReaction(const Solution& base) {
  double fastest = 0;
  for (const ScalarProblem& scalar : base.mesh().problem().scalars) {
    const Expression u = Expression::unknown(scalar.name);
    std::vector<Expression> terms = termsOf(applied(scalar.stiffness, u) + scalar.stiffRest);
    std::erase_if(terms, [&](const Expression& term) {
      return spatialOrder(term) > 0 || base.mesh().problem().reductions.occurIn(term) ||
             base.mesh().domain().isSingularOnAxis(term);
    });
    const Expression mass = derivative(scalar.otherMass, u);
    if (mass.isZero() || base.mesh().problem().reductions.occurIn(mass) || contains(mass, imaginaryUnit())) continue;
    for (const double rate : base.onGrid(complexParts(derivative(Expression::sum(terms), u)).real / mass)) {
      if (std::isfinite(rate)) fastest = std::max(fastest, rate);
    }
  }
  return fastest;
}

double radiusOf(const std::vector<EigenPair>& pairs, Complex shift) {
  double radius = 0;
  for (const EigenPair& pair : pairs) radius = std::max(radius, std::abs(pair.value - shift));
  return radius;
}

// A real pencil has the conjugate of each eigenpair too. This adds those that lie beyond the reach of a search about
// the shift.
void addConjugates(std::vector<EigenPair>& pairs, Complex shift) {
  const double radius = (1 + conjugateGap) * radiusOf(pairs, shift);
  for (std::size_t j = 0, found = pairs.size(); j < found; ++j) {
    if (std::abs(std::conj(pairs[j].value) - shift) <= radius) continue;
    EigenPair mirrored{std::conj(pairs[j].value), pairs[j].vector};
    for (Complex& entry : mirrored.vector) entry = std::conj(entry);
    pairs.push_back(std::move(mirrored));
  }
}

}  // namespace

CoupledEigenSolver::CoupledEigenSolver(const Mesh& mesh, const Plan& plan, const EigenRequest& request, View base)
    : EigenSolver(mesh, request), pencil_(mesh, plan, base) {
  if (!base.empty()) fastestReaction_ = fastestReaction({mesh, pencil_.system().separated(base), 0});
}

bool CoupledEigenSolver::isExhaustive() const {
  return pencil_.size() <= (pencil_.system().count() > 1 ? largestExhaustiveSystem : largestExhaustive);
}

std::vector<EigenPair> CoupledEigenSolver::pairsNear(Complex shift, Index count, bool withVectors) {
  // Empirical: with fewer unknowns for each wanted eigenvalue, the subspace would grow about as large as the problem.
  constexpr Index leastUnknownsPerEigenvalue = 20;
  const Index n = pencil_.size();
  const SolverChoice::Kind kind = mesh().solverChoice().kind;
  const Index formable = kind == SolverChoice::Kind::direct ? largestFallback
                         : mesh().axisCount() == 1          ? largestFormedLine
                                                            : largestFormed;
  if (!formed_ && (n > formable || kind == SolverChoice::Kind::iterative) && leastUnknownsPerEigenvalue * count <= n) {
    if (auto pairs = space_.pairsNear(shift, count, precise_)) return *std::move(pairs);
    if (n > largestFallback)
      throw ComputationError("the eigenvalues did not converge. Move `near` closer to 0, or lower n or count");
  }
  return eigenPairsNear(formed_ ? *formed_ : formed_.emplace(pencil_.formed()), shift, count, scale(), withVectors);
}

// Seeks the largest real parts. The shift moves right until the eigenvalues that it finds are all but on its left.
std::vector<EigenPair> CoupledEigenSolver::rightmostPairs(Index count) {
  // Empirical: the stride at least doubles with each move, so these reach half a million times as far as the first.
  constexpr int mostMoves = 20;
  // The search ends once no eigenvalue lies further right of the shift than the first share of the radius searched.
  // Otherwise the shift passes the rightmost by the second. Empirical: a larger reach may hide one further right.
  constexpr double acceptedReach = 0.3;
  constexpr double overshoot = 0.1;
  Complex shift = request().near == Complex() ? fastestReaction_ : request().near;
  double stride = 0;
  std::vector<EigenPair> pairs;
  for (int move = 1;; ++move) {
    pairs = pairsNear(shift, count, true);
    const double radius = radiusOf(pairs, shift);
    double reach = -INFINITY;
    for (const EigenPair& pair : pairs) reach = std::max(reach, (pair.value - shift).real());
    if (reach < acceptedReach * radius || move == mostMoves) break;
    stride = std::max(2 * stride, reach + overshoot * radius);
    shift += stride;
  }
  if (pencil_.isReal()) addConjugates(pairs, shift);
  return pairs;
}

std::vector<EigenMode> CoupledEigenSolver::leading(Index count, bool withVectors) {
  std::vector<EigenPair> pairs = !request().largestReal ? pairsNear(request().near, count, withVectors)
                                 : isExhaustive()       ? pairsNear(request().near, pencil_.size(), withVectors)
                                                        : rightmostPairs(count);
  // A mode that breaks the constraint of a model or a number has an infinite eigenvalue, which round-off makes merely
  // huge. Empirical: a lower multiple of the scale would drop true eigenvalues, and a higher one keep false ones.
  constexpr double farthestFinite = 1e6;
  const auto isMultiplier = [](const ScalarProblem& scalar) {
    return scalar.isNumber && scalar.isAbsent && scalar.otherMass.isZero();
  };
  if (!mesh().problem().constraints.empty() || std::ranges::any_of(mesh().problem().scalars, isMultiplier))
    std::erase_if(
        pairs, [&](const EigenPair& pair) { return std::abs(pair.value - request().near) > farthestFinite * scale(); });
  std::vector<EigenMode> modes;
  modes.reserve(pairs.size());
  for (auto& [value, vector] : pairs) modes.push_back({value, 0, 0, std::move(vector)});
  keepLeading(modes, count);
  return modes;
}

// This uses shift and invert, because boundary values and constraints give infinite eigenvalues, and in a raw spectrum
// round-off would make some of them finite.
ComplexVector CoupledEigenSolver::allEigenvalues() {
  ComplexVector values;
  for (const EigenPair& pair : pairsNear(0, pencil_.size(), false)) values.push_back(pair.value);
  return values;
}

Eigenfunction CoupledEigenSolver::valuesOf(const EigenMode& mode) {
  const ComplexVector whole = pencil_.completed(mode.value, mode.vector);
  return {pencil_.system().separated(partOf(whole, false)), pencil_.system().separated(partOf(whole, true))};
}

}  // namespace lathe
