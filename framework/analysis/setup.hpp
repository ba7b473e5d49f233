#pragma once

#include "lathe/analysis/analysis.hpp"

namespace lathe {

/// A deck, read for one kind of analysis. Nothing large has been allocated yet.
struct Setup {
  /// Reads the deck, which must hold its tables inline (see withTablesInside()).
  Setup(Deck source, const AnalysisKind& kind);

  /// Makes the grids, with the first n of a search on any automatic axis. Automatic breaks enclose the thin layers of
  /// the data that those would miss.
  std::shared_ptr<const Mesh> makeMesh() const;

  Deck deck;
  Scope scope;  ///< the names of the deck, with its constants at the values that it gives
  std::unique_ptr<const Analysis> analysis;
  std::shared_ptr<const Problem> problem;
  Method method;
  Warnings warnings;
};

}  // namespace lathe
