#pragma once

#include "lathe/geometry/coordinate_system.hpp"

namespace lathe {

const CoordinateSystem& cartesianSystem();
const CoordinateSystem& cylindricalSystem();
const CoordinateSystem& sphericalSystem();

/// All that decks can choose. The first is the default.
const std::vector<const CoordinateSystem*>& coordinateSystems();

/// The name of every direction that can be an axis in any of them.
const std::vector<std::string>& possibleAxisNames();

}  // namespace lathe
