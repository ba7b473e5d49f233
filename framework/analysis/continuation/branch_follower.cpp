#include "lathe/analysis/continuation/branch_follower.hpp"

#include "lathe/analysis/continuation/branch_segment.hpp"
#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/solution/under_resolution.hpp"
#include "lathe/measure/probes.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/runtime/stopwatch.hpp"

namespace lathe {
namespace {

constexpr double shortestStep = 1e-7;
// Beyond this share in the finest detail, a grid invents folds of its own.
constexpr double mostUnresolved = 0.003;

class BranchFollower {
 public:
  BranchFollower(const Mesh& mesh, const BranchRequest& request)
      : request_(request), corrector_(mesh, request), followed_{nullptr, {}, {request.constant, {}}} {
    for (const Field& field : mesh.problem().fields) followed_.branch.fields.push_back(field.name);
    // Points that cost little may as well draw a smooth diagram.
    const bool isCheap = corrector_.at(request.from).system.wholeSize() <= 2000;
    longest_ = std::clamp(4.0 / static_cast<double>(request.steps), isCheap ? 0.04 : 0.15, 0.2);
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

  // Each of these returns why the branch cannot go on, or nothing.
  std::string start() {
    Warnings saidLater;
    const Mesh& mesh = *corrector_.at(request_.from).mesh;
    here_.at.constant = request_.from;
    here_.at.values = joinedValues(solveCoupledSteady(mesh, planBranch(mesh), {}, saidLater));
    origin_ = here_.at;
    corrector_.widen(here_.at.values);
    firstShare_ = watch(here_.at);
    BranchSegment::addRates(corrector_, here_);
    record(here_);
    here_.tangent = corrector_.tangent(here_.at, alongConstant());
    if (!here_.tangent) return "it has no single direction there. Start from another value";
    corrector_.widen(here_.tangent->values);
    size_ = longest_ / 2;
    return "";
  }

  // The largest share of a field in the finest detail, if it is worth a warning. Only the first gets one.
  double watch(const BranchVector& point) {
    const Solution solution = solutionAt(point);
    ResolutionWatch watch(solution.mesh());
    watch.look(solution, " from " + request_.constant + " = " + shortNumber(point.constant) + " on");
    double share = 0;
    for (int a = 0; a < solution.mesh().axisCount(); ++a) share = std::max(share, watch.excessAlong(a));
    if (share > 0 && point.constant != request_.to && !std::exchange(hasWarned_, true)) watch.warn(followed_.warnings);
    return share;
  }

  std::optional<BranchPoint> tryStep(const BranchVector& tangent) {
    const double speed = corrector_.length(tangent);
    const double toEnd = (request_.to - here_.at.constant) / tangent.constant;
    const bool lands = toEnd > 0 && toEnd * speed < 1.2 * size_;
    if (lands) size_ = toEnd * speed;
    BranchVector guess = here_.at.plus(size_ / speed, tangent);
    if (lands) guess.constant = request_.to;
    BranchPoint next{guess};
    const std::optional<int> iterations = corrector_.correct(next.at, lands ? alongConstant() : tangent);
    // A long correction, or a sharp turn, may have reached another branch.
    const double bend = corrector_.length(next.at.plus(-1, guess)) / size_;
    if (!iterations || (bend > 0.3 && bend * size_ > 1e-9)) return std::nullopt;
    next.tangent = corrector_.tangent(next.at, tangent);
    if (!next.tangent || corrector_.dot(*next.tangent, tangent) < 0.8 * speed * corrector_.length(*next.tangent))
      return std::nullopt;
    size_ = std::min(longest_, size_ * std::clamp(0.12 / bend, 0.5, *iterations > 5 ? 1.0 : 2.0));
    return next;
  }

  std::string advance() {
    std::optional<BranchPoint> next;
    while (here_.tangent && !(next = tryStep(*here_.tangent)) && size_ > shortestStep) size_ /= 3;
    if (!next) return "it is lost there, since Newton's method fails for every step. It may end, or need a larger n";
    if (watch(next->at) > std::max(mostUnresolved, 3 * firstShare_))
      return "it is lost there, since the grid no longer resolves the solution. Raise n to go on";
    corrector_.widen(next->at.values);
    const BranchVector before = here_.at;
    for (BranchPoint& point :
         BranchSegment(corrector_, here_, *std::move(next), followed_.warnings).points(request_.to)) {
      if (std::ssize(followed_.branch.points) >= request_.steps) break;
      record(point);
      here_ = std::move(point);
    }
    return passesOrigin(before) ? "it has closed on itself" : "";
  }

  bool passesOrigin(const BranchVector& before) const {
    const auto distance = [&](const BranchVector& a, const BranchVector& b) {
      return corrector_.length(a.plus(-1, b));
    };
    const bool goesAsAtFirst = (here_.at.constant - before.constant) * (request_.to - request_.from) > 0;
    return followed_.branch.points.size() > 8 && goesAsAtFirst && here_.at.constant != request_.to &&
           distance(before, origin_) + distance(origin_, here_.at) < 1.05 * distance(before, here_.at);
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
  double longest_ = 0;
  double size_ = 0;  // of the next step
  double firstShare_ = 0;
  bool hasWarned_ = false;
};

}  // namespace

FollowedBranch followBranch(const Mesh& mesh, const BranchRequest& request) {
  return BranchFollower(mesh, request).run();
}

}  // namespace lathe
