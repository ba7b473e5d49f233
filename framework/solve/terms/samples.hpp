#pragma once

#include <deque>

#include "lathe/solve/terms/halo.hpp"

namespace lathe {

/// A region is a product of points along each axis: the grid, the padded grid, a wall, or those of a reduction.
using Region = std::array<Site, mostAxes>;

/// Tells whether a region has a single point along some axis, as a wall has. Every rank has all the points of such a
/// region, and a slab of any other.
bool isFlat(const Region& region);

/// Supplies the derivatives of one scalar that formulas need. They are made one axis at a time, when they are first
/// asked for, and those that begin alike share that work.
class Samples {
 public:
  explicit Samples(const ScalarSystem& system) : name_(system.scalar().name), system_(&system) {}
  /// Makes the samples of a number, which hold only its value.
  explicit Samples(std::string name) : name_(std::move(name)), state_(1) {}

  const std::string& name() const { return name_; }
  bool isNumber() const { return system_ == nullptr; }
  double number() const { return state_[0]; }
  const ScalarSystem& system() const { return *system_; }
  /// Registers a derivative on a region, and returns its handle for operator[]. With `firstAxis` 1, the first axis is
  /// left as it is in the state.
  std::size_t request(const Expression::Orders& orders, const Region& region, int firstAxis = 0);

  /// Takes the state to be sampled. If it is the same as before, the samples are kept.
  void load(View state);
  /// Does the same for a state that is zero, so that linearized terms can pass over it.
  void loadZero(View state);
  bool isZero() const { return isZero_; }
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
    Index gatheredColumns = 0;                  // the whole extent of the second axis, if it gathers a single row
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

  std::string name_;
  const ScalarSystem* system_ = nullptr;
  bool isZero_ = false;
  std::deque<Stage> stages_;
  Vector state_;
  Index version_ = 0;
  std::optional<Halo> halo_;
  Index haloVersion_ = -1;
};

/// Tells whether an unknown is a field or a derivative of one, and so neither a number nor a reduction.
bool isField(const Expression& unknown, const Problem& problem);

/// Returns the samples of the scalar that an unknown belongs to, from among those of all scalars.
Samples& samplesOf(const Expression& unknown, std::deque<Samples>& all);

}  // namespace lathe
