#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "lathe/geometry/domain.hpp"
#include "lathe/symbolic/one_sided.hpp"

namespace lathe {

/// One call of at, integral, mean, maximum or minimum. It reduces a formula along some axes or all of them.
struct Reduction {
  enum class Kind : std::uint8_t { at, integral, mean, maximum, minimum };
  /// These are in the order of Kind.
  static constexpr std::array<std::string_view, 5> names{"at", "integral", "mean", "maximum", "minimum"};

  Kind kind;
  Expression operand;
  std::map<int, double> fixed = {};  ///< for `at`: positions, by axis
  std::set<int> along = {};          ///< the axes of an integral or a mean, each with its factor in the volume element
  bool isWhole = false;              ///< whether no axis was named, so that it also goes round any hidden angle

  SeamSide side = SeamSide::after;  ///< which limit `at` takes on a seam

  bool isExtremum() const { return kind == Kind::maximum || kind == Kind::minimum; }
  /// Tells whether the result is the same all along this axis, whatever the operand.
  bool removes(int axis) const { return isExtremum() || fixed.contains(axis) || along.contains(axis); }
  bool operator==(const Reduction&) const = default;
};

/// Knows the unknowns of formulas that are not fields: the reductions, and the unknown numbers.
///
/// A formula holds a reduction as an unknown with a name such as "integral(u)". That hides its operand from all that
/// looks at local terms, such as the order of an equation. Whatever asks what a formula depends on must look at
/// localized() instead.
class Reductions {
 public:
  using Rule = std::function<Expression(const Expression&)>;

  Reductions() = default;
  Reductions(Domain domain, std::set<std::string> numbers) : domain_(std::move(domain)), numbers_(std::move(numbers)) {}

  void declareNumber(const std::string& name) { numbers_.insert(name); }
  bool isNumber(const std::string& name) const { return numbers_.contains(name); }

  /// Returns the reduction that an unknown of this name stands for, or null.
  const Reduction* find(const std::string& name) const;
  const std::map<std::string, Reduction>& all() const { return all_; }
  bool occurIn(const Expression& f) const;

  /// Returns the unknown that stands for a reduction. Equal reductions share one.
  Expression add(const Reduction& reduction);
  /// Returns a linear reduction as a sum of simpler ones. All that does not vary along its axes is taken outside, and
  /// so are i and dt. Each operand that is left is linear, or nonlinear, or free of unknowns.
  Expression addByTerms(const Reduction& reduction);

  /// Returns the axes along which f varies.
  std::set<int> freeAxes(const Expression& f) const;
  bool isUniform(const Expression& f) const { return freeAxes(f).empty(); }
  /// Returns the positions that an `at` inside f gives to the axes along which f no longer varies.
  std::map<int, std::set<double>> fixedInside(const Expression& f) const;

  /// Returns f with derivatives in space moved inside its reductions, and with those of numbers set to zero.
  Expression withDerivativesInside(const Expression& f);
  /// Applies a rule to f and to the operands of its reductions, which become other reductions.
  Expression rewritten(const Expression& f, const Rule& rule);
  /// Applies a rule that only renames or combines fields to all operands. The reductions keep their names.
  void rewriteOperands(const Rule& rule);

  /// Returns a formula without reductions that holds what f holds, to the same degree and of about the same size.
  Expression localized(const Expression& f) const;
  /// Tells whether f is a linear function of the unknowns, with all that its reductions hold.
  bool isLinear(const Expression& f) const;
  /// Returns about the value of f, where `atState` gives formulas without reductions their values.
  Expression estimated(const Expression& f, const Rule& atState, Interval times) const;

 private:
  std::string nameOf(const Reduction& reduction) const;
  double volumeOf(const Reduction& reduction) const;
  Expression addTerm(Reduction reduction);

  Domain domain_;
  std::set<std::string> numbers_;
  std::map<std::string, Reduction> all_;
};

/// Returns the positions of at(f, ...), by axis. Cartesian coordinates may stand for curvilinear ones, and a quantity
/// with one value on the axis needs no angle there. Refuses a position outside the domain.
std::map<int, double> positionsByAxis(std::map<std::string, double> named, bool isSingleValued, const Domain& domain);

}  // namespace lathe
