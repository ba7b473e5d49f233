#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// The values of the constants that an onset varies.
struct OnsetPoint {
  double value;  ///< of the onset's constant
  Vector over;
};

/// What the `onset` section of a deck asks for.
struct OnsetRequest {
  /// A constant that the search varies, with the value that the deck gives it.
  struct Constant : Analysis::VariedConstant {
    double start;
    bool isWhole;  ///< whether it gives an azimuthal wavenumber

    /// Returns the only size that the deck suggests for it.
    double size() const { return start == 0 ? 1 : std::abs(start); }
    /// Tells whether a value of it is so small that it stands for zero. The share is empirical.
    bool isZero(double value) const {
      constexpr double zeroShare = 1e-3;
      return std::abs(value) < zeroShare * size();
    }
    /// Returns the size of a value, or the deck's for one that stands for zero.
    double sizeAt(double value) const { return isZero(value) ? size() : std::abs(value); }
  };

  Constant constant;
  std::vector<Constant> over;
  std::string place;

  OnsetPoint start() const;
  ParameterValues parametersAt(const OnsetPoint& point) const;
  /// Names a point for a message, as "Ra = 1707.76, k = 3.11632".
  std::string describe(const OnsetPoint& point) const;
  /// Throws a ComputationError at the place of the section.
  [[noreturn]] void fail(const std::string& cause) const;
};

OnsetRequest readOnsetRequest(const DeckNode& root, Scope& scope);

}  // namespace lathe
