#pragma once

#include "lathe/analysis/analysis.hpp"
#include "lathe/analysis/eigen/eigen_keys.hpp"
#include "lathe/solve/eigen/eigen_request.hpp"
#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// The growth rates of small disturbances to a steady state, largest real part first.
struct GrowthRates {
  ComplexVector values;
  double noise = 0;  ///< a real part below this cannot be told from zero
  Warnings warnings = {};
};

/// The `stability` section, which goes with any analysis of steady states.
class Stability {
 public:
  /// There is none if the deck lacks the section.
  static std::optional<Stability> read(const DeckNode& root, Scope& scope);

  /// The traits of an analysis of steady states that also finds their growth rates.
  Analysis::Traits traits() const;
  /// `steady` holds the grid values of all scalars, one after another.
  GrowthRates growthRates(const Mesh& mesh, View steady) const;

 private:
  Stability(const DeckNode& section, Scope& scope);

  std::string place_;
  Shift shift_;
  Index count_ = 1;
  int mode_ = 0;
};

}  // namespace lathe
