#include "lathe/analysis/steady/stability.hpp"

#include "lathe/diagnostics/regrid/spurious_eigenvalues.hpp"
#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/problem/passes/formulate.hpp"
#include "lathe/solve/eigen/coupled_eigen_solver.hpp"

namespace lathe {

namespace {

// Linear equations do not depend on the state. Only the general solver can search a large spectrum from the right.
std::unique_ptr<EigenSolver> solverAbout(View steady, const Mesh& mesh, const EigenRequest& request) {
  const Plan plan = planPencil(mesh);
  if (!plan.isWhole) return std::make_unique<CoupledEigenSolver>(mesh, plan, request, steady);
  std::unique_ptr<EigenSolver> separated = EigenSolver::create(mesh, plan, request);
  if (!request.largestReal || separated->isExhaustive()) return separated;
  return std::make_unique<CoupledEigenSolver>(mesh, planSystem(mesh, Regime::moving), request, steady);
}

GrowthRates ratesOf(EigenSolver& solver, const EigenRequest& request) {
  // Empirical: a neutral rate stays below this share of the lowest eigenvalues. A lower one would give false crossings.
  constexpr double noiseShare = 1e-8;
  const Index count = request.count.value_or(1);
  const Index spare = spareCandidates(solver);
  GrowthRates found{{}, noiseShare * solver.scale()};
  // Modes that the grid does not resolve are passed over, and then more of the rest must be precise.
  for (Index precise = 0, needed = count; precise < needed;) {
    solver.setPreciseCount(precise = needed);
    found.values.clear();
    needed = 0;
    for (const EigenMode& mode : located(request.place, [&] { return solver.leading(count + spare, true); })) {
      if (std::ssize(found.values) == count) break;
      ++needed;
      if (isResolved(solver, mode)) found.values.push_back(mode.value);
    }
    if (solver.isExhaustive()) break;
  }
  if (std::ssize(found.values) < count) {
    found.warnings.add(request.place, "the grid resolves fewer than " + std::to_string(count) +
                                          " of the leading disturbances. Raise n, or lower count");
  }
  if (!solver.isExhaustive()) {
    found.warnings.add(request.place, "at this n the search covered the " + std::to_string(count + spare) +
                                          " growth rates nearest to the real axis's rightmost, so it may miss a fast "
                                          "oscillation. Look for one of frequency w with `near: w*i`");
  }
  return found;
}

int wavenumberOf(const Formula& formula, Scope& scope) {
  // The limit is arbitrary, and the refusal below states it.
  constexpr int largestWavenumber = 10'000;
  const Domain& domain = scope.domain();
  if (!domain.system->takesMode(domain) || domain.mode != 0) {
    formula.fail(
        "it is the wavenumber of a disturbance to an axisymmetric state. Remove it, or use a cylindrical domain "
        "without phi and without a mode of its own");
  }
  return scope.wholeNumber(formula, 0, largestWavenumber, "give a whole number from 0 to 10000");
}

}  // namespace

Index spareCandidates(const EigenSolver& solver) {
  // Empirical: this many spare candidates make up for unresolved ones. They are cheap if all eigenvalues are computed
  // anyway, and dearest on several axes.
  constexpr int spareIfExhaustive = 200;
  constexpr int spareOnOneAxis = 30;
  constexpr int spareOnSeveralAxes = 10;
  if (solver.isExhaustive()) return spareIfExhaustive;
  return solver.mesh().axisCount() == 1 ? spareOnOneAxis : spareOnSeveralAxes;
}

std::optional<Stability> Stability::read(const DeckNode& root, Scope& scope) {
  const auto section = root.find("stability");
  if (!section) return std::nullopt;
  section->allowOnly({"count", "near", "mode"});
  Stability stability(*section);
  stability.requestIn(scope);  // a mistake should not wait for the steady state
  return stability;
}

Stability::Stability(const DeckNode& section) : place_(section.place()), shift_(section.find("near")) {
  if (const auto count = section.find("count")) count_.emplace(*count);
  if (const auto mode = section.find("mode")) mode_.emplace(*mode);
}

Stability::Request Stability::requestIn(Scope& scope) const {
  // GCC 12 destroys a nested aggregate twice if a later initializer throws, so this one is built apart.
  const EigenRequest rates{count_ ? readEigenvalueCount(*count_, scope, "") : 1, shift_.valueIn(scope), true, place_};
  return {rates, mode_ ? wavenumberOf(*mode_, scope) : 0};
}

Stability::Request Stability::requestFor(const Problem& problem) const {
  Scope scope(problem.statement, problem.parameters);
  return requestIn(scope);
}

Analysis::Traits Stability::traits() const {
  return {.dependence = {.stabilityPlace = place_}, .whyOneRank = eigenvaluesNeedOneRank};
}

void Stability::check(const Problem& problem) const {
  if (const int mode = requestFor(problem).mode; mode != 0) disturbanceOf(problem, mode);
}

GrowthRates Stability::growthRates(const Mesh& mesh, View steady) const {
  return ratesOf(*disturbances(mesh, steady).solver, requestFor(mesh.problem()).rates);
}

Disturbances Stability::disturbances(const Mesh& mesh, View steady, std::optional<Complex> near) const {
  auto [request, mode] = requestFor(mesh.problem());
  request.near = near.value_or(request.near);
  request.largestReal = !near;
  if (mode == 0) return {nullptr, solverAbout(steady, mesh, request)};
  const auto kept = std::make_shared<const Mesh>(disturbanceOf(mesh.problem(), mode), mesh.methods());
  const Mesh& waves = *kept;
  const Index points = mesh.shape().size();
  std::vector<Vector> values;
  for (auto next = steady.begin(); next != steady.end(); next += points) values.emplace_back(next, next + points);
  const Solution state(mesh, std::move(values), 0);
  Vector base;
  for (const ScalarProblem& scalar : waves.problem().scalars) {
    const Vector own = scalar.role == Role::base ? state.onGridOf(waves, Expression::unknown(steadyScalarOf(scalar)))
                                                 : Vector(waves.shape().size());
    base.insert(base.end(), own.begin(), own.end());
  }
  return {kept, solverAbout(base, waves, request)};
}

}  // namespace lathe
