// at, integral and mean in equations and conditions.
#include "discretized.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string can = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]";

}  // namespace

// The values are worked out by hand, since a manufactured solution would share any error of the reductions.
TEST_CASE("Each reduction in an equation has its value, in every basis") {
  const auto [reduction, value] = GENERATE(table<std::string, std::string>({
      {"integral(u)", "1/4"},
      {"mean(x*dx(u))", "3/4"},
      {"at(dx(u, 2), x=0.3)", "1.8"},
      {"integral(u^2)", "1/7"},
      {"integral(u - sin(x))", "1/4 - 1 + cos(1)"},
      {"integral(x*u*at(u, x=0.5))", "1/40"},
  }));
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(reduction, basis);
  CHECK(errorOf(deckOf("x: [0, 1]", format("equation: 'dx(u, 2) + {} = 6*x + {}', exact: x^3, boundary: {{all: u = x}}",
                                           reduction, value)),
                {along("x", basis, 16)}) < 1e-9);
}

TEST_CASE("Reductions along some axes of a cylinder have their values, in equations and in probes") {
  const auto [reduction, value] = GENERATE(table<std::string, std::string>({
      {"mean(u, z)", "(x + r^2)/2"},
      {"mean(u, phi)", "r^2*z"},
      {"integral(u, r, phi)", "pi/2*z"},
      {"mean(u^2, phi, z)", "(r^2/2 + r^4)/3"},
      {"r*dr(mean(u, z))", "x/2 + r^2"},
      {"r^2*at(u, r=0.5)", "(x*r/2 + r^2/4)*z"},
      {"integral(at(dr(u), r=1))", "2*pi"},
      {"mean(at(u, z=1))", "1/2"},
      {"at(integral(dz(u)), z=0.5)", "pi/2"},
      {"at(u, x=0.3, y=0.4, z=0.5)", "0.275"},
  }));
  const std::string basis = GENERATE("gauss-lobatto", "jacobi-galerkin", "ultraspherical");
  CAPTURE(reduction, basis);
  const Result result = solve(
      deckOf(
          can,
          format("equation: 'lap(u) - {} = 4*z - ({})', exact: (x + r^2)*z, boundary: {{all: u = (x + r^2)*z}}",
                 reduction, value),
          format(
              "discretization: {{phi: {{n: 8}}, z: {{n: 6}}}}\noutput: {{probes: {{gap: 'maximum(abs({} - ({})))'}}}}",
              reduction, value)),
      {along("r", basis, 10)});
  CHECK(result.errors.at(0).max < 1e-10);
  CHECK_THAT(probe(result, "gap"), near(0, 1e-10));
}

TEST_CASE("A mean is an integral over the volume") {
  const std::string ball = deckOf("coordinates: spherical, r: [0, 2]", "equation: u = r^2");
  CHECK_THAT(probeOf(ball, "mean(u)"), near(2.4, 1e-13));
  CHECK_THAT(probeOf(ball, "integral(u, r)"), near(6.4, 1e-13));
  CHECK_THAT(probeOf(deckOf("x: [0, 1], y: [0, 2]", "equation: u = x*(1 - x)*y"), "maximum(mean(u, y))"),
             near(0.25, 1e-12));
}

TEST_CASE("A reduction takes the limit on the axis, and reaches infinity") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  CHECK(errorOf(deckOf("coordinates: cylindrical, r: [0, 1]",
                       "equation: 'lap(u) + at(lap(u), r=0) + integral(dr(u)/r) = -8 - 2*pi', exact: 1 - r^2, "
                       "boundary: {all: u = 0}"),
                {along("r", basis, 16)}) < 1e-9);
  const std::string half = deckOf("x: [0, inf]", "equation: 'dx(u, 2) - u = -c*exp(-2*x)', boundary: {x-min: u = 0}",
                                  "unknowns: {c: {equation: integral(u) = 1}}");
  const Result result = solve(half, {along("x", basis, 192)});
  CHECK_THAT(probe(result, "c"), near(6, 1e-7));
  CHECK(result.warnings.empty());
  CHECK_THAT(warningsOf(solve(half, {along("x", basis, 32), "fields.u.equation='dx(u, 2) - u = -c'"})),
             Contains("integral(u) does not settle"));
}

TEST_CASE("A condition may hold an inner value, or nothing but an integral") {
  const auto deck = [](const std::string& condition) {
    return deckOf("x: [0, 1]",
                  "equation: 'dx(u, 2) = 2', exact: x^2 + x, boundary: {x-min: u = 0, x-max: '" + condition + "'}");
  };
  CHECK(errorOf(deck("u = 8/3*at(u, x=0.5)")) < 1e-12);
  CHECK(errorOf(deck("dx(u) = 3 + (integral(u) - 5/6)^2/9")) < 1e-12);
  CHECK(errorOf(deck("integral(u) = 5/6")) < 1e-12);
  CHECK(errorOf(deckOf("x: [0, 1], y: [0, 2*pi], periodic: [y]",
                       "equation: lap(u) = 0, exact: sinh(x)*cos(y), boundary: {x-min: u = 0, x-max: 'integral(u, x) = "
                       "(cosh(1) - 1)*cos(y)'}",
                       "discretization: {x: {n: 16}, y: {n: 8}}")) < 1e-10);
}

TEST_CASE("Reductions may stand under dt, or hold it") {
  const Result result =
      solve(deckOf("x: [0, 1]", "equation: 'dt(u) = dx(u, 2)', initial: sin(pi*x), boundary: {all: u = 0}", R"y(
unknowns:
  P: {equation: P = dt(integral(u^2)), exact: -pi^2*exp(-2*pi^2*t)}
  Q: {equation: dt(Q) = integral(dt(u)), exact: 2/pi*(exp(-pi^2*t) - 1)}
discretization: {x: {n: 20}}
time: {integrator: ark436, step: 1e-3, end: 0.1})y"));
  CHECK(result.errors.at(0).max < 1e-5);
  CHECK(result.errors.at(1).max < 1e-9);
}

TEST_CASE("Taking out the mean of a reaction keeps the amount") {
  const std::string deck =
      deckOf("x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]",
             "equation: dt(u) = lap(u)/9 + u - u^3 - mean(u - u^3), initial: 0.2 + sin(x)*cos(y)/2",
             "discretization: {x: {n: 48}, y: {n: 48}}\ntime: {integrator: ars443, step: 0.05, end: 1}");
  CHECK_THAT(probeOf(deck, "mean(u)"), near(0.2, 1e-12));
}

TEST_CASE("Reductions take complex fields, constants and eigenvalues") {
  CHECK(errorOf(deckOf("x: [0, 1]",
                       "complex: true, equation: 'dx(u, 2) = i*total + 1/2', exact: i*x, boundary: {all: u = i*x}",
                       "constants: {total: integral(u)}\noutput: {probes: {a: imag(total)}}")) < 1e-13);
  const Result result =
      solve(deckOf("x: [0, 1]", "equation: '-dx(u, 2) + mean((5 + i - s)*u) = s*u', boundary: {all: neumann}",
                   "eigen: {variable: s}"));
  CHECK(std::abs(result.eigenvalues.value_or(std::vector<std::complex<double>>()).at(0) - std::complex(2.5, 0.5)) <
        1e-10);
}

TEST_CASE("The Jacobian of reductions and numbers is the derivative of the residual") {
  const Discretized posed(
      deckWith(deckOf("x: [0, 1], y: [0, 1]",
                      "equation: 'lap(u) + mean(u^2, x)*dy(u) + c^2*sin(integral(u*dx(u))) = 1', initial: exp(x*y), "
                      "boundary: {all: 'u = c*at(u, x=0.3)^2'}",
                      "unknowns: {c: {equation: 'exp(c) = integral(c*u^3)', initial: 0.7}}\n"
                      "discretization: {x: {n: 9}, y: {n: 8}}"),
               {}));
  CoupledSystem system(*posed.mesh, planSystem(*posed.mesh, Regime::steady));
  const Vector state = system.analyzed(system.initialValues());
  const Vector direction = system.analyzed(system.arbitraryValues());
  Vector slope(state.size());
  system.residual({}, {}, state, slope);
  system.linearize({});
  system.respondLinearly({}, direction, slope);
  addScaled(-1, direction, slope);

  constexpr double nudge = 1e-5;
  Vector difference(state.size());
  for (const double sign : {1, -1}) {
    Vector moved = state;
    Vector residual(state.size());
    addScaled(sign * nudge, direction, moved);
    system.residual({}, {}, moved, residual);
    addScaled(sign / (2 * nudge), residual, difference);
  }
  CHECK(distance(slope, difference) < 1e-7 * maxAbs(slope));
}

TEST_CASE("A reduction that cannot work is refused, with its line") {
  const auto refusal = [](const std::string& term, const std::string& domain = "x: [0, 1], y: [0, 1]") {
    return refusalOf(
        deckOf(domain, "equation: 'dt(u) = lap(u) + " + term + "', boundary: {all: u = 0}", "time: {step: 1, end: 1}"));
  };
  CHECK_THAT(refusal("at(u, x=2)"), Contains("deck.yaml:3") && Contains("x = 2 is outside the domain"));
  CHECK_THAT(refusal("mean(u, z)"), Contains("no axis 'z'"));
  CHECK_THAT(refusal("mean(u, x, x)"), Contains("only once"));
  CHECK_THAT(refusal("mean(u)", "x: [0, inf]"), Contains("no mean along the infinite axis x"));
  CHECK_THAT(refusal("maximum(u)"), Contains("only in output.probes"));
  CHECK_THAT(refusal("integral(u*dt(u))"), Contains("Take dt of the whole"));
  CHECK_THAT(refusal("dt(mean(u^2, x))"), Contains("not linear in the fields"));
  CHECK_THAT(
      refusalOf(deckOf("x: [0, 1], y: [0, 1]", "equation: lap(u) = 1, boundary: {x-max: integral(u) = 1, all: u = 0}")),
      Contains("it holds only numbers"));
}

}  // namespace lathe::tests
