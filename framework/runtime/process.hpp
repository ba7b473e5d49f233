#pragma once

namespace lathe {

/// Settings for a whole process that does nothing but run decks. Call it once, first.
void tuneProcess();

}  // namespace lathe
