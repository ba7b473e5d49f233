#include "lathe/solve/iterative/linear_solver.hpp"

#include <utility>

#include "lathe/numerics/factorization.hpp"
#include "lathe/numerics/library_limits.hpp"
#include "lathe/numerics/passes.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/loading/module.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/solve/iterative/gmres.hpp"
#include "lathe/solve/iterative/wave_factors.hpp"

namespace lathe {
namespace {

// These costs are empirical, in units of what one grid value costs in a sweep. They count work and not time, so that
// every run of a deck takes the same way.
constexpr double costPerFactorOperation = 2e-4;  // for each of the size^3
constexpr double costPerSolveOperation = 7e-3;   // for each of the size^2
// An iteration also orthogonalizes, and factors are mostly used more than once, so they count with this share.
constexpr double factoringShare = 0.25;
// Empirical: GMRES seldom takes fewer iterations, so cheaper factors are made at once.
constexpr double fewIterations = 32;
// The largest matrix that is factored unasked takes 2 GiB, and about a minute.
constexpr double largestFactored = 16384;
// docs/systems.md states this default.
constexpr int mostIterations = 3000;

double lengthOf(View x) { return std::sqrt(team::dot(x, x)); }

}  // namespace

void LinearSolver::begin(const SweepTask& task, const Scales* scales, bool isBordered) {
  const bool isSameTask = task_ && task_->alpha == task.alpha && task_->weights == task.weights && !isBordered;
  if (!isSameTask) factors_.reset();
  if (!isSameTask || !system_.isCycleConstant(task)) {
    areFactorsExact_ = false;
    spent_ = 0;
    directions_.clear();
    const std::vector<DomainAxis>& axes = system_.mesh().domain().axes;
    // The helpers of a model have their own, cheaper way, in the directions that are kept.
    mayBeCirculant_ = axes.size() > 1 &&
                      system_.mesh().domain().hasOnlyRingsBefore(static_cast<int>(axes.size()) - 1) && !isBordered &&
                      system_.isCycleConstant(task) &&
                      std::ranges::none_of(system_.mesh().problem().scalars, &ScalarProblem::isAuxiliary) &&
                      system_.scheduleOf(task).areBordersExact;
  }
  task_ = task;
  weights_.clear();
  for (const std::size_t i : system_.scheduleOf(task).feedback) {
    const double unit = scales == nullptr ? 1 : (*scales)[i] * std::sqrt(static_cast<double>(system_.count()));
    for (const double weight : system_.layout().weightsOf(i)) weights_.push_back(weight / unit);
  }
  state_.resize(system_.stateSize());
  swept_.resize(system_.stateSize());
}

void LinearSolver::pack(View state, Span packed) const {
  std::size_t next = 0;
  for (const std::size_t i : system_.scheduleOf(task_.value_or(SweepTask{})).feedback) {
    const View own = system_.layout().stateOf(i, state);
    multiplyEntries(own, View(weights_).subspan(next, own.size()), packed.subspan(next, own.size()));
    next += own.size();
  }
}

void LinearSolver::unpack(View packed, Span state) const {
  std::size_t next = 0;
  for (const std::size_t i : system_.scheduleOf(task_.value_or(SweepTask{})).feedback) {
    for (double& entry : system_.layout().stateOf(i, state)) {
      entry = packed[next] / weights_[next];
      ++next;
    }
  }
}

void LinearSolver::applyPacked(View x, Span y) {
  unpack(x, state_);
  system_.sweepLinearly(task_.value_or(SweepTask{}), state_, {}, swept_);
  pack(swept_, y);
  for (std::size_t j = 0; j < weights_.size(); ++j) y[j] = x[j] - y[j];
  if (!team::allFinite(y.first(weights_.size()))) throw ComputationError("the linearized equations are not finite");
}

// Returns the length of a row of the factors. The real and the imaginary part of a wave lie in one block.
double LinearSolver::rowLength() const {
  const Mesh& mesh = system_.mesh();
  const std::size_t scalars = system_.scheduleOf(task_.value_or(SweepTask{})).feedback.size();
  return static_cast<double>(mayBeCirculant_ ? 2 * scalars * mesh[mesh.axisCount() - 1].points() : weights_.size());
}

// Returns the cost of forming and factoring the matrix in iterations, which is infinite if that is not to be done.
double LinearSolver::factoringCost() const {
  const SolverChoice& choice = system_.mesh().solverChoice();
  const double row = rowLength();
  const double probes = mayBeCirculant_ ? row / 2 : row;
  const double entries = row * static_cast<double>(weights_.size());
  // A dense matrix is held, copied for LAPACK, and counted on with some room to spare.
  constexpr double copies = 4;
  const bool isAsked = choice.kind == SolverChoice::Kind::direct;
  if (isAsked) team::limitTo(1, "the deck asks for a direct solve of terms that do not separate");
  if (team::size() > 1 || choice.kind == SolverChoice::Kind::iterative ||
      (!isAsked && (choice.iterations || entries > largestFactored * largestFactored)) ||
      !hasMemoryFor(copies * entries))
    return INFINITY;
  return isAsked ? 0
                 : factoringShare *
                       (probes + costPerFactorOperation * row * entries / static_cast<double>(system_.wholeSize()));
}

// Returns the cost of a solve with the factors, in iterations.
double LinearSolver::costOfFactors() const {
  return costPerSolveOperation * rowLength() * static_cast<double>(weights_.size()) /
         static_cast<double>(system_.wholeSize());
}

// Returns false if the matrix turns out not to be circulant, which changes the cost.
bool LinearSolver::factorMatrix(const Map& apply, Index size) {
  // The matrix is near the identity on most vectors. This shift keeps round-off from moving a solution far along a
  // null vector, and refinement takes its effect out again. Empirical.
  constexpr double shift = 1e-11;
  const auto shifted = [&](View x, Span y) {
    apply(x, y);
    addScaled(shift, x, y);
  };
  factors_.reset();
  if (mayBeCirculant_) {
    factors_ = WaveFactors::of(system_, system_.scheduleOf(task_.value_or(SweepTask{})).feedback, shifted);
    mayBeCirculant_ = factors_ != nullptr;
    if (!factors_) return false;
  } else {
    Matrix matrix = Matrix::dense(size, size);
    Vector unit(size);
    for (Index j = 0; j < size; ++j) {
      unit[j] = 1;
      shifted(unit, matrix.row(j));
      unit[j] = 0;
    }
    matrix = matrix.transposed();
    factors_ = factor(matrix);
  }
  factoredWeights_ = weights_;
  areFactorsExact_ = true;
  spent_ = 0;
  logDebug("factored the matrix of {} unknowns that feed back, with {} to a row", size, rowLength());
  return true;
}

void LinearSolver::solveByFactors(Span x) const {
  for (std::size_t j = 0; j < weights_.size(); ++j) x[j] *= factoredWeights_[j] / weights_[j];
  factors_->solve(x);
  for (std::size_t j = 0; j < weights_.size(); ++j) x[j] *= weights_[j] / factoredWeights_[j];
}

// Runs one cycle of GMRES from x, and updates the residual unless it has reached the goal. Returns whether it has.
bool LinearSolver::iterate(const Map& apply, double goal, Index most, Span x, Span residual) {
  static auto* const gmres = reinterpret_cast<Gmres*>(moduleSymbol("krylov", "latheGmres"));
  const Index size = std::ssize(x);
  const auto wholeSize = static_cast<Index>(team::sum(static_cast<double>(size)));
  const auto sumOverRanks = [](double* values, int count) { team::sum(Span(values, count)); };
  const std::size_t known = directions_.count();
  Vector step(size);
  Vector image(size);
  const auto preconditioned = [&](const double* in, double* out) {
    copyInto(View(in, size), image);
    if (factors_) solveByFactors(image);
    apply(image, Span(out, size));
    if (keepsDirections_) directions_.deflateAndKeep(image, Span(out, size), known);
    if (!areFactorsExact_) ++RunContext::current().linearIterations();
    spent_ += 1 + (factors_ ? costOfFactors() : 0);
  };
  const bool hasConverged = gmres({size, wholeSize, sumOverRanks, preconditioned, residual.data(), step.data(),
                                   goal / lengthOf(residual), static_cast<int>(most)});
  if (keepsDirections_) {
    directions_.improve(x, residual);
    return hasConverged;
  }
  if (factors_) solveByFactors(step);
  if (!team::allFinite(step)) return false;
  addScaled(1, step, x);
  if (hasConverged) return true;
  apply(step, image);
  addScaled(-1, image, residual);
  return false;
}

bool LinearSolver::solvePacked(const Map& apply, View right, double goal, Span x) {
  // Most solves are short, and GMRES sets up for the whole length of its cycle. So a cycle starts short and grows, up
  // to a basis of 2 GB. A cycle of full length that gains less than the given share has stalled. All are empirical.
  constexpr Index firstLength = 60;
  constexpr Index lengthGrowth = 5;
  constexpr double mostEntries = 2.5e8;
  constexpr double shortestFullLength = 30;
  constexpr double longestLength = 1500;
  constexpr double stalledShare = 0.9;
  // Exact factors leave only the error of their shift, so a pass that gains less than this has met round-off.
  constexpr double refinedShare = 0.1;
  const Index size = std::ssize(x);
  const double wholeSize = team::sum(static_cast<double>(size));
  const auto fullLength =
      static_cast<Index>(std::min(wholeSize, std::clamp(mostEntries / wholeSize, shortestFullLength, longestLength)));
  double budget = factoringCost();
  Index left = system_.mesh().solverChoice().iterations.value_or(mostIterations);
  Vector residual(right.begin(), right.end());
  zeroed(x);
  directions_.prune();
  directions_.improve(x, residual);
  spent_ = std::max(0.0, spent_ - costOfFactors());
  bool hasStalled = false;
  bool refines = true;
  for (double norm = lengthOf(residual); norm > goal;) {
    if (!areFactorsExact_ && std::isfinite(budget) &&
        (hasStalled || left <= 0 || budget <= fewIterations || spent_ >= budget)) {
      if (!factorMatrix(apply, size)) {
        budget = factoringCost();
        continue;
      }
      directions_.clear();
      std::tie(keepsDirections_, hasStalled, left) = std::tuple(false, false, firstLength);
    }
    if (hasStalled || left <= 0) return false;
    if (areFactorsExact_ && refines) {
      Vector step = residual;
      Vector image(size);
      solveByFactors(step);
      apply(step, image);
      addScaled(1, step, x);
      addScaled(-1, image, residual);
      const double before = std::exchange(norm, lengthOf(residual));
      refines = norm < refinedShare * before;
      continue;
    }
    length_ = std::min(std::max(length_, firstLength), fullLength);
    const double affordable = areFactorsExact_ ? firstLength : std::max(fewIterations, budget - spent_);
    const auto most = static_cast<Index>(std::min(affordable, static_cast<double>(std::min(length_, left))));
    if (iterate(apply, goal, most, x, residual)) return true;
    left -= most;
    const double before = std::exchange(norm, lengthOf(residual));
    hasStalled = !(norm < stalledShare * before) && (length_ == fullLength || areFactorsExact_ || !std::isfinite(norm));
    length_ *= lengthGrowth;
  }
  return team::allFinite(residual);
}

bool LinearSolver::solve(const SweepTask& task, const Scales& scales, View g, double tolerance, Span x,
                         Bordering* border) {
  keepsDirections_ = false;
  directions_.clear();
  begin(task, &scales, border != nullptr);
  const Index size = std::ssize(weights_) + (border != nullptr ? 1 : 0);
  // Every rank holds the further unknown, scaled so that it counts once in a sum over all.
  const double copies = std::sqrt(team::size());
  const auto preconditioned = [&](View offset) {
    Vector packed(size);
    system_.sweepLinearly(task, {}, offset, x);
    pack(x, packed);
    return packed;
  };
  const Vector column = border != nullptr ? preconditioned(border->column) : Vector();
  Vector right = preconditioned(g);
  if (team::sum(static_cast<double>(size)) == 0) {
    if (system_.mesh().solverChoice().kind == SolverChoice::Kind::iterative) ++RunContext::current().linearIterations();
    return true;
  }
  Vector row(border != nullptr ? size : 0);
  if (border != nullptr) {
    pack(border->row, row);
    row.back() = border->corner / copies;
    right.back() = border->right / copies;
  }
  const auto apply = [&](View in, Span out) {
    applyPacked(in, out);
    if (border == nullptr) return;
    addScaled(-copies * in.back(), View(column).first(size - 1), out);
    out.back() = team::dot(row, in) / copies;
  };
  Vector packed(size);
  const bool hasConverged = solvePacked(apply, right, tolerance * lengthOf(right), packed);

  Vector offset(g.begin(), g.end());
  if (border != nullptr) addScaled(border->unknown = copies * packed.back(), border->column, offset);
  unpack(packed, state_);
  if (system_.scheduleOf(task).feedback.size() < system_.count()) system_.sweepLinearly(task, state_, offset, x);
  unpack(packed, x);
  return hasConverged;
}

bool LinearSolver::solveStep(const SweepTask& task, View load, Span state) {
  // A helper of a model only keeps a step stable, so it need not be solved for to round-off: it is enough to take out
  // most of the prediction's error. It moves within few dimensions, so most of its solves need no new direction.
  constexpr double shareOfPrediction = 1e-6;
  constexpr double helperTolerance = 1e-11;
  const std::vector<std::size_t>& feedback = system_.scheduleOf(task).feedback;
  const bool isForHelper =
      std::ranges::any_of(feedback, [&](std::size_t i) { return system_.scalar(i).role == Role::helper; });
  state_.assign(state.begin(), state.end());
  system_.sweep(task, load, state, true);
  if (!scales_) scales_.emplace(system_);
  if (!isForHelper) scales_->set({state_, state});
  begin(task, isForHelper ? nullptr : &*scales_, false);
  keepsDirections_ = isForHelper && !factors_;
  system_.linearizeCycle(task);

  Vector prediction(weights_.size());
  Vector right(weights_.size());
  Vector change(weights_.size());
  pack(state_, prediction);
  pack(state, right);
  const double size = std::max(lengthOf(prediction), lengthOf(right));
  addScaled(-1, prediction, right);
  const double goal = isForHelper ? std::max(shareOfPrediction * lengthOf(right), helperTolerance * size)
                                  : system_.mesh().solverChoice().tolerance * size;
  const bool hasConverged = solvePacked([&](View x, Span y) { applyPacked(x, y); }, right, goal, change);
  addScaled(1, change, prediction);
  unpack(prediction, state);
  system_.sweep(task, load, state);
  // The sweep gives the other scalars, but would magnify the error of these.
  if (!isForHelper) unpack(prediction, state);
  return hasConverged;
}

}  // namespace lathe
