#pragma once

#include <complex>
#include <optional>
#include <string>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// Says which eigenvalues are wanted.
struct EigenRequest {
  std::optional<Index> count;  ///< none for the whole raw spectrum
  std::complex<double> near;
  bool largestReal;   ///< whether they are ranked by their real parts, and not by their distance from `near`
  std::string place;  ///< where the deck asks for them, for messages
};

}  // namespace lathe
