#include "lathe/measure/probes.hpp"

#include <functional>

#include "lathe/measure/extremum.hpp"
#include "lathe/measure/integral.hpp"
#include "lathe/numerics/limits.hpp"

namespace lathe {
namespace {

// Computes the value of one probe. Each reduction in it (`at`, an integral, a mean or an extremum) stands in the
// formula as an unknown, whose values come from evaluating its operand in turn.
class ProbeEvaluator {
 public:
  ProbeEvaluator(const Probe& probe, const Solution& solution, const Solution* imaginary)
      : probe_(probe), solution_(solution), imaginary_(imaginary), mesh_(solution.mesh()) {}

  double value() const {
    const Context anywhere{std::vector<AxisPoints>(mesh_.axisCount()), {}};
    return evaluateWhole(probe_.formula, collapsed(anywhere))[0];
  }

 private:
  // Holds the points, by axis, at which a part of the formula is wanted.
  struct Context {
    std::vector<AxisPoints> points;
    std::set<int> fixed;  // the axes that an enclosing `at` has fixed
  };

  // Leaves one point on each free axis, which is enough for a formula that does not vary along it.
  Context collapsed(Context context) const {
    for (int a = 0; a < mesh_.axisCount(); ++a) {
      if (!context.fixed.contains(a)) context.points[a] = solution_.atReference(a, {0});
    }
    return context;
  }

  Shape shapeOf(const Context& context) const { return solution_.shapeOf(context.points); }

  Vector evaluateWhole(const Expression& f, const Context& context) const {
    return gathered(shapeOf(context), evaluate(f, context));
  }

  Vector evaluate(const Expression& f, const Context& context) const {
    return solution_.evaluate(f, context.points, [&](const Expression& unknown) {
      if (unknown.name().starts_with(imaginaryMark))
        return imaginary_->evaluate(Expression::unknown(unknown.name().substr(1), unknown.orders()), context.points);
      const Reduction& reduction = *probe_.reductions.find(unknown.name());
      if (reduction.kind == Reduction::Kind::at) return at(reduction, context);
      if (!reduction.isExtremum()) return spread(reduction, along(reduction, context), context);
      return Vector(slabOf(shapeOf(context)).size(), extremum(reduction, context));
    });
  }

  // Takes the whole result of a reduction, and returns it on this rank's slab of the points that are wanted.
  Vector spread(const Reduction& reduction, View values, const Context& outer) const {
    const Shape wanted = shapeOf(outer);
    Shape own = wanted;
    for (int a = 0; a < mesh_.axisCount(); ++a) own.extents[a] = reduction.removes(a) ? 1 : wanted[a];
    Vector slab(slabOf(wanted).size());
    for (Index i = 0; i < std::ssize(slab); ++i) {
      Position source = wholePosition(wanted, i);
      for (int a = 0; a < mesh_.axisCount(); ++a) source[a] = own[a] == 1 ? 0 : source[a];
      slab[i] = values[own.offset(source)];
    }
    return slab;
  }

  Vector at(const Reduction& reduction, const Context& outer) const {
    Context context = outer;
    for (const auto& [axis, position] : reduction.fixed) {
      context.points[axis] = solution_.atPositions(axis, {position}, reduction.side);
      context.fixed.insert(axis);
    }
    Vector values = evaluateWhole(reduction.operand, context);
    for (const auto& [axis, position] : reduction.fixed) {
      if (!allFinite(values) && std::isfinite(position)) takeLimits(reduction.operand, context, axis, values);
    }
    return spread(reduction, values, outer);
  }

  // Replaces values that are not finite by their limits along an axis, as a quotient such as dr(u)/r needs at r = 0.
  void takeLimits(const Expression& f, Context context, int axis, Span values) const {
    // Empirical: the approach starts an eighth of the axis away, between slow settling and cancellation. The tolerance
    // is loose because the samples carry the error of the grid.
    constexpr int reachDivisor = 8;
    constexpr double limitTolerance = 1e-3;
    const double position = context.points[axis].positions[0];
    const auto [from, to] = mesh_.domain().axes[axis].interval;
    const double reach =
        (position - from < to - position ? 1 : -1) * (std::isfinite(to - from) ? to - from : 1) / reachDivisor;
    // A limit of zero is judged against the fields, whose terms cancel in it. Empirical: a larger share of their size
    // accepts false limits, and a smaller one refuses true zeros.
    constexpr double shareOfFields = 1e-3;
    Expression fields = 0;
    for (const Expression& unknown : unknownsOf(f)) fields = fields + call("abs", unknown);
    context.points[axis] = solution_.atPositions(axis, {position + reach});
    const double size = shareOfFields * maxAbs(evaluateWhole(fields, context));
    std::map<double, Vector> nearby;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto sampler = [&](View positions) {
        Vector samples;
        for (const double x : positions) {
          if (!nearby.contains(x)) {
            context.points[axis] = solution_.atPositions(axis, {x});
            nearby.emplace(x, evaluateWhole(f, context));
          }
          samples.push_back(nearby.at(x)[i]);
        }
        return samples;
      };
      if (!std::isfinite(values[i])) values[i] = limitAt(sampler, position, reach, limitTolerance, size);
    }
  }

  // Fixes in the context the axes that are fixed inside f, and returns the axes that remain free.
  std::vector<int> remainingAxes(const Expression& f, Context& context) const {
    for (const auto& [axis, positions] : probe_.reductions.fixedInside(f)) {
      context.points[axis] = solution_.atPositions(axis, {*positions.begin()});
      context.fixed.insert(axis);
    }
    std::vector<int> rest;
    for (int a = 0; a < mesh_.axisCount(); ++a) {
      if (!context.fixed.contains(a)) rest.push_back(a);
    }
    return rest;
  }

  Vector along(const Reduction& reduction, Context context) const {
    for (const int a : reduction.along) context.fixed.erase(a);
    const auto integral = [&](const Expression& f) {
      return integrate(solution_, reduction.along, context.points,
                       [&](const std::vector<AxisPoints>& points) { return evaluate(f, {points, context.fixed}); });
    };
    Vector values = integral(reduction.operand);
    if (reduction.kind == Reduction::Kind::integral) return values;
    std::ranges::transform(values, integral(1), values.begin(), std::divides());
    return values;
  }

  double extremum(const Reduction& reduction, Context context) const {
    const double sign = reduction.kind == Reduction::Kind::maximum ? 1 : -1;
    const std::vector<int> rest = remainingAxes(reduction.operand, context);
    const Expression f = sign * reduction.operand;
    // A quotient by r is noise just off the axis. The search keeps away, and the axis gets its limit.
    const auto radius = mesh_.domain().radius();
    const bool avoidsAxis = radius && !context.fixed.contains(*radius) && mesh_.domain().axes[*radius].startsOnAxis() &&
                            !collect(f, [&](const Expression& part) {
                               return part.kind() == Expression::Kind::power &&
                                      part.operands()[0] == mesh_.domain().axes[*radius].coordinate &&
                                      part.operands()[1].number().value_or(0) < 0;
                             }).empty();
    double best = maximize(solution_, rest, avoidsAxis ? radius : std::nullopt, context.points,
                           [&](const std::vector<AxisPoints>& points) { return evaluate(f, {points, context.fixed}); });
    if (avoidsAxis) {
      for (const int a : rest) context.points[a] = a == radius ? solution_.atPositions(a, {0}) : AxisPoints();
      const Vector onAxis = gathered(shapeOf(context), at({Reduction::Kind::at, f, {{*radius, 0}}}, context));
      best = allFinite(onAxis) ? std::max(best, std::ranges::max(onAxis)) : NAN;
    }
    return sign * best;
  }

  const Probe& probe_;
  const Solution& solution_;
  const Solution* imaginary_;
  const Mesh& mesh_;
};

}  // namespace

double evaluateProbe(const Probe& probe, const Solution& solution, const Solution* imaginary) {
  return ProbeEvaluator(probe, solution, imaginary).value();
}

}  // namespace lathe
