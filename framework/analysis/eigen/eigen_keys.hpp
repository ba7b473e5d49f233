// Reads the keys that the sections `eigen` and `stability` have in common.
#pragma once

#include <complex>

#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// The number near which eigenvalues are sought, as the key `near` gives it: a formula in which i is the imaginary
/// unit, or a list of the real and imaginary parts. It may depend on a parameter, so it is kept as formulas.
class Shift {
 public:
  /// Reads the shift from the node of `near`. Without a node, the shift is 0.
  explicit Shift(const std::optional<DeckNode>& node);

  /// Evaluates the shift with the constants of this scope. Refuses a value that is not finite.
  std::complex<double> valueIn(Scope& scope) const;

 private:
  std::vector<Formula> parts_;
};

/// Reads `count` as a whole number, and refuses anything else. `alternative` ends the message of that refusal.
Index readEigenvalueCount(const Formula& formula, Scope& scope, const std::string& alternative);

}  // namespace lathe
