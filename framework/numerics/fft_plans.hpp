#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>

#include "lathe/numerics/array.hpp"

struct fftw_plan_s;

namespace lathe {

/// Guards FFTW's planner, which is not safe for threads.
std::mutex& fftPlanning();

/// FFTW's plans for one length, each made at its first use. Any number of threads may share them.
class FftPlans {
 public:
  /// Real lines that a complex transform takes at once, as real and imaginary parts. They fill a cache line.
  static constexpr Index lanes = 8;
  enum Kind : std::uint8_t { realToComplex, complexToReal, forwardAcross, backwardAcross };

  explicit FftPlans(Index n);
  FftPlans(const FftPlans&) = delete;
  FftPlans& operator=(const FftPlans&) = delete;
  ~FftPlans();

  /// This thread's arrays, long enough for that kind.
  std::array<double*, 2> buffers(Kind kind) const;
  /// It may spoil the input. Both arrays must be aligned like the buffers.
  void execute(Kind kind, double* in, double* out) const;
  static bool isAligned(const double* array);

  /// cos and sin of pi k / 2n in turn, up to k = n / 2.
  View quarterWave() const;

 private:
  int n_;
  mutable std::array<std::atomic<fftw_plan_s*>, 4> plans_{};
  mutable std::once_flag hasWave_;
  mutable Vector quarterWave_;
};

}  // namespace lathe
