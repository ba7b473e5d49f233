#pragma once

#include <variant>

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/discrete/spaces/subsystem.hpp"

namespace lathe {

bool dependsOnTime(const std::vector<AxisTerm>& terms);

/// Says why no direct solver fits an operator, as a clause for a message.
struct Obstacle {
  std::string cause;
};

template <class Separated>
using OrObstacle = std::variant<Separated, Obstacle>;

/// Prepares a subsystem for the direct solvers: it writes the mass and the stiffness as sums of products of
/// operators on one axis each.
struct TensorForm {
  /// Says whether a product belongs to the mass or to the stiffness, and holds its factor that depends on t alone.
  struct Role {
    bool isMass;
    bool isImaginary;
    Expression weight;
    BlockEntry entry = {};
    bool isPrincipal = false;  ///< whether the product only shapes a space, and belongs to no operator
    bool operator==(const Role&) const = default;
  };
  /// Stands for one summand: a number times one term of each axis.
  struct Product {
    double scale;
    int role;                         ///< an index into `roles`
    std::array<int, mostAxes> terms;  ///< for each axis, an index into that axis's terms
  };

  /// Returns the form if every coefficient separates, and otherwise the obstacle.
  static OrObstacle<TensorForm> of(const Subsystem& subsystem, const Domain& domain);

  /// Combines the terms of an axis into the fewest that span all its uses, highest order first.
  void compress(int axis);
  /// Returns the form of one scalar's equation, with only the terms along `axis` that it uses.
  TensorForm equationOf(int row, int axis) const;
  /// Returns all that acts on a scalar in its own equation together with its highest derivative along an axis, at
  /// time t. The axis must be compressed.
  AxisTerm leadingOperator(int axis, double t) const;

  std::vector<std::vector<AxisTerm>> terms;  ///< the distinct operators on each axis, as [axis][term]
  std::vector<Role> roles;
  std::vector<Product> products;
  int mode;  ///< the azimuthal wavenumber, which decides the regularity at r = 0 if the terms do not
};

}  // namespace lathe
