#include "lathe/symbolic/bounds.hpp"

#include <algorithm>
#include <boost/numeric/interval.hpp>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>
#include <unordered_map>

#include "lathe/expression/functions.hpp"
#include "lathe/expression/table.hpp"

namespace lathe {

namespace {

namespace intervals = boost::numeric::interval_lib;
using BoostInterval =
    boost::numeric::interval<double,
                             intervals::policies<intervals::save_state_nothing<intervals::rounded_transc_exact<double>>,
                                                 intervals::checking_base<double>>>;

constexpr Interval unbounded{-INFINITY, INFINITY};

BoostInterval toBoost(Interval x) { return {x.from, x.to}; }

Interval hullOf(double a, double b) {
  return std::isnan(a) || std::isnan(b) ? unbounded : Interval{std::min(a, b), std::max(a, b)};
}

Interval fromBoost(const BoostInterval& x) { return hullOf(x.lower(), x.upper()); }

Interval magnitudesOf(Interval x) { return fromBoost(abs(toBoost(x))); }

// A function without a rule is taken to be smooth on a scale of 1, so a few samples of a short interval bound it.
Interval sampledBounds(const std::function<double(double)>& f, Interval x) {
  if (!(x.to - x.from <= 1)) return unbounded;
  const Interval ends = hullOf(f(x.from), f(x.to));
  const double middle = f(std::midpoint(x.from, x.to));
  const Interval all = hullOf(std::min(ends.from, middle), std::max(ends.to, middle));
  return hullOf(all.from - (all.to - all.from), all.to + (all.to - all.from));
}

Interval boundsOfPower(Interval base, Interval exponent) {
  const double p = exponent.from;
  if (p != exponent.to) return base.from > 0 ? fromBoost(exp(toBoost(exponent) * log(toBoost(base)))) : unbounded;
  if (p != std::round(p)) return hullOf(std::pow(std::max(base.from, 0.0), p), std::pow(std::max(base.to, 0.0), p));
  if (std::fmod(p, 2) == 0) base = magnitudesOf(base);
  if (p < 0 && base.from < 0 && base.to >= 0) return unbounded;
  return hullOf(std::pow(base.from + 0.0, p), std::pow(base.to, p));
}

// Between two knots a table is a line, or a cubic that keeps to the values at its ends.
Interval boundsOfTable(const Table& table, int derivative, Interval x) {
  if (!table.covers(x.from) || !table.covers(x.to)) return unbounded;
  const View knots = table.knots();
  Vector points{x.from};
  for (auto knot = std::ranges::lower_bound(knots, x.from); knot != knots.end() && *knot <= x.to; ++knot)
    points.push_back(*knot);
  points.push_back(x.to);
  for (std::size_t i = 0, count = points.size() - 1; i < count; ++i)
    points.push_back(std::midpoint(points[i], points[i + 1]));
  table.evaluate(derivative, points.data(), points.data(), std::ssize(points));
  const auto [least, most] = std::ranges::minmax(points);
  const double margin = derivative > 0 && !table.isLinear() ? most - least : 0;
  return hullOf(least - margin, most + margin);
}

std::function<Interval(Interval, Interval)> boundsOfCall(const Expression& f) {
  static const std::set<std::string> monotone{"exp", "tanh", "atan", "sinh", "asinh", "erf", "erfc", "step", "sign"};
  static const std::set<std::string> even{"abs", "cosh", "sech"};
  static const std::map<std::string, Interval> monotoneWithin{
      {"sqrt", {0, INFINITY}},  {"log", {0, INFINITY}}, {"ln", {0, INFINITY}}, {"log10", {0, INFINITY}},
      {"acosh", {1, INFINITY}}, {"asin", {-1, 1}},      {"acos", {-1, 1}},     {"atanh", {-1, 1}}};
  if (const Table* table = Table::in(f))
    return [f, table](Interval x, Interval) { return boundsOfTable(*table, Table::derivativeIn(f), x); };
  const std::string& name = f.name();
  const auto at = [kernel = functionNamed(name).evaluate](double a, double b) {
    kernel(&a, &b, &a, 1);
    return a;
  };
  const auto atEnds = [at](Interval a, Interval b) { return hullOf(at(a.from, b.from), at(a.to, b.to)); };
  if (monotone.contains(name) || name == "min" || name == "max") return atEnds;
  if (even.contains(name)) return [atEnds](Interval x, Interval) { return atEnds(magnitudesOf(x), x); };
  if (const auto found = monotoneWithin.find(name); found != monotoneWithin.end()) {
    return [atEnds, within = found->second](Interval x, Interval) {
      return atEnds({std::clamp(x.from, within.from, within.to), std::clamp(x.to, within.from, within.to)}, x);
    };
  }
  if (name == "sin")
    return [](Interval x, Interval) { return x.isFinite() ? fromBoost(sin(toBoost(x))) : Interval{-1, 1}; };
  if (name == "cos")
    return [](Interval x, Interval) { return x.isFinite() ? fromBoost(cos(toBoost(x))) : Interval{-1, 1}; };
  if (name == "tan") return [](Interval x, Interval) { return x.isFinite() ? fromBoost(tan(toBoost(x))) : unbounded; };
  if (name == impulseFunction)
    return [](Interval x, Interval) { return Interval{0, x.from <= 0 && x.to >= 0 ? INFINITY : 0}; };
  if (name == "atan2") return [](Interval, Interval) { return Interval{-std::numbers::pi, std::numbers::pi}; };
  return [at](Interval order, Interval x) {
    return sampledBounds([&](double point) { return at(order.from, point); }, x);
  };
}

}  // namespace

class Bounds::Compiler {
 public:
  Compiler(Bounds& target, const std::vector<Expression>& variables) : target_(target) {
    for (const Expression& variable : variables) known_.emplace(variable, newSlot(unbounded));
  }

  std::size_t slotOf(const Expression& f) {
    if (const auto found = known_.find(f); found != known_.end()) return found->second;
    const std::size_t slot = compile(f);
    known_.emplace(f, slot);
    return slot;
  }

 private:
  std::size_t newSlot(Interval value) {
    target_.slots_.push_back(value);
    return target_.slots_.size() - 1;
  }

  std::size_t emit(Rule rule, std::size_t a, std::size_t b) {
    return target_.steps_.emplace_back(Step{std::move(rule), a, b, newSlot(unbounded)}).result;
  }

  std::size_t compile(const Expression& f) {
    using Kind = Expression::Kind;
    if (const auto value = f.number()) return newSlot(hullOf(*value, *value));
    if (f.operands().empty()) return newSlot(unbounded);
    std::size_t slot = slotOf(f.operands().front());
    if (f.kind() == Kind::call || f.kind() == Kind::power) {
      const std::size_t second = slotOf(f.operands().back());
      return emit(f.kind() == Kind::call ? boundsOfCall(f) : boundsOfPower, slot, second);
    }
    const Rule sum = [](Interval a, Interval b) { return hullOf(a.from + b.from, a.to + b.to); };
    const Rule product = [](Interval a, Interval b) { return fromBoost(toBoost(a) * toBoost(b)); };
    for (const Expression& operand : std::span(f.operands()).subspan(1)) {
      const std::size_t next = slotOf(operand);
      slot = emit(f.kind() == Kind::sum ? sum : product, slot, next);
    }
    return slot;
  }

  Bounds& target_;
  std::unordered_map<Expression, std::size_t> known_;
};

Bounds::Bounds(const Expression& f, const std::vector<Expression>& variables) {
  result_ = Compiler(*this, variables).slotOf(f);
}

Interval Bounds::operator()(std::span<const Interval> box) const {
  std::ranges::copy(box, slots_.begin());
  for (const Step& step : steps_) slots_[step.result] = step.rule(slots_[step.a], slots_[step.b]);
  return slots_[result_];
}

double bisectionPoint(Interval interval, double scale) {
  // Empirical: plain halving gains a factor of this size in few steps.
  constexpr double widestPlain = 8;
  const auto [from, to] = interval;
  if (to - from <= widestPlain * std::max(scale, std::min(std::abs(from), std::abs(to))))
    return std::midpoint(from, to);
  return scale * std::sinh(std::midpoint(std::asinh(from / scale), std::asinh(to / scale)));
}

Interval finitePartOf(Interval interval) {
  // Empirical: this is beyond the lengths of a deck, and its powers do not overflow.
  constexpr double far = 1e12;
  const auto reach = [](double other) { return far * (std::isfinite(other) ? std::max(1.0, std::abs(other)) : 1); };
  return {std::isfinite(interval.from) ? interval.from : -reach(interval.to),
          std::isfinite(interval.to) ? interval.to : reach(interval.from)};
}

}  // namespace lathe
