#include "lathe/discrete/mesh/solution.hpp"

#include <numbers>
#include <numeric>

#include "lathe/discrete/arrays/grid_function.hpp"

namespace lathe {
namespace {

// Adds weight * sum_j stencil[j] values[o, j, :] to out[o, i, :].
void addRow(const Stencil& stencil, double weight, Lines lines, View values, Index i, Span out) {
  const auto [outer, extent, inner] = lines;
  const Index count = std::ssize(out) / (outer * inner);
  for (Index o = 0; o < outer; ++o) {
    const View from = values.subspan(o * extent * inner);
    const Span to = out.subspan((o * count + i) * inner, inner);
    if (inner == 1) to[0] += weight * stencil(from);
    for (Index j = 0; inner > 1 && j < std::ssize(stencil.weights); ++j) {
      if (stencil.weights[j] != 0)
        addScaled(weight * stencil.weights[j], from.subspan((stencil.first + j) * inner, inner), to);
    }
  }
}

// Returns the weights that give a derivative at s from the grid values. A node needs no interpolation, and most points
// to draw, like most that lie half a turn from a node, are nodes.
Stencil stencilAt(const Grid& grid, double s, int derivative, Parity parity) {
  constexpr double roundOff = 1e-15;  // This is a few units in the last place of an s in [-1, 1].
  const Vector& nodes = grid.points().nodes;
  const auto node = std::ranges::lower_bound(nodes, s - roundOff);
  if (derivative == 0 && node != nodes.end() && *node <= s + roundOff) return {node - nodes.begin(), {1}};
  return grid.interpolation(s, derivative, parity);
}

// Brings the slabs of an array to where each rank has whole lines along an axis, and returns their shape.
Lines withWholeLines(int axis, Shape whole, View& values, Vector& buffer) {
  if (axis != dividedAxis) return slabOf(whole).along(axis);
  const RowOwners rows = RowOwners::even(whole[0]);
  values = Redistribution{rows, whole[1], whole[2], Layout::slabs, Layout::layers}(values, buffer);
  return whole.with(0, rows.held()).along(axis);
}

}  // namespace

Solution::Solution(const Mesh& mesh, std::vector<Vector> values, double time)
    : mesh_(mesh), values_(std::move(values)), time_(time) {}

AxisPoints Solution::atReference(int axis, Vector s) const {
  const MappedAxis& mapped = mesh_[axis].mapped;
  for (double& point : s) point = mapped.physical().isRing() ? wrapped(point, {-1, 1}) : std::clamp(point, -1.0, 1.0);
  Vector positions = mapped.positions(s);
  return {std::move(s), std::move(positions)};
}

AxisPoints Solution::atPositions(int axis, Vector positions, std::optional<SeamSide> side) const {
  const MappedAxis& mapped = mesh_[axis].mapped;
  Vector s;
  for (double& x : positions) x = mapped.positionFor(x, s.emplace_back(mapped.referenceOf(x, side)));
  return {std::move(s), std::move(positions)};
}

Vector Solution::evaluate(const Expression& f, const std::vector<AxisPoints>& points,
                          const std::function<Vector(const Expression&)>& others) const {
  const std::vector<ScalarProblem>& scalars = mesh_.problem().scalars;
  const std::vector<Expression> unknowns = unknownsOf(f);
  std::vector<Vector> fields;
  for (const Expression& unknown : unknowns) {
    const auto scalar = std::ranges::find(scalars, unknown.name(), &ScalarProblem::name);
    fields.push_back(scalar == scalars.end() ? others(unknown)
                                             : derivativeAt(scalar - scalars.begin(), unknown.orders(), points));
  }
  if (f.kind() == Expression::Kind::unknown) return std::move(fields[0]);
  if (slabOf(shapeOf(points)).size() == 0) return {};
  std::vector<View> positions = mesh_.wholePoints();
  for (int a = 0; a < mesh_.axisCount(); ++a) {
    if (!points[a].s.empty()) positions[a] = points[a].positions;
  }
  const GridFunction function(substitute(f, timeSymbol(), time_), mesh_.domain(), slabOf(positions), unknowns);
  return function(time_, std::vector<View>(fields.begin(), fields.end()));
}

Shape Solution::shapeOf(const std::vector<AxisPoints>& points) const {
  Shape shape = mesh_.wholeShape();
  for (int a = 0; a < mesh_.axisCount(); ++a) {
    if (!points[a].s.empty()) shape.extents[a] = std::ssize(points[a].s);
  }
  return shape;
}

Vector Solution::onGridOf(const Mesh& other, const Expression& f) const {
  std::vector<AxisPoints> points(mesh_.axisCount());
  for (int a = 0; a < mesh_.axisCount(); ++a) {
    const Vector& nodes = other[a].grid->points().nodes;
    if (nodes != mesh_[a].grid->points().nodes) points[a] = atReference(a, nodes);
  }
  return evaluate(f, points);
}

Vector Solution::unresolvedShares(std::size_t scalar, int axis, double least) const {
  const std::vector<ScalarProblem>& scalars = mesh_.problem().scalars;
  const std::vector<MeshPiece>& pieces = mesh_[axis].pieces;
  Vector largest(pieces.size());
  if (scalars[scalar].isNumber) return largest;
  const auto measure = [&](View values, Parity parity) {
    Vector buffer;
    const Lines lines = withWholeLines(axis, mesh_.wholeShape(), values, buffer);
    Vector amplitudes(lines.outer * lines.inner * pieces.size());
    const auto onLines = [&](View from, Span to) {
      for (std::size_t i = 0; i < to.size(); ++i) {
        const MeshPiece& piece = pieces[i % pieces.size()];
        to[i] = piece.grid->finestAmplitude(
            from.subspan(i / pieces.size() * lines.extent + piece.first, piece.points()), parity);
      }
    };
    mapLines(onLines, lines, values, amplitudes);
    for (std::size_t i = 0; i < amplitudes.size(); ++i) {
      double& own = largest[i / lines.inner % pieces.size()];
      own = maxAbs(std::array{own, amplitudes[i]});
    }
  };
  if (mesh_.domain().axes[axis].startsOnAxis() && needsBothParities()) {
    for (const ParityPart& part : parityPartsOf(scalar)) measure(part.values, part.parity);
  } else {
    measure(values_[scalar], mesh_.parityOf(scalar));
  }
  // The range of a constant, or of a component that should vanish, is round-off. So a range counts as at least
  // this share of the largest scalar. Empirical: a smaller one lets noise look unresolved, a larger one hides detail.
  constexpr double leastRangeShare = 1e-8;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (!scalars[i].isNumber) least = std::max(least, leastRangeShare * team::maxAbs(values_[i]));
  }
  const double range = std::max(team::spread(values_[scalar]), least);
  team::max(largest);
  for (double& share : largest) share = share == 0 ? 0 : share / range;
  return largest;
}

bool Solution::needsBothParities() const {
  const auto radius = mesh_.domain().radius();
  if (!radius || !mesh_.domain().azimuth()) return false;
  const Grid& grid = *mesh_[*radius].grid;
  return grid.interpolation(-1, 0, Parity::even).weights != grid.interpolation(-1, 0, Parity::odd).weights;
}

// Half a turn on, the modes that are even in r repeat and the odd ones change sign.
const std::vector<Solution::ParityPart>& Solution::parityPartsOf(std::size_t scalar) const {
  std::vector<ParityPart>& parts = parityParts_[scalar];
  if (!parts.empty()) return parts;
  Vector opposite = mesh_[0].positions;
  for (double& phi : opposite) phi += std::numbers::pi;
  const Vector turned =
      derivativeAlong(0, 0, Parity::even, atPositions(0, opposite), mesh_.shape().along(0), values_[scalar]);
  for (const Parity parity : {Parity::even, Parity::odd}) {
    Vector half(turned.size());
    addScaled(0.5, values_[scalar], half);
    addScaled(parity == Parity::even ? 0.5 : -0.5, turned, half);
    parts.push_back({parity, std::move(half)});
  }
  return parts;
}

Vector Solution::derivativeAt(std::size_t scalar, const Expression::Orders& orders,
                              const std::vector<AxisPoints>& points) const {
  if (mesh_.problem().scalars[scalar].isNumber)
    return Vector(slabOf(shapeOf(points)).size(), orders.empty() ? values_[scalar][0] : 0);
  const auto radius = mesh_.domain().radius();
  const bool movesInRadius =
      radius && (orderIn(orders, mesh_.domain().axes[*radius].name) > 0 || !points[*radius].s.empty());
  if (!movesInRadius || !needsBothParities()) return resampled(values_[scalar], mesh_.parityOf(scalar), orders, points);
  Vector sum;
  for (const auto& [parity, values] : parityPartsOf(scalar)) {
    const Vector part = resampled(values, parity, orders, points);
    sum.resize(part.size());
    addScaled(1, part, sum);
  }
  return sum;
}

Vector Solution::resampled(View values, Parity parity, const Expression::Orders& orders,
                           const std::vector<AxisPoints>& points) const {
  // The axes that shrink the array most go first.
  const auto countOn = [&](int a) { return points[a].s.empty() ? mesh_[a].points() : std::ssize(points[a].s); };
  std::vector<int> axes(mesh_.axisCount());
  std::iota(axes.begin(), axes.end(), 0);
  std::ranges::sort(axes, {},
                    [&](int a) { return static_cast<double>(countOn(a)) / static_cast<double>(mesh_[a].points()); });
  std::optional<Vector> result;
  Shape shape = mesh_.wholeShape();
  for (const int a : axes) {
    const int order = orderIn(orders, mesh_.domain().axes[a].name);
    if (order == 0 && points[a].s.empty()) continue;
    Vector buffer;
    const Lines lines = withWholeLines(a, shape, values, buffer);
    Vector next = derivativeAlong(a, order, parity, points[a], lines, values);
    shape.extents[a] = countOn(a);
    if (a == dividedAxis)
      next =
          Redistribution{RowOwners::even(shape[0]), shape[1], shape[2], Layout::layers, Layout::slabs}(std::move(next));
    values = result.emplace(std::move(next));
  }
  return result ? *std::move(result) : Vector(values.begin(), values.end());
}

Vector Solution::derivativeAlong(int axis, int order, Parity parity, const AxisPoints& points, Lines lines,
                                 View values) const {
  const Grid& grid = *mesh_[axis].grid;
  const View s = points.s.empty() ? grid.points().nodes : points.s;
  const std::vector<Vector> chain = mesh_[axis].mapped.chainRuleAt(order, s);
  Vector result(lines.outer * std::ssize(s) * lines.inner);
  for (int k = 0; k <= order && !result.empty(); ++k) {
    const Vector& weights = chain[k];
    if (weights.empty()) continue;
    if (!points.s.empty()) {
      for (Index i = 0; i < std::ssize(s); ++i)
        addRow(stencilAt(grid, s[i], k, parity), weights[i], lines, values, i, result);
      continue;
    }
    Vector slopes(result.size());
    mapLines([&](View from, Span to) { grid.differentiate(from, k, parity, to); }, lines, values, slopes);
    for (Index i = 0; i < std::ssize(result); ++i) result[i] += weights[i / lines.inner % lines.extent] * slopes[i];
  }
  return result;
}

}  // namespace lathe
