// Each tuned loop beside its plain version.
#include <atomic>

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/dense_product.hpp"
#include "lathe/numerics/factorization.hpp"
#include "lathe/numerics/fft.hpp"
#include "lathe/numerics/threads.hpp"
#include "lathe/runtime/context.hpp"
#include "support.hpp"

namespace lathe::tests {

TEST_CASE("Dense products of any shape are the plain sums") {
  Dice dice;
  for (int trial = 0; trial < 400; ++trial) {
    const Index most = trial % 40 == 0 ? 420 : 40;
    const auto [rows, columns, inner] = std::array{dice.whole(0, most / 2), dice.whole(0, most), dice.whole(0, most)};
    const Vector a = dice.vector(rows * inner);
    const Vector b = dice.vector(inner * columns);
    Vector c = dice.vector(rows * columns);
    const DenseProduct product{rows,     columns,  inner,       a.data(),      trial % 2 == 0,
                               b.data(), c.data(), dice.real(), trial % 3 == 0};
    Vector plain = product.adds ? c : Vector(c.size());
    for (Index entry = 0; entry < rows * columns; ++entry) {
      const auto [i, j] = std::div(entry, columns);
      for (Index k = 0; k < inner; ++k)
        plain[entry] += product.scale * a[product.isTransposed ? k * rows + i : i * inner + k] * b[k * columns + j];
    }
    multiplyDense(product);
    CAPTURE(rows, columns, inner);
    REQUIRE(distance(c, plain) < 1e-12);
  }
}

TEST_CASE("Cosine transforms of any length sum their series") {
  Dice dice;
  for (Index n = 1; n < 40; ++n) {
    const Vector series = dice.vector(dice.whole(1, n));
    Vector plain;
    for (const double s : chebyshevGaussNodes(n))
      plain.push_back(dot(series, chebyshevValues(std::ssize(series), s, 0)));
    Vector values(n);
    Vector back(series.size());
    ChebyshevTransform(n).toValues(series, values);
    ChebyshevTransform(n).toCoefficients(plain, back);
    CAPTURE(n);
    CHECK(distance(values, plain) < 1e-12);
    CHECK(distance(back, series) < 1e-12);
  }
}

TEST_CASE("Fourier transforms across lines sum their series, and its derivatives") {
  Dice dice;
  for (int trial = 0; trial < 200; ++trial) {
    const Index n = dice.whole(2, 25);
    const auto [terms, lines] = std::pair(trial % 2 == 0 ? n : dice.whole(1, n), dice.whole(1, 20));
    const int derivative = trial % 5;
    const Vector series = dice.vector(terms * lines);
    Vector plain(n * lines);
    for (Index entry = 0; entry < n * lines * terms; ++entry) {
      const auto [point, term] = std::div(entry, terms);
      const auto k = static_cast<double>((term + 1) >> 1);
      const double angle = 2 * pi * static_cast<double>(std::div(point, lines).quot) / static_cast<double>(n);
      const int quarters = derivative - (term > 0 && term % 2 == 0 ? 1 : 0);
      plain[point] +=
          series[term * lines + point % lines] * std::pow(k, derivative) * std::cos(k * angle + quarters * pi / 2);
    }
    Vector values(plain.size());
    Vector back(series.size());
    FourierTransform(n).toValuesAcross(series, derivative, 1, values);
    FourierTransform(n).toCoefficientsAcross(plain, back);
    CAPTURE(n, terms, lines, derivative);
    CHECK(distance(values, plain) < 1e-12 * std::pow(n, derivative));
    if (derivative == 0) CHECK(distance(back, series) < 1e-13);
  }
}

TEST_CASE("A value that is not finite stays in its line") {
  Vector values(8 * 8UL, 1.0);
  values[8 + 3] = NAN;
  Vector series(values.size());
  FourierTransform(8).toCoefficientsAcross(values, series);
  CHECK(std::isnan(series[3]));
  CHECK(series[2] == 1);
}

TEST_CASE("Bands of every width are solved, under any border") {
  Dice dice;
  for (int trial = 0; trial < 300; ++trial) {
    const Index n = dice.whole(5, 40);
    const Index borders = dice.whole(0, 4);
    const Matrix border = dice.filled(Matrix::dense(borders, n));
    const Matrix body = dice.filled(Matrix::banded(n - borders, n, dice.whole(0, 9), borders + dice.whole(0, 9)));
    const Vector right = dice.vector(n);
    Vector x = right;
    factor(body, border)->solve(x);
    Vector image(n);
    border.multiply(x, Span(image).first(borders));
    body.multiply(x, Span(image).subspan(borders));
    CAPTURE(n, borders, body.lower(), body.upper());
    CHECK(distance(image, right) < 1e-13 * (1 + maxAbs(x)));
  }
}

TEST_CASE("Threads cover a range once, and hand back its first failure") {
  const RunContext context({.threads = 3});
  std::vector<std::atomic<int>> visits(100'000);
  for (int round = 0; round < 50; ++round) {
    inParallel(std::ssize(visits), 100, [&](Index first, Index end) {
      for (Index i = first; i < end; ++i) ++visits[i];
    });
  }
  CHECK(std::count(visits.begin(), visits.end(), 50) == std::ssize(visits));
  CHECK_THROWS_WITH(inParallel(1000, 1, [](Index first, Index /*end*/) { throw InputError(std::to_string(first)); }),
                    "0");
}

TEST_CASE("Threads change no digit") {
  const auto errorsOn = [](int count) {
    const RunContext context({.threads = count});
    const Result steady = solve(input("5-cylinders/helmholtz-dirichlet.yaml"), {"constants.M=40"});
    const Result flow = solve(input("9-flows/heated-cylinder.yaml"), {"constants.M=24", "time.end=0.01"});
    return std::array{steady.errors[0].max, steady.errors[0].l2, probe(flow, "updraft"), probe(flow, "nusselt")};
  };
  const auto shared = errorsOn(3);
  CHECK(errorsOn(1) == shared);
}

}  // namespace lathe::tests
