#pragma once

#include <variant>

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/problem/problem.hpp"

namespace lathe {

bool dependsOnTime(const std::vector<AxisTerm>& terms);

/// Why no direct solver fits an operator, as a clause for a message.
struct Obstacle {
  std::string cause;
};

template <class Separated>
using OrObstacle = std::variant<Separated, Obstacle>;

/// The mass and the stiffness of a scalar problem, as sums of products of operators on one axis each.
struct TensorForm {
  /// Which of the two a product belongs to, and its factor that depends on t alone.
  struct Role {
    bool isMass;
    bool isImaginary;
    Expression weight;
    bool operator==(const Role&) const = default;
  };
  struct Product {
    double scale;
    int role;
    std::array<int, mostAxes> terms;  ///< by axis, an index into its list
  };

  /// There is a form only if every coefficient separates.
  static OrObstacle<TensorForm> of(const ScalarProblem& scalar, const Domain& domain);

  /// Combines the terms of an axis into the fewest that span all its uses, highest order first.
  void compress(int axis);
  /// After that: all that acts along the axis together with its highest derivative, at time t.
  AxisTerm leadingOperator(int axis, double t) const;

  std::vector<std::vector<AxisTerm>> terms;  ///< [axis]
  std::vector<Role> roles;
  std::vector<Product> products;
  int mode;  ///< the azimuthal wavenumber, which decides on the axis if the terms do not
};

}  // namespace lathe
