#pragma once

#include <functional>

#include "lathe/numerics/factorization.hpp"

namespace lathe {

/// A linear map of arrays with the shape [part][periodic axes][line].
struct PeriodicMap {
  Index parts;
  std::vector<int> periods;
  Index line;
  std::function<void(View x, Span y)> apply;

  Index cells() const;
  /// Tells whether the map commutes with a shift along each periodic axis, as tried on an array of no particular shape.
  bool isCirculant(View arbitrary) const;
};

/// Factors a map that is circulant. Its responses to impulses in one cell give a dense block for each wavevector.
std::unique_ptr<Factorization> factorCirculant(const PeriodicMap& map);

}  // namespace lathe
