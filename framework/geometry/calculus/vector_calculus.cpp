#include "lathe/geometry/calculus/vector_calculus.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lathe {

VectorCalculus::VectorCalculus(const Domain& domain, Differentiation differentiate) : domain_(domain) {
  const Parts scales = domain.system->scaleFactors(domain);
  for (int k = 0; k < 3; ++k) inverseScales_[k] = 1 / scales[k];
  for (int j = 0; j < 3; ++j) {
    for (int k = 0; k < 3 && !scales[j].number(); ++k) {
      if (k != j) curvatures_[j][k] = inverseScales_[j] * byDistance(scales[j], k);
    }
  }
  differentiate_ = std::move(differentiate);
}

// Returns whether the variable is an azimuth that is not an axis, but along which fields may be a wave.
bool VectorCalculus::isImpliedAzimuth(const std::string& variable) const {
  return domain_.system->takesMode(domain_) && variable == domain_.azimuthName();
}

Expression VectorCalculus::byVariable(const Expression& f, const std::string& variable) const {
  const bool varies = variable == "t" || domain_.has(variable) ||
                      ((domain_.mode != 0 || domain_.keepsAzimuth) && isImpliedAzimuth(variable));
  if (!varies) return 0;
  const Expression symbol = Expression::symbol(variable);
  return differentiate_ ? differentiate_(f, symbol) : derivative(f, symbol);
}

Expression VectorCalculus::byDistance(const Expression& f, int direction) const {
  const Expression slope = byVariable(f, domain_.system->directions()[direction].name);
  return inverseScales_[direction].number() == 1.0 ? slope : inverseScales_[direction] * slope;
}

VectorCalculus::Parts VectorCalculus::byDistance(const Parts& v, int direction) const {
  return {byDistance(v[0], direction), byDistance(v[1], direction), byDistance(v[2], direction)};
}

// Returns the divergence of the unit vector in a direction.
Expression VectorCalculus::unitVectorDivergence(int direction) const {
  return curvatures_[0][direction] + curvatures_[1][direction] + curvatures_[2][direction];
}

// Returns what the turning of the unit vectors adds to the derivative of v by distance in a direction.
VectorCalculus::Parts VectorCalculus::connectionTerm(const Parts& v, int direction) const {
  Parts change;
  for (int k = 0; k < 3; ++k) {
    const Expression& curvature = curvatures_[direction][k];
    if (curvature.isZero()) continue;
    change[k] = -curvature * v[direction];
    change[direction] = change[direction] + curvature * v[k];
  }
  return change;
}

Value VectorCalculus::partial(const Value& f, const std::string& variable) const {
  if (variable == "t" || domain_.has(variable) || isImpliedAzimuth(variable))
    return f.map([&](const Expression& part) { return byVariable(part, variable); });
  const std::vector<std::string> cartesian = domain_.system->cartesianNames(domain_);
  if (const auto name = std::ranges::find(cartesian, variable); name != cartesian.end())
    return domain_.system->toCartesian(grad(f.scalar()))[name - cartesian.begin()];
  std::vector<std::string> possible = domain_.axisNames();
  for (std::string& name : possible) name = fmt::format("d{}", name);
  throw InputError("d" + variable + " needs the axis " + variable + ", which the domain lacks. " +
                   (possible.empty() ? "Add a domain" : "It has " + joined(possible)));
}

VectorCalculus::Parts VectorCalculus::grad(const Expression& f) const {
  return {byDistance(f, 0), byDistance(f, 1), byDistance(f, 2)};
}

Expression VectorCalculus::div(const Parts& v) const {
  Expression sum = 0;
  for (int k = 0; k < 3; ++k) {
    if (!v[k].isZero()) sum = sum + byDistance(v[k], k) + unitVectorDivergence(k) * v[k];
  }
  return sum;
}

Value VectorCalculus::curl(const Value& f) const {
  const Parts v = asVector(f);
  const auto circulation = [&](int j, int k) { return byDistance(v[k], j) + curvatures_[k][j] * v[k]; };
  return asScalarIfNormal({circulation(1, 2) - circulation(2, 1), circulation(2, 0) - circulation(0, 2),
                           circulation(0, 1) - circulation(1, 0)},
                          f.isVector());
}

// With D the derivative by distance and T the connection term along one direction, that direction adds (D + T)^2 v, and
// the divergence of its unit vector times (D + T) v. The terms without T make up the Laplacian of each component. The
// derivative of T itself is left out: it vanishes if no coordinate line changes its curvature along itself, as in
// cylinders and spheres.
Value VectorCalculus::lap(const Value& f) const {
  Value sum = f.map([&](const Expression& part) { return div(grad(part)); });
  for (int j = 0; j < 3 && f.isVector(); ++j) {
    const Parts& v = f.vector();
    const Value turned = connectionTerm(v, j);
    sum = sum + connectionTerm((turned + Expression(2) * Value(byDistance(v, j))).vector(), j) +
          unitVectorDivergence(j) * turned;
  }
  return sum;
}

Value VectorCalculus::advect(const Parts& u, const Value& f) const {
  Value sum = f.map([&](const Expression& part) { return dot(u, grad(part)); });
  for (int j = 0; j < 3 && f.isVector(); ++j) sum = sum + connectionTerm((u[j] * f).vector(), j);
  return sum;
}

Expression VectorCalculus::dot(const Parts& a, const Parts& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Value VectorCalculus::cross(const Value& first, const Value& second) const {
  const Parts a = asVector(first);
  const Parts b = asVector(second);
  return asScalarIfNormal({a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]},
                          first.isVector() == second.isVector());
}

// Returns the direction normal to the plane of the vectors, which exists if they have two components.
std::optional<int> VectorCalculus::normalDirection() const {
  const std::vector<int> present = domain_.componentDirections();
  return present.size() == 2 ? std::optional(3 - present[0] - present[1]) : std::nullopt;
}

VectorCalculus::Parts VectorCalculus::asVector(const Value& f) const {
  const auto k = normalDirection();
  if (f.isVector() || !k) return f.vector();
  Parts v;
  v[*k] = f.scalar();
  return v;
}

Value VectorCalculus::asScalarIfNormal(const Parts& v, bool isNormal) const {
  const auto k = normalDirection();
  return k && isNormal && v[(*k + 1) % 3].isZero() && v[(*k + 2) % 3].isZero() ? Value(v[*k]) : Value(v);
}

}  // namespace lathe
