#pragma once

namespace lathe {

/// Sets up BLAS, the heap and signals for a process that does nothing but run decks. Call it once, first.
void tuneProcess();

}  // namespace lathe
