#include "lathe/symbolic/switches.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <deque>
#include <limits>
#include <numeric>

#include "lathe/expression/evaluator.hpp"
#include "lathe/expression/table.hpp"
#include "lathe/symbolic/bounds.hpp"

namespace lathe {

namespace {

constexpr double machineEpsilon = std::numeric_limits<double>::epsilon();
constexpr std::array<double, 1> zeroLevel{0};

// Doubles keep their order as these whole numbers, so 64 halvings reach a pair of neighbours.
std::int64_t ordinalOf(double x) {
  const auto bits = std::bit_cast<std::int64_t>(std::abs(x));
  return x < 0 ? -bits : bits;
}

double fromOrdinal(std::int64_t ordinal) {
  const auto magnitude = std::bit_cast<double>(std::abs(ordinal));
  return ordinal < 0 ? -magnitude : magnitude;
}

// Follows the argument of a switch along one coordinate.
class BranchFinder {
 public:
  BranchFinder(const Switch& one, const Expression& x)
      : levels_(one.levels),
        value_(one.argument, {x}),
        bounds_(one.argument, {x}),
        slope_(derivative(one.argument, x), {x}) {}

  // Odd numbers stand for the levels themselves, even ones for the ranges between, and -1 for no value.
  Index branchOf(double value) const {
    if (std::isnan(value)) return -1;
    const auto [first, last] = std::ranges::equal_range(levels_, value);
    return (first - levels_.begin()) + (last - levels_.begin());
  }
  Index branchAt(double x) const { return branchOf(value_(View(&x, 1))); }

  // Returns ascending points between which the argument is monotone or keeps to one branch, as far as bounds can tell.
  Vector partitionOf(Interval interval) const {
    // Empirical: this is a few cells for each of the most breaks that an axis may have.
    constexpr std::size_t mostCells = 60'000;
    const Interval whole = finitePartOf(interval);
    Vector points{whole.from, whole.to};
    for (std::deque<Interval> open{whole}; !open.empty() && points.size() < mostCells; open.pop_front()) {
      const Interval cell = open.front();
      const Interval range = bounds_(cell);
      if (branchOf(range.from) == branchOf(range.to) || cell.to - cell.from <= roundOffAt(cell.to, interval)) continue;
      if (const Interval slope = slope_(cell); slope.isFinite() && (slope.from >= 0 || slope.to <= 0)) continue;
      const double middle = points.emplace_back(bisectionPoint(cell, scaleOf(interval)));
      open.insert(open.end(), {{cell.from, middle}, {middle, cell.to}});
    }
    std::ranges::sort(points);
    return points;
  }

  // Returns the two neighbouring doubles between which the branch at the lower end of a cell ends.
  Interval firstChangeIn(Interval cell) const {
    const Index branch = branchAt(cell.from);
    std::int64_t low = ordinalOf(cell.from);
    std::int64_t high = ordinalOf(cell.to);
    while (low + 1 < high) {
      const std::int64_t middle = std::midpoint(low, high);
      (branchAt(fromOrdinal(middle)) == branch ? low : high) = middle;
    }
    return {fromOrdinal(low), fromOrdinal(high)};
  }

 private:
  View levels_;
  Evaluator value_;
  Bounds bounds_;
  Bounds slope_;
};

Break breakWithin(Interval bracket, Interval interval) {
  const Break middle =
      breakAt(bracket.from <= 0 && bracket.to >= 0 ? 0 : std::midpoint(bracket.from, bracket.to), interval);
  return {middle.at, std::min(middle.below, bracket.from), std::max(middle.above, bracket.to)};
}

// Returns a value that the argument has within the interval, if it stays on one branch there.
std::optional<double> levelWithin(Interval interval, const Expression& x, const Switch& one) {
  const Interval whole = finitePartOf(interval);
  const double middle = bisectionPoint(whole, scaleOf(interval));
  const double value = substitute(one.argument, x, middle).number().value_or(NAN);
  if (std::isnan(value)) return std::nullopt;
  const Interval range = Bounds(one.argument, {x})(whole);
  if (const auto next = std::ranges::lower_bound(one.levels, range.from); next == one.levels.end() || *next > range.to)
    return value;
  const BranchFinder finder(one, x);
  const auto agrees = [&](double point) { return finder.branchAt(point) == finder.branchOf(value); };
  return std::ranges::all_of(finder.partitionOf(interval), agrees) ? std::optional(value) : std::nullopt;
}

// Returns the smooth formula that a switch is where its argument is near this value.
Expression branchOf(const Switch& one, const std::vector<Expression>& operands, double value) {
  const std::string& name = one.call.name();
  if (one.kind == Switch::Kind::impulse) return 0;
  if (const Table* table = Table::in(one.call)) {
    constexpr int cubic = 3;
    Expression polynomial = 0;
    for (int k = cubic; k >= 0; --k)
      polynomial = (*table)(value, Table::derivativeIn(one.call) + k) + (operands[0] - value) * polynomial / (k + 1);
    return polynomial;
  }
  if (name == "abs") return value < 0 ? -operands[0] : operands[0];
  if (name == "min" || name == "max") return operands[(value < 0) == (name == "min") ? 0 : 1];
  return call(name, value);
}

}  // namespace

double scaleOf(Interval interval) {
  const auto size = [](double end) { return std::isfinite(end) ? std::abs(end) : 1; };
  return std::max(size(interval.from), size(interval.to));
}

double roundOffAt(double x, Interval interval) {
  // Empirical: formulas for one position, such as 0.3 and 0.1 + 0.2, differ by fewer roundings than this.
  constexpr double roundings = 32;
  return roundings * machineEpsilon * std::max(std::abs(x), scaleOf(interval));
}

Break breakAt(double x, Interval interval) {
  // A few roundings away, a difference from x has a clear sign. Beside 0, its powers must not underflow.
  const double reach = 4 * machineEpsilon * std::max(std::abs(x), machineEpsilon * scaleOf(interval));
  return {x, x - reach, x + reach};
}

std::optional<Switch> asSwitch(const Expression& part) {
  using Kind = Switch::Kind;
  if (part.kind() != Expression::Kind::call) return std::nullopt;
  const Expression& first = part.operands().front();
  if (const Table* table = Table::in(part)) {
    const int smoothness = (table->isLinear() ? 1 : 2) - Table::derivativeIn(part);
    return Switch{part, first, table->knots(),
                  smoothness <= 0   ? Kind::jump
                  : smoothness == 1 ? Kind::kink
                                    : Kind::bend};
  }
  const std::string& name = part.name();
  if (name == impulseFunction) {
    // The derivative of a table's jumps is marked by the impulse of that table.
    const Table* table = Table::derivativeIn(first) > 0 ? Table::in(first) : nullptr;
    if (table != nullptr) return Switch{part, first.operands()[0], table->knots(), Kind::impulse};
    return Switch{part, first, zeroLevel, Kind::impulse};
  }
  if (isStepCall(part)) return Switch{part, first, zeroLevel, Kind::jump};
  if (name == "abs") return Switch{part, first, zeroLevel, Kind::kink};
  if (name == "min" || name == "max") return Switch{part, first - part.operands().back(), zeroLevel, Kind::kink};
  return std::nullopt;
}

std::vector<Switch> switchesOf(const Expression& f) {
  std::vector<Switch> switches;
  collect(f, [&](const Expression& part) {
    if (auto one = part.hasUnknowns() ? std::nullopt : asSwitch(part)) switches.push_back(*std::move(one));
    return false;
  });
  return switches;
}

std::vector<Break> crossingsOf(const Switch& one, const Expression& x, Interval interval, std::size_t most) {
  const BranchFinder finder(one, x);
  Vector points = finder.partitionOf(interval);
  // A level that is only touched at an end may be missed there by round-off.
  points.insert(points.begin(), points.front() - roundOffAt(points.front(), interval) / 2);
  points.push_back(points.back() + roundOffAt(points.back(), interval) / 2);
  std::erase_if(points, [&](double point) { return finder.branchAt(point) < 0; });

  std::vector<Interval> brackets;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    Interval cell{points[i], points[i + 1]};
    while (finder.branchAt(cell.from) != finder.branchAt(cell.to) && brackets.size() <= most) {
      const Interval change = finder.firstChangeIn(cell);
      cell.from = change.to;
      if (brackets.empty() || change.from - brackets.back().to > roundOffAt(change.from, interval))
        brackets.push_back(change);
      brackets.back().to = change.to;
    }
  }
  std::vector<Break> crossings;
  for (const Interval bracket : brackets) crossings.push_back(breakWithin(bracket, interval));
  return crossings;
}

Expression onBranchesWithin(Interval interval, const Expression& x, const Expression& f) {
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    const std::optional<Switch> one = part.hasUnknowns() ? std::nullopt : asSwitch(part);
    if (!one || symbolsOf(one->argument) != std::vector{x}) return std::nullopt;
    const std::optional<double> level = levelWithin(interval, x, *one);
    if (!level) return std::nullopt;
    std::vector<Expression> operands = part.operands();
    for (Expression& operand : operands) operand = onBranchesWithin(interval, x, operand);
    return branchOf(*one, operands, *level);
  });
}

bool isImpulseCall(const Expression& part) {
  return part.kind() == Expression::Kind::call && part.name() == impulseFunction;
}

bool isStepCall(const Expression& part) {
  return part.kind() == Expression::Kind::call && (part.name() == "step" || part.name() == "sign");
}

Expression withoutImpulses(const Expression& f, const std::optional<Expression>& x) {
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    return isImpulseCall(part) && (!x || contains(part, *x)) ? std::optional<Expression>(0) : std::nullopt;
  });
}

std::vector<Expression> symbolsOf(const Expression& f) {
  return collect(f, [](const Expression& part) { return part.kind() == Expression::Kind::symbol; });
}

}  // namespace lathe
