#pragma once

#include "lathe/analysis/steady/stability.hpp"

namespace lathe {

/// The branch of steady states that a deck asks for.
struct BranchRequest {
  std::string constant;  ///< the name of the constant that varies from `from` to `to`
  double from;
  double to;
  Index steps;  ///< the most points that the branch may have
  std::string place;
  std::optional<Stability> stability;
};

}  // namespace lathe
