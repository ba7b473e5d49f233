#include "lathe/problem/breaks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "lathe/symbolic/bounds.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

namespace {

Break seamOfEnds(const std::vector<Break>& atEnds, const DomainAxis& axis) {
  const auto [from, to] = axis.interval;
  Break seam{to, breakAt(to, axis.interval).below, breakAt(from, axis.interval).above};
  const double middle = std::midpoint(from, to);
  for (const Break& one : atEnds) {
    if (one.below > middle) seam.below = std::min(seam.below, one.below);
    if (one.above < middle) seam.above = std::max(seam.above, one.above);
  }
  return seam;
}

// A variable that a switch depends on, with the values that it has on the lines along another.
struct LineVariable {
  Expression symbol;
  Interval interval;
  Vector values = {};
};

// The lines are spread without symmetry. More lie beside each switch within the argument, since those mark where a
// small shape is.
void chooseLines(const Expression& argument, double phase, LineVariable& variable) {
  // Empirical: more lines cost time, and with fewer an edge of a shape may be met only once.
  constexpr int spreadLines = 12;
  constexpr std::size_t mostInnerCrossings = 4;
  constexpr std::array besideShares{1e-6, 2.7e-6};
  const Interval interval = variable.interval;
  for (const Switch& inner : switchesOf(argument)) {
    if (symbolsOf(inner.argument) != std::vector{variable.symbol}) continue;
    for (const Break& crossing : crossingsOf(inner, variable.symbol, interval, mostInnerCrossings)) {
      for (const double share : besideShares)
        variable.values.push_back(std::min(crossing.at + share * scaleOf(interval), interval.to));
    }
  }
  for (int j = 1; j <= spreadLines; ++j) variable.values.push_back(pointAt(std::fmod(j * phase, 1.0), interval, 1));
}

// Adds the crossings along an axis that several lines share. Any other shows that the switch is stray.
void addSharedCrossings(const Switch& one, const std::vector<LineVariable>& variables, const DomainAxis& axis,
                        AxisBreaks& shared, bool& isStray) {
  // Empirical: a pattern with more edges on one line is not worth cutting on several axes.
  constexpr std::size_t mostOnLine = 200;
  std::vector<Break> all;
  const std::size_t lines =
      std::ranges::max(variables, {}, [](const LineVariable& v) { return v.values.size(); }).values.size();
  for (std::size_t line = 0; line < lines; ++line) {
    Switch onLine = one;
    for (const LineVariable& other : variables) {
      if (other.symbol != axis.coordinate)
        onLine.argument = substitute(onLine.argument, other.symbol, other.values[line % other.values.size()]);
    }
    std::ranges::copy(crossingsOf(onLine, axis.coordinate, axis.interval, mostOnLine), std::back_inserter(all));
  }
  std::ranges::sort(all, {}, &Break::at);
  const auto agree = [&](std::size_t i) { return all[i + 1].at - all[i].at <= roundOffAt(all[i].at, axis.interval); };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if ((i > 0 && agree(i - 1)) || (i + 1 < all.size() && agree(i))) {
      shared.push_back(all[i]);
    } else if (!isAtEnd(all[i].at, axis)) {
      isStray = true;
    }
  }
}

// Tells whether the argument passes a level anywhere, by halving the boxes in which its bounds allow that.
bool passesLevel(const Switch& one, const std::vector<LineVariable>& variables) {
  // Empirical: this finds a shape of a thousandth of the domain, and stops beside a level that is only touched.
  constexpr std::size_t mostBoxes = 2000;
  std::vector<Expression> symbols;
  std::vector<std::vector<Interval>> boxes(1);
  for (const LineVariable& variable : variables) {
    symbols.push_back(variable.symbol);
    boxes[0].push_back(finitePartOf(variable.interval));
  }
  const Bounds bounds(one.argument, symbols);
  const auto branchOf = [&](double value) { return std::ranges::lower_bound(one.levels, value); };
  std::optional<View::iterator> seen;
  for (std::size_t i = 0; i < boxes.size() && i < mostBoxes; ++i) {
    std::vector<Interval> box = boxes[i];
    const Interval range = bounds(box);
    if (branchOf(range.from) == branchOf(range.to)) {
      if (seen.value_or(branchOf(range.from)) != branchOf(range.from)) return true;
      seen = branchOf(range.from);
      continue;
    }
    const auto shareOf = [&](std::size_t v) { return (box[v].to - box[v].from) / scaleOf(variables[v].interval); };
    std::size_t widest = 0;
    for (std::size_t v = 1; v < box.size(); ++v) widest = shareOf(v) > shareOf(widest) ? v : widest;
    const double middle = bisectionPoint(box[widest], scaleOf(variables[widest].interval));
    boxes.emplace_back(box)[widest].to = middle;
    boxes.emplace_back(box)[widest].from = middle;
  }
  return false;
}

}  // namespace

bool isAtEnd(double x, const DomainAxis& axis) {
  const double reach = roundOffAt(x, axis.interval);
  return std::abs(x - axis.interval.from) <= reach || std::abs(x - axis.interval.to) <= reach;
}

bool canBeCutAt(double x, const DomainAxis& axis) {
  return std::isfinite(x) && (isAtEnd(x, axis) ? axis.isPeriodic() : x > axis.interval.from && x < axis.interval.to);
}

double pointAt(double share, Interval interval, double scale) {
  if (interval.isFinite()) return std::lerp(interval.from, interval.to, share);
  const double far = scale * share / (1 - share);
  return std::isfinite(interval.from) ? interval.from + far
         : std::isfinite(interval.to) ? interval.to - far
                                      : far - 1 / far;
}

AxisBreaks mergedBreaks(const std::vector<Break>& candidates, const DomainAxis& axis) {
  std::vector<std::size_t> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return candidates[i].at; });
  AxisBreaks merged;
  std::vector<Break> atEnds;
  std::size_t earliest = 0;
  for (const std::size_t i : order) {
    const Break& next = candidates[i];
    if (isAtEnd(next.at, axis)) {
      atEnds.push_back(next);
    } else if (merged.empty() || next.at - merged.back().at > roundOffAt(next.at, axis.interval)) {
      merged.push_back(next);
      earliest = i;
    } else {
      Break& last = merged.back();
      last = {i < earliest ? next.at : last.at, std::min(last.below, next.below), std::max(last.above, next.above)};
      earliest = std::min(earliest, i);
    }
  }
  if (axis.isPeriodic() && !candidates.empty()) merged.push_back(seamOfEnds(atEnds, axis));
  return merged;
}

std::optional<std::size_t> findSeam(const AxisBreaks& breaks, double x, const DomainAxis& axis) {
  if (axis.isPeriodic() && isAtEnd(x, axis)) x = axis.interval.to;
  const double reach = 2 * roundOffAt(x, axis.interval);
  const auto next = std::ranges::lower_bound(breaks, x - reach, {}, &Break::at);
  return next != breaks.end() && next->at <= x + reach ? std::optional<std::size_t>(next - breaks.begin())
                                                       : std::nullopt;
}

bool includesBreaks(const AxisBreaks& breaks, const AxisBreaks& some, const DomainAxis& axis) {
  return std::ranges::all_of(some, [&](const Break& one) { return findSeam(breaks, one.at, axis).has_value(); });
}

std::size_t pieceCountOf(const AxisBreaks& breaks, const DomainAxis& axis) {
  return breaks.size() + (axis.isPeriodic() && !breaks.empty() ? 0 : 1);
}

Interval pieceOf(const AxisBreaks& breaks, std::size_t piece, const DomainAxis& axis) {
  return {piece == 0 ? axis.interval.from : breaks[piece - 1].at,
          piece < breaks.size() ? breaks[piece].at : axis.interval.to};
}

Expression atSeam(const Expression& f, const DomainAxis& axis, const Break& seam) {
  // Empirical: a periodic function that is typed with pi differs by less between the two ends.
  constexpr double periodRoundOff = 1e-13;
  const Expression before = coordinateOn(SeamSide::before, axis.coordinate);
  const Expression after = coordinateOn(SeamSide::after, axis.coordinate);
  const double start = seam.above < seam.below ? axis.interval.from : seam.at;
  const auto beside = [&](const Expression& part) {
    return substitute(substitute(part, before, seam.below), after, seam.above);
  };
  const Expression exact = rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (part == before || part == axis.coordinate) return seam.at;
    if (part == after) return start;
    if (part.kind() != Expression::Kind::call || part.hasUnknowns()) return std::nullopt;
    if (const auto one = asSwitch(part); one && one->kind <= Switch::Kind::jump)
      return substitute(beside(part), axis.coordinate, seam.at);
    if (start == seam.at || !switchesOf(part).empty()) return std::nullopt;
    const double first = substitute(part, before, start).number().value_or(NAN);
    const double last = substitute(part, before, seam.at).number().value_or(NAN);
    return std::abs(last - first) <= periodRoundOff * (1 + std::abs(first)) ? std::optional<Expression>(first)
                                                                            : std::nullopt;
  });
  // A quotient such as x / abs(x) has values only beside the seam.
  return hasNonFinitePart(exact) ? substitute(beside(f), axis.coordinate, seam.below) : exact;
}

Crossings crossingsIn(const Domain& domain, Interval times, const Switch& one) {
  Crossings found{Breaks(domain.axisCount())};
  std::vector<LineVariable> variables;
  for (const DomainAxis& axis : domain.axes) {
    if (contains(one.argument, axis.coordinate)) variables.push_back({axis.coordinate, axis.interval});
  }
  if (variables.empty()) return found;
  if (contains(one.argument, timeSymbol())) variables.push_back({timeSymbol(), times});
  // An argument with the eigenvalue in it has no place that could be known beforehand.
  if (variables.size() < symbolsOf(one.argument).size()) return {found.byAxis, true};
  if (variables.size() == 1) {
    found.byAxis[domain.find(variables[0].symbol.name()).value_or(0)] =
        crossingsOf(one, variables[0].symbol, variables[0].interval, mostPieces);
    return found;
  }

  // The roots of different primes keep the lines of one variable out of step with those of another.
  constexpr std::array primes{5.0, 2.0, 3.0, 7.0};
  for (std::size_t v = 0; v < variables.size(); ++v)
    chooseLines(one.argument, std::sqrt(primes.at(v)) / 2, variables[v]);
  for (int a = 0; a < domain.axisCount(); ++a) {
    if (contains(one.argument, domain.axes[a].coordinate))
      addSharedCrossings(one, variables, domain.axes[a], found.byAxis[a], found.isStray);
  }
  if (!found.isStray && std::ranges::all_of(found.byAxis, &AxisBreaks::empty))
    found.isStray = passesLevel(one, variables);
  return found;
}

}  // namespace lathe
