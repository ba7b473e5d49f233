#pragma once

#include "lathe/solve/stepping/step_control.hpp"
#include "lathe/solve/time/evolution_system.hpp"

namespace lathe {

/// Holds all that a time loop needs to go on, as far as this rank has it.
struct LoopState {
  double time = 0;
  Index steps = 0;
  std::vector<Vector> values;  ///< the grid values of each scalar
  Vector state;
  bool followsJump = false;
  Vector peaks;  ///< the largest magnitude that each scalar has had
  StepControl::State control{};
  /// The history is the states in `levels` and the steps that reached them, latest first. It stops before a last step
  /// that was cut short, and may be empty.
  std::vector<Step> reachedBy;
  std::vector<Vector> levels;
  /// These grid values, [level][scalar], serve where the meaning of a state depends on the number of ranks.
  std::vector<std::vector<Vector>> levelValues = {};
  StatePlaces places = {};
};

/// Fills in the state and the levels of a saved loop, if its states have the size that `places` gives.
using StateReader = std::function<void(const StatePlaces& places, LoopState& saved)>;

/// Holds a saved loop with its values on the present grid, and tells what has stayed the same in the deck since.
struct Resumption {
  LoopState saved;
  bool sameProblem;
  bool sameStepping;
  StateReader readStates;  ///< empty if the loop was saved on another grid
};

}  // namespace lathe
