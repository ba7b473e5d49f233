#include "lathe/geometry/systems/systems.hpp"

#include <algorithm>

namespace lathe {

const std::vector<const CoordinateSystem*>& coordinateSystems() {
  static const std::vector all{&cartesianSystem(), &cylindricalSystem(), &sphericalSystem()};
  return all;
}

const std::vector<std::string>& possibleAxisNames() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names;
    for (const CoordinateSystem* system : coordinateSystems()) {
      for (const Direction& direction : system->directions()) {
        if (direction.canBeAxis && std::ranges::count(names, direction.name) == 0) names.push_back(direction.name);
      }
    }
    return names;
  }();
  return all;
}

}  // namespace lathe
