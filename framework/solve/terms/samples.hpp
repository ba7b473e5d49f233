#pragma once

#include <deque>

#include "lathe/solve/terms/halo.hpp"

namespace lathe {

/// A product of points: the grid, the padded grid, or a wall.
using Region = std::array<Sampling::Place, mostAxes>;

/// Every rank has all the points of a wall, and a slab of the others.
bool isWall(const Region& region);

/// The derivatives of one scalar that formulas need. They are made one axis at a time, when they
/// are first asked for, and those that begin alike share that work.
class Samples {
 public:
  explicit Samples(const ScalarSystem& system) : system_(system) {}

  const ScalarSystem& system() const { return system_; }
  /// Returns a handle. With `firstAxis` 1, the first axis is left as it is in the state.
  std::size_t request(const Expression::Orders& orders, const Region& region, int firstAxis = 0);

  /// If the state is the same as before, so are the samples.
  void load(View state);
  /// Has load() keep the state, even if nothing is sampled. Returns its slices, with those of its halo.
  const std::vector<Slice>& keepState();
  /// After that: brings the halo up to date.
  void fillHalo();
  View state() const { return state_; }
  /// It changes whenever the state does.
  Index version() const { return version_; }
  View operator[](std::size_t handle);

 private:
  struct Stage {
    std::optional<std::size_t> parent;
    int axis;
    Sampling sampling;
    std::optional<Layout> goal = std::nullopt;  // if it only moves the array among the ranks
    std::vector<Shape> shapes = {};             // before it: of each block, or along an outer axis of all together
    std::vector<Shape> shapesAfter = {};
    std::vector<std::array<Index, 2>> starts = {{0, 0}};  // of each of those, before and after it
    std::vector<bool> areReentrant = {};
    Vector values = {};
    bool isCurrent = false;
  };

  const AxisForm& formOf(const Stage& stage, std::size_t block) const;
  View moved(Stage& stage, View in) const;
  std::size_t include(Stage stage);
  std::vector<Shape> shapesBefore(const Stage& stage) const;

  const ScalarSystem& system_;
  std::deque<Stage> stages_;
  Vector state_;
  Index version_ = 0;
  std::optional<Halo> halo_;
  Index haloVersion_ = -1;
};

/// Among the samples of all scalars, those of the one that an unknown belongs to.
Samples& samplesOf(const Expression& unknown, std::deque<Samples>& all);

}  // namespace lathe
