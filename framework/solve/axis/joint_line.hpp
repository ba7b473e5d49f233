#pragma once

#include <tuple>

#include "lathe/solve/axis/axis_form.hpp"

namespace lathe {

/// Joins the lines of several scalars along one axis into one, so that a solver for one scalar can take them all.
///
/// Their unknowns are interleaved piece by piece, and so are their rows, which keeps banded matrices banded. Their
/// border rows become one border. What other scalars add to a boundary value is a further unknown at that end or seam,
/// with a row of its own. Each unknown is measured in the unit of its scalar, so that pivots do not depend on the
/// deck's units.
class JointLine {
 public:
  /// `form` is that of the subsystem, and is compressed. `members` has the form of each scalar along the axis. If they
  /// are all one object, that holds the terms of `form`. Otherwise their spaces are used to assemble them.
  JointLine(const TensorForm& form, int axis, AxisForms members, Vector units);

  /// Returns the subsystem's operators as those of one scalar, whose terms along the axis are those of axisForm().
  const TensorForm& form() const { return form_; }
  const std::shared_ptr<AxisForm>& axisForm() const { return axisForm_; }

  /// These return where an entry of a scalar's state, or a row of its load, lies along the joint line.
  Index placeOf(std::size_t member, Index entry) const { return places_[member][entry]; }
  Index rowOf(std::size_t member, Index row) const { return rows_[member][row]; }
  /// Tells whether the line has unknowns that belong to no scalar. The gather functions leave those as they are.
  bool hasWallUnknowns() const { return !walls_.empty(); }

  /// These copy between a scalar's array, which has the shape `lines`, and the joint one.
  void gatherState(std::size_t member, Lines lines, View own, Span joint) const;
  void scatterState(std::size_t member, Lines lines, View joint, Span own) const;
  void gatherLoad(std::size_t member, Lines lines, View own, Span joint) const;
  void scatterLoad(std::size_t member, Lines lines, View joint, Span own) const;

 private:
  /// An unknown at one end of a piece, which stands for `unit` times itself.
  struct WallUnknown {
    AxisSpace::DatumPlace where;
    double unit;
    Index place = 0;
    Index row = 0;  // of a coupled condition's equation
  };
  /// What a term gives at one end for the state of one scalar.
  struct Reading {
    Vector weights;
    std::optional<WallUnknown> unknown = std::nullopt;  // holds the result, if a border row computes it
  };
  using ReadingKey = std::tuple<int, int, SeamSide, int>;  // the scalar, the site, its side and the term
  /// A product of the subsystem's form, as far as it acts along the line.
  struct Part {
    BlockEntry entry;
    int term;
    double scale;
  };

  ReadingKey readingKeyOf(const Part& part) const;
  void prepare(const Part& part, const AxisTerm& term);
  void number();
  template <class Visit>
  void forEachEntry(const Part& part, const Visit& visit) const;
  AxisOperator assemble(const std::vector<Part>& parts) const;
  Border border() const;

  AxisForms members_;
  Vector units_;
  std::map<std::pair<int, int>, WallUnknown> walls_;  // by the scalar and its boundary value
  std::map<ReadingKey, Reading> readings_;
  std::map<std::array<int, 3>, AxisOperator> blocks_;  // by row, column and term; needed only to assemble
  std::vector<std::vector<Index>> places_;             // [scalar][entry of its state]
  std::vector<std::vector<Index>> rows_;               // [scalar][row of its load]
  Index size_ = 0;
  Index rowCount_ = 0;
  Index data_ = 0;
  TensorForm form_;
  std::shared_ptr<AxisForm> axisForm_;
};

}  // namespace lathe
