#include "lathe/solve/iterative/number_equation.hpp"

#include <cmath>
#include <memory>

#include "lathe/symbolic/complex_parts.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

NumberEquation::NumberEquation(const ScalarProblem& scalar, const Mesh& mesh, std::deque<Samples>& samples)
    : scalar_(scalar),
      problem_(mesh.problem()),
      hasRate_(problem_.time && (!scalar.mass.empty() || !scalar.otherMass.isZero())),
      source_(scalar.source, {timeSymbol()}) {
  const auto whole = [&](const LinearOperator& real, const LinearOperator& imaginary, const Expression& rest) {
    const Expression self = Expression::unknown(scalar.name);
    return applied(real, self) + imaginaryUnit() * applied(imaginary, self) + rest;
  };
  // The terms are the same everywhere, so any one point serves.
  Region point;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const AxisRule middle{{0}, mesh[a].mapped.positions(Vector{0}), {1}};
    point[a] = {Site::Place::summed, std::make_shared<AxisRule>(middle)};
  }
  for (const Part part : allParts) {
    const auto k = static_cast<std::size_t>(part);
    formulas_[k] = partOf(part, whole(scalar.stiffness, scalar.imaginaryStiffness, scalar.stiffRest),
                          scalar.explicitRest, whole(scalar.mass, scalar.imaginaryMass, scalar.otherMass));
    if (!formulas_[k].isZero()) terms_[k].emplace(formulas_[k], point, mesh, samples);
  }
}

std::vector<Expression> NumberEquation::termsOf(const SweepTask& task) const {
  std::vector<Expression> all;
  for (const Part part : allParts) {
    if (task.weight(part) != 0 && !formulaOf(part).isZero()) all.push_back(formulaOf(part));
  }
  return all;
}

double NumberEquation::valueOf(Part part, std::optional<double> t) {
  double value = 0;
  if (std::optional<GridTerm>& term = terms_[static_cast<std::size_t>(part)])
    t ? term->evaluate(*t, Span(&value, 1)) : term->applyLinearization(Span(&value, 1));
  if (!t || part != Part::stiff || scalar_.source.isZero()) return value;
  const double source = source_(View(&*t, 1));
  if (!std::isfinite(source)) failAsNotFinite(scalar_.place, "the source is", problem_, *t);
  return value + source;
}

double NumberEquation::residual(const SweepTask& task, std::optional<double> load) {
  double sum = hasRate_ ? load.value_or(0) : 0;
  for (const Part part : allParts) {
    if (task.weight(part) != 0)
      sum += weightOf(part, task) * valueOf(part, load ? std::optional(task.t) : std::nullopt);
  }
  return sum;
}

void NumberEquation::linearize(const SweepTask& task) {
  for (const Part part : allParts) {
    std::optional<GridTerm>& term = terms_[static_cast<std::size_t>(part)];
    if (term && (task.weight(part) != 0 || term->isLinear())) term->linearize(task.t);
  }
}

double NumberEquation::apply(double mass, double stiffness, double t) {
  if (!hasRate_) return 0;
  return (mass == 0 ? 0 : mass * valueOf(Part::mass, t)) + (stiffness == 0 ? 0 : stiffness * valueOf(Part::stiff, t));
}

double NumberEquation::forcing(double t) { return hasRate_ ? valueOf(Part::nonstiff, t) : 0; }

}  // namespace lathe
