#include "lathe/interfaces/chebyshev_basis.hpp"

#include <array>
#include <bit>

#include "lathe/interfaces/chebyshev_border.hpp"
#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/fft.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

// Cut at round-off, and long enough for an operator of size n.
Vector seriesOf(const Profile& f, Index n) {
  if (const auto constant = f.constant()) return {*constant};
  // Sampled finer than the solution from the start, so that no feature the grid sees is missed.
  const auto samples = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(std::max<Index>(2 * n, 128))));
  Vector series = f(chebyshevGaussNodes(samples));
  const double scale = maxAbs(series);
  ChebyshevTransform(samples).toCoefficients(series, series);
  cutAtRoundOff(series, scale);
  series.resize(std::min(std::ssize(series), 2 * n));
  return series;
}

class ChebyshevGrid final : public Grid {
 public:
  ChebyshevGrid(const ChebyshevBasis& basis, Index terms, Index n)
      : basis_(basis), terms_(terms), n_(n), transform_(n) {
    Vector integrals(n);
    for (Index k = 0; k < n; k += 2) integrals[k] = 2 / (1 - static_cast<double>(k * k));
    points_ = {chebyshevGaussNodes(n), onValues(std::move(integrals))};
  }

  const Quadrature& points() const override { return points_; }
  Index terms() const { return terms_; }
  const ChebyshevTransform& transform() const { return transform_; }

  Stencil interpolation(double s, int derivative, Parity /*parity*/) const override {
    return {0, onValues(chebyshevValues(n_, s, derivative))};
  }

  void differentiate(View values, int derivative, Parity /*parity*/, Span result) const override {
    transform_.toCoefficients(values, result);
    for (Index start = 0; start < std::ssize(result); start += n_) {
      for (int k = 0; k < derivative; ++k) differentiateChebyshev(result.subspan(start, n_));
    }
    transform_.toValues(result, result);
  }

  double finestAmplitude(View values, Parity /*parity*/) const override {
    Vector coefficients(n_);
    transform_.toCoefficients(values, coefficients);
    // Boundary rows may hold the last two down.
    return maxAbs(View(coefficients).last(n_ < 16 ? 2 : 4));
  }

  std::unique_ptr<Space> space(const SpaceRequest& request) const override;

  std::unique_ptr<Grid> padded(double factor) const override {
    return std::make_unique<ChebyshevGrid>(basis_, terms_, fastTransformSize(factor * static_cast<double>(terms_)));
  }

 private:
  // Turns weights on coefficients into weights on grid values: the transposed transform.
  Vector onValues(Vector weights) const {
    for (Index k = 0; k < n_; ++k) weights[k] *= (k == 0 ? 1 : 2) / static_cast<double>(n_);
    transform_.toValues(weights, weights);
    return weights;
  }

  const ChebyshevBasis& basis_;
  Index terms_;
  Index n_;
  ChebyshevTransform transform_;
  Quadrature points_;
};

class ChebyshevSpace final : public Space {
 public:
  ChebyshevSpace(const ChebyshevBasis& basis, const ChebyshevGrid& grid, const SpaceRequest& request)
      : basis_(basis),
        transform_(grid.transform()),
        n_(grid.terms()),
        points_(std::ssize(grid.points().nodes)),
        data_(dataCount(request.ends)),
        request_(request),
        border_(chebyshevBorder(request, n_)),
        rows_(n_ - border_.rows.rows()),
        clearingValues_(request.clearing(grid.points().nodes)),
        conversion_(truncated({{1.0}})),
        scratch_(points_) {}

  Index size() const override { return n_; }
  Border border() const override { return border_; }

  Operator assemble(const Term& term) const override {
    std::vector<Vector> series;
    for (const Profile& coefficient : term) series.push_back(seriesOf(request_.clearing * coefficient, n_));
    return {truncated(series)};
  }

  void project(View values, Span load) const override {
    for (Index line = 0; line < std::ssize(values) / points_; ++line) {
      multiplyEntries(clearingValues_, values.subspan(line * points_, points_), scratch_);
      transform_.toCoefficients(scratch_, scratch_);
      conversion_.multiply(View(scratch_).first(n_), load.subspan(line * rows_, rows_));
    }
  }

  void synthesize(View state, Span values) const override {
    for (Index line = 0; line < std::ssize(values) / points_; ++line) {
      transform_.toValues(state.subspan(line * (n_ + data_), n_), values.subspan(line * points_, points_));
    }
  }

  bool differentiate(View state, int derivative, Span values) const override {
    const Span series = Span(scratch_).first(n_);
    for (Index line = 0; line < std::ssize(values) / points_; ++line) {
      std::copy_n(&state[line * (n_ + data_)], n_, series.begin());
      for (int k = 0; k < derivative; ++k) differentiateChebyshev(series);
      transform_.toValues(series, values.subspan(line * points_, points_));
    }
    return true;
  }

  bool weighState(View weights, int derivative, Span onState) const override {
    transform_.toCoefficients(weights, zeroed(onState).first(n_));
    for (Index k = 0; k < n_; ++k) onState[k] *= static_cast<double>(points_) / (k == 0 ? 1 : 2);
    // The slope of T_k holds each lower polynomial of the other parity 2k times, and T_0 half as often.
    for (int pass = 0; pass < derivative; ++pass) {
      std::array<double, 2> below{};
      for (Index k = 0; k < n_; ++k) {
        below[k % 2] += (k == 0 ? 1 : 2) * onState[k];
        onState[k] = static_cast<double>(k) * below[1 - k % 2];
      }
    }
    return true;
  }

  void analyze(View values, Span state) const override {
    for (Index line = 0; line < std::ssize(values) / n_; ++line) {
      const Span c = state.subspan(line * (n_ + data_), n_ + data_);
      transform_.toCoefficients(values.subspan(line * n_, n_), c.first(n_));
      fillBoundaryValues(border_, c);
    }
  }

 private:
  Matrix truncated(const std::vector<Vector>& series) const {
    return basis_.operatorMatrix(series, request_, n_).block(0, 0, rows_, n_).compressed();
  }

  const ChebyshevBasis& basis_;
  const ChebyshevTransform& transform_;
  Index n_;
  Index points_;
  Index data_;
  SpaceRequest request_;
  Border border_;
  Index rows_;
  Vector clearingValues_;
  Matrix conversion_;
  mutable Vector scratch_;
};

std::unique_ptr<Space> ChebyshevGrid::space(const SpaceRequest& request) const {
  return std::make_unique<ChebyshevSpace>(basis_, *this, request);
}

}  // namespace

std::unique_ptr<Grid> ChebyshevBasis::grid(Index n, const Ends& /*ends*/) const {
  requireSize(n, 3);
  return std::make_unique<ChebyshevGrid>(*this, n, n);
}

}  // namespace lathe
