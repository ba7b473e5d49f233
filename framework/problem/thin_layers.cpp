// Finds thin smooth features of a formula from its bounds, which no peak between two samples can escape.
#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <numeric>

#include "lathe/expression/evaluator.hpp"
#include "lathe/expression/table.hpp"
#include "lathe/problem/roughness.hpp"
#include "lathe/symbolic/bounds.hpp"

namespace lathe {

namespace {

using Box = std::vector<Interval>;

// Tells whether a part of a formula can be flat but for a narrow front or peak. A wave shows on any grid.
bool canLocalize(const Expression& part) {
  // Empirical: a lower power of a smooth function is still smooth on the scale of a coarse grid.
  constexpr double highPower = 8;
  if (part.hasUnknowns()) return false;
  if (part.kind() == Expression::Kind::power) {
    const double exponent = part.operands()[1].number().value_or(INFINITY);
    const std::vector<Expression> symbols = symbolsOf(part.operands()[0]);
    // The pole of a line lies at a wall or beyond it, where a grid has its points.
    const bool isLine = symbols.size() == 1 && derivative(part.operands()[0], symbols[0]).number();
    return exponent > highPower || (exponent < 0 && !isLine);
  }
  const std::array names{"exp", "tanh", "sech", "erf", "erfc", "atan"};
  if (Table::in(part) != nullptr) return Table::derivativeIn(part) == 0;
  return part.kind() == Expression::Kind::call && std::ranges::count(names, part.name()) > 0;
}

// Halves the boxes in which a function may change by much of its range, until none is left.
class SteepBoxes {
 public:
  SteepBoxes(const Expression& f, const std::vector<Expression>& variables, Box whole)
      : whole_(std::move(whole)),
        value_(f, variables),
        bounds_(f, variables),
        argument_(innerArgumentOf(f), variables) {
    for (const Expression& variable : variables) {
      if (variable != timeSymbol()) slopes_.emplace_back(derivative(f, variable), variables);
    }
  }

  // Returns the last boxes that had to be halved. There are none if f has a pole or a jump.
  std::vector<Box> find() {
    // Empirical: this many boxes follow a front across a plane down to a few thousandths of its size.
    constexpr std::size_t mostBoxes = 4000;
    Box start = whole_;
    for (Interval& side : start) side = finitePartOf(side);
    std::deque<Box> open{start};
    std::vector<Box> steep;
    sample(start);
    for (std::size_t count = 0; !open.empty() && count < mostBoxes; ++count, open.pop_front()) {
      const Box box = open.front();
      const std::size_t v = variableToHalve(box);
      if (box[v].to - box[v].from <= roundOffAt(box[v].to, whole_[v])) return {};
      bool isLast = true;
      for (const Box& half : halvesOf(box, v)) {
        sample(half);
        if (!isSteep(half) || isGentle(half)) continue;
        open.push_back(half);
        isLast = false;
      }
      if (isLast) steep.push_back(box);
    }
    steep.insert(steep.end(), open.begin(), open.end());
    // The range has grown on the way.
    std::erase_if(steep, [&](const Box& box) { return !isSteep(box); });
    return std::isfinite(seen_.to - seen_.from) ? steep : std::vector<Box>();
  }

 private:
  static Expression innerArgumentOf(const Expression& f) { return f.operands()[f.operands()[0].number() ? 1 : 0]; }

  void sample(const Box& box) {
    Vector centre;
    for (std::size_t v = 0; v < box.size(); ++v) centre.push_back(bisectionPoint(box[v], scaleOf(whole_[v])));
    const double value = value_(centre);
    if (!std::isnan(value)) seen_ = {std::min(seen_.from, value), std::max(seen_.to, value)};
  }

  bool isSteep(const Box& box) const {
    // A front then has a few boxes, each about as wide as the distance over which it turns.
    constexpr double mostShare = 0.25;
    // A function that varies by less than this share of its size is constant but for round-off.
    constexpr double roundOff = 1e-12;
    const Interval range = bounds_(box);
    return range.to - range.from > mostShare * (seen_.to - seen_.from) + roundOff * std::abs(seen_.to);
  }

  // Tells whether the slopes in a box are too small for any thin layer, which spares most smooth functions the search.
  bool isGentle(const Box& box) const {
    constexpr double mostRangesPerAxis = 12;  // A thin layer has a quarter of the range in a hundredth of the axis.
    for (std::size_t v = 0; v < slopes_.size(); ++v) {
      const Interval slope = slopes_[v](box);
      if (!(std::max(-slope.from, slope.to) * (whole_[v].to - whole_[v].from) <=
            mostRangesPerAxis * (seen_.to - seen_.from)))
        return false;
    }
    return true;
  }

  std::array<Box, 2> halvesOf(const Box& box, std::size_t v) const {
    std::array halves{box, box};
    halves[0][v].to = halves[1][v].from = bisectionPoint(box[v], scaleOf(whole_[v]));
    return halves;
  }

  // Returns the variable whose range adds most to that of the function's argument.
  std::size_t variableToHalve(const Box& box) const {
    std::vector<std::pair<double, double>> ranks;
    for (std::size_t v = 0; v < box.size() && box.size() > 1; ++v) {
      Box flat = box;
      flat[v].from = flat[v].to = bisectionPoint(box[v], scaleOf(whole_[v]));
      const Interval range = argument_(flat);
      ranks.emplace_back(range.to - range.from, (box[v].from - box[v].to) / scaleOf(whole_[v]));
    }
    return std::ranges::min_element(ranks) - ranks.begin();
  }

  Box whole_;
  Evaluator value_;
  Bounds bounds_;
  Bounds argument_;
  std::vector<Bounds> slopes_;          // by the coordinates, which come before the time
  Interval seen_{INFINITY, -INFINITY};  // the range of the samples so far
};

// Joins the sides of steep boxes along one axis into layers, and keeps those that are thin.
void addLayers(std::vector<Interval> sides, Interval axis, const Expression& part, std::vector<ThinLayer>& layers) {
  // Empirical: the coarsest grids of a search cannot miss a wider layer.
  constexpr double widestShare = 1.0 / 100;
  // Empirical: the flanks of one peak are no farther apart, in widths.
  constexpr double widestGap = 4;
  std::erase_if(sides, [&](Interval side) {
    const double length = axis.isFinite() ? axis.to - axis.from : std::max(scaleOf(axis), std::abs(side.to));
    return side.to - side.from > widestShare * length;
  });
  std::ranges::sort(sides, {}, &Interval::from);
  const std::size_t first = layers.size();
  for (const Interval side : sides) {
    const double width = side.to - side.from;
    if (layers.size() == first ||
        side.from - layers.back().extent.to > widestGap * std::max(width, layers.back().width))
      layers.push_back({side, width, toString(part)});
    layers.back().extent.to = std::max(layers.back().extent.to, side.to);
    layers.back().width = std::min(layers.back().width, width);
  }
}

// In 1 / (1 + exp(x)), the exponential is steepest where the whole is flat.
bool onlyFeedsAnother(const Expression& part, const std::vector<Expression>& all, const Bounds& exponent, Box box) {
  // Empirical: beyond this exponent, a sum with a number of ordinary size is the exponential alone.
  constexpr double largeExponent = 10;
  for (Interval& side : box) side = finitePartOf(side);
  const auto holdsIt = [&](const Expression& other) { return other != part && contains(other, part); };
  return part.name() == "exp" && exponent(box).to > largeExponent && std::ranges::any_of(all, holdsIt);
}

}  // namespace

std::vector<std::vector<ThinLayer>> thinLayersOf(const Expression& f, const Domain& domain, Interval times) {
  std::vector<std::vector<ThinLayer>> layers(domain.axisCount());
  const std::vector<Expression> parts = collect(f, canLocalize);
  for (const Expression& part : parts) {
    std::vector<int> axes;
    std::vector<Expression> variables;
    Box whole;
    for (int a = 0; a < domain.axisCount(); ++a) {
      if (!contains(part, domain.axes[a].coordinate)) continue;
      axes.push_back(a);
      variables.push_back(domain.axes[a].coordinate);
      whole.push_back(domain.axes[a].interval);
    }
    if (contains(part, timeSymbol())) {
      variables.push_back(timeSymbol());
      whole.push_back(times);
    }
    if (axes.empty() || variables.size() < symbolsOf(part).size()) continue;
    if (onlyFeedsAnother(part, parts, Bounds(part.operands()[0], variables), whole)) continue;
    const std::vector<Box> steep = SteepBoxes(part, variables, whole).find();
    for (std::size_t v = 0; v < axes.size(); ++v) {
      std::vector<Interval> sides;
      for (const Box& box : steep) sides.push_back(box[v]);
      addLayers(std::move(sides), whole[v], part, layers[axes[v]]);
    }
  }
  return layers;
}

}  // namespace lathe
