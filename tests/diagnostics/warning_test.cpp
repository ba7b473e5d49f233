// Results that would be wrong without a word.
#include "lathe/study/study.hpp"
#include "support.hpp"

namespace lathe::tests {

TEST_CASE("An integrator that amplifies undamped waves is flagged") {
  const std::string waves =
      deckOf("x: [0, 2*pi], periodic: [x]", "equation: 'dt(u) + dx(u, 3) = 0', initial: sin(x), exact: sin(x + t)",
             "discretization: {x: {n: 32}}\ntime: {step: 1e-3, end: 2}");
  const Result unstable = solve(waves, {"time.integrator={type: sbdf, order: 3}"});
  CHECK(unstable.errors[0].max > 1);
  CHECK_THAT(warningsOf(unstable), Contains("amplifies some undamped waves"));
  for (const std::string integrator : {"sbdf", "crank-nicolson", "cnab3", "ark436"})
    CHECK(solve(waves, {"time.integrator=" + integrator}).warnings.empty());
  CHECK(solve(waves, {"time.integrator={type: sbdf, order: 3}", "discretization.x.n=6"}).warnings.empty());
}

TEST_CASE("The shortest wave of a grid gives no false growth rate") {
  const Result result = solve(deckOf("x: [0, 2*pi], periodic: [x]", "equation: dt(u) + dx(u) = 0.1*lap(u) - u",
                                     "discretization: {x: {n: 4}}\nstability: {count: 4}"));
  REQUIRE(result.eigenvalues.value_or(std::vector<std::complex<double>>()).size() == 3);
  for (const auto rate : result.eigenvalues.value_or(std::vector<std::complex<double>>()))
    CHECK_THAT(rate.real(), near(-1 - 0.1 * rate.imag() * rate.imag(), 1e-12));
}

TEST_CASE("An ultraspherical solution that is wrong at infinity is flagged") {
  const std::string bump =
      deckOf("x: [-inf, inf]", "equation: lap(u) = (1 + x^2)*u, manufactured: cos(2*x + 1)*exp(-x^2/2)");
  const Result result = solve(bump, {exactly("x", "ultraspherical", 24)});
  CHECK(result.errors[0].max > 0.1);
  CHECK_THAT(warningsOf(result), Contains("under-resolved"));
}

TEST_CASE("A field that ends at zero does not drive n up") {
  const Result result = solve(R"(
domain: {x: [0, 1]}
fields:
  u: {equation: dt(u) = v, initial: sin(pi*x), boundary: {all: u = 0}}
  v: {equation: dt(v) = lap(u)}
time: {step: 0.001, end: 1})");
  CHECK(result.axes[0].n <= 24);
  CHECK(result.warnings.empty());
}

TEST_CASE("Among equal steps, a study measures against the highest order") {
  Study study(Deck(deckOf("x: [0, 1]", "equation: dt(u) = lap(u), initial: sin(pi*x), boundary: {all: u = 0}",
                          "discretization: {x: {n: 16}}\ntime: {step: 0.01, end: 0.1}\n"
                          "study: {vary: {time.integrator: [sbdf, ark436, crank-nicolson, ars443]}}"),
                   "deck.yaml"));
  study.perform({});
  CHECK(study.result(1).errors.empty());
  // The trapezoidal rule errs by (h pi^2)^3 / 12 in each of ten steps.
  CHECK_THAT(study.result(2).errors.at(0).max,
             Catch::WithinRel(std::exp(-pi * pi / 10) * std::pow(pi * pi / 100, 3) * 10 / 12, 0.01));
}

}  // namespace lathe::tests
