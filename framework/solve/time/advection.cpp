#include "lathe/solve/time/advection.hpp"

namespace lathe {
namespace {

// Returns f with each of a model's helpers replaced by its formula, if its equation holds no derivative of itself.
Expression writtenOut(const Expression& f, const Problem& problem) {
  std::map<std::string, Expression> formulas;
  for (const ScalarProblem& scalar : problem.scalars) {
    if (scalar.role == Role::helper && scalar.stiffness.size() == 1 && scalar.stiffness.contains({}))
      formulas.emplace(scalar.name, -scalar.stiffRest / scalar.stiffness.at({}));
  }
  return withUnknownsReplaced(f, formulas);
}

// Returns the factor on a derivative of the scalar `name` in the equation of `scalar`, once that is solved for its dt.
Expression weightOf(const Problem& problem, const ScalarProblem& scalar, const std::string& name,
                    const DomainAxis& axis, int order) {
  const Expression whole = applied(scalar.stiffness, Expression::unknown(scalar.name)) +
                           writtenOut(scalar.stiffRest + scalar.explicitRest, problem);
  const Expression weight = derivative(whole, Expression::unknown(name, {{axis.name, order}}));
  return scalar.mass.contains({}) ? weight / scalar.mass.at({}) : weight;
}

// Returns a formula for the speed at which a scalar is carried along an axis.
Expression speedOf(const ScalarProblem& scalar, const Problem& problem, int axis) {
  const DomainAxis& along = problem.domain.axes[axis];
  // The first derivative in a radial Laplacian carries nothing.
  const Expression bend = (problem.domain.dimensionOf(axis) - 1) / along.coordinate;
  Expression speed = call("abs", weightOf(problem, scalar, scalar.name, along, 1) -
                                     bend * weightOf(problem, scalar, scalar.name, along, 2));
  // Two scalars that hold each other's slopes carry a wave. Only an explicit one limits the step.
  for (const ScalarProblem& other : problem.scalars) {
    if (&other == &scalar || other.mass.empty()) continue;
    const Expression square =
        weightOf(problem, scalar, other.name, along, 1) * weightOf(problem, other, scalar.name, along, 1);
    if (square.hasUnknowns() && other.field != scalar.field) speed = speed + call("sqrt", call("abs", square));
  }
  return speed;
}

// Returns the distance from each point to its nearer neighbour in the same piece.
Vector spacingsOf(const MeshAxis& axis) {
  const Vector& points = axis.positions;
  Vector spacings(points.size(), INFINITY);
  for (const MeshPiece& piece : axis.pieces) {
    for (Index j = piece.first + 1; j < piece.first + piece.points(); ++j) {
      spacings[j] = points[j] - points[j - 1];
      spacings[j - 1] = std::min(spacings[j - 1], spacings[j]);
    }
  }
  return spacings;
}

}  // namespace

Advection::Advection(const Mesh& mesh, std::deque<Samples>& samples)
    : speed_(mesh.shape().size()), sum_(speed_.size()) {
  const std::optional<int> r = mesh.domain().radius();
  const Vector radialSpacings = r ? spacingsOf(mesh[*r]) : Vector();
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Vector spacings = spacingsOf(mesh[a]);
    Vector& inverseSpacing = inverseSpacings_.emplace_back(speed_.size());
    for (Index i = 0; i < std::ssize(inverseSpacing); ++i) {
      const Position at = wholePosition(mesh.wholeShape(), i);
      inverseSpacing[i] = 1 / spacings[at[a]];
      // Near the axis, a smooth field has no finer detail around it than along the radius.
      if (r && mesh.domain().axes[a].isAngle() && mesh.domain().touchesAxis())
        inverseSpacing[i] = std::min(inverseSpacing[i], mesh[*r].positions[at[*r]] / radialSpacings[at[*r]]);
    }
  }
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    if (scalar.mass.empty() || scalar.isNumber) continue;
    std::vector<Expression> speeds(mesh.axisCount());
    for (int a = 0; a < mesh.axisCount(); ++a) speeds[a] = speedOf(scalar, mesh.problem(), a);
    if (std::ranges::count(flows_, speeds, &Flow::speeds) > 0) continue;
    Flow& flow = flows_.emplace_back(Flow{speeds});
    for (const Expression& speed : speeds) flow.terms.emplace_back(speed, Region{}, mesh, samples);
  }
}

double Advection::rate(double t) {
  double largest = 0;
  for (Flow& flow : flows_) {
    zeroed(sum_);
    for (std::size_t a = 0; a < flow.terms.size(); ++a) {
      flow.terms[a].evaluate(t, speed_);
      // On the axis and at infinity the speed may have no value.
      for (std::size_t i = 0; i < sum_.size(); ++i)
        sum_[i] += std::isfinite(speed_[i]) ? speed_[i] * inverseSpacings_[a][i] : 0;
    }
    largest = std::max(largest, team::maxAbs(sum_));
  }
  return largest;
}

}  // namespace lathe
