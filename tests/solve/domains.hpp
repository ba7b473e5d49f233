#pragma once

#include <algorithm>
#include <string>

#include "support.hpp"

namespace lathe::tests {

inline const std::string square = "x: [0, 1], y: [-1, 1]";
inline const std::string disk = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]";

inline double worstError(const Result& result) {
  return std::ranges::max(result.errors, {}, &Result::FieldError::max).max;
}

}  // namespace lathe::tests
