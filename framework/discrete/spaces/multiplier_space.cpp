#include "lathe/discrete/spaces/multiplier_space.hpp"

#include <cmath>

#include "lathe/discrete/spaces/axis_operator.hpp"
#include "lathe/numerics/factorization.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

Index rowsOf(const Space& space) { return space.size() - std::ssize(space.border().data); }

class MultiplierSpace final : public Space {
 public:
  MultiplierSpace(const Grid& grid, std::unique_ptr<Space> trial, std::unique_ptr<Space> tests, Border border)
      : nodes_(grid.points().nodes), trial_(std::move(trial)), tests_(std::move(tests)), border_(std::move(border)) {}

  Index size() const override { return trial_->size(); }
  Border border() const override { return border_; }

  Operator assemble(const Term& term) const override {
    // A space that leaves its conditions to the solver has the same unknowns under any conditions.
    if (tests_->size() == size()) return {tests_->assemble(term).matrix};
    const Vector coefficient = term[0].unchecked(nodes_);
    Vector values(nodes_.size());
    const auto map = [&](View state, Span load) {
      trial_->synthesize(state, values);
      multiplyEntries(coefficient, values, values);
      tests_->project(values, load);
    };
    return {*tabulated(map, rowsOf(*tests_), size(), 0).matrix};
  }

  void project(View values, Span load) const override { tests_->project(values, load); }
  void synthesize(View state, Span values) const override { trial_->synthesize(state, values); }
  void analyze(View values, Span state) const override { trial_->analyze(values, state); }
  bool hasDenseTransforms() const override { return trial_->hasDenseTransforms(); }
  bool differentiate(View state, int derivative, Span values) const override {
    return trial_->differentiate(state, derivative, values);
  }

 private:
  View nodes_;
  std::unique_ptr<Space> trial_;
  std::unique_ptr<Space> tests_;
  Border border_;
};

class ZigzagFreeSpace final : public Space {
 public:
  ZigzagFreeSpace(std::unique_ptr<Space> whole, Vector zigzag) : whole_(std::move(whole)), zigzag_(std::move(zigzag)) {}

  Index size() const override { return whole_->size(); }
  Border border() const override { return whole_->border(); }
  Operator assemble(const Term& term) const override { return whole_->assemble(term); }
  void project(View values, Span load) const override {
    Vector smooth(values.begin(), values.end());
    removeZigzag(smooth);
    whole_->project(smooth, load);
  }
  void synthesize(View state, Span values) const override {
    whole_->synthesize(state, values);
    removeZigzag(values);
  }
  void analyze(View values, Span state) const override {
    Vector smooth(values.begin(), values.end());
    removeZigzag(smooth);
    whole_->analyze(smooth, state);
  }

 private:
  void removeZigzag(Span lines) const {
    for (std::size_t start = 0; start < lines.size(); start += zigzag_.size()) {
      const Span line = lines.subspan(start, zigzag_.size());
      addScaled(-dot(zigzag_, line) / static_cast<double>(line.size()), zigzag_, line);
    }
  }

  std::unique_ptr<Space> whole_;
  Vector zigzag_;
};

// Tells whether the unknowns are modes in rising order: the first of them is then the smoothest regular function.
bool isHierarchical(const Grid& grid, const Space& space, int exponent) {
  Vector first(space.size());
  first[0] = 1;
  Vector values(grid.points().nodes.size());
  space.synthesize(first, values);
  return std::ranges::any_of(std::array{0, exponent}, [&](int power) {
    Vector smoothest = grid.points().nodes;
    const double last = smoothest.back();
    for (double& s : smoothest) s = values.back() * std::pow((1 + s) / (1 + last), power);
    return values.back() != 0 && agreeToRoundOff(values, smoothest);
  });
}

// Returns `count` independent weights on grid values that vanish for all functions of a grid with so many fewer points.
Matrix beyondCoarserGrid(const Basis& basis, const Grid& grid, const Ends& ends, Index count) {
  const Vector& nodes = grid.points().nodes;
  const Index n = std::ssize(nodes);
  const std::unique_ptr<Grid> coarse = basis.grid(n - count, ends);
  std::vector<Stencil> stencils;
  Index reach = 0;
  for (Index j = 0; j < n; ++j) {
    const Stencil& own = stencils.emplace_back(
        coarse->interpolation(nodes[j], 0, ends[0].exponent % 2 == 0 ? Parity::even : Parity::odd));
    reach = std::max({reach, j - own.first, own.first + std::ssize(own.weights) - j});
  }
  Matrix restriction = Matrix::banded(n - count, n, reach, reach);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < std::ssize(stencils[j].weights); ++i)
      restriction.at(stencils[j].first + i, j) = stencils[j].weights[i];
  }
  // Such weights alternate in sign, so zigzags under a few envelopes tell them apart.
  Matrix zigzags = Matrix::dense(count, n);
  Matrix weights = Matrix::dense(count, n);
  for (Index k = 0; k < count; ++k) {
    for (Index j = 0; j < n; ++j) zigzags.at(k, j) = (j % 2 == 0 ? 1 : -1) * std::pow(nodes[j], k);
    weights.at(k, k) = 1;
  }
  const auto factors = factor(restriction.compressed(), zigzags);
  for (Index k = 0; k < count; ++k) factors->solve(weights.row(k));
  return weights;
}

}  // namespace

Border finestModes(const Basis& basis, const Grid& grid, const Space& trial, const Space& tests, const Ends& ends) {
  const Index size = trial.size();
  const Index count = size - rowsOf(tests);
  if (count < 0)
    throw InputError("it has no space of lower degree for the multiplier of a constraint. Choose another basis");
  Border border{Matrix::dense(count, size), std::vector<Index>(count, -1)};
  if (count == 0) return border;
  if (count == size || isHierarchical(grid, trial, ends[0].exponent)) {
    for (Index k = 0; k < count; ++k) border.rows.at(k, size - count + k) = 1;
    return border;
  }
  const auto synthesis = tabulated([&](View state, Span image) { trial.synthesize(state, image); },
                                   std::ssize(grid.points().nodes), size, 0);
  border.rows = beyondCoarserGrid(basis, grid, ends, count) * *synthesis.matrix;
  return border;
}

std::unique_ptr<Space> withoutUnseenZigzag(const Grid& grid, std::unique_ptr<Space> space) {
  const Index n = std::ssize(grid.points().nodes);
  if (n % 2 == 1 || space->size() != n) return space;
  Vector zigzag(n);
  for (Index j = 0; j < n; ++j) zigzag[j] = j % 2 == 0 ? 1 : -1;
  // A derivative that sees the zigzag multiplies it by about n.
  Vector sum(n);
  grid.differentiate(zigzag, 1, Parity::even, sum);
  for (Index j = 0; j < n; ++j) sum[j] = zigzag[j] + sum[j] / static_cast<double>(n);
  if (!agreeToRoundOff(sum, zigzag)) return space;
  return std::make_unique<ZigzagFreeSpace>(std::move(space), std::move(zigzag));
}

std::unique_ptr<Space> multiplierSpace(const Grid& grid, std::unique_ptr<Space> trial, std::unique_ptr<Space> tests,
                                       Border border) {
  return std::make_unique<MultiplierSpace>(grid, std::move(trial), std::move(tests), std::move(border));
}

}  // namespace lathe
