#pragma once

#include "lathe/analysis/steady/stability.hpp"

namespace lathe {

/// The branch of steady states that a deck asks for.
struct BranchRequest {
  std::string constant;
  double from;
  double to;
  Index steps;  ///< the most points
  std::string place;
  std::optional<Stability> stability;
};

}  // namespace lathe
