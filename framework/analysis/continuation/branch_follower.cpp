#include "lathe/analysis/continuation/branch_follower.hpp"

#include <utility>

#include "lathe/analysis/continuation/branch_segment.hpp"
#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/solution/under_resolution.hpp"
#include "lathe/measure/probes.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/runtime/stopwatch.hpp"

namespace lathe {
namespace {

// Lengths of steps are in the corrector's metric, in which the whole range of the constant is 1.
// Empirical: a higher limit gives up at sharp turns, and a lower one spends more attempts on a branch that has ended.
constexpr double shortestStep = 1e-7;
// Empirical: beyond this share in the finest detail, a grid invents folds of its own. A branch that is unresolved from
// its start may go on until its first share has grown by the factor.
constexpr double mostUnresolved = 0.003;
constexpr int mostUnresolvedGrowth = 3;

// Walks along a branch by steps of predictor and corrector, and records its points and events.
class BranchFollower {
 public:
  BranchFollower(const Mesh& mesh, const BranchRequest& request)
      : request_(request), corrector_(mesh, request), followed_{nullptr, {}, {request.constant, {}}} {
    for (const Field& field : mesh.problem().fields) followed_.branch.fields.push_back(field.name);
    // Empirical: up to this many unknowns, points cost so little that they may as well draw a smooth diagram.
    constexpr int mostCheapUnknowns = 2000;
    // Empirical: the allowed points should cover a branch this long, but the longest step stays within these bounds.
    // Longer steps miss events, and shorter ones cost more solves.
    constexpr double expectedLength = 4.0;
    constexpr double cheapStep = 0.04;
    constexpr double costlyStep = 0.15;
    constexpr double stepCeiling = 0.2;
    const bool isCheap = corrector_.at(request.from).system.wholeSize() <= mostCheapUnknowns;
    longestStep_ =
        std::clamp(expectedLength / static_cast<double>(request.steps), isCheap ? cheapStep : costlyStep, stepCeiling);
  }

  FollowedBranch run() {
    const Stopwatch clock;
    std::string obstacle = start();
    while (obstacle.empty() && here_.at.constant != request_.to) {
      obstacle = std::ssize(followed_.branch.points) >= request_.steps
                     ? "it has all its " + std::to_string(request_.steps) + " points. Raise steps to go on"
                     : advance();
    }
    if (!obstacle.empty()) {
      followed_.warnings.add(request_.place, "the branch ends at " + request_.constant + " = " +
                                                 shortNumber(here_.at.constant) + " and not at " +
                                                 shortNumber(request_.to) + ": " + obstacle);
    }
    if (here_.rates) followed_.warnings.add(here_.rates->warnings);
    followed_.mesh = corrector_.at(here_.at.constant).mesh;
    followed_.values = here_.at.values;
    followed_.seconds = clock.seconds();
    return std::move(followed_);
  }

 private:
  BranchVector alongConstant() const { return {Vector(here_.at.values.size()), request_.to - request_.from}; }

  Solution solutionAt(const BranchVector& point) {
    const AssembledProblem& assembled = corrector_.at(point.constant);
    return {*assembled.mesh, assembled.system.separated(point.values), 0};
  }

  // Finds the first point and its tangent. Returns why the branch cannot go on, or an empty string.
  std::string start() {
    // Empirical: the bend of the branch is not known yet, so the first step is shorter than the longest.
    constexpr int firstStepDivisor = 2;
    Warnings saidLater;
    const Mesh& mesh = *corrector_.at(request_.from).mesh;
    here_.at.constant = request_.from;
    here_.at.values = joinedValues(solveCoupledSteady(mesh, planBranch(mesh), {}, saidLater));
    origin_ = here_.at;
    corrector_.widenMetric(here_.at.values);
    firstUnresolvedShare_ = watchResolution(here_.at);
    BranchSegment::addRates(corrector_, here_);
    record(here_);
    here_.tangent = corrector_.tangent(here_.at, alongConstant());
    if (!here_.tangent) return "it has no single direction there. Start from another value";
    corrector_.widenMetric(here_.tangent->values);
    stepLength_ = longestStep_ / firstStepDivisor;
    return "";
  }

  // Returns the largest share of a field in the finest detail if that is worth a warning, and else 0. Only the first
  // such point gets a warning.
  double watchResolution(const BranchVector& point) {
    const Solution solution = solutionAt(point);
    ResolutionWatch watch(solution.mesh());
    watch.look(solution, " from " + request_.constant + " = " + shortNumber(point.constant) + " on");
    double share = 0;
    for (int a = 0; a < solution.mesh().axisCount(); ++a) share = std::max(share, watch.excessAlong(a));
    if (share > 0 && point.constant != request_.to && !std::exchange(hasWarned_, true)) watch.warn(followed_.warnings);
    return share;
  }

  // Takes one step along the tangent and adapts the length of the next. Returns nothing if the step must be shorter.
  std::optional<BranchPoint> tryStep(const BranchVector& tangent) {
    // Empirical: a step may grow by this factor to land on the end, so that no tiny last step is left.
    constexpr double landingReach = 1.2;
    // Empirical: these bound the correction, as a share of the step, and the turn of the tangent. Looser bounds let a
    // step jump to another branch, and tighter ones reject good steps. A correction near round-off always passes.
    constexpr double mostBend = 0.3;
    constexpr double leastTurnCosine = 0.8;
    constexpr double negligibleCorrection = 1e-9;
    // The bend is proportional to the step. Empirical: the next step aims well below mostBend, changes by a bounded
    // factor, and does not grow after a slow correction.
    constexpr double wantedBend = 0.12;
    constexpr double leastStepFactor = 0.5;
    constexpr double mostStepFactor = 2.0;
    constexpr int mostEasyIterations = 5;
    const double speed = corrector_.length(tangent);
    const double toEnd = (request_.to - here_.at.constant) / tangent.constant;
    const bool lands = toEnd > 0 && toEnd * speed < landingReach * stepLength_;
    if (lands) stepLength_ = toEnd * speed;
    BranchVector guess = here_.at.plus(stepLength_ / speed, tangent);
    if (lands) guess.constant = request_.to;
    BranchPoint next{guess};
    const std::optional<int> iterations = corrector_.correct(next.at, lands ? alongConstant() : tangent);
    // A long correction, or a sharp turn, may have reached another branch.
    const double bend = corrector_.length(next.at.plus(-1, guess)) / stepLength_;
    if (!iterations || (bend > mostBend && bend * stepLength_ > negligibleCorrection)) return std::nullopt;
    next.tangent = corrector_.tangent(next.at, tangent);
    if (!next.tangent ||
        corrector_.dot(*next.tangent, tangent) < leastTurnCosine * speed * corrector_.length(*next.tangent))
      return std::nullopt;
    stepLength_ =
        std::min(longestStep_, stepLength_ * std::clamp(wantedBend / bend, leastStepFactor,
                                                        *iterations > mostEasyIterations ? 1.0 : mostStepFactor));
    return next;
  }

  // Takes the next step and records its points. Returns why the branch cannot go on, or an empty string.
  std::string advance() {
    // Empirical: a smaller divisor takes more failures to find a step that works, and a larger one undershoots it.
    constexpr int retryDivisor = 3;
    std::optional<BranchPoint> next;
    while (here_.tangent && !(next = tryStep(*here_.tangent)) && stepLength_ > shortestStep)
      stepLength_ /= retryDivisor;
    if (!next) return "it is lost there, since Newton's method fails for every step. It may end, or need a larger n";
    if (watchResolution(next->at) > std::max(mostUnresolved, mostUnresolvedGrowth * firstUnresolvedShare_))
      return "it is lost there, since the grid no longer resolves the solution. Raise n to go on";
    corrector_.widenMetric(next->at.values);
    const BranchVector before = here_.at;
    for (BranchPoint& point :
         BranchSegment(corrector_, here_, *std::move(next), followed_.warnings).points(request_.to)) {
      if (std::ssize(followed_.branch.points) >= request_.steps) break;
      record(point);
      here_ = std::move(point);
    }
    return passesOrigin(before) ? "it has closed on itself" : "";
  }

  // Tells whether the step from `before` went through the first point again, in the first direction.
  bool passesOrigin(const BranchVector& before) const {
    // Empirical: the first points are near the origin anyway, and a curved branch passes a little beside its chord.
    constexpr int pointsNearOrigin = 8;
    constexpr double mostDetour = 1.05;
    const auto distance = [&](const BranchVector& a, const BranchVector& b) {
      return corrector_.length(a.plus(-1, b));
    };
    const bool goesAsAtFirst = (here_.at.constant - before.constant) * (request_.to - request_.from) > 0;
    return followed_.branch.points.size() > pointsNearOrigin && goesAsAtFirst && here_.at.constant != request_.to &&
           distance(before, origin_) + distance(origin_, here_.at) < mostDetour * distance(before, here_.at);
  }

  void record(const BranchPoint& point) {
    const Solution solution = solutionAt(point.at);
    const Problem& problem = solution.mesh().problem();
    Result::Branch::Point entry{point.at.constant, {}, {}, point.rates ? point.rates->values : ComplexVector()};
    for (const Field& field : problem.fields) {
      Expression square = 0;
      for (const Field::Component& component : field.components) square = square + component.value * component.value;
      entry.sizes.push_back(std::sqrt(std::max(0.0, solution.mesh().mean(solution.onGrid(square)))));
    }
    for (const Probe& probe : problem.probes) entry.probes.push_back(evaluateProbe(probe, solution));
    if (!point.event.empty())
      followed_.events.push_back({point.event, point.at.constant, followed_.branch.points.size(), point.frequency});
    followed_.branch.points.push_back(std::move(entry));
    logInfo("{} = {:.9g} {}", request_.constant, point.at.constant, point.event);
  }

  const BranchRequest& request_;
  Corrector corrector_;
  FollowedBranch followed_;
  BranchVector origin_;
  BranchPoint here_;
  double longestStep_ = 0;
  double stepLength_ = 0;  // the length of the next step
  double firstUnresolvedShare_ = 0;
  bool hasWarned_ = false;
};

}  // namespace

FollowedBranch followBranch(const Mesh& mesh, const BranchRequest& request) {
  return BranchFollower(mesh, request).run();
}

}  // namespace lathe
