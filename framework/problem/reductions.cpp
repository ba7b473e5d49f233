#include "lathe/problem/reductions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "lathe/numerics/error.hpp"
#include "lathe/symbolic/complex_parts.hpp"
#include "lathe/symbolic/linear_form.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {
namespace {

std::vector<Expression> factorsOf(const Expression& f) {
  return f.kind() == Expression::Kind::product ? f.operands() : std::vector{f};
}

void requireInside(const DomainAxis& axis, double position) {
  // A position and an end that are equal as formulas may differ in their last digits. This allows some 45 units of
  // round-off.
  constexpr double relativeRoundOff = 1e-14;
  const auto [from, to] = axis.interval;
  const double roundOff = axis.interval.isFinite() ? relativeRoundOff * (std::abs(from) + std::abs(to)) : 0;
  if (axis.isPeriodic() ? std::isfinite(position) : position >= from - roundOff && position <= to + roundOff) return;
  throw InputError(axis.name + " = " + shortNumber(position) + " is outside the domain. Stay between " +
                   shortNumber(from) + " and " + shortNumber(to));
}

}  // namespace

const Reduction* Reductions::find(const std::string& name) const {
  const auto found = all_.find(name);
  return found == all_.end() ? nullptr : &found->second;
}

bool Reductions::occurIn(const Expression& f) const {
  return !all_.empty() &&
         std::ranges::any_of(unknownsOf(f), [&](const Expression& unknown) { return all_.contains(unknown.name()); });
}

std::string Reductions::nameOf(const Reduction& reduction) const {
  // Messages show the name, and a longer operand would bury what they say.
  constexpr std::size_t longestOperand = 60;

  const std::string operand = toString(reduction.operand);
  std::string name = fmt::format("{}({}", Reduction::names.at(static_cast<std::size_t>(reduction.kind)),
                                 operand.size() > longestOperand ? "..." : operand);
  for (const auto& [axis, position] : reduction.fixed)
    name += ", " + domain_.axes[axis].name + "=" + shortNumber(position);
  for (const int axis : reduction.along) name += reduction.isWhole ? "" : ", " + domain_.axes[axis].name;
  return name + ")";
}

Expression Reductions::add(const Reduction& reduction) {
  std::string name = nameOf(reduction);
  while (all_.contains(name) && all_.at(name) != reduction) name += "'";
  all_.try_emplace(name, reduction);
  return Expression::unknown(name);
}

// The operand has no factor that could stand outside.
Expression Reductions::addTerm(Reduction reduction) {
  Expression f = reduction.operand;
  if (f.isZero() || (f.number() && reduction.kind != Reduction::Kind::integral)) return f;
  if (contains(f, imaginaryUnit())) {
    const ComplexParts parts = complexParts(f);
    reduction.operand = parts.real;
    const Expression real = addTerm(reduction);
    reduction.operand = parts.imaginary;
    return real + imaginaryUnit() * addTerm(reduction);
  }
  const auto isForeign = [&](const Expression& part) {
    return part.kind() == Expression::Kind::symbol && part != timeSymbol() && !domain_.has(part.name()) &&
           part.name() != domain_.azimuthName();
  };
  if (const std::vector<Expression> symbols = collect(f, isForeign); !symbols.empty())
    throw InputError("the eigenvalue " + symbols[0].name() + " must be a factor of its term in " + nameOf(reduction) +
                     ". Multiply the brackets out");
  if (reduction.kind == Reduction::Kind::at && !f.hasUnknowns()) {
    Expression value = f;
    for (const auto& [axis, position] : reduction.fixed) {
      const DomainAxis& along = domain_.axes[axis];
      const bool isBefore = reduction.side == SeamSide::before;
      value =
          substitute(value, along.coordinate, isBefore ? position - roundOffAt(position, along.interval) : position);
    }
    if (!hasNonFinitePart(value)) return value;
  }
  return add(reduction);
}

Expression Reductions::addByTerms(const Reduction& reduction) {
  struct Group {
    Expression outside;
    int rates;
    int degree;
    Expression inside = 0;
  };
  std::vector<Group> groups;
  const auto staysInside = [&](const Expression& factor) {
    return factor.number() || std::ranges::any_of(freeAxes(factor), [&](int axis) { return reduction.removes(axis); });
  };
  const auto include = [&](const Expression& term) {
    std::vector<Expression> outside = factorsOf(term);
    const auto split = std::ranges::stable_partition(outside, std::not_fn(staysInside));
    Expression inside = Expression::product({split.begin(), split.end()});
    outside.erase(split.begin(), split.end());
    const int degree = !localized(inside).hasUnknowns() ? 0 : isLinear(inside) ? 1 : 2;
    int rates = 0;
    if (withoutTimeDerivatives(inside) != inside) {
      const Expression rate = unknownsOf(inside)[0];
      if (degree != 1 || unknownsOf(inside).size() > 1 || contains(inside, timeSymbol()))
        throw InputError("inside at, integral or mean, a factor of " + toString(inside) +
                         " changes in time beside dt. Take dt of the whole, as in dt(integral(u^2))");
      Expression::Orders orders = rate.orders();
      rates = orders.extract("t").mapped();
      inside = substitute(inside, rate, Expression::unknown(rate.name(), orders));
    }
    const Group key{Expression::product(outside), rates, degree};
    auto group = std::ranges::find_if(groups, [&](const Group& other) {
      return other.outside == key.outside && other.rates == key.rates && other.degree == key.degree;
    });
    if (group == groups.end()) group = groups.insert(group, key);
    group->inside = group->inside + inside;
  };
  const LinearForm form = split(reduction.operand);
  for (const Expression& part : {form.source, form.nonlinear}) std::ranges::for_each(termsOf(part), include);
  for (const auto& [name, term] : form.operators) {
    for (const auto& [orders, coefficient] : term) {
      for (const Expression& part : termsOf(coefficient)) include(part * Expression::unknown(name, orders));
    }
  }
  Expression sum = 0;
  for (const auto& [outside, rates, degree, inside] : groups) {
    Reduction own = reduction;
    own.operand = inside;
    sum = sum + outside * derivative(addTerm(std::move(own)), timeSymbol(), rates);
  }
  return sum;
}

std::set<int> Reductions::freeAxes(const Expression& f) const {
  std::set<int> axes;
  for (int a = 0; a < domain_.axisCount(); ++a) {
    if (contains(f, domain_.axes[a].coordinate)) axes.insert(a);
  }
  for (const Expression& unknown : unknownsOf(f)) {
    if (const Reduction* reduction = find(unknown.name())) {
      for (const int a : freeAxes(reduction->operand)) {
        if (!reduction->removes(a)) axes.insert(a);
      }
      continue;
    }
    for (int a = 0; a < domain_.axisCount() && !isNumber(unknown.name()); ++a) axes.insert(a);
  }
  return axes;
}

std::map<int, std::set<double>> Reductions::fixedInside(const Expression& f) const {
  std::map<int, std::set<double>> positions;
  for (const Expression& unknown : unknownsOf(f)) {
    const Reduction* reduction = find(unknown.name());
    if (reduction == nullptr || reduction->isWhole) continue;
    for (const auto& [axis, inner] : fixedInside(reduction->operand))
      positions[axis].insert(inner.begin(), inner.end());
    for (const auto& [axis, position] : reduction->fixed) positions[axis].insert(position);
  }
  for (const int axis : freeAxes(f)) positions.erase(axis);
  return positions;
}

Expression Reductions::withDerivativesInside(const Expression& f) {
  if (all_.empty() && numbers_.empty()) return f;
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (!part.hasUnknowns()) return part;
    if (part.kind() != Expression::Kind::unknown) return std::nullopt;
    const Reduction* reduction = find(part.name());
    if (reduction == nullptr ? !isNumber(part.name()) : reduction->isExtremum()) return part;
    // In a deck with a mode, the derivatives by the azimuth are those of the wave that every amplitude has.
    Expression::Orders inside;
    Expression::Orders outside;
    for (const auto& order : withoutSide(part.orders()))
      (order.first == "t" || (domain_.mode != 0 && !domain_.has(order.first)) ? outside : inside).insert(order);
    if (inside.empty()) return Expression::unknown(part.name(), outside);
    const std::set<int> free = freeAxes(part);
    const auto isFlat = [&](const auto& order) {
      const auto axis = domain_.find(order.first);
      return axis ? !free.contains(*axis) : reduction->isWhole;
    };
    if (reduction == nullptr || std::ranges::any_of(inside, isFlat)) return 0;
    Reduction slope = *reduction;
    slope.operand = withDerivativesInside(differentiated(slope.operand, inside));
    return slope.operand.isZero() ? 0 : Expression::unknown(add(slope).name(), outside);
  });
}

Expression Reductions::rewritten(const Expression& f, const Rule& rule) {
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (!occurIn(part)) return rule(part);
    if (part.kind() != Expression::Kind::unknown) return std::nullopt;
    Reduction other = all_.at(part.name());
    other.operand = rewritten(differentiated(other.operand, part.orders()), rule);
    return addByTerms(other);
  });
}

void Reductions::rewriteOperands(const Rule& rule) {
  for (auto& [name, reduction] : all_) reduction.operand = rule(reduction.operand);
}

// An infinite axis counts with a length of 1.
double Reductions::volumeOf(const Reduction& reduction) const {
  double volume = 1;
  for (const int a : reduction.along) {
    const Interval interval = domain_.axes[a].interval;
    if (reduction.kind == Reduction::Kind::integral && interval.isFinite())
      volume *= (interval.to - interval.from) * domain_.meanOf(domain_.volumeAlong(a), {});
  }
  return volume;
}

Expression Reductions::localized(const Expression& f) const {
  if (!occurIn(f)) return f;
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    const auto found = part.kind() == Expression::Kind::unknown ? all_.find(part.name()) : all_.end();
    if (found == all_.end()) return std::nullopt;
    // Each reduction gets a factor of its own, so that nothing cancels in a formula such as u - mean(u).
    const double own = 1 + offCentre / std::sqrt(2.0 + static_cast<double>(std::distance(all_.begin(), found)));
    return own * volumeOf(found->second) * differentiated(localized(found->second.operand), part.orders());
  });
}

bool Reductions::isLinear(const Expression& f) const {
  const LinearForm form = split(localized(f));
  return form.nonlinear.isZero() && (form.source.isZero() || !occurIn(f));
}

Expression Reductions::estimated(const Expression& f, const Rule& atState, Interval times) const {
  if (!occurIn(f)) return atState(f);
  return atState(rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    const Reduction* reduction = part.kind() == Expression::Kind::unknown ? find(part.name()) : nullptr;
    if (reduction == nullptr) return std::nullopt;
    Expression value = estimated(reduction->operand, atState, times);
    for (const auto& [axis, position] : reduction->fixed)
      value = substitute(value, domain_.axes[axis].coordinate, position);
    return reduction->along.empty() ? value : volumeOf(*reduction) * domain_.meanOf(value, times);
  }));
}

std::map<int, double> positionsByAxis(std::map<std::string, double> named, bool isSingleValued, const Domain& domain) {
  std::map<int, double> positions;
  for (const auto& [name, position] : domain.system->ownPositions(domain, std::move(named), isSingleValued)) {
    const auto axis = domain.find(name);
    if (!axis) throw InputError("the domain has no axis '" + name + "'. " + suggestion(name, domain.axisNames()));
    requireInside(domain.axes[*axis], position);
    positions.emplace(*axis, position);
  }
  return positions;
}

}  // namespace lathe
