#include "lathe/problem/blurring.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lathe/expression/evaluator.hpp"
#include "lathe/expression/table.hpp"
#include "lathe/problem/breaks.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

namespace {

// Returns the median, over points near the jump, of the argument's change across a front.
double changeAcrossFront(const Expression& argument, const Domain& domain, Interval times, View widths) {
  // Empirical: the nearest of this many points lie within a few hundredths of the domain from the jump.
  constexpr int points = 2000;
  constexpr int nearest = 21;
  // The roots of different primes keep the variables out of step.
  constexpr std::array primes{5.0, 2.0, 3.0, 7.0};
  std::vector<Expression> variables{timeSymbol()};
  std::vector<Interval> ranges{times};
  Expression squares = 0;
  for (int a = 0; a < domain.axisCount(); ++a) {
    ranges.push_back(domain.axes[a].interval);
    squares = squares + pow(widths[a] * derivative(argument, variables.emplace_back(domain.axes[a].coordinate)), 2);
  }
  const Evaluator value(argument, variables);
  const Evaluator change(call("sqrt", squares), variables);
  std::vector<std::pair<double, double>> byDistance;
  Vector point(ranges.size());
  for (int j = 1; j <= points; ++j) {
    for (std::size_t v = 0; v < point.size(); ++v)
      point[v] = pointAt(std::fmod(j * std::sqrt(primes.at(v)), 1.0), ranges[v], scaleOf(ranges[v]));
    const double across = change(point);
    if (const double distance = std::abs(value(point)) / across; std::isfinite(distance))
      byDistance.emplace_back(distance, across);
  }
  if (std::ssize(byDistance) < nearest) return NAN;
  std::ranges::sort(byDistance);
  byDistance.resize(nearest);
  std::ranges::sort(byDistance, {}, &std::pair<double, double>::second);
  return byDistance[nearest / 2].second;
}

}  // namespace

double frontWidthFor(Interval interval, Index points) {
  // Empirical: this is one and a half of the widest gaps between Chebyshev points. An infinite interval has its points
  // within a few times its scale.
  constexpr double meanGaps = 2.4;
  constexpr double infiniteReach = 8;
  const double length = interval.isFinite() ? interval.to - interval.from : infiniteReach * scaleOf(interval);
  return meanGaps * length / static_cast<double>(points);
}

void addBlurredJumps(const Expression& f, const std::string& place, const Domain& domain, Interval times, View widths,
                     std::vector<BlurredJump>& jumps) {
  const auto isVariable = [&](const Expression& symbol) {
    return symbol == timeSymbol() || domain.find(symbol.name());
  };
  for (const Switch& one : switchesOf(f)) {
    if (one.kind != Switch::Kind::impulse || one.argument != one.call.operands()[0] ||
        !std::ranges::all_of(symbolsOf(one.argument), isVariable) || blurred(one.call, jumps) != one.call ||
        !crossingsIn(domain, times, one).isStray)
      continue;
    if (const double width = changeAcrossFront(one.argument, domain, times, widths); std::isnormal(width))
      jumps.push_back({one.argument, width, place});
  }
}

Expression blurred(const Expression& call, const std::vector<BlurredJump>& jumps) {
  const std::optional<Switch> one =
      jumps.empty() || call.hasUnknowns() || Table::in(call) != nullptr ? std::nullopt : asSwitch(call);
  if (!one) return call;
  const Expression& g = one->argument;
  const auto jump = std::ranges::find_if(
      jumps, [&](const BlurredJump& other) { return other.argument == g || (other.argument + g).isZero(); });
  if (jump == jumps.end()) return call;
  Expression sign = Expression::call("tanh", {g / jump->width});
  const std::string& name = call.name();
  if (name == impulseFunction) return (1 - sign * sign) / (2 * jump->width);
  if (name == "step") return (1 + sign) / 2;
  if (name == "sign") return sign;
  if (name == "abs") return g * sign;
  return (call.operands()[0] + call.operands()[1] + (name == "max" ? 1 : -1) * g * sign) / 2;
}

}  // namespace lathe
