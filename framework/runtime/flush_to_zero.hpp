#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace lathe {

/// Makes the calling thread treat denormal numbers as zero while the object lives. Decaying coefficients reach them,
/// and arithmetic on them is many times slower.
class FlushToZero {
 public:
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
#if defined(__SSE2__)
  FlushToZero() : earlier_(_mm_getcsr()) { _mm_setcsr(earlier_ | flushResults | flushOperands); }
  ~FlushToZero() { _mm_setcsr(earlier_); }

 private:
  // These are the flush-to-zero and denormals-are-zero bits of the MXCSR register.
  static constexpr unsigned flushResults = 0x8000;
  static constexpr unsigned flushOperands = 0x0040;
  unsigned earlier_;
#else
  FlushToZero() = default;
  ~FlushToZero() {}
#endif
};

}  // namespace lathe
