#pragma once

#include <functional>

#include "lathe/geometry/domain.hpp"

namespace lathe {

/// Takes the place of derivative(f, variable), for a caller that must see where a formula is differentiated.
using Differentiation = std::function<Expression(const Expression& f, const Expression& variable)>;

/// Takes derivatives and products of scalars and vectors in a domain. The formulas need only the scale factors of its
/// coordinate system. The domain must outlive this object.
class VectorCalculus {
 public:
  using Parts = Value::Parts;

  explicit VectorCalculus(const Domain& domain, Differentiation differentiate = {});

  /// Returns the derivative by t, by a coordinate, or by a Cartesian coordinate that the domain offers. Throws an
  /// InputError for any other variable.
  Value partial(const Value& f, const std::string& variable) const;
  Parts grad(const Expression& f) const;
  Expression div(const Parts& v) const;
  /// Returns the curl. In a plane, a scalar stands for the vector normal to it, here and in a cross product.
  Value curl(const Value& f) const;
  Value lap(const Value& f) const;
  /// Returns (u . grad) f, the derivative of f along u.
  Value advect(const Parts& u, const Value& f) const;
  static Expression dot(const Parts& a, const Parts& b);
  Value cross(const Value& first, const Value& second) const;

 private:
  bool isImpliedAzimuth(const std::string& variable) const;
  Expression byVariable(const Expression& f, const std::string& variable) const;
  Expression byDistance(const Expression& f, int direction) const;
  Parts byDistance(const Parts& v, int direction) const;
  Expression unitVectorDivergence(int direction) const;
  Parts connectionTerm(const Parts& v, int direction) const;
  std::optional<int> normalDirection() const;
  Parts asVector(const Value& f) const;
  Value asScalarIfNormal(const Parts& v, bool isNormal) const;

  const Domain& domain_;
  Differentiation differentiate_;
  Parts inverseScales_;
  /// Entry [j][k] is the rate at which the scale factor of j grows with distance along k, relative to itself. It is the
  /// curvature of the coordinate lines of j.
  std::array<Parts, 3> curvatures_;
};

}  // namespace lathe
