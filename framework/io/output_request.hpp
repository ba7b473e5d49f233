#pragma once

#include "lathe/interfaces/writer.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// What a deck wants written and reported.
struct OutputRequest {
  std::vector<Chosen<Writer>> writers;
  std::optional<double> every;
  std::optional<double> checkpoint;
  std::optional<std::string> condition;  ///< the place where the condition number is asked for
};

OutputRequest readOutputRequest(const DeckNode& root, const Problem& problem, Scope& scope);

}  // namespace lathe
