#pragma once

#include <cstddef>
#include <functional>

// This is the interface of the module that wraps Belos.
namespace lathe {

/// A linear system for GMRES to solve, and when to stop.
struct GmresTask {
  std::ptrdiff_t size;  ///< the length of this rank's part of a vector
  std::ptrdiff_t wholeSize;
  void (*sumOverRanks)(double* values, int count);
  std::function<void(const double* x, double* y)> apply;
  const double* rightSide;
  double* solution;  ///< the result; the iteration starts from zero
  double tolerance;  ///< the residual to reach, relative to the right side
  int iterations;    ///< the most iterations; there is no restart
};

/// Solves the system, and returns whether it met the tolerance.
using Gmres = bool(const GmresTask& task);

}  // namespace lathe
