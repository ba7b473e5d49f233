#pragma once

#include "lathe/analysis/job.hpp"

namespace lathe {

/// Solves a deck, in the calling thread's RunContext. Throws an InputError or a ComputationError. Among several ranks,
/// only the leader's result counts.
Result run(const Deck& deck, const RunOptions& options);

/// What is known of a valid deck without solving it.
struct CheckedDeck {
  Result result;
  std::vector<std::string> plan;  ///< which solver would take the problem, and why
};

/// Reads and assembles a deck as run() does, but solves and writes nothing.
CheckedDeck check(const Deck& deck);

}  // namespace lathe
