#include "lathe/solve/direct/scalar_system.hpp"

#include <utility>

#include "lathe/numerics/threads.hpp"

namespace lathe {
namespace {

// Returns one of two buffers for grid values whose outer axes are transformed.
Vector& modeBuffer(int which) {
  thread_local std::array<Vector, 2> buffers;
  return buffers[which];
}

Vector& otherModeBuffer(View busy) { return modeBuffer(busy.data() == modeBuffer(0).data() ? 1 : 0); }

}  // namespace

ScalarSystem::ScalarSystem(const Mesh& mesh, const ScalarProblem& scalar, BlockLayout layout)
    : mesh_(mesh),
      scalar_(scalar),
      layout_(std::move(layout)),
      stateRows_(layout_.rows.withShared(layout_.outerAxes.empty() ? 0 : layout_.outerAxes[0]->data())) {
  for (const Block& block : layout_.blocks) {
    stateStarts_.push_back(stateSize() + block.stateShape().size());
    loadStarts_.push_back(loadSize() + block.loadShape().size());
  }
}

std::vector<Share> ScalarSystem::placesInWhole(Index& start) const {
  if (team::size() == 1) return {{std::exchange(start, start + stateSize()), stateSize()}};
  Vector sizes(stateRows_.size());
  for (const Block& block : layout_.blocks) {
    const AxisForm& first = block.axis(0);
    const auto rowSize = static_cast<double>(block.stateShape().along(0).inner);
    for (Index i = 0; i < first.size(); ++i) sizes[first.offset() + i] += rowSize;
    for (Index d = 0; d < first.data(); ++d) sizes[layout_.rows.size() + d] += rowSize;
  }
  team::max(sizes);
  std::vector<Share> places;
  for (Index row = 0; row < stateRows_.size(); ++row) {
    const auto size = static_cast<Index>(sizes[row]);
    if (stateRows_.holds(row) && size > 0) places.push_back({start, size});
    start += size;
  }
  return places;
}

Shape ScalarSystem::gridShape(Transform transform, int flatAxis) const {
  Shape shape = flatAxis < 0 ? mesh_.wholeShape() : mesh_.wholeShape().with(flatAxis, 1);
  for (int a = 0; transform == Transform::projectPadded && a < mesh_.axisCount(); ++a)
    shape.extents[a] = std::ssize(positionsOf(mesh_[a], Site::Place::padded));
  return shape;
}

View ScalarSystem::transformLaterOuterAxes(Transform transform, Shape shape, View in) const {
  for (int a = 1; a < std::ssize(layout_.outerAxes); ++a) {
    const AxisForm& axis = *layout_.outerAxes[a];
    const Lines lines = shape.with(a, axis.extentBefore(transform)).along(a);
    shape.extents[a] = axis.extentAfter(transform);
    const Span result = reserved(otherModeBuffer(in), shape.size());
    axis.apply(transform, lines, in, result);
    in = result;
  }
  return in;
}

void ScalarSystem::synthesize(View state, Span values) {
  const Shape shape = mesh_.wholeShape();
  Index size = 0;
  for (const Block& block : layout_.blocks) size += block.shapeAfter(Transform::synthesize).size();
  const Span between = reserved(modeBuffer(0), size);
  transformBlocks(Transform::synthesize, state, between, -1);
  const View layers = transformLaterOuterAxes(Transform::synthesize, shape.with(0, stateRows_.held()), between);
  const View slab =
      Redistribution{stateRows_, shape[1], shape[2], Layout::layers, Layout::slabs}(layers, otherModeBuffer(layers));
  layout_.outerAxes[0]->apply(Transform::synthesize, mesh_.shape().with(0, stateRows_.size()).along(0), slab, values);
}

void ScalarSystem::transform(Transform transform, View in, Span out, int flatAxis) {
  if (layout_.outerAxes.empty() || flatAxis == 0) return transformBlocks(transform, in, out, flatAxis);
  if (transform == Transform::synthesize) return synthesize(in, out);
  const Shape whole = gridShape(transform, flatAxis);
  const Shape shape = flatAxis < 0 ? slabOf(whole) : whole;
  const AxisForm& first = *layout_.outerAxes[0];
  const Span between = reserved(modeBuffer(0), shape.with(0, first.extentAfter(transform)).size());
  first.apply(transform, shape.along(0), in, between);
  finishTransform(transform, between, out, flatAxis);
}

void ScalarSystem::finishTransform(Transform transform, View in, Span out, int flatAxis) {
  const Shape shape = gridShape(transform, flatAxis);
  const RowOwners& rows = transform == Transform::analyze ? stateRows_ : layout_.rows;
  in = Redistribution{rows, shape[1], shape[2], flatAxis < 0 ? Layout::slabs : Layout::whole, Layout::layers}(
      in, otherModeBuffer(in));
  transformBlocks(transform, transformLaterOuterAxes(transform, shape.with(0, rows.held()), in), out, flatAxis);
}

void ScalarSystem::transformBlocks(Transform transform, View in, Span out, int flatAxis) {
  std::vector<std::array<Index, 2>>& starts = starts_[{transform, flatAxis}];
  if (starts.empty()) {
    starts.push_back({0, 0});
    for (const Block& block : layout_.blocks) {
      starts.push_back({starts.back()[0] + block.shapeBefore(transform, flatAxis).size(),
                        starts.back()[1] + block.shapeAfter(transform, flatAxis).size()});
    }
  }
  const Index count = std::ssize(layout_.blocks);
  const auto mayShare = [&](Index b) { return layout_.blocks[b].transformsConcurrently(); };
  inParallelWhere(count, grainFor(passesPerBlock * std::ssize(in) / count), mayShare, [&](Index b) {
    const auto [from, to] = std::pair(starts[b], starts[b + 1]);
    layout_.blocks[b].transform(transform, in.subspan(from[0], to[0] - from[0]), out.subspan(from[1], to[1] - from[1]),
                                flatAxis);
  });
}

Vector ScalarSystem::entrySizes() const {
  std::map<const AxisForm*, Vector> known;
  Vector sizes;
  for (const Block& block : layout_.blocks) {
    std::array<Vector, mostAxes> along{Vector{1}, Vector{1}, Vector{1}};
    for (int a = 0; a < block.axisCount(); ++a) {
      const AxisForm& part = block.axis(a);
      const AxisForm& whole = a < std::ssize(layout_.outerAxes) ? *layout_.outerAxes[a] : part;
      const Vector& all = known.contains(&whole) ? known[&whole] : known[&whole] = whole.entrySizes();
      along[a].assign(all.begin() + part.offset(), all.begin() + part.offset() + part.size());
      along[a].insert(along[a].end(), all.end() - part.data(), all.end());
    }
    for (const double first : along[0]) {
      for (const double second : along[1]) {
        for (const double third : along[2]) sizes.push_back(first * second * third);
      }
    }
  }
  return sizes;
}

}  // namespace lathe
