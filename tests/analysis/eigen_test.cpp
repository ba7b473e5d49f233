#include "support.hpp"

namespace lathe::tests {
namespace {

using Values = std::vector<std::complex<double>>;
using namespace std::complex_literals;

std::string eigenDeck(const std::string& domain, const std::string& field, const std::string& request) {
  return deckOf(domain, field, "eigen: {variable: E, " + request + "}");
}

Values valuesOf(const Result& result) { return result.eigenvalues.value_or(Values()); }

// Both the values and the honesty of their estimates.
void checkValues(const Result& result, const Values& wanted, double tolerance) {
  const Values found = valuesOf(result);
  REQUIRE(found.size() == wanted.size());
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    CAPTURE(k, found[k]);
    const double size = 1 + std::abs(wanted[k]);
    CHECK(std::abs(found[k] - wanted[k]) < tolerance * size);
    CHECK(std::abs(found[k] - wanted[k]) < result.eigenvalueErrors.at(k) + 1e-10 * size);
  }
}

const std::string string = "equation: -lap(u) = E*u, boundary: {all: dirichlet}";
const std::string insulated = "equation: -lap(u) = E*u, boundary: {all: neumann}";

}  // namespace

TEST_CASE("Every basis finds the modes of intervals, disks and spheres") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  checkValues(solve(eigenDeck("x: [0, pi]", insulated, "count: 4"), {along("x", basis, 24)}), {0, 1, 4, 9}, 1e-8);
  checkValues(solve(eigenDeck("coordinates: spherical, r: [0, pi]", string, "count: 3"), {along("r", basis, 24)}),
              {1, 4, 9}, 1e-8);
  checkValues(
      solve(eigenDeck("coordinates: cylindrical, r: [0, 1], mode: 1", insulated, "count: 2"), {along("r", basis, 24)}),
      {std::pow(1.841183781340659, 2), std::pow(5.331442773525033, 2)}, 1e-8);
  checkValues(solve(eigenDeck("x: [1, exp(pi)]", "equation: -lap(u) = E*u/x^2, boundary: {all: u = 0}", "count: 2"),
                    {along("x", basis, 32, "logarithmic")}),
              {1.25, 4.25}, 1e-8);
  checkValues(
      solve(eigenDeck("x: [-1, 1]", "equation: dx((x^2 - 1)*dx(u)) = E*u", "count: 4"), {along("x", basis, 16)}),
      {0, 2, 6, 12}, 1e-8);
}

TEST_CASE("Multiple eigenvalues come as often as they occur") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  checkValues(solve(eigenDeck("x: [0, pi], y: [0, pi], z: [0, pi]", string, "count: 8"),
                    {along("x", basis, 20), along("y", "jacobi-galerkin", 18), along("z", "gauss-radau", 20)}),
              {3, 6, 6, 6, 9, 9, 9, 11}, 1e-8);
  // Long enough for the Arnoldi method, to which a double eigenvalue is one.
  checkValues(solve(eigenDeck("x: [0, 2*pi], periodic: [x]", "equation: -lap(u) = E*u", "count: 5"),
                    {exactly("x", basis, 260)}),
              {0, 1, 1, 4, 4}, 1e-8);
  const double first = std::pow(2.404825557695773, 2);
  checkValues(
      solve(eigenDeck("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]", "rank: vector, " + string, "count: 4"),
            {along("r", basis, 20), along("phi", "fourier", 6)}),
      {first, first, first, std::pow(3.831705970207512, 2)}, 1e-8);
}

TEST_CASE("A shift may hit an eigenvalue, in the dense solver and in Arnoldi's") {
  for (const int n : {40, 5000})
    checkValues(solve(eigenDeck("x: [0, pi]", string, "count: 3, near: 9"), {along("x", "ultraspherical", n)}),
                {9, 4, 16}, 1e-10);
}

TEST_CASE("The estimate follows the error of differences") {
  const Result result = solve(eigenDeck("x: [0, pi]", string, "count: 3"), {exactly("x", differences(2), 101)});
  checkValues(result, {1, 4, 9}, 1e-3);
  CHECK_THAT(result.eigenvalueErrors[2] / std::abs(valuesOf(result)[2] - 9.0), near(1.8, 0.05));
}

TEST_CASE("The estimate covers the error of a first-order method") {
  checkValues(solve(eigenDeck("x: [0, pi]", insulated, "count: 3"), {exactly("x", differences(2, "one-sided"), 100)}),
              {0, 1, 4}, 0.02);
}

TEST_CASE("An eigenvalue that the grid misses is reported missing") {
  // The first six of j^2 + k^2 are 2, 5, 5, 8, 10 and 10. Seven points do not resolve sin(3y), so one 10 is lost.
  const std::string square = eigenDeck("x: [0, pi], y: [0, pi]", string, "count: 6");
  const Result coarse = solve(square, {along("x", "gauss-lobatto", 32), along("y", "gauss-lobatto", 7)});
  checkValues(coarse, {2, 5, 5, 8, 10, 13}, 1e-3);
  const std::string warnings = warningsOf(coarse);
  const std::string lead = "an eigenvalue near ";
  REQUIRE_THAT(warnings, Contains(lead) && Contains("would come earlier") && !Contains("eigenvalues converged"));
  CHECK_THAT(std::stod(warnings.substr(warnings.find(lead) + lead.size())), near(10, 1e-3));
  CHECK(solve(square, {"eigen.count=5", exactly("x", differences(2), 40), exactly("y", differences(2), 40)})
            .warnings.empty());
  CHECK_THAT(warningsOf(solve(eigenDeck("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]", string, "count: 16"),
                              {along("phi", "fourier", 8)})),
             Contains("near 57.58"));
  // The layer at this wall grows at the rate 10000.
  const std::string unstable =
      eigenDeck("x: [0, 1]", "equation: lap(u) = E*u, boundary: {x-min: u = 0, x-max: dx(u) = 100*u}",
                "count: 1, select: largest-real");
  CHECK_THAT(warningsOf(solve(unstable, {along("x", "gauss-lobatto", 16)})), Contains("would come earlier"));
}

TEST_CASE("Round-off in a non-normal operator makes no eigenvalues") {
  const Result result =
      solve(eigenDeck("x: [0, 1]", "equation: 80*dx(u) - lap(u) = E*u, boundary: {all: u = 0}", "count: 4"),
            {along("x", "chebyshev-tau", 64)});
  CHECK_THAT(warningsOf(result), Contains("of the 4 eigenvalues converged"));
}

TEST_CASE("Complex eigenvalues of real and of complex operators are found") {
  checkValues(solve(eigenDeck("x: [0, 2*pi], periodic: [x]", "equation: lap(u) + dx(u) = E*u",
                              "count: 5, select: largest-real"),
                    {along("x", "ultraspherical", 40)}),
              {0, -1.0 + 1i, -1.0 - 1i, -4.0 + 2i, -4.0 - 2i}, 1e-10);
  const auto turn = std::sqrt(1i);
  for (const int n : {120, 400}) {
    checkValues(
        solve(eigenDeck("x: [-inf, inf]", "equation: sqrt(i)^2*x^2*u - lap(u) = E*u", "count: 2, near: 2 + 2*i"),
              {along("x", "ultraspherical", n, "{type: algebraic, scale: 4}")}),
        {3.0 * turn, turn}, 1e-8);
  }
}

TEST_CASE("Spurious eigenvalues are left out, and the raw spectrum keeps them") {
  const std::string deck =
      eigenDeck("x: [-1, 1]", "equation: 'dx(u, 4) = E*lap(u)', boundary: {all: [dirichlet, neumann]}",
                "count: 3, select: largest-real");
  for (const std::string& basis : spectralBases) {
    CAPTURE(basis);
    checkValues(solve(deck, {along("x", basis, 32)}), {-pi * pi, -std::pow(4.493409457909064, 2), -4 * pi * pi}, 1e-8);
  }
  CHECK(valuesOf(solve(deck, {along("x", "chebyshev-tau", 32), "eigen.count=all"})).at(0).real() > 1e5);
}

TEST_CASE("A continuous spectrum gives no eigenvalues, and the result says how many converged") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const Result well =
      solve(eigenDeck("x: [-inf, inf]", "equation: -lap(u) - 6*sech(x)^2*u = E*u", "count: 4, near: -5"),
            {along("x", basis, 96, "{type: algebraic, scale: 4}")});
  checkValues(well, {-4, -1}, 1e-7);
  CHECK_THAT(warningsOf(well), Contains("only 2 of the 4"));
  CHECK(valuesOf(solve(eigenDeck("x: [0, inf]", string, "count: 3, near: 1"), {along("x", basis, 64)})).empty());
}

TEST_CASE("The raw spectrum of differences is the closed form, with nothing infinite") {
  const Values found =
      valuesOf(solve(eigenDeck("x: [0, 10]", string, "count: all"), {exactly("x", differences(2), 11)}));
  REQUIRE(found.size() == 9);
  for (int k = 1; k <= 9; ++k) CHECK(std::abs(found[k - 1] - 4 * std::pow(std::sin(k * pi / 20), 2)) < 1e-13);
  CHECK(valuesOf(solve(eigenDeck("x: [0, 1]", string, "count: all"), {along("x", "ultraspherical", 50)})).size() == 48);
}

TEST_CASE("Probes see the first eigenfunction, scaled to 1") {
  const std::string deck =
      eigenDeck("x: [0, pi], y: [0, pi]", "equation: 10*dx(u) - lap(u) = E*u, boundary: {all: u = 0}", "count: 1");
  CHECK_THAT(probeOf(deck, "at(u, x=2, y=1)/at(u, x=3, y=2)"), near(std::exp(-5) * std::sin(1) / std::sin(3), 1e-8));
  CHECK_THAT(probeOf(deck, "maximum(u)"), near(1, 0.01));
}

TEST_CASE("A deck that is no eigenproblem is refused") {
  const auto refusal = [](const std::string& assignment) {
    return refusalOf(eigenDeck("x: [0, 1]", string, "count: 1"), {assignment});
  };
  CHECK_THAT(refusal("fields.u.equation=lap(u) = u"), Contains("does not contain the eigenvalue"));
  CHECK_THAT(refusal("fields.u.equation=lap(u) = exp(E)*u"), Contains("polynomial in E"));
  CHECK_THAT(refusal("fields.u.equation=lap(u) = E*u + 1"), Contains("no source"));
  CHECK_THAT(refusal("fields.u.boundary.x-min=u = 1"), Contains("value 0"));
  CHECK_THAT(refusal("fields.u.boundary.x-min=dx(u) = exp(E)*u"), Contains("polynomial in E"));
  CHECK_THAT(refusal("constants.E=1"), Contains("also a constant"));
  CHECK_THAT(refusal("eigen.count=0"), Contains("whole number"));
  CHECK_THAT(refusal("eigen.select=largest"), Contains("largest-real"));
  CHECK_THAT(refusal("time={step: 1, end: 1}"), Contains("either"));
}

TEST_CASE("The condition number of differences is the closed form, small and large") {
  for (const int n : {21, 20001}) {
    const Result result =
        solve(deckOf("x: [0, 1]", "equation: lap(u) = 1, boundary: {all: u = 0}", "output: {condition: true}"),
              {exactly("x", differences(2), n)});
    CHECK_THAT(result.condition.value_or(0),
               Catch::WithinRel(std::pow(std::tan(pi / 2 / (n - 1)), -2), n < 100 ? 1e-12 : 0.01));
  }
}

}  // namespace lathe::tests
