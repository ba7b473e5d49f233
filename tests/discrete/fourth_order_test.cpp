// Equations of order 3 and 4: between walls, on the axis and at infinity, steady and in time.
#include "discretized.hpp"
#include "lathe/solve/axis/axis_form.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string clamped = "[u = 0, dx(u) = 0]";
const std::string hinged = "[u = 0, lap(u) = 0]";
const std::string sliding = "[dx(u) = 0, dx(lap(u)) = 0]";
const std::string loose = "[lap(u) = 0, dx(lap(u)) = 0]";
const std::vector<std::string> pairs{clamped,
                                     hinged,
                                     sliding,
                                     loose,
                                     "[u = 0, dx(lap(u)) = 0]",
                                     "[dx(u) = 0, lap(u) = 0]",
                                     "[lap(u) + 2*dx(u) = 0, dx(lap(u)) + lap(u) = u]",
                                     "[lap(u) + u = 0, lap(u) = u]"};

std::string walls(const std::string& lower, const std::string& upper) {
  return format("fields.u.boundary={{x-min: {}, x-max: {}}}", lower, upper);
}

// The Galerkin matrices of an equation in time: its stiffness, and then its mass.
std::array<Matrix, 2> matricesOf(const std::string& domain, const std::string& field, const std::string& method) {
  const Discretized posed(deckWith(deckOf(domain, field, "time: {step: 1, end: 1}"), {method}));
  const TensorForm form = posed.firstForm();
  const AxisForm axis(*posed.mesh, 0, posed.firstScalar(), form);
  return {*axis.operators().at(0).matrix, *axis.operators().at(1).matrix};
}

double asymmetry(const Matrix& a) { return maxAbs(combine(1, a, -1, a.transposed()).entries()) / maxAbs(a.entries()); }

// Whether elimination without exchanges meets only pivots of one sign.
bool isDefinite(const Matrix& symmetric) {
  Matrix a = symmetric.toDense();
  for (Index j = 0; j < a.rows(); ++j) {
    if (!(a(j, j) * a(0, 0) > 0)) return false;
    for (Index i = j + 1; i < a.rows(); ++i) addScaled(-a(i, j) / a(j, j), a.row(j), a.row(i));
  }
  return true;
}

}  // namespace

TEST_CASE("Fourth order converges with every pair of conditions") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const std::string deck = deckOf(
      "x: [0.5, 2]", "equation: lap((2 + sin(x))*lap(u)) + x*dx(u) + exp(x)*u = 0, manufactured: cos(3*x) + 1/x");
  for (const std::string& lower : pairs) {
    for (const std::string& upper : pairs) {
      CAPTURE(basis, lower, upper);
      CHECK(errorOf(deck, {walls(lower, upper), along("x", basis, 48, "logarithmic")}) < 1e-9);
    }
  }
  for (const char* single : {"u = 0", "dx(lap(u)) = 0"}) {
    CAPTURE(basis, single);
    CHECK(errorOf(deck, {walls("[u = 0, dx(u) = 0, lap(u) = 0]", single), along("x", basis, 40)}) < 1e-9);
  }
}

TEST_CASE("No mode grows at third or fourth order") {
  const std::string basis = GENERATE(from_range(spectralBases));
  // The trapezoidal rule is exact for this solution. Its steps are as short as the modes that a basis makes up.
  const auto error = [&](const std::string& equation, const std::string& lower, const std::string& upper) {
    const std::string deck =
        deckOf("x: [-1, 1]", "manufactured: (1 + t)*cos(x + 1), equation: " + equation, "time: {step: 1, end: 1}");
    const auto run = [&](double step) {
      return errorOf(deck, {walls(lower, upper), along("x", basis, 32, "{type: tanh, strength: 1}"),
                            format("time={{step: {}, end: {}}}", step, 2000 * step)});
    };
    return std::max(run(1e-7), run(1e-4));
  };
  for (const std::string& pair : pairs) {
    CAPTURE(basis, pair);
    CHECK(error("dt(u) = -lap(lap(u))", pair, pair) < 1e-8);
  }
  CAPTURE(basis);
  CHECK(error("dt(lap(u)) = lap(lap(u))", clamped, clamped) < 1e-8);
  CHECK(error("dt(u) = -dx(lap(u))", "u = 0", clamped) < 1e-8);
  CHECK(error("dt(u) = -dx(lap(u))", "dx(u) = 0", hinged) < 1e-8);
}

TEST_CASE("The first mode of a cantilever decays at its known rate") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  // b is the first root of cos(b) cosh(b) = -1.
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = -lap(lap(u)), initial: mode, exact: mode*exp(-b^4*t)",
                                  "time: {step: 1e-5, end: 0.1}\nconstants: {b: 1.8751040687119611, mode: cosh(b*x) - "
                                  "cos(b*x) - (cosh(b) + cos(b))/(sinh(b) + sin(b))*(sinh(b*x) - sin(b*x))}");
  CHECK(errorOf(deck, {walls(clamped, loose), along("x", basis, 24)}) < 1e-8);
}

TEST_CASE("Galerkin matrices of self-adjoint problems are symmetric, with no spurious eigenvalue") {
  const std::string method = along("x", "jacobi-galerkin", 40, "logarithmic");
  for (const std::string& pair : {clamped, hinged, sliding, loose}) {
    CAPTURE(pair);
    const std::string field = "equation: dt(u) = -lap(lap(u)), boundary: {all: " + pair + "}";
    for (const Matrix& matrix : matricesOf("x: [1, 2]", field, method)) CHECK(asymmetry(matrix) < 1e-12);
  }
  // If both matrices are definite, all eigenvalues of u'''' = lambda u'' are real and of one sign.
  for (const Matrix& matrix :
       matricesOf("x: [1, 2]", "equation: dt(lap(u)) = lap(lap(u)), boundary: {all: " + clamped + "}", method)) {
    CHECK(asymmetry(matrix) < 1e-12);
    CHECK(isDefinite(matrix));
  }
  for (const int mode : {0, 1, 4}) {
    CAPTURE(mode);
    const auto plate = matricesOf(format("coordinates: cylindrical, r: [0, 1], mode: {}", mode),
                                  "equation: dt(u) = -lap(lap(u)), boundary: {all: [dirichlet, neumann]}",
                                  along("r", "jacobi-galerkin", 16));
    CHECK(asymmetry(plate[0]) < 1e-12);
  }
  const auto shen = matricesOf("x: [-1, 1]", "equation: dt(u) = -lap(lap(u)), boundary: {all: " + clamped + "}",
                               along("x", "jacobi-galerkin", 40));
  CHECK(shen[0].isDiagonal());
  CHECK(shen[1].upper() == 4);
}

TEST_CASE("Galerkin solves periodic equations of order 3 and 4, under a mapping with a kink") {
  for (const char* equation : {"dx((2 + sin(x))*lap(u)) + u = 0", "lap((2 + sin(x))*lap(u)) + u = 0"}) {
    CHECK(errorOf(deckOf("x: [0, 2*pi], periodic: [x]", format("equation: {}, manufactured: exp(sin(x))", equation)),
                  {along("x", "jacobi-galerkin", 60, "{type: expression, map: pi*(s + 1) + 0.3*(s^2 - 1)}")}) < 1e-12);
  }
}

TEST_CASE("Plates and spheres are regular on the axis") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const auto error = [&](const std::string& domain, const std::string& field, Assignments more = {}) {
    more.push_back(along("r", basis, 28));
    return errorOf(deckOf("r: [0, 1], coordinates: " + domain, field), more);
  };
  for (const int m : {0, 1, 2, 7}) {
    CAPTURE(m);
    // Both Bessel functions solve lap(lap(u)) = 16 u.
    const std::string plate = "equation: lap(lap(u)) = 16*u, exact: f, boundary: {all: [u = f, dr(u) = dr(f)]}";
    CHECK(error(format("cylindrical, mode: {}", m), plate,
                {format("constants.f=besselj({0}, 2*r) + besseli({0}, 2*r)", m)}) < 1e-10);
  }
  CHECK(error("spherical", "equation: lap(lap(u)) = 120, exact: (1 - r^2)^2, boundary: {all: [dirichlet, neumann]}") <
        1e-10);
  CHECK(error("cylindrical, phi: [0, 2*pi]",
              "equation: lap(lap(u)) = 64 + 192*x, exact: (1 + x)*(1 - r^2)^2, boundary: {all: [dirichlet, neumann]}",
              {along("phi", "fourier", 8)}) < 1e-10);
  // A stiffness with a slope on the axis brings in r^3, which the Galerkin functions do not hold.
  if (basis == "jacobi-galerkin") return;
  CHECK(error("cylindrical",
              "equation: lap(lap(u)/(1 + r)) = 0, exact: 9*r^2 + 4*r^3, boundary: {all: [u = 13, dr(u) = 30]}") <
        1e-10);
}

TEST_CASE("A semi-infinite beam on an elastic foundation bends under a force at its end") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const std::string deck = deckOf("x: [0, inf]",
                                  "equation: lap(lap(u)) + 4*u = 0, exact: exp(-x)*cos(x), "
                                  "boundary: {x-min: [lap(u) = 0, dx(lap(u)) = 2]}");
  CHECK(errorOf(deck, {along("x", basis, 96, "{type: algebraic, scale: 4}")}) < 1e-9);
}

TEST_CASE("Higher orders are refused where regular or bounded does not settle the solution") {
  const std::string beam = deckOf("x: [0, inf]", "equation: lap(lap(u)) + u = 0, boundary: {x-min: " + clamped + "}");
  for (const char* equation : {"lap(lap(u)) = 0", "lap(lap(u)) = u", "lap(lap(u)) + 3*lap(u) + u = 0"}) {
    CHECK_THAT(refusalOf(beam, {format("fields.u.equation={}", equation)}), Contains("two of its solutions decay"));
  }
  CHECK_THAT(refusalOf(beam, {"fields.u.equation=dx(lap(u)) = u"}), Contains("only between two walls"));
  CHECK_THAT(refusalOf(beam, {"fields.u.boundary.x-min=u = 0"}), Contains("its wall takes two conditions"));
  const std::string plate =
      deckOf("coordinates: cylindrical, r: [0, 1]", "equation: lap(lap(u)) = 1, boundary: {all: [dirichlet, neumann]}");
  CHECK_THAT(refusalOf(plate, {"fields.u.equation=dr(u, 4) = 1"}), Contains("like lap(lap(u))"));
  CHECK_THAT(refusalOf(plate, {"fields.u.boundary.r-min=dr(u, 2) = 0"}), Contains("is the axis, not a wall"));
}

}  // namespace lathe::tests
