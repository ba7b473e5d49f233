#include "lathe/numerics/array.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <fstream>
#include <numeric>

#include "lathe/numerics/error.hpp"
#include "lathe/numerics/library_limits.hpp"
#include "lathe/numerics/simd.hpp"
#include "lathe/numerics/threads.hpp"

namespace lathe {
namespace {

LATHE_VECTORIZED void addRange(double scale, const double* x, double* y, Index n) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) y[i] += scale * x[i];
}

LATHE_VECTORIZED bool isFinite(const double* x, Index n) {
  long poison = 0;
#pragma omp simd reduction(| : poison)
  for (Index i = 0; i < n; ++i)
    poison |= x[i] - x[i] != 0 ? 1 : 0;  // NOLINT(misc-redundant-expression): NaN if not finite
  return poison == 0;
}

}  // namespace

void addScaled(double scale, View x, Span y) {
  inParallel(std::ssize(x), parallelGrain,
             [&](Index first, Index end) { addRange(scale, x.data() + first, y.data() + first, end - first); });
}

LATHE_VECTORIZED double dot(View x, View y) {
  // With a single sum, each addition would wait for the last.
  constexpr Index lanes = 16;
  const Index n = std::ssize(x);
  const Index whole = n - n % lanes;
  std::array<double, lanes> sums{};
  for (Index i = 0; i < whole; i += lanes) {
#pragma omp simd
    for (Index k = 0; k < lanes; ++k) sums[k] += x[i + k] * y[i + k];
  }
  double sum = 0;
  for (Index i = whole; i < n; ++i) sum += x[i] * y[i];
  return whole == 0 ? sum : std::reduce(sums.begin(), sums.end(), sum);
}

bool allFinite(View x) {
  std::atomic<bool> holds = true;
  inParallel(std::ssize(x), parallelGrain, [&](Index first, Index end) {
    if (!isFinite(x.data() + first, end - first)) holds = false;
  });
  return holds;
}

double maxAbs(View x) {
  double largest = 0;
  for (const double value : x) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

namespace {

constexpr double gibibyte = 1 << 30;

// Returns the bytes that the process would hold with this many more doubles, and the most that it may hold.
std::pair<double, double> memoryWith(double doubles) {
  double needed = doubles * sizeof(double);
  if (needed < gibibyte / 16) return {needed, INFINITY};
#ifdef __GLIBC__
  const struct mallinfo2 held = mallinfo2();
  needed += static_cast<double>(held.uordblks + held.hblkhd);
#endif
  double available = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    available = std::min(available, static_cast<double>(limit.rlim_cur));
  }
  // A container's limit, under either version of control groups. "max" is no number.
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream(path) >> limit) available = std::min(available, limit);
  }
  return {needed, available};
}

}  // namespace

bool hasMemoryFor(double doubles) {
  const auto [needed, available] = memoryWith(doubles);
  return !(needed > available);
}

void requireMemory(double doubles) {
  if (const auto [needed, available] = memoryWith(doubles); needed > available) {
    throw InputError("this needs about " + shortNumber(needed / gibibyte) + " GiB of memory, and there are " +
                     shortNumber(available / gibibyte) + " GiB. Lower n, or choose a basis with banded matrices");
  }
}

}  // namespace lathe
