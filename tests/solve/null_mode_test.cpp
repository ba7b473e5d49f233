#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string insulated = deckOf("x: [0, 2]",
                                     "equation: lap(u) = exp(x) + excess, exact: exp(x) - (exp(2) - 1)/2, boundary: "
                                     "{x-min: dx(u) = 1, x-max: dx(u) = exp(2)}",
                                     "constants: {excess: 0}");

}  // namespace

TEST_CASE("Neumann problems get the solution of zero mean, and say so") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const Result result = solve(insulated, {along("x", basis, 32, "tanh")});
  CHECK(result.errors.at(0).max < 1e-8);
  CHECK_THAT(warningsOf(result), Contains("zero mean"));
  CHECK(errorOf(deckOf("coordinates: spherical, r: [0, 1]",
                       "equation: lap(u) = 6, exact: r^2 - 3/5, boundary: {all: dr(u) = 2}"),
                {along("r", basis, 16)}) < 1e-10);
  CHECK(errorOf(deckOf("x: [0, 1]", "equation: lap(u) = 30*dx(u), manufactured: exp(x), boundary: {all: neumann}"),
                {along("x", basis, 32)}) < 1e-10);
}

TEST_CASE("A mismatch of the size of the discretization error is accepted") {
  const std::string neumann = GENERATE("keep-order", "one-sided", "corrected", "staggered");
  const auto error = [&](int n) { return errorOf(insulated, {exactly("x", differences(2, neumann), n)}); };
  CAPTURE(neumann);
  CHECK_THAT(observedOrder(error(400), error(800)), near(neumann == "one-sided" ? 1 : 2, 0.1));
  CHECK(errorOf(insulated, {along("x", "gauss-lobatto", 5)}) < 0.1);
}

TEST_CASE("Data that admit no solution are refused with the mismatch") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  CHECK_THAT(refusalOf(insulated, {along("x", basis, 24), "constants.excess=0.125"}),
             Contains("deck.yaml:3") && Contains("differ by 0.25."));
  CHECK_THAT(refusalOf(insulated, {along("x", basis, 24), "constants.excess=1e-6"}), Contains("incompatible"));
  CHECK_THAT(refusalOf(deckOf("x: [0, 3], periodic: [x]", "equation: lap(u) = 1"), {along("x", basis, 16)}),
             Contains("differ by 3."));
}

TEST_CASE("Resonance is refused, and its neighbourhood is not") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const std::string deck = deckOf(
      "x: [0, 1]", "equation: lap(u) + k^2*u = 0, exact: sin(k*x)/sin(k), boundary: {x-min: u = 0, x-max: u = 1}");
  CHECK_THAT(refusalOf(deck, {along("x", basis, 32), "constants.k=2*pi"}), Contains("resonant"));
  CHECK(errorOf(deck, {along("x", basis, 32), "constants.k=2*pi + 1e-3"}) < 1e-6);
}

TEST_CASE("Rough data are judged on finer grids") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string deck = deckOf("x: [0, 1]", "equation: lap(u) = step(x - 0.3) - mean, boundary: {all: neumann}");
  CHECK_THAT(refusalOf(deck, {along("x", basis, 64), "constants.mean=0.65"}), Contains("incompatible"));
  CHECK_THAT(warningsOf(solve(deck, {along("x", basis, 64), "constants.mean=0.7"})), Contains("zero mean"));
}

}  // namespace lathe::tests
