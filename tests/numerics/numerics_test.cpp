#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/factorization.hpp"
#include "lathe/numerics/fft.hpp"
#include "lathe/numerics/interpolation.hpp"
#include "lathe/numerics/jacobi.hpp"
#include "lathe/numerics/limits.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

Matrix anyMatrix(Dice& dice, Index rows, Index columns) {
  return dice.filled(dice.whole(0, 2) == 0 ? Matrix::dense(rows, columns)
                                           : Matrix::banded(rows, columns, dice.whole(0, 4), dice.whole(0, 4)));
}

Vector naiveProduct(const Matrix& a, View x) {
  Vector y(a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.columns(); ++j) y[i] += a(i, j) * x[j];
  }
  return y;
}

Sampler sampled(double (*f)(double)) {
  return [f](View points) {
    Vector values(points.size());
    std::ranges::transform(points, values.begin(), f);
    return values;
  };
}

}  // namespace

TEST_CASE("Products and sums of matrices of any structure act like their factors") {
  Dice dice;
  for (int trial = 0; trial < 300; ++trial) {
    const Matrix a = anyMatrix(dice, dice.whole(1, 12), dice.whole(1, 12));
    const Matrix b = anyMatrix(dice, a.columns(), dice.whole(1, 12));
    const Matrix c = anyMatrix(dice, b.rows(), b.columns());
    const Vector x = dice.vector(b.columns());
    Vector inner = naiveProduct(b, x);
    addScaled(-3, naiveProduct(c, x), inner);
    Vector y(a.rows());
    (a * combine(1, b, -3, c)).compressed().transposed().transposed().multiply(x, y);
    CHECK(distance(y, naiveProduct(a, inner)) < 1e-13);
  }
}

TEST_CASE("Every factorization has a small backward error") {
  Dice dice;
  for (int trial = 0; trial < 400; ++trial) {
    const Index n = dice.whole(5, 40);
    const Matrix border = dice.filled(Matrix::dense(dice.whole(0, 3), n));
    const Matrix body = anyMatrix(dice, n - border.rows(), n);
    const Vector b = dice.vector(n);
    Vector x = b;
    factor(body, border)->solve(x);
    Vector back = naiveProduct(border, x);
    for (const double entry : naiveProduct(body, x)) back.push_back(entry);
    CHECK(distance(back, b) < 1e-13 * std::max(1.0, maxAbs(x)));
  }
  CHECK_THROWS_AS(factor(Matrix::banded(4, 4, 1, 2)), SingularMatrix);
  CHECK_THROWS_AS(factor(Matrix::dense(4, 4)), SingularMatrix);
}

TEST_CASE("Gauss-Jacobi rules integrate what they should") {
  const double beta = GENERATE(0.0, 0.5, 1.0, 40.0);
  const auto rule = JacobiPolynomials::gauss(20, 0, beta);
  for (const int degree : {0, 1, 17, 39}) {
    Wide sum = 0;
    for (int j = 0; j < 20; ++j) sum += rule.weights[j] * std::pow(1 + rule.nodes[j], degree);
    const double power = beta + degree + 1;
    CHECK_THAT(static_cast<double>(sum), Catch::WithinRel(std::exp2(power) / power, 1e-14));
  }
}

TEST_CASE("Stencil weights are the tabulated ones") {
  CHECK(distance(differenceWeights(Vector{-2, -1, 0, 1, 2}, 0, 2),
                 Vector{-1.0 / 12, 4.0 / 3, -2.5, 4.0 / 3, -1.0 / 12}) < 1e-15);
  CHECK(distance(differenceWeights(Vector{-2, -1, 0, 1, 2}, 0, 3), Vector{-0.5, 1, 0, -1, 0.5}) < 1e-15);
  CHECK(distance(differenceWeights(Vector{0, 1, 2}, 0, 1), Vector{-1.5, 2, -0.5}) < 1e-15);
}

TEST_CASE("Transforms find known coefficients and invert each other") {
  const Index n = GENERATE(8, 9, 30);
  Vector chebyshev = chebyshevGaussNodes(n);
  Vector fourier(n);
  for (Index j = 0; j < n; ++j) {
    chebyshev[j] = std::pow(chebyshev[j], 3);
    const double angle = 2 * pi * static_cast<double>(j) / static_cast<double>(n);
    fourier[j] = 1 + 2 * std::cos(angle) - 3 * std::sin(2 * angle);
  }
  const auto check = [n](const auto& transform, Vector values, Vector wanted) {
    wanted.resize(n);
    transform.toCoefficients(values, values);
    CHECK(distance(values, wanted) < 1e-14);
    const Vector noise = Dice().vector(3 * n);
    Vector back = noise;
    transform.toValues(back, back);
    transform.toCoefficients(back, back);
    CHECK(distance(back, noise) < 1e-14);
  };
  check(ChebyshevTransform(n), chebyshev, {0, 0.75, 0, 0.25});
  check(FourierTransform(n), fourier, {1, 2, 0, 0, -3});
}

TEST_CASE("Limits are found where they exist, and only there") {
  CHECK_THAT(limitAt(sampled([](double x) { return (1 - std::cos(x)) / (x * x); }), 0, 0.125), near(0.5, 1e-11));
  CHECK(std::isnan(limitAt(sampled([](double x) { return 1 / x; }), 0, 0.125)));
  CHECK(std::isnan(limitAt(sampled([](double x) { return std::log(x); }), 0, 0.125)));
  CHECK_THAT(limitAtInfinity(sampled([](double x) { return std::exp(-x) * std::cosh(x); }), 1), near(0.5, 1e-14));
  CHECK(std::isnan(limitAtInfinity(sampled([](double x) { return std::sin(x); }), 1)));
}

}  // namespace lathe::tests
