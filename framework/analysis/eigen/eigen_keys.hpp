// The keys that `eigen` and `stability` have in common.
#pragma once

#include <complex>

#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// The value of `near`: a formula in which i is the imaginary unit, or a list of the two parts. It may depend on a
/// parameter, so it is kept as formulas.
class Shift {
 public:
  /// Without a node it is 0.
  explicit Shift(const std::optional<DeckNode>& node);

  std::complex<double> valueIn(Scope& scope) const;

 private:
  std::vector<Formula> parts_;
};

/// The value of `count`, as a number. `alternative` ends the refusal of anything else.
Index readEigenvalueCount(const DeckNode& node, Scope& scope, const std::string& alternative);

}  // namespace lathe
