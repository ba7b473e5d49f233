// Vector fields, and probes on several axes.
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string can = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 2]";
const std::string meridian = "coordinates: cylindrical, r: [0, 1], z: [0, 2]";

Assignments inCan(const std::string& basis) {
  return {along("r", basis, 8), along("phi", "fourier", 12), along("z", "gauss-lobatto", 6)};
}

}  // namespace

TEST_CASE("Vector calculus in a cylinder agrees with that in a box") {
  // Each is a scalar, so it does not depend on the coordinates.
  const std::string formula =
      GENERATE("div(a)", "dot(curl(a), b)", "dot(lap(a), b)", "dot(advect(b, a), a)", "advect(a, f)", "lap(f)",
               "dot(cross(a, b), grad(f))", "dx(dy(f))", "dot(grad(div(a)) - curl(curl(a)), b)");
  const std::string constants =
      "constants: {a: 'cartesian(x*y^2, sin(x + z), y*exp(x))', b: 'cartesian(z, 1, x*y)', f: cos(x*y) + x*z^2}";
  const auto value = [&](const std::string& domain) {
    return probeOf(deckOf(domain, "equation: u = 0", constants), "at(" + formula + ", x=0.3, y=0.5, z=0.7)",
                   {"discretization.z.n=3"});
  };
  const double inBox = value("x: [0, 1], y: [0, 1], z: [0, 1]");
  CHECK(std::abs(inBox) > 0.01);
  CHECK_THAT(value(can), near(inBox, 1e-13));
}

TEST_CASE("Curl, cross product and divergence have their signs and sizes") {
  const auto value = [](const std::string& domain, const std::string& formula) {
    return probeOf(deckOf(domain, "equation: u = 0"), formula);
  };
  CHECK(value("x: [0, 1], y: [0, 1]", "at(curl(vec(-y, x)), x=0, y=0)") == 2);
  CHECK(value("x: [0, 1], y: [0, 1]", "at(cross(vec(1, 0), vec(0, 3)), x=0, y=0)") == 3);
  CHECK(value(meridian, "at(dot(curl(vec(0, r, 0)), vec(0, 0, 1)), r=0.5, z=0)") == 2);
  CHECK(value("coordinates: spherical, r: [0, 1]", "at(div(vec(r)), r=0.5)") == 3);
}

TEST_CASE("A harmonic vector field is recovered from its walls, with every basis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string field = "rank: vector, equation: lap(u) = 0, exact: w, boundary: {all: u = w}";
  const std::string deck = deckOf(can, field, "constants: {w: 'cartesian(1 + x*z - y, x - y*z, x^2 - y^2)'}");
  CHECK(errorOf(deck, inCan(basis)) < 1e-11);
  const auto value = [&](const std::string& formula) { return probeOf(deck, formula, inCan(basis)); };
  CHECK_THAT(value("at(u_x, r=0, z=1)"), near(1, 1e-10));
  CHECK_THAT(value("at(u_phi, r=0, phi=pi/2, z=1)"), near(-1, 1e-10));
  CHECK_THAT(value("at(dot(curl(u), vec(0, 0, 1)), r=0, phi=1, z=1)"), near(2, 1e-7));
  CHECK_THAT(value("at(div(u), r=0, phi=1, z=1)"), near(0, 1e-7));
  CHECK_THAT(value("maximum(abs(div(u)))"), near(0, 1e-6));
  CHECK_THAT(value("integral(at(u_phi, r=1))"), near(4 * pi, 1e-9));
}

TEST_CASE("Conditions may name components in either frame") {
  const std::string deck = deckOf(can, "rank: vector, equation: lap(u) = 0, exact: 'cartesian(-y, x, 0)'");
  for (const char* wall : {"[u_r = 0, r = u_phi, u_z = 0]", "[u_z = 0, u_y = x, u_x = -y]"}) {
    Assignments assignments = inCan("jacobi-galerkin");
    assignments.push_back(format("fields.u.boundary={{r-max: {}, z-min: neumann, z-max: {}}}", wall, wall));
    CHECK(errorOf(deck, assignments) < 1e-13);
  }
  CHECK_THAT(refusalOf(deck, {"fields.u.boundary.all={type: dirichlet, value: 1}"}),
             Contains("where a vector belongs"));
  CHECK(errorOf(deckOf("x: [0, 1], y: [0, 1]",
                       "rank: vector, equation: lap(u) = 0, exact: 'vec(x*y, x^2 - y^2)', "
                       "boundary: {x-min: [u_x = 0, dx(u_y) = 0], all: 'u = vec(x*y, x^2 - y^2)'}")) < 1e-11);
}

TEST_CASE("At one mode, a vector is the amplitude of the field with the axis phi") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  for (const int m : {0, 1, 3}) {
    CAPTURE(basis, m);
    // The gradient of the harmonic function I_m(r) cos(m phi) sin(z); at m = 0, with a swirl.
    const std::string constants =
        format("constants: {{w: 'grad(besseli({}, r)*sin(z)) + vec(0, {}, 0)'}}", m, m == 0 ? "r*z" : "0");
    const std::string deck = deckOf(format("{}, mode: {}", meridian, m),
                                    "rank: vector, equation: lap(u) = 0, exact: w, boundary: {all: u = w}", constants);
    const Assignments methods{along("r", basis, 16), along("z", "gauss-lobatto", 18)};
    CHECK(errorOf(deck, methods) < 1e-11);
    const double azimuthal = m == 0 ? 0.5 : -m * std::cyl_bessel_i(m, 0.5) / 0.5 * std::sin(1);
    CHECK_THAT(probeOf(deck, "at(u_phi, r=0.5, z=1)", methods), near(azimuthal, 1e-11));
  }
  CHECK(errorOf(deckOf(meridian + ", mode: 1",
                       "rank: vector, equation: lap(u) = 0, boundary: {all: neumann}, manufactured: 'vec(cos(z) + r^2, "
                       "r^2 - cos(z), r*z)'"),
                {along("r", basis, 12)}) < 1e-9);
}

TEST_CASE("At one mode, coefficients do not turn with the field, and odd derivatives are refused") {
  const std::string deck = deckOf("coordinates: cylindrical, r: [0, 1], mode: 2", "exact: r^2, boundary: {all: u = 1}",
                                  "constants: {k: 1 + r^2}");
  CHECK(errorOf(deck, {"fields.u.equation=k*lap(u) + dot(grad(k), grad(u)) = 4*r^2"}) < 1e-12);
  CHECK(errorOf(deck, {"fields.u.equation=div(k*grad(u)) = div(k*grad(r^2))"}) < 1e-12);
  CHECK_THAT(refusalOf(deck, {"fields.u.equation=lap(u) = dphi(u)"}), Contains("axis phi"));
}

TEST_CASE("Probes cover volumes, walls and the axis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string deck =
      deckOf(can, "equation: lap(u) = 0, manufactured: (1 + x + x*y - r^2)*z, boundary: {all: dirichlet}");
  const auto [formula, wanted] = GENERATE(table<std::string, double>({
      {"at(u, x=-0.3, y=0.4, z=2)", 0.66},
      {"at(u, r=0, z=0.5)", 0.5},
      {"at(dx(u), r=0, phi=2, z=2)", 2},
      {"integral(u)", pi},
      {"integral(at(u, z=2))", pi},
      {"at(integral(u), z=2)", pi},
      {"integral(at(dr(u), r=1)) + integral(at(dz(u), z=2) - at(dz(u), z=0)) - integral(lap(u))", 0},
      {"integral(2*(at(dr(u), r=1) - at(dr(u), r=0.5)))", -12 * pi},
      {"maximum(u)", 8.0 / 3},
      {"minimum(at(u, r=1, z=1))", -3 * std::sqrt(3.0) / 4},
  }));
  CAPTURE(basis, formula);
  CHECK_THAT(probeOf(deck, formula, inCan(basis)), near(wanted, 1e-7));
}

}  // namespace lathe::tests
