// Every basis with every mapping, condition and integrator, on manufactured solutions.
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::vector<std::string> mappings{"linear", "{type: kosloff-tal-ezer, alpha: 0.5}", "{type: tanh, strength: 0.7}",
                                        "logarithmic", "{type: expression, map: 1.25 + 0.6*s + 0.15*s^3}"};
const std::vector<std::string> conditions{"dirichlet", "neumann", "{type: robin, a: 2, b: 0.5}",
                                          "u + (x - 1)*dx(u) = 0"};

const std::string steady =
    deckOf("x: [0.5, 2]", "equation: -dx((2 + sin(x))*dx(u)) + x*dx(u) + exp(x)*u = 0, manufactured: cos(3*x) + 1/x");
const std::string unsteady = deckOf(
    "x: [0.5, 2]", "equation: (1 + x)*dt(u) = dx(x*dx(u)) - dx(u), manufactured: sin(2*t + x)", "time: {end: 1}");

}  // namespace

TEST_CASE("Spectral bases converge exponentially with every mapping and condition") {
  const std::string basis = GENERATE(from_range(spectralBases));
  for (const std::string& mapping : mappings) {
    for (const std::string& lower : conditions) {
      for (const std::string& upper : conditions) {
        CAPTURE(basis, mapping, lower, upper);
        const std::string walls = format("fields.u.boundary={{x-min: {}, x-max: {}}}", lower, upper);
        const double coarse = errorOf(steady, {walls, along("x", basis, 10, mapping)});
        CHECK(errorOf(steady, {walls, along("x", basis, 20, mapping)}) < 2e-3 * coarse);
        CHECK(errorOf(steady, {walls, along("x", basis, 48, mapping)}) < 1e-10);
      }
    }
  }
}

TEST_CASE("Differences have their order with every mapping and condition") {
  const int order = GENERATE(2, 4, 6, 8);
  const std::string neumann = GENERATE("keep-order", "corrected", "staggered");
  const int n = order == 8 ? 80 : 160;
  // Order 8 meets round-off before its slope has settled. The next test pins it exactly.
  const double least = order == 8 ? 7 : 0.92 * order;
  // No derivative of this solution has a zero, at which the leading error would vanish.
  const std::string solution = "fields.u.manufactured=exp(14*(x - 2)) + exp(14*(0.5 - x))";
  for (const std::string& mapping : mappings) {
    for (const std::string& condition : conditions) {
      CAPTURE(order, neumann, mapping, condition);
      const auto error = [&](int points) {
        return errorOf(steady, {solution, format("fields.u.boundary={{all: {}}}", condition),
                                exactly("x", differences(order, neumann), points, mapping)});
      };
      // The finer pair of grids is nearer to the limit, unless round-off has taken over there.
      const double middle = error(2 * n + 1);
      const double fine = error(4 * n + 1);
      CHECK((fine > 1e-10 ? observedOrder(middle, fine) : observedOrder(error(n + 1), middle)) > least);
    }
  }
}

TEST_CASE("Differences are exact for polynomials of their order, and no further") {
  const int order = GENERATE(4, 6, 8);
  const std::string neumann = GENERATE("keep-order", "corrected", "staggered");
  for (const std::string& condition : conditions) {
    CAPTURE(order, neumann, condition);
    const auto error = [&](int degree) {
      return errorOf(
          steady, {format("fields.u.manufactured=(x - 1)^{}", degree),
                   format("fields.u.boundary={{all: {}}}", condition), exactly("x", differences(order, neumann), 20)});
    };
    CHECK(error(order) < 1e-12);
    CHECK(error(order + 1) > 1e-8);
  }
}

TEST_CASE("The two-point Neumann row is of first order") {
  const auto error = [](int n) {
    return errorOf(steady, {"fields.u.boundary.all=neumann", exactly("x", differences(2, "one-sided"), n)});
  };
  CHECK_THAT(observedOrder(error(401), error(801)), near(1, 0.05));
}

TEST_CASE("Both integrators are of second order with every basis, mapping and condition") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string integrator = GENERATE("crank-nicolson", "cnab3");
  for (const std::string& mapping : mappings) {
    for (const std::string& condition : conditions) {
      CAPTURE(basis, integrator, mapping, condition);
      const auto error = [&](double step) {
        return errorOf(unsteady, {format("fields.u.boundary={{all: {}}}", condition), along("x", basis, 32, mapping),
                                  "time.integrator=" + integrator, format("time.step={}", step)});
      };
      CHECK_THAT(observedOrder(error(0.001), error(0.0005)), near(2, 0.1));
    }
  }
}

TEST_CASE("Every basis is regular on the axis of a cylinder and of a sphere") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string condition = GENERATE("dirichlet", "neumann", "robin");
  for (const int mode : {0, 1, 2, 7}) {
    CAPTURE(basis, condition, mode);
    const std::string field = format(
        "equation: dt(u) = lap(u), manufactured: (1 + t)*r^{}*cos(2*r^2), boundary: {{all: {}}}", mode, condition);
    const std::string time = "time: {step: 0.05, end: 5}";
    CHECK(errorOf(deckOf(format("coordinates: cylindrical, r: [0, 1], mode: {}", mode), field, time),
                  {along("r", basis, 36)}) < 1e-8);
    if (mode == 0)
      CHECK(errorOf(deckOf("coordinates: spherical, r: [0, 1]", field, time), {along("r", basis, 36)}) < 1e-8);
  }
}

TEST_CASE("Differences keep their order on the axis") {
  const std::string domain =
      GENERATE("coordinates: spherical", "coordinates: cylindrical", "coordinates: cylindrical, mode: 2");
  const int order = GENERATE(2, 4, 6);
  const std::string deck =
      deckOf(domain + ", r: [0, 1]", "equation: lap(u) = u, manufactured: r^2*cos(3*r), boundary: {all: dirichlet}");
  CAPTURE(domain, order);
  CHECK(observedOrder(errorOf(deck, {exactly("r", differences(order), 41, "tanh")}),
                      errorOf(deck, {exactly("r", differences(order), 81, "tanh")})) > order - 0.3);
}

TEST_CASE("Every basis solves on a periodic line") {
  std::vector<std::string> bases = accurateBases();
  bases.emplace_back("fourier");
  const std::string deck =
      deckOf("x: [0, 2*pi], periodic: [x]",
             "equation: dt(u) + cos(x)*dx(u) = dx((2 + sin(x))*dx(u)), manufactured: (1 + t)*exp(sin(x))",
             "time: {step: 0.1, end: 1}");
  for (const std::string& basis : bases) {
    CAPTURE(basis);
    CHECK(errorOf(deck, {along("x", basis, 56)}) < 1e-10);
  }
  CHECK(errorOf(deck, {along("x", "fourier", 41, "{type: expression, map: pi*(s + 1) + 0.3*sin(pi*s)}")}) < 1e-11);
}

TEST_CASE("First-order, initial-value and fourth-order problems are solved") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const auto error = [&](const std::string& field, const std::string& rest = "") {
    return errorOf(deckOf("x: [0, 1]", field, rest), {along("x", basis, 28)});
  };
  CHECK(error("equation: dx(u) + u = 0, exact: exp(1 - x), boundary: {x-max: u = 1}") < 1e-12);
  CHECK(error("equation: lap(u) + 9*u = 0, exact: sin(3*x), boundary: {x-min: [u = 0, dx(u) = 3]}") < 1e-11);
  for (const char* wind :
       {"dt(u) + dx(u) = 0, boundary: {x-min: dirichlet}", "dt(u) = dx(u), boundary: {x-max: dirichlet}"}) {
    CHECK(error(format("equation: {}, manufactured: (1 + t)*exp(x)", wind), "time: {step: 0.01, end: 20}") < 1e-10);
  }
  CHECK(error("equation: lap(lap(u)) = 24, exact: x^2*(1 - x)^2, boundary: {all: [dirichlet, neumann]}") < 1e-11);
}

TEST_CASE("Extreme weights and coefficients cost no digits") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  for (const double b : {1e-4, 1e-6, 1e-10, 1e-16}) {
    CHECK(errorOf(deckOf("x: [0, 1]",
                         format("equation: lap(u) = u, manufactured: exp(x), boundary: {{all: {{type: robin, b: {}}}}}",
                                b)),
                  {along("x", basis, 20)}) < 1e-10);
  }
  CHECK(errorOf(
            deckOf("x: [0, 1]",
                   "equation: dx(exp(40*x)*dx(u)) = 0, exact: 1 - exp(-40*x), boundary: {x-min: u = 0, x-max: u = 1}"),
            {along("x", basis, 64)}) < 1e-11);
}

TEST_CASE("A wall at which the equation degenerates needs no condition") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  CHECK(errorOf(deckOf("x: [-1, 1]", "equation: dx((1 - x^2)*dx(u)) = u, manufactured: exp(x)"),
                {along("x", basis, 20)}) < 1e-10);
}

TEST_CASE("An under-resolved result is flagged, with its axis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string deck = deckOf("x: [0, 1]", "equation: lap(u) = 200*dx(u), boundary: {x-min: u = 0, x-max: u = 1}");
  CHECK_THAT(warningsOf(solve(deck, {along("x", basis, 16)})), Contains("under-resolved along x"));
  CHECK(solve(deck, {along("x", basis, 64)}).warnings.empty());
}

}  // namespace lathe::tests
