#pragma once

#include <filesystem>

#include "lathe/io/output.hpp"
#include "lathe/runtime/stopwatch.hpp"

namespace lathe {

struct Answer;

/// What the caller of a run asks beside the deck.
struct RunOptions {
  /// The files go into this folder. Without a folder, no files are written.
  std::optional<std::filesystem::path> output;
  /// An evolution calls this after each time step, with the steps taken and those expected in all.
  std::function<void(Index taken, Index steps)> progress = {};
  /// The run calls this once with the finished answer, for a caller that needs more of it than the Result.
  std::function<void(const Answer& answer)> inspect = {};
  /// An evolution goes on from this checkpoint, if one is given.
  std::optional<std::filesystem::path> restart = std::nullopt;
  /// If this is set, SIGINT and SIGTERM make an evolution write a checkpoint and throw Interrupted. Signals belong to
  /// the whole process, so only a program with a single run may ask for this.
  bool catchesSignals = false;
};

/// All that a solve needs beside its mesh: what to record, where, and since when.
struct Job {
  const Deck& deck;  ///< the deck as results and checkpoints store it
  const OutputRequest& request;
  const RunOptions& options;
  const Warnings& warnings;  ///< the warnings from reading the deck
  const Stopwatch& clock;    ///< the time since the start of the run

  /// Opens the files, or an Output that writes nothing if there is no folder. Throws an InputError if the folder is
  /// bad.
  std::unique_ptr<Output> openOutput(const Mesh& mesh, OutputLayout::Times times, bool isComplex = false,
                                     std::optional<ModeFields> mode = std::nullopt) const;
  /// Refuses a request for matrices or for a condition number, if the problem on this mesh has none.
  void requireFeasible(const Mesh& mesh) const;
};

}  // namespace lathe
