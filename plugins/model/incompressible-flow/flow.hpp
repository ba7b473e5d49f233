#pragma once

#include "lathe/interfaces/model.hpp"

namespace lathe {

/// A deck's equations, read as
///   density dt(u) - viscosity lap(u) + push grad(p) + rest = 0,  div(u) = 0.
struct Flow {
  /// Throws an InputError that says what does not fit.
  explicit Flow(Equations& equations);

  struct Wall {
    std::size_t axis;
    int side;
    Expression crossing;  ///< the given velocity along that axis
  };

  Equations::Field& pressure;
  Equations::Field& velocity;
  double density;  ///< 0 if the equation has no dt
  double viscosity;
  double push;
  std::vector<Expression> rest;  ///< by component
  std::vector<Wall> walls;
};

/// The unknown numbers and the integrals in a formula.
std::vector<Expression> numbersIn(const Expression& f, Equations& equations);

/// Whether the coordinate measures distance, as an angle does not.
bool isLength(const Equations::Axis& axis, Equations& equations);

}  // namespace lathe
