#include "lathe/solve/direct/scalar_system.hpp"

#include <utility>

#include "lathe/numerics/threads.hpp"

namespace lathe {
namespace {

// Empirical: the work on a block counts as this many passes over its entries, to decide what is worth a thread.
constexpr int passesPerBlock = 4;

// Returns one of two buffers for grid values whose outer axes are transformed.
Vector& modeBuffer(int which) {
  thread_local std::array<Vector, 2> buffers;
  return buffers[which];
}

Vector& otherModeBuffer(View busy) { return modeBuffer(busy.data() == modeBuffer(0).data() ? 1 : 0); }

// A basis may refuse a mode that only one rank holds, and all ranks must then fail together.
BlockLayout layOutTogether(const Mesh& mesh, const ScalarProblem& scalar, const Separation& separation,
                           Purpose purpose) {
  BlockLayout layout;
  team::failTogether(
      [&] { layout = located(scalar.place, [&] { return layOutBlocks(mesh, scalar, separation, purpose); }); });
  return layout;
}

}  // namespace

ScalarSystem::ScalarSystem(const Mesh& mesh, const ScalarProblem& scalar, const Separation& separation, Purpose purpose)
    : mesh_(mesh),
      scalar_(scalar),
      layout_(layOutTogether(mesh, scalar, separation, purpose)),
      stateRows_(layout_.rows.withShared(layout_.outerAxes.empty() ? 0 : layout_.outerAxes[0]->data())),
      solvesConcurrently_(std::ranges::all_of(layout_.blocks, &Block::solvesConcurrently)) {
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
    shape.extents[a] = std::ssize(positionsOf(mesh_[a], Sampling::Place::padded));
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

// Calls work(block, start of its state, start of its load).
template <class Work>
void ScalarSystem::forEachBlock(bool concurrently, const Work& work) {
  const Index count = std::ssize(layout_.blocks);
  try {
    const Index grain = concurrently ? grainFor(passesPerBlock * stateSize() / count) : count;
    inParallel(count, grain, [&](Index first, Index end) {
      for (Index b = first; b < end; ++b) work(layout_.blocks[b], stateStarts_[b], loadStarts_[b]);
    });
  } catch (const SingularMatrix&) {
    refuse(scalar_.place, "the discrete equations do not fix " + scalar_.name +
                              ": their matrix is singular. Check the conditions, or try another n or basis");
  } catch (Error& error) {
    error.locate(scalar_.place);
    throw;
  }
}

void ScalarSystem::apply(OperatorWeights weights, View state, Span load) {
  forEachBlock(solvesConcurrently_, [&](Block& block, Index s, Index l) {
    block.apply(weights, state.subspan(s, block.stateShape().size()), load.subspan(l, block.loadShape().size()));
  });
}

void ScalarSystem::solve(OperatorWeights weights, View load, Span state) {
  team::failTogether([&] {
    forEachBlock(solvesConcurrently_, [&](Block& block, Index s, Index l) {
      block.solve(weights, load.subspan(l, block.loadShape().size()), state.subspan(s, block.stateShape().size()));
    });
  });
}

void ScalarSystem::prepare(OperatorWeights weights) {
  team::failTogether([&] {
    forEachBlock(solvesConcurrently_, [&](Block& block, Index /*state*/, Index /*load*/) { block.prepare(weights); });
  });
}

std::optional<Index> ScalarSystem::pin(View constant, int attempt) {
  const bool isCandidate = maxAbs(constant) == team::maxAbs(constant);
  if (team::min(isCandidate ? team::self() : team::size()) != team::self()) return std::nullopt;
  const Index largest =
      std::ranges::max_element(constant, {}, [](double entry) { return std::abs(entry); }) - constant.begin();
  Index pinned = 0;
  forEachBlock(false, [&](Block& block, Index s, Index /*load*/) {
    if (largest >= s && largest < s + block.stateShape().size()) pinned = s + block.pin(constant.subspan(s), attempt);
  });
  return pinned;
}

}  // namespace lathe
