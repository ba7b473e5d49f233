#include "lathe/measure/field_errors.hpp"

namespace lathe {
namespace {

// Returns the exact component, with the constants that `manufactured` leaves open set as the solver sets them.
Expression exactFormula(const Solution& solution, const Field& field, const Field::Component& component,
                        const std::vector<std::string>& floating) {
  Expression exact = component.exact.value_or(0);
  for (const ScalarProblem& scalar : solution.mesh().problem().scalars) {
    const Expression share = derivative(component.value, Expression::unknown(scalar.name));
    if ((!field.isManufactured && scalar.role != Role::multiplier) || share.isZero() ||
        std::ranges::count(floating, scalar.name) == 0)
      continue;
    // The map from scalars to components has orthogonal columns.
    Expression own = 0;
    Expression norm = 0;
    for (const Field::Component& other : field.components) {
      const Expression weight = derivative(other.value, Expression::unknown(scalar.name));
      own = own + weight * other.exact.value_or(0);
      norm = norm + weight * weight;
    }
    exact = exact - share * solution.mesh().mean(solution.onGrid(own / norm));
  }
  return exact;
}

// Returns the error of a component on the grid, or its modulus if the field is complex.
Vector sizeOfError(const Solution& solution, const Field& field, std::size_t component,
                   const std::vector<std::string>& floating) {
  const std::vector<AxisPoints> grid(solution.mesh().axisCount());
  Vector error = errorAt(solution, field, field.components[component], floating, grid);
  if (!field.isComplex) return error;
  const Vector imaginary = errorAt(solution, field, field.components[field.dimension() + component], floating, grid);
  std::ranges::transform(error, imaginary, error.begin(), [](double x, double y) { return std::hypot(x, y); });
  return error;
}

}  // namespace

Vector errorAt(const Solution& solution, const Field& field, const Field::Component& component,
               const std::vector<std::string>& floating, const std::vector<AxisPoints>& points) {
  Vector error = solution.evaluate(component.value, points);
  addScaled(-1, solution.evaluate(exactFormula(solution, field, component, floating), points), error);
  return error;
}

std::vector<Result::FieldError> errorsOf(const Solution& solution, const std::vector<std::string>& floating,
                                         Warnings& warnings) {
  const Mesh& mesh = solution.mesh();
  std::vector<Result::FieldError> errors;
  for (const Field& field : mesh.problem().fields) {
    if (!field.components[0].exact) continue;
    double largest = 0;
    double meanSquare = 0;
    for (std::size_t c = 0; c < field.dimension(); ++c) {
      Vector error = sizeOfError(solution, field, c, floating);
      if (const std::string where = mesh.whereNotFinite(error); !where.empty()) {
        warnings.add(field.exactPlace, "it is not finite and real at " + where + ", so the error has no value");
        largest = NAN;
      }

      largest = std::max(largest, team::maxAbs(error));
      for (double& entry : error) entry *= entry;
      meanSquare += mesh.mean(error);
    }
    // High-order rules for equal steps have a few negative weights.
    errors.push_back({field.name, largest, std::sqrt(std::abs(meanSquare))});
  }
  return errors;
}

}  // namespace lathe
