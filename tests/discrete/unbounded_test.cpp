#include "support.hpp"

namespace lathe::tests {

TEST_CASE("Every basis finds the bounded solution on half-lines and on the whole line") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string mapping = GENERATE("{type: algebraic, scale: 2}", "{type: logarithmic, scale: 8}");
  const auto [domain, field] = GENERATE(table<std::string, std::string>({
      {"z: [0, inf]", "equation: lap(u) = u - 2, exact: 2 - exp(-z), boundary: {z-min: dz(u) = 1}"},
      {"z: [-inf, 1]", "equation: lap(u) = u, exact: exp(z - 1), boundary: {z-max: u = 1, z-min: u = 0}"},
      {"z: [0, inf]", "equation: lap(u) = exp(-z), exact: exp(-z) + 2, boundary: {z-min: u = 3}"},
      {"z: [0, inf]", "equation: lap(u) + dz(u) = 0, exact: 1 - exp(-z), boundary: {z-min: u = 0, z-max: u = 1}"},
      {"z: [-inf, inf]", "equation: lap(u) = u, manufactured: tanh(z) + exp(-z^2)"},
  }));
  CAPTURE(basis, mapping, field);
  CHECK(errorOf(deckOf(domain, field), {along("z", basis, 160, mapping)}) < 1e-8);
}

TEST_CASE("Exterior problems decay algebraically") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  CHECK(errorOf(deckOf("coordinates: spherical, r: [1, inf]",
                       "equation: lap(u) = 0, exact: 1/r, boundary: {r-min: u = 1, r-max: u = 0}"),
                {along("r", basis, 32)}) < 1e-11);
  CHECK(errorOf(deckOf("coordinates: cylindrical, mode: 2, r: [1, inf]",
                       "equation: lap(u) = 0, exact: 1/r^2, boundary: {all: u = 1}"),
                {along("r", basis, 32)}) < 1e-11);
}

TEST_CASE("A Gaussian spreads over the whole plane") {
  const std::string basis = GENERATE("gauss-radau", "gauss-lobatto", "ultraspherical", "chebyshev-tau");
  const std::string deck = deckOf("coordinates: cylindrical, r: [0, inf]",
                                  "equation: dt(u) = lap(u), initial: exp(-r^2), exact: exp(-r^2/(1 + 4*t))/(1 + 4*t)",
                                  "time: {step: 1e-3, end: 0.5}\noutput: {probes: {heat: integral(u)}}");
  const Result result = solve(deck, {along("r", basis, 128, "{type: algebraic, scale: 3}")});
  CAPTURE(basis);
  CHECK(result.errors.at(0).max < 1e-6);
  CHECK_THAT(probe(result, "heat"), near(pi, 1e-5));
}

TEST_CASE("What boundedness does not fix is refused") {
  CHECK_THAT(refusalOf(deckOf("z: [0, inf]", "equation: lap(u) + dz(u) = 0, boundary: {all: u = 1}")),
             Contains("z-max is missing"));
  CHECK_THAT(refusalOf(deckOf("coordinates: spherical, r: [1, inf]", "equation: lap(u) = 0, boundary: {all: u = 1}")),
             Contains("r-max is missing"));
  CHECK_THAT(refusalOf(deckOf("z: [0, inf]", "equation: lap(u) + u = 0, boundary: {all: u = 1}")),
             Contains("oscillate"));
  CHECK_THAT(refusalOf(deckOf("z: [0, inf]", "equation: lap(u) = u, boundary: {z-min: u = 1, z-max: dz(u) = 1}")),
             Contains("infinite end"));
}

TEST_CASE("A value at infinity that the equation contradicts is flagged") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string deck = deckOf("z: [0, inf]", "equation: lap(u) = u, boundary: {z-min: u = 1, z-max: u = 1}");
  CHECK_THAT(warningsOf(solve(deck, {along("z", basis, 48)})), Contains("does not approach"));
  CHECK(solve(deck, {along("z", basis, 48), "fields.u.boundary.z-max=u = 0"}).warnings.empty());
}

TEST_CASE("An equation with no bounded solution, or with many, is refused") {
  const auto refusal = [](const std::string& field) { return refusalOf(deckOf("z: [0, inf]", field)); };
  CHECK_THAT(refusal("equation: lap(u) = 1, boundary: {all: u = 0}"), Contains("does not decay"));
  CHECK_THAT(refusal("equation: lap(u) = u + z, boundary: {all: u = 0}"), Contains("does not decay"));
  CHECK_THAT(refusal("equation: dz(u) = u, boundary: {all: u = 1}"), Contains("Remove one"));
  CHECK_THAT(refusal("equation: dz(u) = exp(-z) - u"), Contains("z-min is missing"));
  CHECK(errorOf(deckOf("z: [0, inf]", "equation: dz(u) = u - 2*exp(-z), exact: exp(-z)")) < 1e-9);
}

TEST_CASE("A coefficient that grows exponentially needs a mapping to match") {
  const std::string deck = deckOf("z: [0, inf]", "equation: lap(u) = exp(z)*u, boundary: {all: u = 1}");
  CHECK_THAT(refusalOf(deck), Contains("faster than any power"));
  CHECK_THAT(
      probeOf(deck, "at(u, z=1) - besselk(0, 2*exp(0.5))/besselk(0, 2)", {"discretization.z.mapping=logarithmic"}),
      near(0, 1e-9));
}

TEST_CASE("A value at infinity picks the constant that a Neumann wall leaves open") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string method = along("z", basis, 64, "{type: algebraic, scale: 3}");
  const Result line =
      solve(deckOf("z: [0, inf]",
                   "equation: lap(u) = exp(-z), exact: 2 + exp(-z), boundary: {z-min: dz(u) = -1, z-max: u = 2}"),
            {method});
  CHECK(line.errors.at(0).max < 1e-8);
  CHECK(line.warnings.empty());
  CHECK(errorOf(deckOf("x: [0, 2*pi], z: [-inf, 0], periodic: [x]",
                       "equation: lap(u) = 0, exact: exp(z)*cos(x), boundary: {z-max: dz(u) = cos(x), z-min: u = 0}"),
                {method}) < 1e-8);
}

TEST_CASE("What a grid cannot fix on several unbounded axes is refused") {
  CHECK_THAT(
      refusalOf(deckOf("coordinates: cylindrical, r: [0, inf], z: [0, inf]",
                       "equation: lap(u) = 0, boundary: {z-min: dz(u) = -exp(-r^2), z-max: u = 0, r-max: u = 0}")),
      Contains("only values at infinity"));
  const std::string guide = deckOf("x: [0, inf], y: [0, 1]",
                                   "equation: lap(u) + k^2*u = 0, exact: exp(-sqrt(pi^2 - 4)*x)*sin(pi*y), boundary: "
                                   "{x-min: u = sin(pi*y), all: u = 0}");
  CHECK(errorOf(guide, {"constants.k=2"}) < 1e-9);
  CHECK_THAT(refusalOf(guide, {"constants.k=4"}), Contains("oscillate"));
}

TEST_CASE("Moments on the whole line are right, and one that the error swamps has no value") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string deck = deckOf("x: [-inf, inf]", "equation: dt(u) = lap(u), initial: exp(-x^2)/sqrt(pi)",
                                  "time: {step: 0.01, end: 1}\noutput: {probes: {mass: integral(u), variance: "
                                  "integral(x^2*u), peak: maximum(x*u)}}");
  CAPTURE(basis);
  const std::string wide = "{type: algebraic, scale: 6}";
  for (const std::string& method :
       {along("x", basis, 64, wide), along("x", basis, 256, wide), along("x", basis, 256, "algebraic")}) {
    const Result result = solve(deck, {method});
    CAPTURE(method);
    // The solution is the normal distribution of variance 1/2 + 2t.
    CHECK_THAT(probe(result, "mass"), Catch::WithinRel(1.0, 1e-4));
    CHECK_THAT(probe(result, "variance"), Catch::WithinRel(2.5, 1e-4));
    CHECK_THAT(probe(result, "peak"), Catch::WithinRel(std::exp(-0.5) / std::sqrt(2 * pi), 1e-4));
    CHECK(result.warnings.empty());
  }
  // Few of these points lie in the tails, where x^2 dx/ds magnifies the error.
  const Result swamped = solve(deck, {along("x", basis, 32, "algebraic")});
  CHECK(std::isnan(probe(swamped, "variance")));
  CHECK_THAT(warningsOf(swamped), Contains("probes.variance: it has no finite value"));
}

}  // namespace lathe::tests
