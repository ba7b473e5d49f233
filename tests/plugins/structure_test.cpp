// No basis is another in disguise: each has the nodes and the matrices of its paper.
#include "discretized.hpp"
#include "lathe/solve/axis/axis_form.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

// The Laplacian and the identity along a single axis.
struct Assembled {
  Assembled(const std::string& domain, const std::string& boundary, const std::string& method)
      : posed(deckWith(
            deckOf(domain, "equation: dt(u) = lap(u), boundary: {" + boundary + "}", "time: {step: 1, end: 1}"),
            {method})),
        form(formOf(posed)),
        stiffness(*form.operators().at(0).matrix),
        mass(*form.operators().at(1).matrix),
        points((*posed.mesh)[0].positions) {}

  static AxisForm formOf(const Discretized& posed) {
    const TensorForm form = posed.firstForm();
    return {*posed.mesh, 0, posed.firstScalar(), form};
  }

  Discretized posed;
  AxisForm form;
  Matrix stiffness;
  Matrix mass;
  Vector points;
};

const std::string interval = "x: [-1, 1]";
const std::string disk = "coordinates: cylindrical, r: [0, 1], mode: 3";

}  // namespace

TEST_CASE("Gauss-Radau has no node on the axis, and eliminates the wall") {
  const Assembled radau(disk, "all: neumann", exactly("r", "gauss-radau", 9));
  for (int p = 0; p < 9; ++p) CHECK_THAT(radau.points[8 - p], near((1 + std::cos(2 * pi * p / 17)) / 2, 1e-15));
  CHECK(radau.stiffness.isDense());
  CHECK(radau.stiffness.rows() == 8);
  CHECK(distance(radau.mass.entries(), Vector(8, 1.0)) == 0);
}

TEST_CASE("Gauss-Lobatto has the classical second-derivative matrix") {
  const Assembled lobatto(interval, "all: dirichlet", exactly("x", "gauss-lobatto", 5));
  CHECK(distance(lobatto.points, Vector{-1, -std::sqrt(0.5), 0, std::sqrt(0.5), 1}) < 1e-15);
  CHECK(distance(lobatto.stiffness.toDense().entries(), Vector{-14, 6, -2, 4, -6, 4, -2, 6, -14}) < 1e-13);
}

TEST_CASE("Legendre-Galerkin has a unit stiffness and a pentadiagonal mass") {
  const Assembled galerkin(interval, "all: dirichlet", exactly("x", "jacobi-galerkin", 40));
  REQUIRE(galerkin.stiffness.isDiagonal());
  CHECK(distance(galerkin.stiffness.entries(), Vector(38, -1.0)) < 1e-13);
  CHECK(galerkin.mass.upper() == 2);
  CHECK(galerkin.mass.isSymmetric());
  for (int k = 0; k < 38; ++k)
    CHECK_THAT(galerkin.mass(k, k), near(2.0 / (2 * k + 1) / (2 * k + 5), 1e-15));  // Shen (1994)
}

TEST_CASE("One-sided Jacobi functions have a diagonal stiffness and a tridiagonal mass") {
  const Assembled dirichlet(disk, "all: dirichlet", exactly("r", "jacobi-galerkin", 40));
  CHECK(dirichlet.stiffness.isDiagonal());
  CHECK(dirichlet.mass.upper() == 1);
  CHECK(dirichlet.mass.isSymmetric());
  // A Neumann condition is natural: it takes no function away, and they stay orthogonal.
  const Assembled neumann(disk, "all: neumann", exactly("r", "jacobi-galerkin", 40));
  CHECK(neumann.mass.rows() == 40);
  CHECK(neumann.mass.isDiagonal());
  CHECK(neumann.stiffness.isSymmetric());
}

TEST_CASE("The ultraspherical operators are those of Olver and Townsend") {
  const Assembled banded(interval, "x-min: dirichlet, x-max: neumann", exactly("x", "ultraspherical", 200));
  CHECK_FALSE(banded.stiffness.isDense());
  CHECK(banded.mass.upper() == 4);
  const Matrix& border = banded.form.border().rows;
  REQUIRE(border.rows() == 2);
  for (int k = 2; k < 198; ++k) {
    CHECK(banded.stiffness(k - 2, k) == 2 * k);
    CHECK_THAT(banded.mass(k, k), near(0.5 / (k + 1), 1e-15));
    CHECK(border(0, k) == (k % 2 == 0 ? 1 : -1));
    CHECK(border(1, k) == k * k);
  }
}

TEST_CASE("Ultraspherical matrices stay narrow on a half-line and on a radius") {
  const Assembled halfLine("z: [0, inf]", "all: dirichlet", exactly("z", "ultraspherical", 500));
  CHECK(halfLine.stiffness.lower() + halfLine.stiffness.upper() == 8);
  for (const char* radius : {"r: [0, 1]", "r: [0.1, 10]"}) {
    const Assembled radial(format("coordinates: cylindrical, mode: 3, {}", radius), "all: dirichlet",
                           exactly("r", "ultraspherical", 500));
    CHECK(radial.stiffness.lower() + radial.stiffness.upper() <= 4);
  }
}

TEST_CASE("The tau matrix is the full upper triangle of Chebyshev differentiation") {
  const Assembled tau(interval, "all: dirichlet", exactly("x", "chebyshev-tau", 40));
  CHECK(tau.stiffness.isDense());
  CHECK(tau.mass.isDiagonal());
  for (int k = 0; k < 38; ++k) {
    for (int p = 0; p < 40; ++p)
      CHECK(tau.stiffness(k, p) == (p > k && (p + k) % 2 == 0 ? p * (p * p - k * k) / (k == 0 ? 2 : 1) : 0));
  }
}

TEST_CASE("Radial differences are the symmetric three-point scheme") {
  const Assembled scheme("coordinates: cylindrical, r: [1, 3]", "all: dirichlet",
                         exactly("r", "finite-difference", 21));
  REQUIRE(scheme.stiffness.upper() == 1);
  CHECK(scheme.stiffness.isSymmetric());
  const double h = 0.1;
  for (int i = 0; i + 1 < 19; ++i) {
    const double r = scheme.points[i + 1];
    CHECK_THAT(scheme.stiffness(i, i) / scheme.mass(i, i), near(-2 / (h * h), 1e-11));
    CHECK_THAT(scheme.stiffness(i, i + 1) / scheme.mass(i, i), near(1 / (h * h) + 1 / (2 * h * r), 1e-11));
  }
  CHECK(Assembled("coordinates: cylindrical, r: [0, 3]", "all: neumann", exactly("r", "finite-difference", 21, "tanh"))
            .stiffness.isSymmetric());
}

TEST_CASE("Differences of high order are banded") {
  const int order = GENERATE(4, 6, 8);
  const Assembled scheme(interval, "all: dirichlet", exactly("x", differences(order), 101));
  CHECK(scheme.stiffness.upper() <= order);
  CHECK(scheme.stiffness(50, 50 + order / 2) != 0);
  CHECK(scheme.stiffness(50, 51 + order / 2) == 0);
}

TEST_CASE("The Fourier Laplacian is diagonal") {
  const Assembled ring("x: [0, 2*pi], periodic: [x]", "", exactly("x", "fourier", 8));
  REQUIRE(ring.stiffness.isDiagonal());
  CHECK(distance(ring.stiffness.entries(), Vector{0, -1, -1, -4, -4, -9, -9, -16}) < 1e-14);
}

}  // namespace lathe::tests
