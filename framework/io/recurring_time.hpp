#pragma once

#include <cmath>

namespace lathe {

/// Returns the first of the times start + k * every, for a whole k, that is later than `reached`.
inline double nextRecurrence(double start, double every, double reached) {
  return start + every * (std::floor((reached - start) / every) + 1);
}

}  // namespace lathe
