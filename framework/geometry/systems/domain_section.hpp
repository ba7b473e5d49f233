#pragma once

#include "lathe/deck/deck.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// Reads the coordinate system and the axes from the `domain` section. Their intervals and the mode are formulas of
/// constants, which may in turn name the axes, so those are set later.
Domain readAxes(const DeckNode& section);

}  // namespace lathe
