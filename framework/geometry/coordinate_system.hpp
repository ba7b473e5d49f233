#pragma once

#include <array>
#include <map>

#include "lathe/symbolic/value.hpp"

namespace lathe {

struct Domain;

/// The kind of quantity that a coordinate measures.
enum class AxisKind : std::uint8_t {
  length,
  radius,      ///< the distance from an axis or a centre, at which fields must be regular
  azimuth,     ///< the periodic angle around that axis
  colatitude,  ///< the angle from the pole
};

/// One of the three right-handed directions of a coordinate system.
struct Direction {
  std::string name;
  AxisKind kind;
  bool canBeAxis = true;  ///< whether a deck may give it an interval
};

/// Coordinates of a point, by their names. They need not be complete.
using NamedPositions = std::map<std::string, double>;

/// The combinations of a vector's leading components that the Laplacian keeps apart, and that behave like scalars on
/// the axis. The remaining components do both without being combined.
struct RegularComponents {
  using Transform = std::function<Value::Parts(const Value::Parts&)>;

  std::vector<int> modes = {};  ///< [combination]; it is like r^mode on the axis, beside what an azimuthal axis adds
  std::vector<std::string> names = {};  ///< [combination]; empty if the components need no combining
  Transform combine = {};               ///< the map from the components to the combinations
  Transform restore = {};               ///< the map from the combinations to the components
};

/// An orthogonal system of coordinates. It holds all that the kernel knows of one geometry, so that no other code asks
/// which system it is in, or compares the name of an axis.
///
/// The scale factors give the volume element and all of the vector calculus. The defaults of the other methods suit a
/// system without an axis of symmetry. A system has no state: each method gets the domain, which says what axes exist.
class CoordinateSystem {
 public:
  CoordinateSystem(std::string name, std::array<Direction, 3> directions)
      : name_(std::move(name)), directions_(std::move(directions)) {}
  virtual ~CoordinateSystem() = default;

  /// Returns the name by which decks choose this system.
  const std::string& name() const { return name_; }
  const std::array<Direction, 3>& directions() const { return directions_; }
  /// Returns the index of the first direction of this kind, if there is one.
  std::optional<int> find(AxisKind kind) const;

  /// Returns the distance per unit of each coordinate. No coordinate line may change its curvature along itself.
  virtual Value::Parts scaleFactors(const Domain& domain) const = 0;
  /// Returns the factor that an integral gets from the angles that are not axes, such as 2 pi in a cylinder.
  virtual double hiddenAngle(const Domain& /*domain*/) const { return 1; }
  /// Returns whether a vector field has a component in this direction. By default it has one along each axis.
  virtual bool hasComponent(const Domain& domain, int direction) const;
  /// Returns whether the domain can have a mode: the azimuth is not an axis, yet fields may be one wave along it.
  virtual bool takesMode(const Domain& /*domain*/) const { return false; }

  /// Returns the Cartesian coordinates that formulas may use beside the axes. Number k takes the place of direction k,
  /// also among the components of a vector.
  virtual std::vector<std::string> cartesianNames(const Domain& /*domain*/) const { return {}; }
  /// Returns the vector from the origin to a point, by its components in this system.
  virtual Value::Parts position() const = 0;
  /// Converts a vector's components in this system to Cartesian ones.
  virtual Value::Parts toCartesian(const Value::Parts& vector) const = 0;
  /// Converts a vector's Cartesian components to those of this system. Throws an InputError if the domain lacks an axis
  /// that the result would vary along.
  virtual Value::Parts fromCartesian(const Domain& domain, const Value::Parts& vector) const = 0;
  /// Turns any Cartesian coordinates of a point into this system's. If the quantity there `isSingleValued`, it adds an
  /// angle that makes no difference at the point. Throws an InputError for a mixture of the two kinds of coordinates.
  virtual NamedPositions ownPositions(const Domain& /*domain*/, NamedPositions positions,
                                      bool /*isSingleValued*/) const {
    return positions;
  }

  /// Returns whether f has the same limit on the axis from every side, provided that its fields are regular.
  virtual bool isSingleValuedOnAxis(const Expression& /*f*/) const { return true; }
  /// Returns the formula f at the mirror image of each point in the axis.
  virtual Expression acrossAxis(const Expression& f) const { return f; }
  /// Returns the part of the Laplacian along the angles that are axes, times the square of the radius.
  virtual Expression angularLaplacian(const Expression& /*f*/) const { return 0; }
  /// Returns the regular combinations of the components of the vector field with this name. Throws an InputError if the
  /// domain cannot hold that field.
  virtual RegularComponents regularComponents(const Domain& /*domain*/, const std::string& /*field*/) const {
    return {};
  }

 private:
  std::string name_;
  std::array<Direction, 3> directions_;
};

}  // namespace lathe
