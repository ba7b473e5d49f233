#pragma once

#include <filesystem>

#include "lathe/solve/stepping/loop_state.hpp"

namespace lathe {

/// The content of checkpoint.nc; docs/formats.md describes the file. It holds what the user typed, names and numbers,
/// but no text that lathe composes, since a later version may word that otherwise.
struct Checkpoint {
  /// One axis of the saved grid, and how it was discretized.
  struct Axis {
    std::string name;
    Vector points;
    Interval interval = {};
    bool isPeriodic = false;
    Index n = 0;
    std::string basis = {};
    std::string mapping = {};
    /// These two are empty unless the axis is cut. The names above are then those of the pieces, with commas between.
    Vector breaks = {};
    Vector pieceSizes = {};
  };
  /// The settings of the time steps. A number that does not apply is 0.
  struct Stepping {
    std::string integrator;
    Index order = 0;
    double fixedStep = 0;
    double tolerance = 0;
    double cfl = 0;
  };
  std::string deck;
  std::string coordinates;
  Index mode = 0;
  Stepping stepping;
  std::string unfinishedOutput;  ///< the name of the run's hidden folder, if it has one
  std::vector<Axis> axes;
  std::vector<std::string> scalars;
  LoopState loop;
  /// In a checkpoint that was read, this gets the states, once it is known which parts this rank needs.
  StateReader readStates;
};

/// Writes the file, and replaces an earlier one only when the new one is complete. All ranks call it.
void writeCheckpoint(const Checkpoint& checkpoint, const std::filesystem::path& path);

/// Reads all but the states. Throws an InputError if the file is not a complete checkpoint of a known format version.
Checkpoint readCheckpoint(const std::filesystem::path& path);

}  // namespace lathe
