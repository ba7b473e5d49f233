#include "lathe/geometry/domain.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

std::optional<int> firstOfKind(AxisKind kind, const std::vector<DomainAxis>& axes) {
  const auto found = std::ranges::find(axes, kind, &DomainAxis::kind);
  return found == axes.end() ? std::nullopt : std::optional(static_cast<int>(found - axes.begin()));
}

}  // namespace

double wrapped(double x, Interval period) {
  const double length = period.to - period.from;
  return x - length * std::floor((x - period.from) / length);
}

void DomainAxis::setInterval(Interval extent) {
  // A formula such as 2*pi/3 errs by a few units of round-off, and typed digits by far more than this.
  constexpr double sectorRoundOff = 1e-12;
  interval = extent;
  const auto [from, to] = interval;
  if (!(from < to))
    throw InputError("it runs from " + shortNumber(from) + " to " + shortNumber(to) + ". Put the lower end first");
  if (kind == AxisKind::radius && from < 0) throw InputError("a radius cannot be negative. Start at 0 or above");
  if (isPeriodic() && !interval.isFinite()) throw InputError("a periodic axis cannot be infinite. Give one period");
  for (const int side : {0, 1}) {
    if (std::isinf(end(side))) ends[side] = End::Kind::infinite;
  }
  if (kind == AxisKind::radius && from == 0) ends[0] = End::Kind::axis;
  const double sectors = 2 * std::numbers::pi / (to - from);
  if (kind == AxisKind::azimuth && std::abs(sectors - std::round(sectors)) > sectorRoundOff * sectors)
    throw InputError(name + " is periodic, so a whole number of its periods must fill the circle. Write [0, 2*pi]");
}

std::optional<int> Domain::find(const std::string& axis) const {
  const auto found = std::ranges::find(axes, axis, &DomainAxis::name);
  return found == axes.end() ? std::nullopt : std::optional(static_cast<int>(found - axes.begin()));
}

std::vector<std::string> Domain::axisNames() const {
  std::vector<std::string> names(axes.size());
  std::ranges::transform(axes, names.begin(), &DomainAxis::name);
  return names;
}

std::optional<int> Domain::radius() const { return firstOfKind(AxisKind::radius, axes); }

std::optional<int> Domain::azimuth() const { return firstOfKind(AxisKind::azimuth, axes); }

std::string Domain::azimuthName() const {
  const auto direction = system->find(AxisKind::azimuth);
  return direction ? system->directions()[*direction].name : "";
}

std::vector<Expression> Domain::angles() const {
  std::vector<Expression> coordinates;
  for (const AxisKind kind : {AxisKind::azimuth, AxisKind::colatitude}) {
    if (const auto k = system->find(kind)) coordinates.push_back(Expression::symbol(system->directions()[*k].name));
  }
  return coordinates;
}

bool Domain::hasOnlyRingsBefore(int axis) const {
  return std::all_of(axes.begin(), axes.begin() + axis, std::mem_fn(&DomainAxis::isRing));
}

bool Domain::touchesAxis() const { return std::ranges::any_of(axes, &DomainAxis::startsOnAxis); }

void Domain::setMode(double wavenumber) {
  if (!system->takesMode(*this))
    throw InputError("a mode stands in for the axis phi of cylindrical coordinates. Remove it");
  if (wavenumber != std::round(wavenumber) || wavenumber < 0 || wavenumber > highestMode)
    throw InputError("a wavenumber is a whole number from 0 to a million, not " + shortNumber(wavenumber));
  mode = static_cast<int>(wavenumber);
}

std::vector<int> Domain::componentDirections() const {
  std::vector<int> present;
  for (int k = 0; k < 3; ++k) {
    if (system->hasComponent(*this, k)) present.push_back(k);
  }
  return present;
}

std::string Domain::componentName(const std::string& field, int direction) const {
  return field + "_" + system->directions()[direction].name;
}

std::vector<std::string> Domain::cartesianComponentNames(const std::string& field) const {
  std::vector<std::string> names = system->cartesianNames(*this);
  for (std::string& name : names) name.insert(0, field + "_");
  return names;
}

// Each direction whose scale factor depends on the axis adds a dimension.
int Domain::dimensionOf(int axis) const {
  const auto stretches = [&](const Expression& scale) { return contains(scale, axes[axis].coordinate); };
  return 1 + static_cast<int>(std::ranges::count_if(system->scaleFactors(*this), stretches));
}

Expression Domain::volumeAlong(int axis) const {
  const Value::Parts scales = system->scaleFactors(*this);
  const Expression volume = Expression::product({scales.begin(), scales.end()});
  std::vector<Expression> factors =
      volume.kind() == Expression::Kind::product ? volume.operands() : std::vector{volume};
  std::erase_if(factors, [&](const Expression& factor) { return !contains(factor, axes[axis].coordinate); });
  return Expression::product(factors);
}

bool Domain::isSingularOnAxis(const Expression& f) const {
  const auto radial = radius();
  const Expression onAxis = radial ? substitute(f, axes[*radial].coordinate, 0) : f;
  return hasNonFinitePart(onAxis);
}

}  // namespace lathe
