// Errors are estimated by refining one axis at a time. The decay of coefficients would be cheaper, but it tells
// nothing of differences, of round-off, or of what an evolution has gathered on its way.
#include "lathe/analysis/resolution/resolution.hpp"

#include <fmt/core.h>

#include "lathe/analysis/resolution/change.hpp"
#include "lathe/analysis/resolution/refinement.hpp"
#include "lathe/diagnostics/data/hidden_detail.hpp"
#include "lathe/discrete/mesh/cutting.hpp"
#include "lathe/problem/roughness.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/log.hpp"

namespace lathe {
namespace {

// These limits are those of docs/resolution.md: two million points in all, and four finer grids after a failure.
constexpr double mostPoints = 1 << 21;
constexpr int mostFailures = 4;

// A busy machine must not change the result, so the limit is on processor time, and not on elapsed time.
double processorSeconds() { return team::max(RunContext::current().processorSeconds()); }

std::string roughly(double value) { return fmt::format("{:.1g}", value); }

// Refines the automatic axis with the largest error, until each axis meets the tolerance or an obstacle.
class ResolutionSearch {
 public:
  ResolutionSearch(const std::shared_ptr<const Mesh>& first, const Accuracy& accuracy, const Attempt& attempt)
      : mesh_(first), accuracy_(accuracy), attempt_(attempt), tolerance_(accuracy.tolerance) {
    for (int a = 0; a < first->axisCount(); ++a) {
      if ((*first)[a].method.isAutomatic()) axes_.push_back({a});
    }
  }

  Resolution perform() {
    start();
    while (Axis* axis = worstOpenAxis()) {
      axis->obstacle = isHeldByCorner(*axis)
                           ? "it is largest at a corner of the jumps, where the solution is singular. Away from there "
                             "it is far smaller. Give discretization.tolerance to search on"
                           : obstacleAlong(axis->index);
      if (axis->obstacle.empty()) refine(*axis);
    }
    return verdict();
  }

 private:
  // The state of the search along one automatic axis.
  struct Axis {
    int index;
    double error = INFINITY;  // the last estimate of the relative error
    double leastError = INFINITY;
    int setbacks = 0;  // refinements in a row that did not lower the error
    int unheeded = 0;  // refinements of other axes that have stalled since this one was last measured
    std::optional<AxisMethod> leastMethod = std::nullopt;  // what had the least error
    bool wasCut = false;                                   // whether the last refinement added breaks
    bool isChecked = false;     // whether it met the tolerance at the present sizes of all axes
    std::string obstacle = {};  // why n can be raised no further, and the remedy
  };

  std::unique_ptr<Answer> timedSolve(const std::shared_ptr<const Mesh>& mesh) {
    const double before = processorSeconds();
    auto answer = std::make_unique<Answer>(attempt_(mesh));
    lastSeconds_ = processorSeconds() - before;
    return answer;
  }

  // Too coarse a grid can make an iteration diverge or an evolution blow up, so a failure gets a few finer ones.
  void start() {
    while (true) {
      try {
        best_ = timedSolve(mesh_);
        bestSeconds_ = lastSeconds_;
        return;
      } catch (const ComputationError&) {
        if (!startsAgain()) throw;
      }
    }
  }

  // Raises every automatic axis after a failure. Returns whether another attempt is allowed.
  bool startsAgain() {
    // Empirical: failures may take one part in this many of the time, so that some is left for the search itself.
    constexpr int failureTimeDivisor = 2;
    if (++failures_ > mostFailures || spent() > accuracy_.seconds / failureTimeDivisor) return false;
    std::vector<AxisMethod> methods = mesh_->methods();
    for (Axis& axis : axes_) {
      axis = {axis.index};
      methods[axis.index] = raised(methods[axis.index]);
    }
    if (pointsOf(methods) > mostPoints) return false;
    mesh_ = mesh_->withMethods(methods);
    for (const Axis& axis : axes_) {
      if (auto cut = withDriftLayersCut(*mesh_, axis.index)) mesh_ = std::move(cut);
    }
    return true;
  }

  double spent() const { return processorSeconds() - startSeconds_; }

  static double pointsOf(const std::vector<AxisMethod>& methods) {
    double points = 1;
    for (const AxisMethod& method : methods) points *= static_cast<double>(method.size());
    return points;
  }

  Index sizeAlong(int axis) const { return (*mesh_)[axis].method.size(); }

  std::vector<AxisMethod> raisedAlong(int axis) const {
    std::vector<AxisMethod> methods = mesh_->methods();
    methods[axis] = raised(methods[axis]);
    return methods;
  }

  // Gross errors cannot be ranked, and at a singular corner they never fall. Such axes take turns, coarsest first.
  std::pair<double, Index> urgencyOf(const Axis& axis) const {
    // Empirical: an error above this counts as gross.
    constexpr double grossError = 0.03;
    // At a singular point no axis converges alone, and the estimate of one that has waited is out of date.
    constexpr int mostUnheeded = 2;
    const bool isUnknown = std::isinf(axis.error) || axis.unheeded >= mostUnheeded;
    return {isUnknown ? INFINITY : std::min(axis.error, grossError), -sizeAlong(axis.index)};
  }

  Axis* worstOpenAxis() {
    Axis* worst = nullptr;
    for (Axis& axis : axes_) {
      if (!axis.isChecked && axis.obstacle.empty() && (worst == nullptr || urgencyOf(axis) > urgencyOf(*worst)))
        worst = &axis;
    }
    return worst;
  }

  // Pieces round a singular point lower its error only slowly, and add whole lines of points across the other axes.
  bool isHeldByCorner(const Axis& axis) const {
    // Empirical: a plane of this many points takes a tenth of a second, and the default tolerance is then out of reach
    // from such an error.
    constexpr double pointsOnPlane = 1.5e4;
    constexpr double hopelessError = 1e-5;
    const double enough = std::pow(pointsOnPlane, mesh_->axisCount() == 2 ? 1 : 1.25);
    return !accuracy_.place && hasGraded_ && std::isfinite(axis.error) && axis.error > hopelessError &&
           pointsOf(mesh_->methods()) > enough && hasCornerOfJumps(mesh_->problem());
  }

  // Returns why the axis cannot be refined, with the remedy, or an empty string if it can.
  std::string obstacleAlong(int axis) const {
    if (pointsOf(raisedAlong(axis)) > mostPoints)
      return "the search stops at two million points. Loosen discretization.tolerance, or give n";
    // The cost of dense matrices grows like n^3, and the next n is 4/3 or 3/2 as large, so it costs about this much
    // more.
    constexpr double costGrowth = 3;
    if (spent() + costGrowth * bestSeconds_ <= accuracy_.seconds) return "";
    return "the search has used its " + shortNumber(accuracy_.seconds) +
           " seconds. Raise discretization.seconds, loosen discretization.tolerance, choose a banded basis, or give n";
  }

  void refine(Axis& axis) {
    // Empirical: below this error an axis has begun to converge. Above it, the answer is too doubtful to keep.
    constexpr double convergingError = 1e-3;
    // Empirical: an axis with this many times the error of another is far worse, and is refined first.
    constexpr int farWorse = 10;
    const std::shared_ptr<const Mesh> finerMesh = mesh_->withMethods(raisedAlong(axis.index));
    const Index size = (*finerMesh)[axis.index].method.size();
    std::unique_ptr<Answer> finer;
    try {
      finer = timedSolve(finerMesh);
    } catch (const ComputationError& failure) {
      // What has begun to converge is worth having. Anything else may be an artefact of the grid.
      if (axis.error < convergingError) {
        axis.obstacle = "a run with n = " + std::to_string(size) + " failed: " + failure.what();
        return;
      }
      if (!startsAgain()) throw;
      start();
      return;
    } catch (const InputError& refusal) {
      // The deck has served on a coarser grid, so it is the size that is refused.
      axis.obstacle = "a run with n = " + std::to_string(size) + " was refused: " + refusal.what();
      return;
    }
    const double earlier = std::exchange(axis.error, errorBeside(*finer, axis.index, size));
    logInfo("with n = {} in {} along {}, the error is about {:.1e}", sizeAlong(axis.index),
            describePieces((*mesh_)[axis.index].method.breaks, mesh_->domain().axes[axis.index]), nameOf(axis),
            axis.error);
    axis.isChecked = axis.error <= tolerance_;
    axis.unheeded = 0;
    // The error of a far worse axis spills into this one, and may be all that was seen.
    if (axis.isChecked || worstOpenAxis()->error > farWorse * axis.error || meetsRoundOff(axis)) return;
    const Progress progress{axis.error, tolerance_, !axis.wasCut && axis.error > earlier / 2};
    const std::shared_ptr<const Mesh> cheaper = refinedInPieces(*mesh_, *finer, axis.index, progress);
    const std::size_t pieces = (*mesh_)[axis.index].pieces.size();
    adopt(std::move(finer), finerMesh);
    if (cheaper) tryInstead(cheaper);
    axis.wasCut = (*mesh_)[axis.index].pieces.size() > pieces;
    hasGraded_ = hasGraded_ || axis.wasCut;
    if (axis.wasCut) std::tie(axis.leastError, axis.setbacks) = std::pair(INFINITY, 0);
    for (Axis& other : axes_) {
      other.isChecked = false;
      if (&other != &axis && axis.error > earlier / 2) ++other.unheeded;
    }
  }

  void adopt(std::unique_ptr<Answer> answer, const std::shared_ptr<const Mesh>& mesh) {
    best_ = std::move(answer);
    mesh_ = mesh;
    bestSeconds_ = lastSeconds_;
  }

  // Pieces that the search has chosen must not end a run that works without them.
  void tryInstead(const std::shared_ptr<const Mesh>& mesh) {
    try {
      adopt(timedSolve(mesh), mesh);
    } catch (const Error& failure) {
      logInfo("other pieces failed: {}", failure.what());
    }
  }

  // Estimates the error of the best answer from a finer one with n points along the axis. An unknown error counts as 1.
  double errorBeside(const Answer& finer, int axis, Index n) const {
    // The finer run has an error too. This allows for it if the method is at least of first order.
    const double allowance = static_cast<double>(n) / static_cast<double>(n - sizeAlong(axis));
    const double missing = best_->spectrum.value_or(Answer::Spectrum{}).missingShare;
    const double error =
        std::max({allowance * changeBetween(*best_, finer, axis), best_->watch.excessAlong(axis), missing});
    return error <= tolerance_ && missesDetailAlong(*best_->mesh, axis, tolerance_) ? 1 : error;
  }

  // Returns the largest error that may be blamed on round-off. A piece has fewer digits in its coordinate and in its
  // slopes the thinner it is.
  double largestRoundOff(int axis) const {
    // Empirical: these bound what has been seen in one piece, and in the thinnest ones.
    constexpr double onWholeAxis = 1e-5;
    constexpr double inAnyPiece = 1e-2;
    constexpr double perSquareOfRatio = 1e-13;
    const MappedAxis& mapped = (*mesh_)[axis].mapped;
    const double ratio =
        mapped.halfLength() / std::ranges::min_element(mapped.pieces(), {}, &MappedPiece::halfLength)->halfLength();
    return std::clamp(perSquareOfRatio * ratio * ratio, onWholeAxis, inAnyPiece);
  }

  // Counts the refinements that failed to lower a small error. After too many in a row, it closes the axis and goes
  // back to its best grid.
  bool meetsRoundOff(Axis& axis) {
    constexpr int setbacksToStop = 3;  // Empirical: fewer may be chance.
    const bool isSmall = axis.error <= largestRoundOff(axis.index);
    axis.setbacks = axis.error < axis.leastError || !isSmall ? 0 : axis.setbacks + 1;
    axis.leastError = isSmall ? std::min(axis.leastError, axis.error) : INFINITY;
    if (axis.setbacks == 0) axis.leastMethod = (*mesh_)[axis.index].method;
    if (axis.setbacks < setbacksToStop) return false;
    axis.obstacle =
        "more points no longer lower it, as when round-off takes over. Loosen discretization.tolerance, or choose "
        "another basis";
    std::vector<AxisMethod> methods = mesh_->methods();
    methods[axis.index] = axis.leastMethod.value_or(methods[axis.index]);
    tryInstead(mesh_->withMethods(methods));
    return true;
  }

  const std::string& nameOf(const Axis& axis) const { return mesh_->domain().axes[axis.index].name; }

  Resolution verdict() const {
    Resolution found{mesh_, {}, {}};
    double worst = 0;
    for (const Axis& axis : axes_) {
      worst = std::max(worst, axis.error);
      if (axis.error <= tolerance_) continue;
      const std::string state =
          axis.error < 1 ? "the error may be " + roughly(axis.error) + " of the solution" : "the error is unknown";
      found.warnings.add((*mesh_)[axis.index].method.sizePlace,
                         "the tolerance " + shortNumber(tolerance_) + " is not met along " + nameOf(axis) +
                             ": with n = " + std::to_string(sizeAlong(axis.index)) + " " + state + ", and " +
                             axis.obstacle);
    }
    if (worst < 1) found.error = worst;
    return found;
  }

  std::shared_ptr<const Mesh> mesh_;
  const Accuracy& accuracy_;
  const Attempt& attempt_;
  double tolerance_;

  double startSeconds_ = processorSeconds();
  std::vector<Axis> axes_;        // the automatic axes
  std::unique_ptr<Answer> best_;  // the answer on mesh_
  double bestSeconds_ = 0;
  double lastSeconds_ = 0;
  int failures_ = 0;
  bool hasGraded_ = false;  // whether the search has added breaks
};

}  // namespace

Resolution findResolution(const std::shared_ptr<const Mesh>& first, const Accuracy& accuracy, const Attempt& attempt) {
  return ResolutionSearch(first, accuracy, attempt).perform();
}

}  // namespace lathe
