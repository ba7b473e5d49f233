#pragma once

#include "lathe/solve/stepping/step_control.hpp"
#include "lathe/solve/time/evolution_system.hpp"

namespace lathe {

/// All that a time loop needs to go on, as far as this rank holds it.
struct LoopState {
  double time = 0;
  Index steps = 0;
  std::vector<Vector> values;  ///< of each scalar, on the grid
  Vector state;
  bool followsJump = false;
  Vector peaks;
  StepControl::State control{};
  /// The history, latest first. It stops before a last step that was cut short, and may be empty.
  std::vector<Step> reachedBy;
  std::vector<Vector> levels;
  /// The grid values of each scalar at each level, where the meaning of a state depends on the number of ranks.
  std::vector<std::vector<Vector>> levelValues = {};
  StatePlaces places = {};
};

/// Fills in the state and the levels of a saved loop, if its states have the size of these.
using StateReader = std::function<void(const StatePlaces& places, LoopState& saved)>;

/// A saved loop with its values on the present grid, and what the deck has kept since.
struct Resumption {
  LoopState saved;
  bool sameProblem;
  bool sameStepping;
  StateReader readStates;  ///< none on another grid
};

}  // namespace lathe
