// What the outside libraries need of their callers, and do not check themselves.
#pragma once

#include <limits>
#include <mutex>

#include "lathe/numerics/array.hpp"

namespace lathe {

[[noreturn]] void refuseCount(Index count, const char* library, const char* remedy);

/// A count for a library that holds it in 32 bits. Throws an InputError if it does not fit.
inline int narrowed(Index count, const char* library, const char* remedy = "Lower n") {
  if (count > std::numeric_limits<int>::max()) refuseCount(count, library, remedy);
  return static_cast<int>(count);
}

/// Tells whether this many more doubles can be held.
bool hasMemoryFor(double doubles);

/// Throws a ComputationError. Given such entries, LAPACK and ARPACK print to standard output, and may never return.
void requireFiniteMatrix(View entries);

/// Throws a ComputationError unless LAPACK's `info` is 0. `sought` is what the routine iterates for, in the plural.
void requireLapackSuccess(int info, const char* routine, const char* sought = "eigenvalues");

/// netCDF is not thread-safe, even between files. This is held during every call into it, or into a writer.
std::mutex& fileLibraryMutex();

}  // namespace lathe
