#pragma once

#include <deque>

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"
#include "lathe/io/output_request.hpp"
#include "lathe/io/probe_log.hpp"
#include "lathe/io/staging.hpp"

namespace lathe {

/// Describes a field to the writers. A complex one comes as two, the second for its imaginary part.
std::vector<OutputLayout::Field> layoutOf(const Field& field, const Domain& domain, bool isComplex);
/// Describes the axes to the writers, at these points.
std::vector<OutputLayout::Axis> layoutOfAxes(const Mesh& mesh, const std::vector<AxisPoints>& points);

/// A disturbance that is written beside a steady state. Its mesh has the state's points, and fields of the same names.
struct ModeFields {
  std::shared_ptr<const Mesh> mesh;
  std::vector<Solution> parts;  ///< the real part, and then the imaginary part if there is one
};

/// Writes the files of one run. Only the leader has the files, but all ranks make every call.
class Output {
 public:
  Output(const std::vector<Chosen<Writer>>& writers, std::optional<double> every, const Mesh& mesh, const Deck& deck,
         OutputLayout::Times times, bool isComplex, const std::filesystem::path& folder,
         std::optional<ModeFields> mode = std::nullopt);

  bool isWanted() const { return !targets_.empty(); }
  bool wantsMatrices() const;
  bool wantsOnsetCurves() const;
  void setOnsetCurves(std::vector<OnsetCurve> curves) { onsetCurves_ = std::move(curves); }

  /// Returns whether a snapshot is due by this time of an evolution.
  bool isDue(double time) const;
  /// Writes a snapshot to the writers that it is due for. `reached` is the solution's time, with a margin for
  /// round-off.
  void writeSnapshot(const Solution& solution, double reached);

  /// Writes the solution to all writers. The scalars in `floating` were given zero mean.
  void write(const Solution& solution, const std::vector<std::string>& floating = {},
             const Solution* imaginary = nullptr);
  /// Adds the result and the deck, and moves everything into place. Returns the paths.
  std::vector<std::filesystem::path> finish(const Result& result, const Solution* last,
                                            std::vector<NamedMatrix> matrices);
  /// Finishes an evolution that stops early, at `last`. It replaces no earlier file: if it would, all new files go to a
  /// subfolder of this name. Returns the folder.
  std::filesystem::path finishEarly(const Result& result, const Solution& last, const std::string& subfolder);

  /// Makes the files that finishing would replace move to a subfolder of this name.
  void setEarlierAside(const std::string& subfolder);
  /// Prepares for a checkpoint, and must come before each. It leaves the snapshots readable, and keeps an earlier run's
  /// checkpoint until this run has succeeded. Returns the name of the hidden folder, if there is one.
  std::string prepareForCheckpoint();
  /// Makes the hidden folder stay, even if the run cannot finish.
  void keepOnFailure();

 private:
  /// One writer's recording, with the points and the times at which it gets the solution.
  struct Target {
    Writer::Wishes wishes;
    OutputLayout layout;
    std::vector<AxisPoints> points;
    std::unique_ptr<Recording> recording = nullptr;
    double every = 0;  // the time between snapshots
    double nextSnapshot = INFINITY;
    std::optional<double> lastSnapshot = std::nullopt;
  };

  void write(const Target& target, const Solution& solution, const std::vector<std::string>& floating,
             const Solution* imaginary) const;

  std::filesystem::path folder_;
  std::optional<Backup> earlierCheckpoint_;
  std::optional<Staging> staging_;
  std::deque<Target> targets_;
  std::optional<ProbeLog> log_;
  std::optional<ModeFields> mode_;
  std::vector<OnsetCurve> onsetCurves_;
};

}  // namespace lathe
