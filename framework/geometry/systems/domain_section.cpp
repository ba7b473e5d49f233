#include "lathe/geometry/systems/domain_section.hpp"

#include <algorithm>

#include "lathe/geometry/systems/systems.hpp"

namespace lathe {
namespace {

const CoordinateSystem& systemOf(const DeckNode& section) {
  const auto node = section.find("coordinates");
  if (!node) {
    if (const auto radius = section.find("r"))
      radius->fail("r is no cartesian axis. Add coordinates: cylindrical, or coordinates: spherical");
    return *coordinateSystems().front();
  }
  std::vector<std::string> names;
  for (const CoordinateSystem* system : coordinateSystems()) {
    if (names.emplace_back(system->name()) == node->word()) return *system;
  }
  node->fail("unknown system '" + node->text() + "'. " + suggestion(node->text(), names));
}

void markPeriodic(const DeckNode& list, Domain& domain) {
  for (const DeckNode& item : list.items()) {
    const auto axis = domain.find(item.word());
    if (!axis)
      item.fail("the domain has no axis '" + item.text() + "'. " + suggestion(item.text(), domain.axisNames()));
    if (axis == domain.radius()) item.fail("a radius cannot be periodic. Use cartesian coordinates");
    domain.axes[*axis].ends = {End::Kind::periodic, End::Kind::periodic};
  }
}

}  // namespace

Domain readAxes(const DeckNode& section) {
  Domain domain;
  domain.system = &systemOf(section);
  std::vector<std::string> keys;
  for (int k = 0; k < 3; ++k) {
    const auto& [name, kind, canBeAxis] = domain.system->directions()[k];
    const auto node = canBeAxis ? section.find(keys.emplace_back(name)) : std::nullopt;
    const End::Kind end = kind == AxisKind::azimuth ? End::Kind::periodic : End::Kind::wall;
    if (node) domain.axes.push_back({name, Expression::symbol(name), k, kind, {}, {end, end}, node->place()});
  }
  keys.insert(keys.end(), {"coordinates", "periodic", "mode"});
  section.allowOnly(keys);
  // A domain needs an axis, and a radius comes first among the directions and cannot be left out.
  if (domain.axes.empty() || domain.system->find(AxisKind::radius)) section.at(keys[0], "[0, 1]");
  if (const auto periodic = section.find("periodic")) markPeriodic(*periodic, domain);
  std::ranges::stable_partition(domain.axes, &DomainAxis::isPeriodic);
  return domain;
}

}  // namespace lathe
