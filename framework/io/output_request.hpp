#pragma once

#include "lathe/interfaces/writer.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// What a deck wants written and reported.
struct OutputRequest {
  std::vector<Chosen<Writer>> writers;
  std::optional<double> every;           ///< the time between snapshots
  std::optional<double> checkpoint;      ///< the time between checkpoints
  std::optional<std::string> condition;  ///< the place where the condition number is asked for
};

/// Reads the deck's `output` section, which may be missing.
OutputRequest readOutputRequest(const DeckNode& root, const Problem& problem, Scope& scope);

}  // namespace lathe
