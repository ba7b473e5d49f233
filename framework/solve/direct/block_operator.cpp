#include "lathe/solve/direct/block_operator.hpp"

#include "lathe/numerics/passes.hpp"
#include "lathe/numerics/threads.hpp"

namespace lathe {
namespace {

// Returns the buffer for the state, or for the load, of a joint block.
Span jointBuffer(bool isLoad, Index size) {
  thread_local std::array<Vector, 2> buffers;
  return reserved(buffers[isLoad ? 1 : 0], size);
}

}  // namespace

BlockOperator::BlockOperator(const Mesh& mesh, const Separation& separation, Purpose purpose)
    : subsystem_(separation.subsystem) {
  // A basis may refuse a mode that only one rank holds, and all ranks must then fail together.
  SubsystemLayout layout;
  team::failTogether(
      [&] { layout = located(subsystem_->scalars[0].place, [&] { return layOutBlocks(mesh, separation, purpose); }); });
  for (BlockLayout& own : layout.scalars) {
    const ScalarSystem& added = scalars_.emplace_back(mesh, subsystem_->scalars[scalars_.size()], std::move(own));
    stateStarts_.push_back(stateSize() + added.stateSize());
    loadStarts_.push_back(loadSize() + added.loadSize());
  }
  jointBlocks_ = std::move(layout.jointBlocks);
  jointLines_ = std::move(layout.jointLines);
  solvesConcurrently_ = std::ranges::all_of(blocks(), &Block::solvesConcurrently);
  const auto isTimed = [](const TensorForm::Role& role) { return contains(role.weight, timeSymbol()); };
  changesInTime_ =
      std::ranges::any_of(separation.form.roles, isTimed) || std::ranges::any_of(separation.form.terms, dependsOnTime);
}

// Calls work(block, its number).
template <class Work>
void BlockOperator::forEachBlock(const Work& work) {
  std::vector<Block>& all = blocks();
  const Index count = std::ssize(all);
  const std::string& place = subsystem_->scalars[0].place;
  try {
    const Index grain = solvesConcurrently_ ? grainFor(passesPerBlock * stateSize() / count) : count;
    inParallel(count, grain, [&](Index first, Index end) {
      for (Index b = first; b < end; ++b) work(all[b], b);
    });
  } catch (const SingularMatrix&) {
    refuse(place, "the discrete equations do not fix " + subsystem_->names() +
                      ": their matrix is singular. Check the conditions, or try another n or basis");
  } catch (Error& error) {
    error.locate(place);
    throw;
  }
}

Span BlockOperator::gatheredState(Index block, View state) const {
  const Span joint = jointBuffer(false, jointBlocks_[block].stateShape().size());
  if (jointLines_[block]->hasWallUnknowns()) zeroed(joint);
  for (std::size_t i = 0; i < count(); ++i) {
    const Block& own = scalars_[i].blocks()[block];
    jointLines_[block]->gatherState(i, own.stateShape().along(own.solvedAxis()),
                                    scalars_[i].stateOf(block, stateOf(i, state)), joint);
  }
  return joint;
}

void BlockOperator::scatter(Index block, View own, Span state) const {
  if (subsystem_->isLone()) return copyInto(own, scalars_[0].stateOf(block, state));
  for (std::size_t i = 0; i < count(); ++i) {
    const Block& part = scalars_[i].blocks()[block];
    jointLines_[block]->scatterState(i, part.stateShape().along(part.solvedAxis()), own,
                                     scalars_[i].stateOf(block, stateOf(i, state)));
  }
}

void BlockOperator::apply(OperatorWeights weights, View state, Span load) {
  forEachBlock([&](Block& block, Index b) {
    if (subsystem_->isLone()) return block.apply(weights, scalars_[0].stateOf(b, state), scalars_[0].loadOf(b, load));
    const Span joint = jointBuffer(true, block.loadShape().size());
    block.apply(weights, gatheredState(b, state), joint);
    for (std::size_t i = 0; i < count(); ++i) {
      const Block& own = scalars_[i].blocks()[b];
      jointLines_[b]->scatterLoad(i, own.loadShape().along(own.solvedAxis()), joint,
                                  scalars_[i].loadOf(b, loadOf(i, load)));
    }
  });
}

void BlockOperator::solve(OperatorWeights weights, View load, Span state) {
  const auto solveBlock = [&](Block& block, Index b) {
    if (subsystem_->isLone()) return block.solve(weights, scalars_[0].loadOf(b, load), scalars_[0].stateOf(b, state));
    const Span jointLoad = jointBuffer(true, block.loadShape().size());
    if (jointLines_[b]->hasWallUnknowns()) zeroed(jointLoad);
    for (std::size_t i = 0; i < count(); ++i) {
      const Block& own = scalars_[i].blocks()[b];
      jointLines_[b]->gatherLoad(i, own.loadShape().along(own.solvedAxis()), scalars_[i].loadOf(b, loadOf(i, load)),
                                 jointLoad);
    }
    // Without boundary entries, nothing of the state is read.
    const bool hasData = block.stateShape().extents != block.unknownShape().extents;
    const Span jointState = hasData ? gatheredState(b, state) : jointBuffer(false, block.stateShape().size());
    block.solve(weights, jointLoad, jointState);
    scatter(b, jointState, state);
  };
  team::failTogether([&] { forEachBlock(solveBlock); });
}

void BlockOperator::prepare(OperatorWeights weights) {
  team::failTogether([&] { forEachBlock([&](Block& block, Index /*number*/) { block.prepare(weights); }); });
}

std::optional<Index> BlockOperator::fixConstant(std::size_t scalar, int attempt, bool isPinned) {
  ScalarSystem& system = scalars_[scalar];
  Vector constant(system.stateSize());
  system.transform(Transform::analyze, Vector(mesh().shape().size(), 1.0), constant);
  const double largest = team::maxAbs(constant);
  if (team::min(maxAbs(constant) == largest ? team::self() : team::size()) != team::self()) return std::nullopt;
  if (!isPinned) {
    return stateStarts_[scalar] +
           (std::ranges::find(constant, largest, [](double entry) { return std::abs(entry); }) - constant.begin());
  }
  Index b = 0;
  while (maxAbs(system.stateOf(b, View(constant))) != largest) ++b;
  const View own = system.stateOf(b, View(constant));
  const Block& block = system.blocks()[b];
  const Position at = block.unknownToPin(own, attempt);
  const int axis = block.solvedAxis();
  Block::Pin pin{at, at[axis], static_cast<Index>(count())};
  if (!subsystem_->isLone()) {
    pin.unknown[axis] = jointLines_[b]->placeOf(scalar, at[axis]);
    pin.row = jointLines_[b]->rowOf(scalar, at[axis]);
  }
  blocks()[b].pin(scalar, pin);
  return stateStarts_[scalar] + (own.data() - constant.data()) + block.stateShape().offset(at);
}

}  // namespace lathe
