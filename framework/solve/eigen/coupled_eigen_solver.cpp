#include "lathe/solve/eigen/coupled_eigen_solver.hpp"

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {
namespace {

// In unknowns. Forming the matrices never fails, but a subspace is soon faster if there are several axes.
constexpr Index largestExhaustive = 800;
constexpr Index largestExhaustiveSystem = 2000;  // several scalars are the more likely to oscillate
constexpr Index largestFormed = 1200;
constexpr Index largestFormedLine = 4200;
constexpr Index largestFallback = 8000;

// The rate at which a scalar would grow, at any point, by the terms without derivatives.
double fastestReaction(const Solution& base) {
  double fastest = 0;
  for (const ScalarProblem& scalar : base.mesh().problem().scalars) {
    const Expression u = Expression::unknown(scalar.name);
    std::vector<Expression> terms = termsOf(applied(scalar.stiffness, u) + scalar.stiffRest);
    std::erase_if(terms, [&](const Expression& term) {
      return spatialOrder(term) > 0 || base.mesh().domain().isSingularOnAxis(term);
    });
    const Expression mass = derivative(scalar.otherMass, u);
    if (mass.isZero() || contains(mass, imaginaryUnit())) continue;
    for (const double rate : base.onGrid(complexParts(derivative(Expression::sum(terms), u)).real / mass)) {
      if (std::isfinite(rate)) fastest = std::max(fastest, rate);
    }
  }
  return fastest;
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
  const Index n = pencil_.size();
  if (!formed_ && n > (mesh().axisCount() == 1 ? largestFormedLine : largestFormed) && 20 * count <= n) {
    if (auto pairs = space_.pairsNear(shift, count, precise_)) return *std::move(pairs);
    if (n > largestFallback)
      throw ComputationError("the eigenvalues did not converge. Move `near` closer to 0, or lower n or count");
  }
  return eigenPairsNear(formed_ ? *formed_ : formed_.emplace(pencil_.formed()), shift, count, scale(), withVectors);
}

// The shift moves right until it has all that it finds on its left.
std::vector<EigenPair> CoupledEigenSolver::rightmostPairs(Index count) {
  constexpr int mostMoves = 20;
  Complex shift = request().near == Complex() ? fastestReaction_ : request().near;
  double stride = 0;
  std::vector<EigenPair> pairs;
  for (int move = 0; move < mostMoves; ++move) {
    pairs = pairsNear(shift, count, true);
    double radius = 0;
    double reach = -INFINITY;
    for (const EigenPair& pair : pairs) {
      radius = std::max(radius, std::abs(pair.value - shift));
      reach = std::max(reach, (pair.value - shift).real());
    }
    if (reach < 0.3 * radius) break;
    stride = std::max(2 * stride, reach + 0.1 * radius);
    shift += stride;
  }
  return pairs;
}

std::vector<EigenMode> CoupledEigenSolver::leading(Index count, bool withVectors) {
  std::vector<EigenPair> pairs = !request().largestReal ? pairsNear(request().near, count, withVectors)
                                 : isExhaustive()       ? pairsNear(request().near, pencil_.size(), withVectors)
                                                        : rightmostPairs(count);
  // What breaks a model's constraint has an infinite eigenvalue, which round-off makes merely huge.
  if (!mesh().problem().constraints.empty())
    std::erase_if(pairs, [&](const EigenPair& pair) { return std::abs(pair.value - request().near) > 1e6 * scale(); });
  std::vector<EigenMode> modes;
  modes.reserve(pairs.size());
  for (auto& [value, vector] : pairs) modes.push_back({value, 0, 0, std::move(vector)});
  keepLeading(modes, count);
  return modes;
}

// Boundary values and constraints give infinite eigenvalues, and round-off would make some of them finite.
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
