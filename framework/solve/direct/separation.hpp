#pragma once

#include "lathe/solve/axis/axis_form.hpp"

namespace lathe {

/// Proves that a direct solver can take a subsystem's operators, and holds the forms from which that solver starts.
///
/// The outer axes are periodic and decoupled first, so that each of their modes may have its own spaces along the
/// others: on the axis r = 0 it behaves like its own power, and at infinity the constant mode obeys another equation
/// than the rest. In every mode, all of the inner axes but one can be diagonalized. Along those, all
/// scalars of the subsystem share one space.
struct Separation {
  std::shared_ptr<const Subsystem> subsystem;
  /// A scalar whose spaces serve all members of the subsystem, except along `ownAxis`.
  std::shared_ptr<const ScalarProblem> common;
  std::optional<int> ownAxis;  ///< the axis along which each scalar has its own space, if there is one
  TensorForm form;
  AxisForms outerAxes = {};
  bool hasWavenumberOperator = false;  ///< whether the last operator of the azimuth is there only to give the mode

  /// Calls visit(form, ranges) for each group of modes, in storage order. `form` is what is left for the inner axes,
  /// and `ranges` are the outer axes restricted to the group. Groups are left out unless their range of the first axis
  /// `isWanted`.
  void forEachMode(const Domain& domain, const std::function<bool(UnknownRange)>& isWanted,
                   const std::function<void(TensorForm form, AxisForms ranges)>& visit) const;
};

/// Decides whether a subsystem separates. It assembles only what the answer depends on, does not communicate, and gives
/// the same answer on every rank.
OrObstacle<Separation> separationOf(const Mesh& mesh, Subsystem subsystem);

/// Returns the axes along which the scalars of a subsystem have different conditions, or conditions that hold others.
std::vector<int> unsharedAxes(const Mesh& mesh, const Subsystem& subsystem);

/// Returns the separation of a scalar that must separate. Throws an InputError if it does not.
Separation requireSeparation(const Mesh& mesh, const ScalarProblem& scalar);

/// Tells whether one change of basis decouples all these terms along an axis, at all times.
bool canBeDiagonalized(const std::vector<AxisTerm>& terms);

}  // namespace lathe
