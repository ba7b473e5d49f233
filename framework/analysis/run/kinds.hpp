#pragma once

#include "lathe/analysis/setup.hpp"

namespace lathe {

/// Reads a deck for the analysis that its sections ask for. It must have its tables inside. Refuses unknown sections,
/// and those of another analysis.
Setup readSetup(const Deck& deck);

}  // namespace lathe
