#include "lathe/numerics/fft_plans.hpp"

#include <fftw3.h>

#include <cmath>
#include <numbers>

#include "lathe/numerics/error.hpp"
#include "lathe/numerics/library_limits.hpp"

namespace lathe {
namespace {

fftw_complex* complexAt(double* array) { return reinterpret_cast<fftw_complex*>(array); }

// An estimated plan leaves the arrays alone, and gives the same round-off in every run.
fftw_plan makePlan(FftPlans::Kind kind, int n, double* in, double* out) {
  constexpr int pairs = FftPlans::lanes / 2;
  if (kind == FftPlans::realToComplex) return fftw_plan_dft_r2c_1d(n, in, complexAt(out), FFTW_ESTIMATE);
  if (kind == FftPlans::complexToReal) return fftw_plan_dft_c2r_1d(n, complexAt(in), out, FFTW_ESTIMATE);
  return fftw_plan_many_dft(1, &n, pairs, complexAt(in), nullptr, pairs, 1, complexAt(out), nullptr, pairs, 1,
                            kind == FftPlans::forwardAcross ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
}

}  // namespace

std::mutex& fftPlanning() {
  static std::mutex mutex;
  return mutex;
}

FftPlans::FftPlans(Index n) : n_(narrowed(n * lanes, "FFTW") / int{lanes}) {}

bool FftPlans::isAligned(const double* array) { return fftw_alignment_of(const_cast<double*>(array)) == 0; }

FftPlans::~FftPlans() {
  const std::scoped_lock lock(fftPlanning());
  for (fftw_plan plan : plans_) {
    if (plan != nullptr) fftw_destroy_plan(plan);
  }
}

std::array<double*, 2> FftPlans::buffers(Kind kind) const {
  thread_local Vector storage;
  const Index length = kind >= forwardAcross ? (Index{n_} + 1) * lanes : (n_ / lanes + 2) * lanes;
  if (std::ssize(storage) < 2 * length + lanes) storage.resize(2 * length + lanes);
  double* first = storage.data() + (lanes - reinterpret_cast<std::uintptr_t>(storage.data()) / sizeof(double) % lanes);
  return {first, first + length};
}

void FftPlans::execute(Kind kind, double* in, double* out) const {
  if (plans_[kind] == nullptr) {
    const std::scoped_lock lock(fftPlanning());
    if (plans_[kind] == nullptr) plans_[kind] = makePlan(kind, n_, in, out);
    if (plans_[kind] == nullptr) throw ComputationError("FFTW cannot plan a transform of size " + std::to_string(n_));
  }
  if (kind == realToComplex) fftw_execute_dft_r2c(plans_[kind], in, complexAt(out));
  if (kind == complexToReal) fftw_execute_dft_c2r(plans_[kind], complexAt(in), out);
  if (kind >= forwardAcross) fftw_execute_dft(plans_[kind], complexAt(in), complexAt(out));
}

View FftPlans::quarterWave() const {
  std::call_once(hasWave_, [this] {
    for (Index k = 0; k <= n_ / 2; ++k) {
      const double angle = std::numbers::pi * static_cast<double>(k) / static_cast<double>(2 * n_);
      quarterWave_.insert(quarterWave_.end(), {std::cos(angle), std::sin(angle)});
    }
  });
  return quarterWave_;
}

}  // namespace lathe
