#include "lathe/problem/checks/well_posed.hpp"

#include <algorithm>
#include <numbers>

namespace lathe {
namespace {

using Kind = End::Kind;

// A dimensionless coefficient this close to a critical value, 0 or 1, counts as equal to it. Empirical: it absorbs the
// error of sampling near an end in place of a limit, and a wider margin would misjudge more equations.
constexpr double eulerMargin = 1e-4;

// Checks that one scalar has the right number and kinds of conditions along one axis.
class AxisRules {
 public:
  AxisRules(const Problem& problem, ScalarProblem& scalar, int axis)
      : problem_(problem),
        scalar_(scalar),
        axis_(problem.domain.axes[axis]),
        index_(axis),
        conditions_(scalar.conditions[axis]),
        order_(scalar.orderIn(axis_.name)),
        ofOrder_("the equation for " + scalar.name + " is of order " + std::to_string(order_) + " in " + axis_.name) {}

  void enforce() {
    requireForwardDiffusion();
    if (axis_.isPeriodic()) return;
    if (scalar_.systemOrders.contains(axis_.name)) {
      for (const int side : {0, 1}) checkKinds(side);
      return;
    }
    const bool twoWalls = axis_.ends[0] == Kind::wall && axis_.ends[1] == Kind::wall;
    if ((order_ > 2 && !twoWalls && (order_ != 4 || !othersArePeriodic())) || (order_ == 1 && axis_.startsOnAxis())) {
      refuse(scalar_.place,
             ofOrder_ + ", which lathe solves only between two walls. Move the ends to finite places off the axis");
    }
    for (const int side : {0, 1}) {
      checkKinds(side);
      if (problem_.time || problem_.eigenvalue || axis_.ends[side] != Kind::infinite || !hasKnownFarField()) continue;
      requireBoundedSolution(side);
    }
    requireEnoughConditions(twoWalls);
  }

  void requireEnoughConditions(bool twoWalls) {
    const bool steadyLine = !problem_.time && !problem_.eigenvalue && problem_.domain.axisCount() == 1;
    if (order_ == 1 && hasPlainMass()) {
      for (const int side : {0, 1}) requireInflow(side);
    } else if (order_ == 2 && (!twoWalls || !steadyLine || isDegenerate(0) || isDegenerate(1))) {
      for (const int side : {0, 1}) requireOneAtWall(side);
    } else if (order_ == 4 && !twoWalls) {
      for (const int side : {0, 1}) requireTwoAtWall(side);
    } else {
      requireTotal(order_ - growingEnds());  // All conditions at one end make an initial-value problem.
      if (order_ > 2 && hasPlainMass()) requireBalance();
    }
  }

  // Far out, u'' + (p/x) u' = 0 has the solutions 1 and x^(1 - p), which are both bounded if p > 1.
  bool allBounded(int side) const { return order_ == 2 && eulerCoefficient(1, farOut(side), 0).to > 1 + eulerMargin; }

 private:
  bool hasKnownFarField() const { return scalar_.stiffRest.isZero(); }
  bool hasPlainMass() const { return problem_.time && scalar_.mass.size() == 1 && scalar_.mass.contains({}); }

  // If all other axes are periodic, the problem falls apart into problems on this axis.
  bool othersArePeriodic() const {
    return std::ranges::all_of(problem_.domain.axes,
                               [&](const DomainAxis& other) { return &other == &axis_ || other.isPeriodic(); });
  }

  Interval rangeOverMass(const Expression& f) const {
    return problem_.domain.rangeOf(f / scalar_.mass.at({}), problem_.span());
  }

  void requireForwardDiffusion() const {
    if (!hasPlainMass() || order_ == 0 || order_ % 2 != 0) return;
    // Where other scalars have as high derivatives, only the whole system can tell.
    for (const auto& [name, term] : split(scalar_.stiffRest).operators) {
      if (name != scalar_.name && orderIn(term, axis_.name) >= order_ &&
          orderIn(std::ranges::find(problem_.scalars, name, &ScalarProblem::name)->stiffRest, scalar_.name,
                  axis_.name) > 0)
        return;
    }
    const Expression damping = (order_ % 4 == 2 ? 1 : -1) * coefficientOf(scalar_.stiffness, axis_.name, order_);
    if (rangeOverMass(damping).from >= 0) return;
    refuse(scalar_.place, "it diffuses backward along " + axis_.name +
                              ", so the finest ripples grow without bound. Check the sign of the highest derivative");
  }

  void checkKinds(int side) {
    std::vector<Condition>& conditions = conditions_[side];
    if (axis_.ends[side] == Kind::infinite) {
      // A bounded solution flattens out anyway.
      std::erase_if(conditions, [](const Condition& condition) {
        return condition.order() == 1 && condition.weights[0].isZero() && condition.data.isZero() &&
               condition.coupling.isZero() && condition.mass.isZero() && !condition.isDynamic;
      });
    }
    for (const Condition& condition : conditions) {
      if (axis_.ends[side] == Kind::infinite && (condition.order() > 0 || conditions.size() > 1)) {
        refuse(condition.place,
               "an infinite end takes at most one condition, a value. Without one, the solution is bounded there");
      }
      if (condition.order() < order_) continue;
      refuse(condition.place, ofOrder_ + (order_ == 0 ? ", so it takes no condition there. Remove it"
                                                      : ", so a condition must be of lower order than that"));
    }
  }

  void requireBoundedSolution(int side) const {
    if (order_ == 2) requireOneBoundedSolution(side);
    if (order_ == 4) requireTwoBoundedSolutions(side);
    if (othersArePeriodic()) requireFadingSource(side);
  }

  // Returns a position that stands in for an infinite end.
  double farOut(int side) const {
    // Empirical: the distance must exceed the lengths in a deck, and its powers must not overflow.
    constexpr double farDistance = 1e8;
    return std::copysign(farDistance, axis_.end(side));
  }

  // Returns the range at x of the coefficient of d^k/dx^k over the leading one, made dimensionless by the distance from
  // `origin`.
  Interval eulerCoefficient(int k, double x, double origin) const {
    const Expression ratio =
        coefficientOf(scalar_.stiffness, axis_.name, k) / coefficientOf(scalar_.stiffness, axis_.name, order_);
    return problem_.domain.rangeOf(std::pow(x - origin, order_ - k) * substitute(ratio, axis_.coordinate, x),
                                   problem_.span());
  }

  // Returns whether the equation is singular at a wall, so that only one of its solutions is bounded there.
  bool isDegenerate(int side) const {
    // The leading coefficient vanishes at the wall if it is a small fraction of its value a small offset away. Both
    // numbers are empirical: the offset must be well above round-off, and well below the lengths in a deck.
    constexpr double wallOffset = 1e-9;
    constexpr double vanishingFraction = 1e-3;
    const double wall = axis_.end(side);
    const double beside =
        wall + (side == 0 ? wallOffset : -wallOffset) * std::min(1.0, axis_.interval.to - axis_.interval.from);
    const Expression leading = coefficientOf(scalar_.stiffness, axis_.name, 2);
    const auto sizeAt = [&](double x) {
      return problem_.domain.rangeOf(call("abs", substitute(leading, axis_.coordinate, x)), problem_.span()).to;
    };
    return sizeAt(wall) < vanishingFraction * sizeAt(beside) &&
           eulerCoefficient(1, beside, wall).from > 1 - eulerMargin;
  }

  // For a steady equation of first order, each infinite end at which the free solution grows stands for a condition.
  int growingEnds() const {
    int count = 0;
    for (const int side : {0, 1}) {
      if (order_ == 1 && !problem_.eigenvalue && axis_.ends[side] == Kind::infinite &&
          eulerCoefficient(0, farOut(side), 0).to < -eulerMargin)
        ++count;
    }
    if (count > order_)
      refuse(scalar_.place,
             "its solutions grow towards both ends of " + axis_.name + ", so none is bounded. Check its signs");
    return count;
  }

  // Refuses a source that drives the solution beyond all bounds. The response, which is the source over what the terms
  // of the equation make of a bounded function, is compared at two distances. All thresholds here are empirical.
  void requireFadingSource(int side) const {
    // A mean below this fraction of the mean magnitude is put down to the coarse samples.
    constexpr double negligibleMean = 1e-2;
    // The source is also sampled this much farther out, in case it has a zero at the first point.
    constexpr double secondPointFactor = 1.1;
    // The nearer distance is this fraction of the farther one, so that a slow trend shows between them.
    constexpr double nearFraction = 1e-3;
    // The term in u itself counts unless all terms together are this many times as large.
    constexpr double negligibleReactionRatio = 1e4;
    // With that term the solution follows the response, which may level off but must not grow like a power. Without it
    // the solution is an integral of the response, which must then decay.
    constexpr int mostGrowthWithReaction = 20;
    constexpr double mostGrowthWithoutReaction = 0.5;
    const auto sizeAt = [&](const Expression& f, double x) {
      const Expression there = substitute(f, axis_.coordinate, x);
      if (const auto value = there.number()) return std::abs(*value);
      // Waves across the axis die out along it, so only the mean counts.
      const double mean = std::abs(problem_.domain.meanOf(there, {}));
      return mean > negligibleMean * problem_.domain.meanOf(call("abs", there), {}) ? mean : 0;
    };
    const auto response = [&](double x, int highest) {
      double terms = 0;
      for (int k = 0; k <= highest; ++k)
        terms += sizeAt(coefficientOf(scalar_.stiffness, axis_.name, k), x) * std::pow(std::abs(x), -k);
      return std::max(sizeAt(scalar_.source, x), sizeAt(scalar_.source, secondPointFactor * x)) / terms;
    };
    const double near = response(nearFraction * farOut(side), order_);
    const double far = response(farOut(side), order_);
    const bool reacts = response(farOut(side), 0) < negligibleReactionRatio * far;
    if (!(far > (reacts ? mostGrowthWithReaction : mostGrowthWithoutReaction) * near) && !std::isinf(far)) return;
    refuse(scalar_.place, "its source does not decay fast enough towards " + axis_.sideName(side) +
                              " for any solution to stay bounded. End the axis at a wall");
  }

  // In time, half the conditions belong to each end, and an odd one to the end where short waves come in.
  void requireBalance() const {
    const double direction =
        (order_ % 4 == 1 ? 1 : -1) * rangeOverMass(coefficientOf(scalar_.stiffness, axis_.name, order_)).to;
    const Index upper = order_ / 2 + (order_ % 2 == 1 && direction > 0 ? 1 : 0);
    if (std::ssize(conditions_[1]) == upper) return;
    refuse(scalar_.boundaryPlace, ofOrder_ + ", and in time it needs " + std::to_string(order_ - upper) +
                                      " of its conditions at " + axis_.sideName(0) + " and " + std::to_string(upper) +
                                      " at " + axis_.sideName(1) + ". Move one");
  }

  // Far out, u'' + (p/x) u' + (q/x^2) u = 0 has solutions like x^v, with v (v - 1) + p v + q = 0.
  // Boundedness is a condition only if it keeps one of the two.
  void requireOneBoundedSolution(int side) const {
    const double p = eulerCoefficient(1, farOut(side), 0).to;
    const double q = eulerCoefficient(0, farOut(side), 0).to;
    const double negligible = eulerMargin * std::max(1.0, std::abs(p));
    if (q < -negligible || dampedAcross(side)) return;
    const std::string name = axis_.sideName(side);
    if (q > negligible) {
      refuse(scalar_.place,
             "towards " + name +
                 " its solutions oscillate, or all decay, or all grow, so being bounded picks no single one. "
                 "End the axis at a wall, or check the sign of the term in " +
                 scalar_.name);
    }
    if (allBounded(side) && conditions_[side].empty())
      refuseMissing(side, "all solutions are bounded there, so it needs a value");
  }

  // Far out the solutions are like exp(z), with z^4 + ... + b z^2 + ... + c = 0. If y^4 - b y^2 + c > 0 for all y, no
  // root is imaginary whatever the odd terms are, so two decay and two grow, as they do without those terms.
  void requireTwoBoundedSolutions(int side) const {
    // Empirical: with a smaller c the roots are of modest size, and the solutions are like powers, not exponentials.
    constexpr double leastReaction = 1e4;
    // Empirical: this margin keeps round-off from passing b = 2 sqrt(c), at which the roots are imaginary.
    constexpr double doubleRootMargin = 1e-6;
    const double b = eulerCoefficient(2, farOut(side), 0).to;
    const double c = eulerCoefficient(0, farOut(side), 0).from;
    if (c > leastReaction && b < 2 * (1 - doubleRootMargin) * std::sqrt(c)) return;
    refuse(scalar_.place,
           "towards " + axis_.sideName(side) + " no term in " + scalar_.name +
               " makes two of its solutions decay and two grow, so being bounded may pick no single one. "
               "End the axis at a wall, or check the sign of that term");
  }

  // Returns whether the walls of other axes make every mode decay. Dirichlet walls do so most, by (pi/L)^2.
  bool dampedAcross(int side) const {
    const Expression leading = coefficientOf(scalar_.stiffness, axis_.name, 2);
    Expression growth = coefficientOf(scalar_.stiffness, axis_.name, 0) / leading;
    bool held = false;
    for (int a = 0; a < problem_.domain.axisCount(); ++a) {
      const DomainAxis& other = problem_.domain.axes[a];
      if (a == index_ || !other.interval.isFinite() || !scalar_.fixesValueAlong(a)) continue;
      held = true;
      growth = growth - coefficientOf(scalar_.stiffness, other.name, 2) / leading *
                            std::pow(std::numbers::pi / (other.interval.to - other.interval.from), 2);
    }
    return held && problem_.domain.rangeOf(substitute(growth, axis_.coordinate, farOut(side)), {}).from <= 0;
  }

  [[noreturn]] void refuseMissing(int side, const std::string& reason) const {
    refuse(scalar_.boundaryPlace, "a condition for " + scalar_.name + " at " + axis_.sideName(side) +
                                      " is missing: " + reason + ". Add one, such as " + axis_.sideName(side) + ": " +
                                      scalar_.name + " = 0");
  }

  void requireTotal(Index wanted) const {
    const Index total = std::ssize(conditions_[0]) + std::ssize(conditions_[1]);
    const std::string reason =
        ofOrder_ + " and needs " + std::to_string(wanted) + " condition(s), not " + std::to_string(total);
    if (total < wanted)
      refuseMissing(conditions_[0].size() <= conditions_[1].size() && std::isfinite(axis_.end(0)) ? 0 : 1, reason);
    if (total > wanted)
      refuse(conditions_[conditions_[0].size() > conditions_[1].size() ? 0 : 1].back().place,
             reason + (problem_.hasNumbers() ? ". Remove one, or make it the equation of an unknown, with at"
                                             : ". Remove one"));
  }

  void requireOneAtWall(int side) const {
    if (axis_.ends[side] != Kind::wall) return;
    if (conditions_[side].empty() && !isDegenerate(side)) refuseMissing(side, ofOrder_);
    if (conditions_[side].size() > 1)
      refuse(conditions_[side].back().place, ofOrder_ + ", so each wall takes one condition. Remove one");
  }

  void requireTwoAtWall(int side) const {
    if (axis_.ends[side] != Kind::wall) return;
    const std::string reason = ofOrder_ + ", so its wall takes two conditions";
    if (conditions_[side].size() < 2) refuseMissing(side, reason);
    if (conditions_[side].size() > 2) refuse(conditions_[side].back().place, reason + ". Remove one");
  }

  // An equation of first order in time takes one condition where the flow enters, and none where it leaves.
  void requireInflow(int side) const {
    // The flow at an infinite end is judged at this distance. Empirical: it must exceed the lengths in a deck.
    constexpr double inflowDistance = 1e6;
    const Expression inward = (side == 0 ? -1 : 1) * coefficientOf(scalar_.stiffness, axis_.name, 1);
    const bool isWall = axis_.ends[side] == Kind::wall;
    const double position = isWall ? axis_.end(side) : std::copysign(inflowDistance, axis_.end(side));
    const Interval speed = rangeOverMass(substitute(inward, axis_.coordinate, position));
    const std::string name = axis_.sideName(side);
    if (speed.from < 0 && speed.to > 0) {
      refuse(scalar_.place, "the flow both enters and leaves at " + name +
                                ", so neither a condition nor none fits. Add some diffusion");
    }
    const std::size_t wanted = speed.to > 0 ? 1 : 0;
    if (isWall && conditions_[side].size() < wanted) refuseMissing(side, "the flow enters there");
    if (conditions_[side].size() > wanted) {
      refuse(conditions_[side].back().place,
             ofOrder_ + ", so it takes one condition where the flow enters and none elsewhere. Remove this one");
    }
  }

  const Problem& problem_;
  const ScalarProblem& scalar_;
  const DomainAxis& axis_;
  int index_;
  AxisConditions& conditions_;
  int order_;
  std::string ofOrder_;  // the start of a message that states the equation's order
};

}  // namespace

void requireWellPosed(const Problem& problem, ScalarProblem& scalar) {
  for (int axis = 0; axis < problem.domain.axisCount(); ++axis) AxisRules(problem, scalar, axis).enforce();
}

bool needsValueAtInfinity(const Problem& problem, ScalarProblem& scalar, int axis, int side) {
  return AxisRules(problem, scalar, axis).allBounded(side);
}

}  // namespace lathe
