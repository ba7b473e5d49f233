// Finds the eigenvalues of a pencil that lie near a shift, by shift and invert.
#include <optional>

#include "lathe/solve/direct/kronecker.hpp"
#include "lathe/solve/spectra/dominant_eigenvalues.hpp"

namespace lathe {
namespace {

// Returns the real form of a complex matrix. It acts on interleaved real and imaginary parts, and so on std::complex as
// it is stored.
Matrix realFormOf(const Matrix& real, const Matrix& imaginary) {
  Matrix quarterTurn = Matrix::dense(2, 2);
  quarterTurn.at(0, 1) = -1;
  quarterTurn.at(1, 0) = 1;
  return combine(1, interleaved(real, Matrix::identity(2)), 1, interleaved(imaginary, quarterTurn));
}

// The operator (L - shift M)^-1 M. Its eigenvalues are 1 / (lambda - shift), so the nearest to the shift dominate.
class ShiftInvert {
 public:
  ShiftInvert(const LinePencil& pencil, Complex shift)
      : pencil_(pencil), isReal_(pencil.isReal() && shift.imag() == 0), line_(pencil.size()) {
    const auto& [stiffness, mass, border] = pencil;
    const Matrix real = combine(1, stiffness.real, -1, combine(shift.real(), mass.real, -shift.imag(), mass.imaginary));
    if (isReal_) {
      factors_ = factor(real, border);
      return;
    }
    const Matrix imaginary =
        combine(1, stiffness.imaginary, -1, combine(shift.real(), mass.imaginary, shift.imag(), mass.real));
    factors_ =
        factor(realFormOf(real, imaginary), border.rows() == 0 ? border : interleaved(border, Matrix::identity(2)));
    mass_ = realFormOf(mass.real, mass.imaginary);
  }

  void operator()(std::span<const Complex> x, std::span<Complex> y) const {
    const Index borders = pencil_.border.rows();
    std::ranges::fill(y, 0);
    if (!isReal_) {
      mass_.multiply(partsOf(x), partsOf(y.subspan(borders)));
      factors_->solve(partsOf(y));
      return;
    }
    pencil_.mass.real.multiplyAddAcross(1, partsOf(x), partsOf(y.subspan(borders)));
    for (const std::size_t part : {0, 1}) {
      for (std::size_t i = 0; i < y.size(); ++i) line_[i] = partsOf(y)[2 * i + part];
      factors_->solve(line_);
      for (std::size_t i = 0; i < y.size(); ++i) partsOf(y)[2 * i + part] = line_[i];
    }
  }

  // Estimates the distance from the shift to the nearest eigenvalue, by inverse iteration.
  double distanceToSpectrum() const {
    // Empirical: only a very near eigenvalue matters, and such a one dominates within a few steps.
    constexpr int steps = 3;
    ComplexVector x = arbitraryVector(pencil_.size(), 0);
    ComplexVector y(x.size());
    double growth = 0;
    for (int step = 0; step < steps; ++step, x.swap(y)) {
      (*this)(x, y);
      growth = maxAbs(partsOf(std::span(y)));
      if (!std::isnormal(growth)) break;
      for (Complex& entry : y) entry /= growth;
    }
    return 1 / growth;
  }

 private:
  const LinePencil& pencil_;
  bool isReal_;
  std::unique_ptr<Factorization> factors_;
  Matrix mass_;
  mutable Vector line_;
};

// Turns the eigenvalues of (L - shift M)^-1 M into the finite ones of the pencil. One that is real but for `noise`,
// relative to the largest of the former, is made real.
std::vector<EigenPair> unshifted(std::vector<EigenPair> pairs, Complex shift, double noise) {
  // Within some tens of units of round-off of the largest, 1 / (lambda - shift) is zero, and lambda is infinite.
  constexpr double negligibleShare = 1e-14;
  double largest = 0;
  for (const EigenPair& pair : pairs) largest = std::max(largest, std::abs(pair.value));
  std::erase_if(pairs, [&](const EigenPair& pair) { return std::abs(pair.value) <= negligibleShare * largest; });
  for (EigenPair& pair : pairs) {
    const bool isReal = std::abs((1.0 / pair.value + shift).imag()) * std::norm(pair.value) < noise * largest;
    pair.value = 1.0 / pair.value + shift;
    if (isReal) pair.value.imag(0);
  }
  return pairs;
}

}  // namespace

std::vector<EigenPair> eigenPairsNear(const LinePencil& pencil, Complex shift, Index count, double scale,
                                      bool withVectors) {
  // At an eigenvalue, the inverse is so large that it drowns all the others, so the shift is moved away.
  // Empirical: a smaller clearance costs the others more digits, and a larger one strays from what was asked for.
  constexpr double relativeClearance = 1e-4;
  // Empirical: a move of a few clearances leaves one eigenvalue behind, and several moves seldom all land on others.
  constexpr double clearancesPerMove = 3.7;
  constexpr int mostMoves = 4;
  // Empirical: this is a hundred times the accuracy of the search. Less would leave real eigenvalues complex.
  constexpr double imaginaryNoise = 1e-11;
  const double clearance = relativeClearance * std::max(scale, std::abs(shift));
  std::optional<ShiftInvert> inverse;
  for (int move = 0; !inverse; ++move) {
    try {
      inverse.emplace(pencil, shift);
      if (move == mostMoves || inverse->distanceToSpectrum() >= clearance) break;
      inverse.reset();
    } catch (const SingularMatrix&) {
      if (move == mostMoves)
        throw ComputationError(
            "every number is an eigenvalue of the discrete problem. Check the equation and its conditions");
    }
    shift -= clearancesPerMove * clearance;
  }
  const OperatorTraits traits{pencil.isReal() && shift.imag() == 0};
  // The unknowns without mass follow from the others. Left out, they add no eigenvalues that round-off could make
  // finite.
  const std::vector<bool> isMassive = pencil.massiveUnknowns();
  const auto onMassive = [&](std::span<const Complex> x, std::span<Complex> y) {
    (*inverse)(x, y);
    for (std::size_t j = 0; j < y.size(); ++j) y[j] = isMassive[j] ? y[j] : 0;
  };
  const Index finite = pencil.finiteCount();
  if (finite == 0) return {};
  std::vector<EigenPair> pairs = dominantEigenPairs(onMassive, pencil.size(), count, withVectors, traits);
  std::ranges::stable_sort(pairs, std::greater(), [](const EigenPair& pair) { return std::abs(pair.value); });
  pairs.resize(std::min(std::ssize(pairs), finite));
  for (EigenPair& pair : pairs) {
    if (pair.vector.empty() || std::ranges::count(isMassive, false) == 0) break;
    ComplexVector image(pair.vector.size());
    (*inverse)(pair.vector, image);
    for (std::size_t j = 0; j < image.size(); ++j)
      pair.vector[j] = isMassive[j] ? pair.vector[j] : image[j] / pair.value;
  }
  return unshifted(std::move(pairs), shift, pencil.isReal() ? imaginaryNoise : 0);
}

}  // namespace lathe
