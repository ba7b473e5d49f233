// Fourier-Galerkin in real form. The unknowns multiply 1, cos q, sin q, cos 2q, ..., with q = pi (1 + s).
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

#include "lathe/interfaces/basis.hpp"
#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/fft.hpp"

namespace lathe {
namespace {

using std::numbers::pi;
using Complex = std::complex<double>;

Index wavenumber(Index unknown) { return (unknown + 1) / 2; }
bool isSine(Index unknown) { return unknown > 0 && unknown % 2 == 0; }

// The derivative of basis function j is Re(amplitude * exp(i k q)), with k its wavenumber.
Complex amplitude(Index j, int derivative) {
  Complex value = isSine(j) ? Complex(0, -1) : 1;
  for (int d = 0; d < derivative; ++d) value *= Complex(0, pi * static_cast<double>(wavenumber(j)));
  return value;
}

// Adds Re(value * exp(i k q)) to a column, as far as the rows hold it.
void addWave(Matrix& matrix, Index column, Index k, Complex value) {
  if (k < 0) value = std::conj(value);
  const Index cosine = std::max<Index>(2 * std::abs(k) - 1, 0);
  if (cosine < matrix.rows()) matrix.at(cosine, column) += value.real();
  if (k != 0 && cosine + 1 < matrix.rows()) matrix.at(cosine + 1, column) -= value.imag();
}

Vector equalSteps(Index n) {
  Vector s(n);
  for (Index j = 0; j < n; ++j) s[j] = static_cast<double>(2 * j - n) / static_cast<double>(n);
  return s;
}

Vector seriesOf(const Profile& coefficient, Index n) {
  if (const auto constant = coefficient.constant()) return {*constant};
  const auto samples = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(std::max<Index>(2 * n, 128))));
  Vector series = coefficient(equalSteps(samples));
  const double scale = maxAbs(series);
  FourierTransform(samples).toCoefficients(series, series);
  cutAtRoundOff(series, scale);
  return series;
}

class SeriesDerivatives {
 public:
  // `result` may be the series itself, or one term longer.
  void apply(int derivative, View series, Span result) const {
    Vector& factors = factors_[derivative];
    for (Index j = std::ssize(factors); j < std::ssize(series); ++j) {
      const Complex factor = amplitude(2 * wavenumber(j) - (j > 0 ? 1 : 0), derivative);
      factors.push_back(factor.real() + (isSine(j) ? -1 : 1) * factor.imag());
    }
    const std::size_t n = series.size();
    const std::size_t swap = derivative % 2;
    result[0] = factors[0] * series[0];
    for (std::size_t j = 1; j + 1 < n; j += 2) {
      const double cosine = factors[j] * series[j + swap];
      result[j + 1] = factors[j + 1] * series[j + 1 - swap];
      result[j] = cosine;
    }
    if (n % 2 == 1) return;
    const double lone = factors[n - 1] * series[n - 1];
    result[n - 1] = swap == 0 ? lone : 0;
    if (result.size() > n) result[n] = swap == 0 ? 0 : -lone;
  }

 private:
  mutable std::map<int, Vector> factors_;
};

class FourierSpace final : public Space {
 public:
  // An odd derivative cannot see the lone last cosine of an even n, so an equation of odd order drops it.
  FourierSpace(const FourierTransform& transform, Index n, int order)
      : transform_(transform), n_(n), size_(n % 2 == 0 && order % 2 == 1 ? n - 1 : n) {}

  Index size() const override { return size_; }

  Operator assemble(const Term& term) const override {
    std::vector<Vector> series;
    Index longest = 0;
    for (const Profile& coefficient : term) {
      series.push_back(seriesOf(coefficient, n_));
      longest = std::max(longest, std::ssize(series.back()));
    }
    Matrix matrix = Matrix::banded(size_, size(), longest + 1, longest + 1);
    for (int k = 0; k < std::ssize(series); ++k) {
      for (Index l = 0; l < std::ssize(series[k]); ++l) {
        const Complex half = series[k][l] * amplitude(l, 0) / 2.0;
        for (Index j = 0; j < size(); ++j) {
          addWave(matrix, j, wavenumber(j) + wavenumber(l), amplitude(j, k) * half);
          addWave(matrix, j, wavenumber(j) - wavenumber(l), amplitude(j, k) * std::conj(half));
        }
      }
    }
    return {matrix.compressed()};
  }

  void project(View values, Span load) const override { transform_.toCoefficients(values, load); }
  void synthesize(View state, Span values) const override { transform_.toValues(state, values); }
  void analyze(View values, Span state) const override { project(values, state); }

  bool differentiate(View state, int derivative, Span values) const override {
    const std::size_t lines = state.size() / size_;
    const std::size_t points = values.size() / lines;
    scratch_.resize(std::min<std::size_t>(size_ | 1, points));  // on a padded grid a lone cosine gets its sine
    for (std::size_t line = 0; line < lines; ++line) {
      derivatives_.apply(derivative, state.subspan(line * size_, size_), scratch_);
      transform_.toValues(scratch_, values.subspan(line * points, points));
    }
    return true;
  }

  // The waves are orthogonal on the points, and the transpose of a derivative is its negative.
  bool weighState(View weights, int derivative, Span onState) const override {
    transform_.toCoefficients(weights, onState);
    derivatives_.apply(derivative, onState, onState);
    const auto points = static_cast<double>(derivative % 2 == 0 ? n_ : -n_);
    for (Index j = 0; j < size_; ++j) onState[j] *= j == 0 || 2 * wavenumber(j) == n_ ? points : points / 2;
    return true;
  }

  bool projectAcross(View values, Span load) const override {
    transform_.toCoefficientsAcross(values, load);
    return true;
  }

  bool sampleAcross(View state, int derivative, double scale, Span values) const override {
    transform_.toValuesAcross(state, derivative, scale * std::pow(pi, derivative), values);
    return true;
  }

 private:
  const FourierTransform& transform_;
  Index n_;
  Index size_;
  SeriesDerivatives derivatives_;
  mutable Vector scratch_;
};

class FourierGrid final : public Grid {
 public:
  FourierGrid(Index terms, Index n)
      : terms_(terms), n_(n), transform_(n), points_{equalSteps(n), Vector(n, 2 / static_cast<double>(n))} {}

  const Quadrature& points() const override { return points_; }

  Stencil interpolation(double s, int derivative, Parity /*parity*/) const override {
    Vector weights(n_);
    for (Index j = 0; j < n_; ++j) {
      const double turns = std::fmod(static_cast<double>(wavenumber(j)) * (1 + s), 2);
      const bool paired = j > 0 && 2 * wavenumber(j) < n_;
      weights[j] =
          (amplitude(j, derivative) * std::polar(1.0, pi * turns)).real() * (paired ? 2 : 1) / static_cast<double>(n_);
    }
    transform_.toValues(weights, weights);
    return {0, weights};
  }

  void differentiate(View values, int derivative, Parity /*parity*/, Span result) const override {
    transform_.toCoefficients(values, result);
    for (Index start = 0; start < std::ssize(result); start += n_)
      derivatives_.apply(derivative, result.subspan(start, n_), result.subspan(start, n_));
    transform_.toValues(result, result);
  }

  double finestAmplitude(View values, Parity /*parity*/) const override {
    Vector coefficients(n_);
    transform_.toCoefficients(values, coefficients);
    // The two highest wavenumbers, since symmetry can empty one.
    if (n_ >= 16) return maxAbs(View(coefficients).last(n_ % 2 == 0 ? 3 : 4));
    // A short series may be meant to hold just a few waves. It is cut off only if every wavenumber is there.
    if (n_ < 6) return 0;
    coefficients.push_back(0);
    double weakest = INFINITY;
    for (Index j = 1; j < n_; j += 2) weakest = std::min(weakest, std::hypot(coefficients[j], coefficients[j + 1]));
    return weakest;
  }

  std::unique_ptr<Space> space(const SpaceRequest& request) const override {
    return std::make_unique<FourierSpace>(transform_, terms_, request.order);
  }

  std::unique_ptr<Grid> padded(double factor) const override {
    return std::make_unique<FourierGrid>(terms_, fastTransformSize(factor * static_cast<double>(terms_)));
  }

 private:
  Index terms_;
  Index n_;
  SeriesDerivatives derivatives_;
  FourierTransform transform_;
  Quadrature points_;
};

}  // namespace

class Fourier final : public Basis {
 public:
  static constexpr const char* description = "Sines and cosines on a periodic axis; diagonal or banded";

  std::unique_ptr<Grid> grid(Index n, const Ends& ends) const override {
    if (ends[0].kind != End::Kind::periodic) {
      throw InputError("it needs a periodic axis. List the axis under domain.periodic, or choose another basis");
    }
    if (!ends[0].mappingContinues) {
      throw InputError(
          "it needs a mapping whose slope is periodic and smooth. Leave the mapping out, or choose another basis");
    }
    requireSize(n, 2);
    return std::make_unique<FourierGrid>(n, n);
  }
};

}  // namespace lathe

LATHE_PLUGIN(lathe::Fourier)
