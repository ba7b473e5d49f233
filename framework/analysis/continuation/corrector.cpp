#include "lathe/analysis/continuation/corrector.hpp"

#include "lathe/runtime/log.hpp"
#include "lathe/solve/iterative/newton.hpp"

namespace lathe {

BranchVector BranchVector::plus(double factor, const BranchVector& other) const {
  BranchVector sum{values, constant + factor * other.constant};
  addScaled(factor, other.values, sum.values);
  return sum;
}

Plan planBranch(const Mesh& mesh) {
  return planSweeps(mesh, Regime::steady, "a continuation solves for its constant together with the fields");
}

AssembledProblem::AssembledProblem(const Mesh& original, const std::string& parameter, double value)
    : mesh(original.withParameters({{parameter, value}})), system(*mesh, planBranch(*mesh)) {}

Corrector::Corrector(const Mesh& mesh, const BranchRequest& request)
    : original_(mesh),
      request_(request),
      range_(request.to - request.from),
      assembled_(std::make_unique<AssembledProblem>(mesh, request.constant, request.from)),
      assembledAt_(request.from),
      metric_(assembled_->system),
      scales_(assembled_->system) {}

AssembledProblem& Corrector::at(double constant) {
  if (constant == assembledAt_) return *assembled_;
  assembled_ = std::make_unique<AssembledProblem>(original_, request_.constant, constant);
  assembledAt_ = constant;
  return *assembled_;
}

// A field that is still small must not count for much, or the steps would follow its growth from nothing.
void Corrector::widen(View values) { metric_.raise(values, 0.1); }

double Corrector::dot(const BranchVector& a, const BranchVector& b) const {
  return metric_.dot(a.values, b.values) + a.constant * b.constant / (range_ * range_);
}

Vector Corrector::residualAt(const BranchVector& point) {
  Vector residual(point.values.size());
  at(point.constant).system.residual({}, {}, point.values, residual);
  return residual;
}

// Right after the residual at the point. The unknown beside the values is the change in the constant over its range.
std::optional<BranchVector> Corrector::solve(const BranchVector& point, View residual, const BranchVector& normal,
                                             bool isTangent) {
  CoupledSystem& system = assembled_->system;
  system.linearize({});
  const double nudge = 1e-6 * std::max(std::abs(point.constant / range_), 1e-3);
  Vector shifted(residual.size());
  AssembledProblem(original_, request_.constant, point.constant + nudge * range_)
      .system.residual({}, {}, point.values, shifted);
  Vector column(residual.size());
  addScaled(-1, residual, shifted);
  addScaled(1 / nudge, shifted, column);

  scales_.set({point.values, residual, isTangent ? View(column) : residual});
  Vector row(residual.size());
  for (std::size_t i = 0; i < system.count(); ++i)
    addScaled(std::pow(scales_[i] / metric_[i], 2), system.valuesOf(i, View(normal.values)),
              system.valuesOf(i, Span(row)));
  Bordering border{column, row, normal.constant / range_, isTangent ? 1.0 : 0.0};
  const double tolerance = krylovTolerance(isTangent ? 1e-6 : scales_.norm(residual), system.wholeSize(), false);
  BranchVector step{Vector(residual.size())};
  const Vector none(residual.size());
  const KrylovOutcome outcome =
      solveLinearized(system, {}, scales_, isTangent ? View(none) : residual, tolerance, step.values, &border);
  logDebug("GMRES took {} steps", outcome.iterations);
  step.constant = border.unknown * range_;
  return outcome.converged ? std::optional(step) : std::nullopt;
}

std::optional<int> Corrector::correct(BranchVector& point, const BranchVector& normal) {
  constexpr int mostIterations = 8;
  const bool keepsConstant = team::maxAbs(normal.values) == 0;
  double last = INFINITY;
  try {
    for (int count = 1; count <= mostIterations; ++count) {
      const Vector residual = residualAt(point);
      if (!team::allFinite(residual)) break;
      // Where two branches cross, a further step would only amplify round-off.
      scales_.setToVariation(point.values, point.values);
      if (scales_.norm(residual) < 1e-13) return count;
      std::optional<BranchVector> step = solve(point, residual, normal, false);
      if (!step) break;
      if (keepsConstant) step->constant = 0;
      point = point.plus(1, *step);
      const double size = length(*step);
      scales_.setToVariation(point.values, point.values);
      const double shift = std::abs(step->constant) / (std::abs(point.constant) + 1e-3 * std::abs(range_));
      if (std::max(scales_.norm(step->values), shift) < 1e-6 || size < 1e-12) return count;
      if (!(size < std::min(0.7 * last, 2.0))) break;
      last = size;
    }
  } catch (const Error& failure) {
    logInfo("no step to {}: {}", point.constant, failure.what());
  }
  return std::nullopt;
}

std::optional<BranchVector> Corrector::tangent(const BranchVector& point, const BranchVector& before) {
  try {
    return solve(point, residualAt(point), before, true);
  } catch (const Error& failure) {
    logInfo("no direction at {}: {}", point.constant, failure.what());
    return std::nullopt;
  }
}

}  // namespace lathe
