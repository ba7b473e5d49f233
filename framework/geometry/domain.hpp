#pragma once

#include "lathe/geometry/coordinate_system.hpp"
#include "lathe/interfaces/basis.hpp"
#include "lathe/interfaces/mapping.hpp"

namespace lathe {

/// This fraction of an interval gives a point that no deck will single out. It is the smaller part of the golden
/// section, (3 - sqrt(5)) / 2.
inline constexpr double offCentre = 0.3819660112501051;

/// A coordinate along which fields vary, with its interval.
struct DomainAxis {
  std::string name;
  Expression coordinate;
  int direction;  ///< its index among the directions of the coordinate system
  AxisKind kind;
  Interval interval = {};
  std::array<End::Kind, 2> ends = {};  ///< [side]
  std::string place = {};              ///< where the deck gives the axis
  bool isCut = false;                  ///< whether it has a seam

  double end(int side) const { return side == 0 ? interval.from : interval.to; }
  std::string sideName(int side) const { return name + (side == 0 ? "-min" : "-max"); }
  bool isPeriodic() const { return ends[0] == End::Kind::periodic; }
  /// Tells whether it is periodic and in one piece, so that no place on it is singled out.
  bool isRing() const { return isPeriodic() && !isCut; }
  bool startsOnAxis() const { return ends[0] == End::Kind::axis; }
  bool isAngle() const { return kind == AxisKind::azimuth || kind == AxisKind::colatitude; }

  /// Sets the interval, and with it the kinds of the ends. Throws an InputError if it does not suit the axis.
  void setInterval(Interval extent);
};

/// Returns the position within the period that is the same point as x.
double wrapped(double x, Interval period);

/// No grid resolves r^m for a larger m. The limit is a round number that keeps the mode well within an int.
constexpr double highestMode = 1e6;

/// The region in which a problem is posed: a product of intervals in a coordinate system.
struct Domain {
  const CoordinateSystem* system = nullptr;
  /// The axes are in storage order, outermost first: the azimuth, the other periodic axes, and then the rest.
  std::vector<DomainAxis> axes;
  /// The azimuthal wavenumber. Without an azimuthal axis, fields are amplitudes: of sin(mode phi) for an azimuthal
  /// component, and of cos(mode phi) otherwise.
  int mode = 0;
  /// If this is set, formulas keep their derivatives by the azimuth, though there is neither that axis nor a mode.
  bool keepsAzimuth = false;

  int axisCount() const { return static_cast<int>(axes.size()); }
  std::optional<int> find(const std::string& axis) const;
  bool has(const std::string& axis) const { return find(axis).has_value(); }
  std::vector<std::string> axisNames() const;
  /// Returns the index of the radial axis, if there is one.
  std::optional<int> radius() const;
  /// Returns the index of the azimuthal axis, if there is one.
  std::optional<int> azimuth() const;
  /// Returns the name of the system's azimuth, whether or not it is an axis; empty if the system has none.
  std::string azimuthName() const;
  /// Returns the coordinates of the system that are angles, whether or not they are axes.
  std::vector<Expression> angles() const;
  /// Tells whether all axes before this one are periodic and in one piece.
  bool hasOnlyRingsBefore(int axis) const;
  /// Returns whether the domain holds points at which the radius is zero.
  bool touchesAxis() const;
  /// Sets the azimuthal wavenumber. Throws an InputError unless it is one that the domain can have.
  void setMode(double wavenumber);

  /// Returns the directions along which a vector field has components.
  std::vector<int> componentDirections() const;
  /// Returns the name of a vector field's component, such as u_r.
  std::string componentName(const std::string& field, int direction) const;
  /// Returns the names of the Cartesian components that may stand for a vector field's first ones, such as u_x and u_y.
  std::vector<std::string> cartesianComponentNames(const std::string& field) const;

  /// Returns the number of dimensions in which an axis is the radius, or 1 if it is not a radius.
  int dimensionOf(int axis) const;
  /// Returns the axis's factor in the volume element.
  Expression volumeAlong(int axis) const;
  /// Returns the factor that an integral gets from the angles that are not axes.
  double hiddenAngle() const { return system->hiddenAngle(*this); }
  /// Returns whether f has a factor such as 1/r.
  bool isSingularOnAxis(const Expression& f) const;

  /// Returns the values of f on a coarse grid and at a few times. `withEnds` adds the ends of each interval.
  Vector samplesOf(const Expression& f, Interval times, bool withEnds) const;
  /// Returns the least and the greatest finite value among the samples of f, without the ends.
  Interval rangeOf(const Expression& f, Interval times) const;
  /// Returns the mean of the finite samples of f, without the ends.
  double meanOf(const Expression& f, Interval times) const;
};

}  // namespace lathe
