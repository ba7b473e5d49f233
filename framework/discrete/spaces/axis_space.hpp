#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/discrete/spaces/axis_operator.hpp"
#include "lathe/discrete/spaces/tensor_form.hpp"

namespace lathe {

/// Turns terms along one axis into matrices, in the space that one scalar has there at one azimuthal mode.
class AxisSpace {
 public:
  /// The unknowns and the rows of one piece, which follow those of the segment before.
  struct Segment {
    Index unknowns;
    Index rows;
  };

  /// Says where a boundary value belongs.
  struct DatumPlace {
    int site;
    std::size_t segment;
    int side;  ///< the end of that segment
  };

  /// Builds the space for the terms that `form` has along this axis, which must be compressed already.
  static std::shared_ptr<const AxisSpace> of(const Mesh& mesh, int axis, const ScalarProblem& scalar,
                                             const TensorForm& form);

  AxisSpace(const AxisSpace&) = delete;
  AxisSpace& operator=(const AxisSpace&) = delete;
  virtual ~AxisSpace() = default;

  const MeshAxis& axis() const { return axis_; }
  virtual const Space& space() const = 0;
  /// Returns the space on the padded grid, or on the plain grid if the axis is not dealiased.
  virtual const Space& paddedSpace() const = 0;
  virtual Parity parity() const = 0;
  virtual const Border& border() const = 0;
  /// Returns the number of boundary values.
  virtual Index data() const = 0;
  /// Tells whether a constant meets the conditions with zero data.
  virtual bool admitsConstants() const = 0;
  /// Returns the number of equations.
  Index rows() const { return space().size() - std::ssize(border().data); }
  virtual std::vector<Segment> segments() const = 0;

  /// Returns about the largest that a boundary value is for any function of size 1 that the grid can hold.
  virtual double largestDatum(Index datum) const = 0;
  virtual DatumPlace placeOf(Index datum) const = 0;
  /// Returns, for each unknown, about the Euclidean norm of the grid values of its function.
  virtual Vector unknownNorms() const = 0;

  virtual AxisOperator assemble(const AxisTerm& term, double t) const = 0;
  /// Returns the matrices of a term that acts on the states of another space along this axis, and gives loads of this.
  virtual AxisOperator assembleOn(const AxisSpace& other, const AxisTerm& term) const = 0;
  /// Returns the weights on a state that give a term at an end, or on one side of a seam.
  virtual Vector readingAt(int site, SeamSide side, const AxisTerm& term) const = 0;

  /// Returns, for each boundary value, the smallest state that has 1 for it and 0 for the others. The shape is
  /// [data][unknowns + data].
  std::vector<Vector> minimalLiftings() const;

 protected:
  explicit AxisSpace(const MeshAxis& axis) : axis_(axis) {}

 private:
  const MeshAxis& axis_;
};

}  // namespace lathe
