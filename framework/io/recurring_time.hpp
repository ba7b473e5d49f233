#pragma once

#include <cmath>

namespace lathe {

/// The first of the times start + k every that is later than `reached`.
inline double nextRecurrence(double start, double every, double reached) {
  return start + every * (std::floor((reached - start) / every) + 1);
}

}  // namespace lathe
