#include "lathe/numerics/block_circulant.hpp"

#include <fftw3.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "lathe/numerics/fft_plans.hpp"

namespace lathe {

namespace {

class CirculantFactors final : public Factorization {
 public:
  explicit CirculantFactors(const PeriodicMap& map)
      : parts_(map.parts),
        line_(map.line),
        cells_(map.cells()),
        waves_(cells_ / map.periods.back() * (map.periods.back() / 2 + 1)),
        spectrum_(2 * parts_ * waves_ * line_) {
    Vector impulse(parts_ * cells_ * line_);
    Vector response(impulse.size());
    makePlans(map.periods, response);
    const Index size = 2 * parts_ * line_;
    std::vector<Matrix> blocks(waves_, Matrix::dense(size, size));
    Vector column(size);
    for (Index j = 0; j < size; j += 2) {
      double& entry = impulse[j / 2 / line_ * cells_ * line_ + j / 2 % line_];
      entry = 1;
      map.apply(impulse, response);
      entry = 0;
      toSpectrum(response);
      // A complex entry a + ib acts on a real and an imaginary part as the rows (a, -b) and (b, a).
      for (Index wave = 0; wave < waves_; ++wave) {
        gather(wave, column);
        for (Index i = 0; i < size; i += 2) {
          blocks[wave].at(i, j) = blocks[wave].at(i + 1, j + 1) = column[i];
          blocks[wave].at(i + 1, j) = column[i + 1];
          blocks[wave].at(i, j + 1) = -column[i + 1];
        }
      }
    }
    for (Matrix& block : blocks) factors_.push_back(factor(std::exchange(block, {})));
  }

  void solve(Span x) const override {
    toSpectrum(x);
    Vector block(2 * parts_ * line_);
    for (Index wave = 0; wave < waves_; ++wave) {
      gather(wave, block);
      factors_[wave]->solve(block);
      for (Index part = 0; part < parts_; ++part)
        std::copy_n(&block[2 * part * line_], 2 * line_, lineOfWave(part, wave));
    }
    for (Index part = 0; part < parts_; ++part)
      fftw_execute_dft_c2r(backward_.get(), complexOf(part), &x[part * cells_ * line_]);
    for (double& value : x) value /= static_cast<double>(cells_);
  }

 private:
  struct PlanDeleter {
    void operator()(fftw_plan plan) const {
      const std::scoped_lock lock(fftPlanning());
      fftw_destroy_plan(plan);
    }
  };

  void makePlans(const std::vector<int>& periods, Span values) {
    const auto rank = static_cast<int>(periods.size());
    const auto line = static_cast<int>(line_);
    constexpr unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;
    const std::scoped_lock lock(fftPlanning());
    forward_.reset(fftw_plan_many_dft_r2c(rank, periods.data(), line, values.data(), nullptr, line, 1, complexOf(0),
                                          nullptr, line, 1, flags));
    backward_.reset(fftw_plan_many_dft_c2r(rank, periods.data(), line, complexOf(0), nullptr, line, 1, values.data(),
                                           nullptr, line, 1, flags));
  }

  double* lineOfWave(Index part, Index wave) const { return &spectrum_[2 * (part * waves_ + wave) * line_]; }
  fftw_complex* complexOf(Index part) const { return reinterpret_cast<fftw_complex*>(lineOfWave(part, 0)); }

  void toSpectrum(Span values) const {
    for (Index part = 0; part < parts_; ++part)
      fftw_execute_dft_r2c(forward_.get(), &values[part * cells_ * line_], complexOf(part));
  }

  void gather(Index wave, Span block) const {
    for (Index part = 0; part < parts_; ++part)
      std::copy_n(lineOfWave(part, wave), 2 * line_, &block[2 * part * line_]);
  }

  Index parts_;
  Index line_;
  Index cells_;
  Index waves_;
  mutable Vector spectrum_;  // [part][wave][line][real, imaginary]
  std::unique_ptr<fftw_plan_s, PlanDeleter> forward_;
  std::unique_ptr<fftw_plan_s, PlanDeleter> backward_;
  std::vector<std::unique_ptr<Factorization>> factors_;  // by wave
};

}  // namespace

Index PeriodicMap::cells() const { return std::reduce(periods.begin(), periods.end(), Index{1}, std::multiplies()); }

bool PeriodicMap::isCirculant(View arbitrary) const {
  // Empirical: round-off stays below this share of the image, and refinement makes up for a smaller departure.
  constexpr double mostDeparture = 1e-8;
  Vector image(arbitrary.size());
  Vector shiftedImage(arbitrary.size());
  apply(arbitrary, image);
  Index span = cells() * line;
  for (const int period : periods) {
    const auto shifted = [&](View x) {
      Vector y(x.begin(), x.end());
      for (auto first = y.begin(); first != y.end(); first += span)
        std::rotate(first, first + span / period, first + span);
      return y;
    };
    apply(shifted(arbitrary), shiftedImage);
    addScaled(-1, shifted(image), shiftedImage);
    if (!(maxAbs(shiftedImage) <= mostDeparture * maxAbs(image))) return false;
    span /= period;
  }
  return true;
}

std::unique_ptr<Factorization> factorCirculant(const PeriodicMap& map) {
  return std::make_unique<CirculantFactors>(map);
}

}  // namespace lathe
