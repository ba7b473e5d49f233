#pragma once

#include <cstddef>
#include <functional>

// What the module that wraps Belos offers.
namespace lathe {

struct GmresTask {
  std::ptrdiff_t size;  ///< of this rank's part of a vector
  std::ptrdiff_t wholeSize;
  void (*sumOverRanks)(double* values, int count);
  std::function<void(const double* x, double* y)> apply;
  const double* rightSide;
  double* solution;  ///< the start is zero
  double tolerance;  ///< relative to the right side
  int iterations;    ///< at most; there is no restart
};

/// Returns whether it met the tolerance.
using Gmres = bool(const GmresTask& task);

}  // namespace lathe
