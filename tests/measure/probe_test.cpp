#include "support.hpp"

namespace lathe::tests {

TEST_CASE("Probes on a line have their closed forms") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string deck =
      deckOf("x: [0, 3]", "equation: lap(u) = 0, manufactured: sin(x) + 1, boundary: {all: dirichlet}");
  const auto [formula, wanted] = GENERATE(table<std::string, double>({
      {"at(u, x=1)", std::sin(1) + 1},
      {"at(x*dx(u, 2), x=3)", -3 * std::sin(3)},
      {"integral(u*dx(u))", (std::pow(std::sin(3) + 1, 2) - 1) / 2},
      {"maximum(u)", 2},
      {"minimum(dx(u))", std::cos(3)},
      {"maximum(abs(u - integral(u)/3))", (1 - std::cos(3)) / 3},
      {"integral(u - at(u, x=0)) + pi", 1 - std::cos(3) + pi},
  }));
  CAPTURE(basis, formula);
  CHECK_THAT(probeOf(deck, formula, {along("x", basis, 40, "{type: tanh, strength: 0.5}")}), near(wanted, 1e-8));
}

TEST_CASE("Probes take limits on the axis, and use the volume element") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const auto value = [&](const std::string& domain, const std::string& solution, const std::string& formula) {
    return probeOf(
        deckOf(domain + ", r: [0, 2]", "equation: lap(u) = 0, boundary: {all: dirichlet}, manufactured: " + solution),
        formula, {along("r", basis, 24)});
  };
  CHECK_THAT(value("coordinates: spherical", "cos(r)", "at(lap(u), r=0)"), near(-3, 1e-6));
  CHECK_THAT(value("coordinates: spherical", "r^2", "integral(sqrt(u))"), near(16 * pi, 1e-6));
  CHECK_THAT(value("coordinates: spherical", "r^2", "integral(lap(u))"), near(64 * pi, 1e-8));
  CHECK_THAT(value("coordinates: cylindrical", "r^2", "integral(at(dr(u), r=2))"), near(16 * pi, 1e-8));
  CHECK_THAT(value("coordinates: cylindrical, mode: 1", "sin(r)", "at(dr(u), r=0)"), near(1, 1e-9));
  CHECK_THAT(value("coordinates: cylindrical, mode: 1", "sin(r)", "at(u/r, r=0)"), near(1, 1e-7));
}

TEST_CASE("Probes reach infinity, and a divergent integral has no value") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string deck = deckOf("z: [0, inf]", "equation: lap(u) = u - 1, boundary: {all: u = 0}");
  const std::string method = along("z", basis, 64, "{type: algebraic, scale: 3}");
  CHECK_THAT(probeOf(deck, "at(u, z=inf)", {method}), near(1, 1e-9));
  CHECK_THAT(probeOf(deck, "integral(1 - u)", {method}), near(1, 1e-6));
  CHECK_THAT(probeOf(deck, "integral(1/(1 + z^2))", {method}), near(pi / 2, 1e-8));
  for (const char* divergent : {"integral(u)", "integral(u/(1 + z))"}) {
    const Result result = solve(deck, {method, format("output.probes.p={}", divergent)});
    CHECK(std::isnan(probe(result, "p")));
    CHECK_THAT(warningsOf(result), Contains("no finite value"));
  }
}

TEST_CASE("The l2 error is the root mean square under the volume element") {
  const Result result =
      solve(deckOf("coordinates: spherical, r: [0, 2]", "equation: lap(u) = 0, exact: r, boundary: {all: u = 0}"));
  CHECK_THAT(result.errors.at(0).l2, near(std::sqrt(12.0 / 5), 1e-13));
}

TEST_CASE("The maximum of an unbounded function has no value") {
  CHECK(std::isnan(probeOf(input("1-boundary-values/manufactured.yaml"), "maximum(1/(x - 0.3))")));
  CHECK(std::isnan(probeOf(input("2-evolution/stokes-layer.yaml"), "maximum(z)")));
}

}  // namespace lathe::tests
