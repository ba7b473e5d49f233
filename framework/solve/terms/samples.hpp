#pragma once

#include <deque>

#include "lathe/solve/terms/halo.hpp"

namespace lathe {

/// A region is a product of points along each axis: the grid, the padded grid, or a wall.
using Region = std::array<Sampling::Place, mostAxes>;

/// Tells whether a region is a wall. Every rank has all the points of a wall, and a slab of any other region.
bool isWall(const Region& region);

/// Supplies the derivatives of one scalar that formulas need. They are made one axis at a time, when they are first
/// asked for, and those that begin alike share that work.
class Samples {
 public:
  explicit Samples(const ScalarSystem& system) : system_(system) {}

  const ScalarSystem& system() const { return system_; }
  /// Registers a derivative on a region, and returns its handle for operator[]. With `firstAxis` 1, the first axis is
  /// left as it is in the state.
  std::size_t request(const Expression::Orders& orders, const Region& region, int firstAxis = 0);

  /// Takes the state to be sampled. If it is the same as before, the samples are kept.
  void load(View state);
  /// Makes load() keep the state, even if nothing is sampled. Returns the slices of the state and of its halo.
  const std::vector<Slice>& keepState();
  /// Brings the halo up to date. It does nothing unless keepState() has been called.
  void fillHalo();
  View state() const { return state_; }
  /// Returns a number that changes whenever the state does.
  Index version() const { return version_; }
  /// Returns the values of a requested derivative, and computes them if they are out of date.
  View operator[](std::size_t handle);

 private:
  /// A stage samples its parent's values, or else the state, along one axis, or moves them among the ranks.
  struct Stage {
    std::optional<std::size_t> parent;
    int axis;
    Sampling sampling;
    std::optional<Layout> goal = std::nullopt;  // the new layout, if the stage only moves the array
    std::vector<Shape> shapes = {};             // input shapes: one per block, or one along an outer axis
    std::vector<Shape> shapesAfter = {};
    std::vector<std::array<Index, 2>> starts = {{0, 0}};  // each part's start in the input and the output
    std::vector<bool> areReentrant = {};
    Vector values = {};
    bool isCurrent = false;
  };

  const AxisForm& formOf(const Stage& stage, std::size_t block) const;
  View redistributed(Stage& stage, View in) const;
  std::size_t include(Stage stage);
  std::vector<Shape> shapesBefore(const Stage& stage) const;

  const ScalarSystem& system_;
  std::deque<Stage> stages_;
  Vector state_;
  Index version_ = 0;
  std::optional<Halo> halo_;
  Index haloVersion_ = -1;
};

/// Returns the samples of the scalar that an unknown belongs to, from among those of all scalars.
Samples& samplesOf(const Expression& unknown, std::deque<Samples>& all);

}  // namespace lathe
