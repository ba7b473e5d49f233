#pragma once

#include "lathe/geometry/coordinate_system.hpp"

namespace lathe {

const CoordinateSystem& cartesianSystem();
const CoordinateSystem& cylindricalSystem();
const CoordinateSystem& sphericalSystem();

/// Returns all coordinate systems that decks can choose. The first is the default.
const std::vector<const CoordinateSystem*>& coordinateSystems();

/// Returns the name of every direction that can be an axis in any coordinate system.
const std::vector<std::string>& possibleAxisNames();

}  // namespace lathe
