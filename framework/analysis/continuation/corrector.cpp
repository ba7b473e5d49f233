#include "lathe/analysis/continuation/corrector.hpp"

#include <limits>
#include <utility>

#include "lathe/problem/passes/formulate.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/solve/iterative/newton.hpp"

namespace lathe {

namespace {

// Empirical: near zero the constant counts as this share of its range, so that relative changes stay meaningful.
constexpr double leastConstantShare = 1e-3;

std::size_t scalarCountNear(const Mesh& mesh, const BranchRequest& request) {
  const double beside = request.from + leastConstantShare * offCentre * (request.to - request.from);
  return withParameters(mesh.problem(), {{request.constant, beside}})->scalars.size();
}

bool isRoundOff(const CoupledSystem& system, View residual, View values) {
  Scales scales(system);
  scales.set({system.analyzed(values)});
  return scales.norm(system.analyzed(residual)) < roundOffResidual;
}

}  // namespace

BranchVector BranchVector::plus(double factor, const BranchVector& other) const {
  BranchVector sum{values, constant + factor * other.constant};
  addScaled(factor, other.values, sum.values);
  return sum;
}

Plan planBranch(const Mesh& mesh) { return planSystem(mesh, Regime::steady); }

AssembledProblem::AssembledProblem(std::shared_ptr<const Mesh> own)
    : mesh(std::move(own)), system(*mesh, planBranch(*mesh)) {}

Vector AssembledProblem::residualAt(View values, const AssembledProblem* like) {
  Vector state = system.analyzed(values);
  Vector residual(state.size());
  like != nullptr ? system.adoptBorders(like->system) : void(system.forgetBorders({}));
  system.residual({}, {}, state, residual);
  return system.synthesized(residual);
}

Corrector::Corrector(const Mesh& mesh, const BranchRequest& request)
    : original_(mesh),
      request_(request),
      range_(request.to - request.from),
      scalarCount_(scalarCountNear(mesh, request)),
      assembled_(std::make_unique<AssembledProblem>(meshAt(request.from))),
      assembledAt_(request.from),
      metric_(assembled_->system) {}

// Where a term vanishes, a hidden scalar may go with it. A few units of round-off in the constant keep the term.
std::shared_ptr<const Mesh> Corrector::meshAt(double constant) const {
  constexpr double roundOff = 4 * std::numeric_limits<double>::epsilon();
  std::shared_ptr<const Mesh> mesh = original_.withParameters({{request_.constant, constant}});
  if (mesh->problem().scalars.size() == scalarCount_) return mesh;
  return original_.withParameters(
      {{request_.constant, constant + roundOff * std::max(std::abs(constant), std::abs(range_))}});
}

AssembledProblem& Corrector::at(double constant) {
  if (constant == assembledAt_) return *assembled_;
  assembled_ = std::make_unique<AssembledProblem>(meshAt(constant));
  assembledAt_ = constant;
  return *assembled_;
}

void Corrector::widenMetric(View values) {
  // A field that is still small must not count for much, or the steps would follow its growth from nothing.
  // Empirical: each field is measured against at least this share of the largest.
  constexpr double leastFieldShare = 0.1;
  metric_.raise(values, leastFieldShare);
}

double Corrector::dot(const BranchVector& a, const BranchVector& b) const {
  return metric_.dot(a.values, b.values) + a.constant * b.constant / (range_ * range_);
}

// Solves the bordered linear system for a Newton step or for the tangent. It must be called right after the residual
// for the same point. The unknown beside the values is the change in the constant over its range.
std::optional<BranchVector> Corrector::solve(const BranchVector& point, View residual, const BranchVector& normal,
                                             bool isTangent) {
  // Empirical: a longer step of the forward difference adds truncation error, and a shorter one amplifies round-off.
  constexpr double relativeNudge = 1e-6;
  // A tangent has no residual, so this stands in for one in the tolerance. It is about the error of the difference.
  constexpr double tangentResidual = 1e-6;
  CoupledSystem& system = assembled_->system;
  system.linearize({});
  const double nudge = relativeNudge * std::max(std::abs(point.constant / range_), leastConstantShare);
  Vector shifted = AssembledProblem(meshAt(point.constant + nudge * range_)).residualAt(point.values, assembled_.get());
  addScaled(-1, residual, shifted);
  for (double& entry : shifted) entry /= nudge;
  const Vector column = system.analyzed(shifted);
  Vector right = system.analyzed(residual);

  Scales scales(system);
  scales.set({system.analyzed(point.values), right, isTangent ? column : right});
  Vector row = system.analyzed(normal.values);
  for (std::size_t i = 0; i < system.count(); ++i) {
    for (double& entry : system.layout().stateOf(i, Span(row))) entry *= std::pow(scales[i] / metric_[i], 2);
  }
  Bordering border{column, row, normal.constant / range_, isTangent ? 1.0 : 0.0};
  const double tolerance = krylovTolerance(isTangent ? tangentResidual : scales.norm(right), system, false);
  if (isTangent) zeroed(right);
  Vector step(right.size());
  if (!LinearSolver(system).solve({}, scales, right, tolerance, step, &border)) return std::nullopt;
  return BranchVector{system.synthesized(step), border.unknown * range_};
}

std::optional<int> Corrector::correct(BranchVector& point, const BranchVector& normal) {
  // Empirical: a correction that takes more iterations, contracts more slowly or goes farther than this is better given
  // up for a shorter step.
  constexpr int mostIterations = 8;
  constexpr double slowestContraction = 0.7;
  constexpr double longestCorrection = 2.0;
  // Newton's method converges quadratically, so a relative step of this size leaves an error of about its square.
  constexpr double convergedStep = 1e-6;
  // Empirical: a relative residual, or a step in the metric, below these is round-off and falls no further.
  constexpr double leastResidual = 1e-13;
  constexpr double roundOffStep = 1e-12;
  const bool keepsConstant = team::maxAbs(normal.values) == 0;
  double last = INFINITY;
  try {
    for (int count = 1; count <= mostIterations; ++count) {
      const Vector residual = at(point.constant).residualAt(point.values);
      if (!team::allFinite(residual)) break;

      Scales variation(assembled_->system);
      const auto relativeSize = [&](View values) {
        variation.setToVariation(point.values, point.values);
        return std::sqrt(variation.dot(values, values));
      };
      if (relativeSize(residual) < leastResidual) return count;
      std::optional<BranchVector> step = solve(point, residual, normal, false);
      // Where two branches cross, a further step would only amplify round-off.
      if ((!step || !(relativeSize(step->values) < convergedStep)) &&
          isRoundOff(assembled_->system, residual, point.values))
        return count;
      if (!step) break;
      if (keepsConstant) step->constant = 0;
      point = point.plus(1, *step);
      const double size = length(*step);

      const double shift =
          std::abs(step->constant) / (std::abs(point.constant) + leastConstantShare * std::abs(range_));
      if (std::max(relativeSize(step->values), shift) < convergedStep || size < roundOffStep) return count;
      if (!(size < std::min(slowestContraction * last, longestCorrection))) break;
      last = size;
    }
  } catch (const Error& failure) {
    logInfo("no step to {}: {}", point.constant, failure.what());
  }
  return std::nullopt;
}

std::optional<BranchVector> Corrector::tangent(const BranchVector& point, const BranchVector& before) {
  try {
    return solve(point, at(point.constant).residualAt(point.values), before, true);
  } catch (const Error& failure) {
    logInfo("no direction at {}: {}", point.constant, failure.what());
    return std::nullopt;
  }
}

}  // namespace lathe
