// Automatic resolution, and the warning that a grid is too coarse.
#include "lathe/analysis/resolution/resolution.hpp"

#include "discretized.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string layer = deckOf("x: [0, 1]",
                                 "equation: Pe*dx(u) = lap(u), exact: (1 - exp(Pe*(x - 1)))/(1 - exp(-Pe)), "
                                 "boundary: {x-min: u = 1, x-max: u = 0}",
                                 "constants: {Pe: 300}");

std::string ring(const std::string& solution) {
  return deckOf("x: [0, 2*pi], periodic: x", "equation: lap(u) = u, manufactured: " + solution);
}

Index sizeAlong(const Result& result, const std::string& axis) {
  return std::ranges::find(result.axes, axis, &Result::Axis::name)->n;
}

}  // namespace

TEST_CASE("Every basis meets a tolerance, without much to spare") {
  std::vector<std::string> bases = accurateBases();
  bases.push_back(differences(2));
  const std::string basis = GENERATE_COPY(from_range(bases));
  const double tolerance = GENERATE(1e-3, 1e-6);
  CAPTURE(basis, tolerance);
  const Result result = solve(
      layer, {"discretization.x={n: auto, basis: " + basis + "}", format("discretization.tolerance={}", tolerance)});
  CHECK(warningsOf(result).empty());
  CHECK(result.errors[0].max <= result.resolutionError.value_or(0));
  CHECK(result.resolutionError.value_or(1) <= tolerance);
  CHECK(errorOf(layer, {exactly("x", basis, static_cast<int>(result.axes[0].n / 3))}) > tolerance);
}

TEST_CASE("Each axis is raised only as far as it needs") {
  const Result result = solve(deckOf("x: [0, 2*pi], y: [-1, 1], z: [-1, 1], periodic: x",
                                     "equation: lap(u) = u, manufactured: exp(3*sin(x))*y^2*cos(30*z), "
                                     "boundary: {all: dirichlet}"));
  CHECK(result.errors[0].max < 1e-8 * std::exp(3));
  CHECK(sizeAlong(result, "x") == 32);
  CHECK(sizeAlong(result, "y") == 16);
  CHECK(sizeAlong(result, "z") == 64);
  CHECK(result.warnings.empty());
}

TEST_CASE("An axis with a number keeps it") {
  const Result result = solve(deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
                                     "equation: lap(u) = u, manufactured: cos(9*x), boundary: {all: dirichlet}"),
                              {"discretization.r.n=37"});
  CHECK(sizeAlong(result, "r") == 37);
  CHECK(result.errors[0].max < 1e-8);
}

TEST_CASE("Grids that agree because they miss the data are not believed") {
  // On 16 and on 24 points, this wave looks like cos(4x).
  CHECK(errorOf(ring("cos(20*x)")) < 1e-12);
  const std::string spot =
      deckOf("x: [-1, 1]", "equation: lap(u) = exp(-((x - 0.02)/0.005)^2), boundary: {all: u = 0}");
  const double exact = -0.005 * std::sqrt(pi) * 1.02 * 0.5 / 2;  // by Green's function
  CHECK_THAT(probeOf(spot, "at(u, x=0.5)", {"discretization.x.basis=ultraspherical"}), near(exact, 1e-10));
}

TEST_CASE("Eigenvalues get the points that they need") {
  const Result result = solve(
      deckOf("x: [0, pi]", "equation: -lap(u) = k*u, boundary: {all: neumann}", "eigen: {variable: k, count: 25}"));
  const auto values = result.eigenvalues.value_or(std::vector<std::complex<double>>());
  REQUIRE(values.size() == 25);
  for (int k = 0; k < 25; ++k) CHECK(std::abs(values[k] - 1.0 * k * k) < 1e-8 * std::max(1, k * k));
  CHECK(result.axes[0].n <= 96);
  CHECK(warningsOf(result).empty());
}

TEST_CASE("An evolution is resolved in space, and only its last run writes") {
  // The integrator is exact for a solution that is linear in time.
  const TemporaryFolder folder;
  const Result result = run(deckWith(deckOf("x: [-1, 1]",
                                            "equation: dt(u) = lap(u), manufactured: (1 + t)/(1 + 25*x^2), "
                                            "boundary: {all: dirichlet}",
                                            "time: {step: 0.1, end: 1}\noutput: {formats: [csv]}"),
                                     {}),
                            {folder.path()});
  CHECK(result.errors[0].max < 2e-8);
  CHECK(std::ranges::count(contentsOf(folder.path() / "solution.csv"), '\n') == result.axes[0].n + 1);
  CHECK_THAT(contentsOf(folder.path() / "result.json"), Contains("resolution-error"));
}

TEST_CASE("A tolerance that is out of reach is said to be") {
  const Result roundOff = solve(layer, {"discretization.tolerance=1e-17"});
  CHECK_THAT(warningsOf(roundOff), Contains("1e-17 is not met along x") && Contains("round-off"));
  CHECK(roundOff.errors[0].max < 1e-10);
  const Result hurried = solve(layer, {"discretization.seconds=1e-9"});
  CHECK_THAT(warningsOf(hurried), Contains("not met along x") && Contains("Raise discretization.seconds"));
  CHECK_FALSE(hurried.resolutionError);
}

TEST_CASE("The search outlasts failures on coarse grids, and passes on those that stay") {
  const Discretized posed(deckWith(ring("sin(x)"), {}));
  const Stopwatch clock;
  const OutputRequest request;
  const RunOptions options;
  const Job job{posed.setup.deck, request, options, posed.setup.warnings, clock};
  const auto failingBelow = [&](Index least) {
    return findResolution(posed.mesh, posed.setup.method.accuracy, [&](const std::shared_ptr<const Mesh>& mesh) {
      if ((*mesh)[0].method.size() < least) throw ComputationError("diverged");
      return Answer(mesh, job);
    });
  };
  CHECK((*failingBelow(40).mesh)[0].points() == 48);
  CHECK_THROWS_WITH(failingBelow(1000), "diverged");
}

TEST_CASE("Wrong settings of the search are refused, and idle ones noted") {
  CHECK_THAT(refusalOf(layer + "discretization: {tolerance: 0}"), Contains("deck.yaml:5") && Contains("between 0"));
  CHECK_THAT(refusalOf(layer, {"discretization.seconds=-1"}), Contains("above 0"));
  CHECK_THAT(refusalOf(layer, {"discretization.tolerence=1e-3"}), Contains("Did you mean 'tolerance'"));
  CHECK_THAT(refusalOf(deckOf("x: [0, 1]", "equation: lap(u) = k*u, boundary: {all: u = 0}",
                              "eigen: {variable: k, count: all}\ndiscretization: {x: {n: auto}}")),
             Contains("Give n or count"));
  CHECK_THAT(warningsOf(solve(layer, {"discretization={tolerance: 1e-3, x: {n: 99}}"})), Contains("no effect"));
}

TEST_CASE("A short Fourier series is flagged only if it is cut off") {
  CHECK_THAT(warningsOf(solve(ring("exp(2*cos(x))"), {"discretization.x.n=8"})), Contains("under-resolved along x"));
  CHECK(solve(ring("cos(x) + cos(3*x)"), {"discretization.x.n=8"}).warnings.empty());
}

TEST_CASE("The warning names the field and only the axis at fault") {
  const Result result = solve(deckOf("coordinates: cylindrical, r: [0, 1], z: [0, 1], mode: 1",
                                     "rank: vector, equation: lap(u) = u, boundary: {all: dirichlet}, "
                                     "manufactured: 'vec(r^2*tanh(30*(z - 0.5)), 0, 0)'"),
                              {"discretization={r: {n: 24}, z: {n: 16}}"});
  REQUIRE(result.warnings.size() == 1);
  CHECK_THAT(result.warnings[0], Contains(": u looks under-resolved along z") && Contains("Raise n"));
}

TEST_CASE("Ordinary differences, mild corners and weak components get no warning") {
  CHECK(solve(layer, {"constants.Pe=10", exactly("x", differences(2), 41)}).warnings.empty());
  CHECK(solve(deckOf("x: [0, 1], y: [0, 1]", "equation: lap(u) = 1, boundary: {all: u = 0}"),
              {"discretization={x: {n: 16}, y: {n: 16}}"})
            .warnings.empty());
  CHECK(solve(deckOf("x: [0, 1], y: [0, 1]",
                     "rank: vector, equation: lap(u) = u, boundary: {all: dirichlet}, "
                     "manufactured: 'vec(x*y, 1e-7*sin(90*x))'"),
              {"discretization={x: {n: 16}, y: {n: 16}}"})
            .warnings.empty());
}

TEST_CASE("A field that is zero but for round-off needs no points") {
  const Result result =
      solve(deckOf("x: [0, 1], y: [0, 1]", "equation: lap(u) = sin(x)^2 + cos(x)^2 - 1, boundary: {all: u = 0}"));
  CHECK(result.unknowns == Index{16} * 16);
  CHECK(warningsOf(result).empty());
}

TEST_CASE("A sharp stage in the middle of an evolution is flagged, with its time") {
  const std::string deck = deckOf("x: [-1, 1]",
                                  "equation: dt(u) = lap(u) - 100*u, boundary: {all: dirichlet}, "
                                  "manufactured: x + exp(-200*(t - 0.5)^2)*tanh(20*x)",
                                  "time: {step: 0.002, end: 1}");
  CHECK_THAT(warningsOf(solve(deck, {"discretization.x.n=20"})), Contains("under-resolved along x at t = 0.5"));
  const Result chosen = solve(deck);
  CHECK(chosen.axes[0].n > 32);
  CHECK(chosen.warnings.empty());
}

}  // namespace lathe::tests
