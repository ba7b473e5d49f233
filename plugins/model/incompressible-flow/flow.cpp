#include "flow.hpp"

#include <algorithm>

namespace lathe {
namespace {

using Field = Equations::Field;

std::vector<Expression> unknownsIn(const Expression& f) {
  return collect(f, [](const Expression& part) { return part.kind() == Expression::Kind::unknown; });
}

bool isOf(const Field& field, const Expression& unknown) {
  return std::ranges::any_of(field.components, [&](const auto& one) { return one.unknown.name() == unknown.name(); });
}

// An axis along which derivatives have no weight.
const Equations::Axis& plainAxis(Equations& equations) {
  return *std::ranges::find_if(equations.axes(),
                               [&](const Equations::Axis& axis) { return isLength(axis, equations); });
}

Expression slopeAlong(const Equations::Axis& axis, const Field& vector) {
  return derivative(vector.components[axis.component].unknown, axis.coordinate);
}

// What is left of a scalar's equation beside a multiple of div(vector), if it holds one.
std::optional<Expression> besideDivergence(Equations& equations, const Field& scalar, const Field& vector) {
  if (scalar.isVector || !vector.isVector) return std::nullopt;
  const Expression& equation = scalar.components[0].equation;
  const auto weight = derivative(equation, slopeAlong(plainAxis(equations), vector)).number();
  if (!weight || *weight == 0) return std::nullopt;
  const Expression left = equations.expanded(equation - *weight * equations.formula("div(" + vector.name + ")")[0]);
  return left.hasUnknowns() ? std::nullopt : std::optional(left);
}

Field& velocityOf(Equations& equations, const Field& pressure) {
  return *std::ranges::find_if(equations.fields(), [&](const Field& vector) {
    return besideDivergence(equations, pressure, vector).has_value();
  });
}

Field& pressureOf(Equations& equations) {
  std::vector<Field*> found;
  for (Field& scalar : equations.fields()) {
    for (const Field& vector : equations.fields()) {
      const auto left = besideDivergence(equations, scalar, vector);
      if (!left) continue;
      if (!equations.vanishes(*left, 0)) {
        refuse(scalar.place, "the flow must be free of divergence. Write div(" + vector.name +
                                 ") = 0, and give any manufactured velocity none");
      }
      found.push_back(&scalar);
    }
  }
  if (found.size() == 1) return *found[0];
  throw InputError(found.empty()
                       ? "it needs a velocity with `rank: vector`, and a pressure whose equation is div(u) = 0"
                       : "it takes one velocity with one pressure. Remove the others");
}

double constantWeight(const Field& velocity, const Expression& unknown, std::size_t component,
                      const std::string& what) {
  const auto weight = derivative(velocity.components[component].equation, unknown).number();
  if (!weight) refuse(velocity.place, "the coefficient of " + what + " varies. This model needs a constant there");
  return *weight;
}

void checkRest(const Flow& flow, const Expression& rest) {
  const std::string& u = flow.velocity.name;
  const std::string& p = flow.pressure.name;
  for (const Expression& unknown : unknownsIn(rest)) {
    int order = 0;
    for (const auto& [variable, times] : unknown.orders()) order += times;
    if (isOf(flow.pressure, unknown) || unknown.orders().contains("t") || (isOf(flow.velocity, unknown) && order > 1)) {
      refuse(flow.velocity.place, "this model has no place for its term in " + toString(unknown) +
                                      ". Let dt, the pressure and second derivatives of " + u + " stand only in dt(" +
                                      u + "), grad(" + p + ") and lap(" + u + "), with constant coefficients");
    }
  }
}

std::vector<Flow::Wall> wallsOf(const Equations& equations, const Flow& flow) {
  std::vector<Flow::Wall> walls;
  for (std::size_t a = 0; a < equations.axes().size(); ++a) {
    const Equations::Axis& axis = equations.axes()[a];
    for (const int side : {0, 1}) {
      for (const Residual& condition : flow.pressure.components[0].conditions[a][side])
        refuse(condition.place, "the pressure takes no condition: the model derives its own. Remove it");
      if (axis.ends[side] != End::Kind::wall) continue;
      const auto crossing = equations.givenValue(flow.velocity, axis.component, a, side);
      if (!crossing) {
        const Equations::Component& normal = flow.velocity.components[axis.component];
        const std::vector<Residual>& typed = normal.conditions[a][side];
        refuse(typed.empty() ? flow.velocity.place : typed[0].place,
               "the velocity through " + axis.name + (side == 0 ? "-min" : "-max") + " must be given, as in " +
                   normal.unknown.name() + " = 0. There are no open boundaries: give an outflow its profile");
      }
      walls.push_back({a, side, *crossing});
    }
  }
  return walls;
}

}  // namespace

std::vector<Expression> numbersIn(const Expression& f, Equations& equations) {
  std::vector<Expression> unknowns = unknownsIn(f);
  std::erase_if(unknowns, [&](const Expression& unknown) { return !equations.isUniform(unknown); });
  return unknowns;
}

bool isLength(const Equations::Axis& axis, Equations& equations) {
  return equations.formula("grad(" + axis.name + ")")[axis.component].number().has_value();
}

Flow::Flow(Equations& equations) : pressure(pressureOf(equations)), velocity(velocityOf(equations, pressure)) {
  const Equations::Axis& axis = plainAxis(equations);
  const std::size_t k = axis.component;
  const Expression& along = velocity.components[k].unknown;
  const std::string& u = velocity.name;
  const std::string gradient = "grad(" + pressure.name + ")";
  density = constantWeight(velocity, derivative(along, Expression::symbol("t")), k, "dt(" + u + ")");
  viscosity = -constantWeight(velocity, derivative(along, axis.coordinate, 2), k, "lap(" + u + ")");
  push = constantWeight(velocity, derivative(pressure.components[0].unknown, axis.coordinate), k, gradient);
  if (push == 0) refuse(velocity.place, "it lacks " + gradient + ". Add that term");
  if (viscosity == 0)
    refuse(velocity.place, "it lacks lap(" + u + "), and this model needs a viscosity. Add that term");
  if (equations.time() && density == 0)
    refuse(velocity.place, "it lacks dt(" + u + "), which this model needs in an evolution. Add that term");

  const std::vector<Expression> laplacian = equations.formula("lap(" + u + ")");
  const std::vector<Expression> slopes = equations.formula(gradient);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const Equations::Component& component = velocity.components[i];
    const Expression inertia = density * derivative(component.unknown, Expression::symbol("t"));
    rest.push_back(equations.expanded(component.equation - inertia + viscosity * laplacian[i] - push * slopes[i]));
    checkRest(*this, rest.back());
  }
  walls = wallsOf(equations, *this);
}

}  // namespace lathe
