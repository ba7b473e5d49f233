#include "discretized.hpp"
#include "domains.hpp"
#include "lathe/solve/direct/block_operator.hpp"
#include "lathe/solve/direct/kronecker.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string meridian = "coordinates: cylindrical, r: [0, 1], z: [0, 1]";
const std::string inPlane = ", manufactured: exp(x*y)*cos(x + y)";
const std::string robin = "{type: robin, a: 2, b: 1}";

struct Planned {
  Planned(const std::string& deck, const Assignments& assignments)
      : posed(deckWith(deck, assignments)), system(*posed.mesh, requireSeparation(*posed.mesh, posed.firstScalar())) {}
  const Matrix& leading(std::size_t block, int axis) const {
    return *system[0].blocks().at(block).axis(axis).operators()[0].matrix;
  }

  Discretized posed;
  BlockOperator system;
};

// Upper triangular, or block diagonal, with 2 x 2 blocks at the odd places in `pairs`.
Matrix quasiTriangular(Dice& dice, Index n, bool full, bool pairs) {
  Matrix matrix = dice.filled(Matrix::banded(n, n, 1, full ? n : 1));
  for (Index i = 0; i + 1 < n; ++i) {
    if (pairs && i % 3 == 1) continue;
    matrix.at(i + 1, i) = 0;
    if (!full) matrix.at(i, i + 1) = 0;
  }
  return matrix.compressed();
}

}  // namespace

TEST_CASE("The Kronecker solver inverts random sums of products") {
  Dice dice;
  for (int trial = 0; trial < 200; ++trial) {
    const int line = static_cast<int>(dice.whole(0, 2));
    const Shape shape{{dice.whole(3, 6), dice.whole(3, 6), dice.whole(3, 6)}};
    const Matrix border = dice.filled(Matrix::dense(dice.whole(0, 2), shape[line]));
    const Shape rows = shape.with(line, shape[line] - border.rows());
    const std::array<Index, 3> kinds{dice.whole(0, 3), dice.whole(0, 3), dice.whole(0, 3)};
    const Vector x = dice.vector(shape.size());
    Vector body(rows.size());
    std::vector<KroneckerTerm> terms(3);
    for (KroneckerTerm& term : terms) {
      term.weight = dice.real();
      Vector product = x;
      Shape now = shape;
      for (int a = 0; a < 3; ++a) {
        const Matrix matrix = a == line ? dice.filled(Matrix::banded(rows[a], shape[a], 1, 3))
                                        : quasiTriangular(dice, shape[a], kinds[a] > 1, kinds[a] % 2 == 1);
        Vector next(now.with(a, rows[a]).size());
        addAlong(matrix, 1, now.along(a), product, next);
        product = next;
        now = now.with(a, rows[a]);
        term.factors.push_back(std::make_shared<Matrix>(matrix));
      }
      addScaled(term.weight, product, body);
    }
    const Shape top = shape.with(line, border.rows());
    Vector conditions(top.size());
    addAlong(border, 1, shape.along(line), x, conditions);
    Vector b(shape.size());
    copyBox(top, conditions, top, b, shape);
    copyBox(rows, body, rows, Span(b).subspan(shape.offset(alongOnly(line, border.rows()))), shape);
    factorKronecker(terms, line, border)->solve(b);
    CHECK(distance(b, x) < 1e-6);
  }
}

TEST_CASE("Any two bases solve in a rectangle") {
  const auto [field, rest] = GENERATE(table<std::string, std::string>({
      {"equation: lap(u) = 0, boundary: {all: neumann}", ""},
      {"equation: lap(u) = u, boundary: {x-min: neumann, y-max: dirichlet, all: " + robin + "}", ""},
      {"equation: dx((2 + sin(x))*dx(u)) + dy((1 + y^2)*dy(u)) = (x + y^2)*u, boundary: {all: robin}", ""},
      {"equation: div(exp(x)*grad(u)) = u, boundary: {all: dirichlet}", ""},
      {"equation: dt(u) = (1 + t)*lap(u), boundary: {x-min: neumann, all: dirichlet}", "time: {step: 0.1, end: 0.5}"},
  }));
  const std::string deck = deckOf(square, field + inPlane + (rest.empty() ? "" : "*(1 + t)"), rest);
  for (const std::string& first : accurateBases()) {
    for (const std::string& second : accurateBases()) {
      CAPTURE(field, first, second);
      CHECK(errorOf(deck, {along("x", first, 20), along("y", second, 28, "{type: tanh, strength: 0.4}")}) < 1e-10);
    }
  }
}

TEST_CASE("Any basis serves on any axis of a disk and of a cylinder") {
  for (const std::string& radial : accurateBases()) {
    for (const std::string& other : accurateBases()) {
      CAPTURE(radial, other);
      CHECK(errorOf(deckOf(disk, "equation: lap(u) = 0, boundary: {all: neumann}, manufactured: exp(x)*cos(2*y)"),
                    {along("r", radial, 20), along("phi", other, 64)}) < 1e-9);
      CHECK(errorOf(deckOf(disk + ", z: [0, 1]",
                           "equation: lap(u) = 3*dphi(u) + dz(u), manufactured: exp(x + z)*cos(y), "
                           "boundary: {z-min: neumann, z-max: dirichlet, all: " +
                               robin + "}"),
                    {along("r", radial, 16), along("phi", "fourier", 31), along("z", other, 12)}) < 1e-9);
    }
  }
}

TEST_CASE("Differences keep their order on several axes, rims included") {
  const std::string neumann = GENERATE("keep-order", "corrected", "staggered");
  const std::string deck =
      deckOf(meridian, "equation: lap(u) = 0, manufactured: cos(2*r)*exp(z), boundary: {z-min: neumann, all: robin}");
  const auto error = [&](int n) {
    return errorOf(deck, {exactly("r", differences(2, neumann), n), exactly("z", differences(2, neumann), n, "tanh")});
  };
  CHECK_THAT(observedOrder(error(81), error(161)), near(2, 0.1));
}

TEST_CASE("Boxes, annuli, pipes and half-infinite channels are solved") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const auto error = [](const std::string& domain, const std::string& field, const Assignments& methods) {
    return errorOf(deckOf(domain, "equation: lap(u) = 0, " + field), methods);
  };
  CHECK(error(square + ", z: [0, 1]", "boundary: {all: neumann}" + inPlane + "*exp(z)",
              {along("x", basis, 16), along("y", "gauss-radau", 20), along("z", basis, 12)}) < 1e-10);
  CHECK(error("coordinates: cylindrical, r: [1, 2], phi: [0, 2*pi]",
              "exact: log(r) + x/r^2, boundary: {all: u = log(r) + x/r^2}",
              {along("r", basis, 24), along("phi", "fourier", 4)}) < 1e-10);
  CHECK(error(disk + ", z: [0, 2], periodic: [z]", "manufactured: exp(x)*sin(pi*z) + y, boundary: {all: robin}",
              {along("r", basis, 16), along("phi", "fourier", 28), along("z", "fourier", 4)}) < 1e-10);
  CHECK(error("x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]", "manufactured: exp(sin(x))*cos(y)^2",
              {along("x", basis, 56), along("y", "fourier", 8)}) < 1e-9);
  const std::string deep = along("z", basis, 96, "{type: algebraic, scale: 3}");
  CHECK(error("x: [0, 2*pi], y: [0, 2*pi], z: [0, inf], periodic: [x, y]",
              "manufactured: 2 + exp(-z)*(1 + sin(x)*cos(y)^2), boundary: {all: dirichlet}",
              {along("x", "fourier", 4), along("y", "fourier", 6), deep}) < 1e-9);
  CHECK(error("coordinates: cylindrical, r: [0, 1], z: [0, inf]",
              "manufactured: exp(-z)*cos(r), boundary: {all: dirichlet}",
              {along("r", "gauss-lobatto", 14), deep}) < 1e-9);
}

TEST_CASE("Mode m keeps M - m + 1 Jacobi functions, and the last cosine is kept") {
  const Planned planned(input("5-cylinders/helmholtz-neumann.yaml"), {"constants.M=6"});
  REQUIRE(planned.system[0].blocks().size() == 7);
  for (int m = 0; m <= 6; ++m) {
    CHECK(planned.leading(m, 0).rows() == (m == 0 || m == 6 ? 1 : 2));
    CHECK(planned.leading(m, 1).rows() == 6 - m + 1);
  }
}

TEST_CASE("Complex pairs of the Gauss-Radau Neumann operator are kept") {
  // Trouette, Delcarte and Labrosse (2010): N = 24 has them at wavenumber 5, and none at 4.
  const std::string deck =
      deckOf(meridian + ", mode: m",
             "equation: lap(u) = 0, manufactured: r^m*(1 + r^12)*(z^2 + z^5), boundary: {all: neumann}");
  for (const int mode : {4, 5, 11}) {
    const Assignments methods{format("constants.m={}", mode), along("r", "gauss-radau", 25),
                              along("z", "gauss-lobatto", 8)};
    const Planned planned(deck, methods);
    CHECK(planned.leading(0, 0).upper() == (mode == 4 ? 0 : 1));
    CHECK(errorOf(deck, methods) < 1e-11);
  }
}

TEST_CASE("A banded axis is solved banded, wherever it lies") {
  const std::string deck = deckOf(square, "equation: lap(u) = 0, boundary: {all: dirichlet}" + inPlane);
  for (const int axis : {0, 1}) {
    const Assignments methods{along(axis == 0 ? "x" : "y", "ultraspherical", 20000),
                              along(axis == 0 ? "y" : "x", "gauss-lobatto", 20)};
    CHECK(Planned(deck, methods).system[0].blocks()[0].axis(axis).border().data.size() == 2);
    CHECK(errorOf(deck, methods) < 1e-10);
  }
}

TEST_CASE("Strong advection, whose eigenvectors are useless, goes by the Schur form") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const std::string deck =
      deckOf(square, "equation: lap(u) = 100*dx(u) + 60*dy(u), boundary: {all: dirichlet}" + inPlane);
  const Assignments methods{along("x", basis, 48), along("y", basis, 56)};
  CHECK(Planned(deck, methods).leading(0, 0).upper() > 40);
  CHECK(errorOf(deck, methods) < 1e-11);
}

TEST_CASE("Data that disagree at a corner give a warning, and the right interior") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  // By symmetry, each wall of a cube gives a sixth of the value at its centre.
  const Result cube =
      solve(deckOf("x: [0, 1], y: [0, 1], z: [0, 1]", "equation: lap(u) = 0, boundary: {z-max: u = 1, all: u = 0}",
                   "output: {probes: {centre: 'at(u, x=0.5, y=0.5, z=0.5)'}}"),
            {exactly("x", basis, 33), exactly("y", basis, 33), exactly("z", basis, 33)});
  CHECK_THAT(probe(cube, "centre"), near(1.0 / 6, 1e-3));
  CHECK_THAT(warningsOf(cube), Contains("x-min and z-max disagree by 1 at the corner"));
  // The series in J_0 gives 0.383913.
  CHECK_THAT(probeOf(deckOf(meridian, "equation: lap(u) = 0, boundary: {z-max: u = 1, all: u = 0}"),
                     "at(u, r=0, z=0.5)", {along("r", basis, 48), along("z", basis, 48)}),
             near(0.383913, 2e-3));
  CHECK(solve(deckOf(square, "equation: lap(u) = 1, boundary: {y-max: u = sin(pi*x), y-min: neumann, all: u = 0}"))
            .warnings.empty());
}

TEST_CASE("Sharp data beside an insulated wall stay where they are") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const Assignments methods{along("x", basis, 64), along("y", basis, 32)};
  CHECK_THAT(
      probeOf(deckOf(square, "equation: lap(u) = 0, boundary: {y-min: u = step(0.3 - x), y-max: u = 0, all: neumann}"),
              "integral(at(u, y=0))", methods),
      near(0.15, 0.01));
  CHECK_THAT(
      probeOf(deckOf(square,
                     "equation: dt(u) = lap(u), boundary: {y-min: {type: neumann, value: step(0.3 - x)}, all: neumann}",
                     "time: {step: 0.01, end: 0.5}"),
              "integral(u)", methods),
      near(0.15, 0.01));
}

TEST_CASE("A thin insulated slab keeps its digits") {
  const std::string deck =
      deckOf("x: [0, 1], y: [0, 1e-6]",
             "equation: u - lap(u) = (1 + pi^2)*cos(pi*x), exact: cos(pi*x), boundary: {all: neumann}");
  CHECK(errorOf(deck, {exactly("x", differences(4), 64), exactly("y", differences(4), 64)}) < 1e-6);
}

TEST_CASE("A Bessel mode decays in a finite cylinder") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string deck =
      deckOf(disk + ", z: [0, 1]",
             "equation: dt(u) = lap(u), initial: shape, exact: shape*exp(-(j^2 + pi^2)*t), boundary: {all: u = 0}",
             "constants: {j: 5.135622301840683, shape: 'besselj(2, j*r)*sin(2*phi)*sin(pi*z)'}\ntime: {step: 2e-4, "
             "end: 0.02}");
  CHECK(errorOf(deck, {along("r", basis, 16), along("phi", "fourier", 6), along("z", basis, 14)}) < 1e-6);
}

TEST_CASE("All-Neumann and all-periodic data that admit no solution are refused with the mismatch") {
  CHECK_THAT(refusalOf(deckOf(disk + ", z: [0, 1]", "equation: lap(u) = 1/pi, boundary: {all: neumann}"),
                       {along("r", "jacobi-galerkin", 8), along("phi", "fourier", 8), along("z", "ultraspherical", 8)}),
             Contains("differ by 1."));
  CHECK_THAT(refusalOf(deckOf("x: [0, 1], y: [0, 4], periodic: [x, y]", "equation: lap(u) = sin(pi*x)^2")),
             Contains("differ by 2."));
  CHECK_THAT(refusalOf(deckOf(square, "equation: lap(u) = step(0.01 - (x - 0.5)^2 - y^2), boundary: {all: neumann}"),
                       {along("x", "gauss-lobatto", 32), along("y", "gauss-lobatto", 32)}),
             Contains("incompatible"));
}

}  // namespace lathe::tests
