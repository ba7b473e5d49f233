#pragma once

#include "lathe/analysis/setup.hpp"

namespace lathe {

/// Reads a deck for the analysis that its sections ask for. The deck must hold its tables inline. Refuses unknown
/// sections, and those of another analysis.
Setup readSetup(const Deck& deck);

}  // namespace lathe
