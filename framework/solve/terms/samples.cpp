#include "lathe/solve/terms/samples.hpp"

#include <cstring>
#include <utility>

#include "lathe/numerics/threads.hpp"

namespace lathe {

bool isFlat(const Region& region) { return std::ranges::any_of(region, &Site::isSingle); }

const AxisForm& Samples::formOf(const Stage& stage, std::size_t block) const {
  const bool isOuter = stage.axis < std::ssize(system_->outerAxes());
  return isOuter ? *system_->outerAxes()[stage.axis] : system_->blocks()[block].axis(stage.axis);
}

std::vector<Shape> Samples::shapesBefore(const Stage& stage) const {
  const int outer = static_cast<int>(system_->outerAxes().size());
  std::vector<Shape> shapes;
  if (stage.parent) {
    shapes = stages_[*stage.parent].shapesAfter;
  } else {
    for (const Block& block : system_->blocks()) shapes.push_back(block.stateShape());
  }
  if (stage.axis == outer - 1 && (!stage.parent || stages_[*stage.parent].axis != stage.axis)) {
    shapes.resize(1);
    for (int a = 0; a < outer; ++a)
      shapes[0].extents[a] = a == 0 ? system_->stateRows().held() : system_->outerAxes()[a]->size();
  }
  return shapes;
}

std::size_t Samples::include(Stage stage) {
  const auto known = std::ranges::find_if(stages_, [&](const Stage& other) {
    return other.parent == stage.parent && other.axis == stage.axis && other.sampling == stage.sampling &&
           other.goal == stage.goal;
  });
  if (known != stages_.end()) return known - stages_.begin();
  stage.shapes = shapesBefore(stage);
  for (const Shape shape : stage.shapes) {
    if (stage.goal) {
      const Shape whole = shape.with(0, system_->stateRows().size());
      stage.shapesAfter = {stage.goal == Layout::slabs ? slabOf(whole) : whole};
      break;
    }
    stage.areReentrant.push_back(formOf(stage, stage.shapesAfter.size()).prepare(stage.sampling));
    stage.shapesAfter.push_back(
        shape.with(stage.axis, std::ssize(positionsOf(system_->mesh()[stage.axis], stage.sampling.site))));
    const auto [before, after] = stage.starts.back();
    stage.starts.push_back({before + shape.size(), after + stage.shapesAfter.back().size()});
  }
  stages_.push_back(std::move(stage));
  return stages_.size() - 1;
}

std::size_t Samples::request(const Expression::Orders& orders, const Region& region, int firstAxis) {
  const Mesh& mesh = system_->mesh();
  // A wall shrinks the array most, so it comes first; but an outer axis waits for the blocks.
  std::vector<int> axes;
  for (int a = mesh.axisCount() - 1; a >= 0; --a)
    axes.insert(region[a].isSingle() && a >= std::ssize(system_->outerAxes()) ? axes.begin() : axes.end(), a);
  std::optional<std::size_t> last;
  const bool isDivided = team::size() > 1;
  const auto append = [&](int axis, const Sampling& sampling, std::optional<Layout> goal, Index gatheredColumns) {
    last = include({last, axis, sampling, goal, gatheredColumns});
  };
  const bool isSmall = region[1].isSingle() || region[2].isSingle();
  for (const int a : axes) {
    if (a == 0 && isDivided) append(0, {}, isSmall ? Layout::whole : Layout::slabs, 0);
    if (a < firstAxis) continue;
    const bool isPlain = region[a].place == Site::Place::padded && !mesh[a].padded;
    const int order = orderIn(orders, mesh.domain().axes[a].name);
    append(a, {isPlain ? Site() : region[a], order}, std::nullopt, 0);
  }
  if (isDivided && region[0].isSingle() && !isSmall)
    append(0, {region[0], 0}, Layout::whole, std::ssize(positionsOf(mesh[1], region[1])));
  return last.value_or(0);
}

const std::vector<Slice>& Samples::keepState() {
  const Halo& halo = halo_ ? *halo_ : halo_.emplace(*system_);
  state_.resize(system_->stateSize() + halo.size());
  return halo.slices();
}

void Samples::fillHalo() {
  if (halo_ && std::exchange(haloVersion_, version_) != version_) halo_->fill(state_);
}

void Samples::loadZero(View state) {
  load(state);
  isZero_ = true;
}

void Samples::load(View state) {
  isZero_ = false;
  if (isNumber()) state_[0] = state[0];
  if (stages_.empty() && !halo_) return;
  const bool isNew = state_.size() < state.size() || std::memcmp(state.data(), state_.data(), state.size_bytes()) != 0;
  if (!team::any(isNew)) return;
  copyInto(state, reserved(state_, std::ssize(state)));
  ++version_;
  for (Stage& stage : stages_) stage.isCurrent = false;
}

// A wall across the first axis is sampled in slabs, and gathered afterwards.
View Samples::redistributed(Stage& stage, View in) const {
  const Shape shape = stage.shapes[0];
  const Layout goal = stage.goal.value_or(Layout::whole);
  if (stage.gatheredColumns == 0)
    return Redistribution{system_->stateRows(), shape[1], shape[2], Layout::layers, goal}(in, stage.values);
  return Redistribution{RowOwners::even(1), stage.gatheredColumns, shape[2], Layout::slabs, goal}(in, stage.values);
}

View Samples::operator[](std::size_t handle) {
  Stage& stage = stages_[handle];
  if (stage.isCurrent) return stage.values;
  if (state_.empty()) state_.resize(system_->stateSize());  // StreamedTerms may read it before any load()
  const View in = stage.parent ? (*this)[*stage.parent] : View(state_);
  if (stage.goal) {
    stage.isCurrent = true;
    return redistributed(stage, in);
  }
  const Index count = std::ssize(stage.shapes);
  const Span out = reserved(stage.values, stage.starts.back()[1]);
  // Empirical: sampling counts as this many passes over its result, to decide what is worth a thread.
  constexpr int passesPerSampling = 2;
  const auto mayShare = [&](Index b) -> bool { return stage.areReentrant[b]; };
  inParallelWhere(count, grainFor(passesPerSampling * std::ssize(out) / count), mayShare, [&](Index b) {
    const auto [from, to] = std::pair(stage.starts[b], stage.starts[b + 1]);
    formOf(stage, b).sample(stage.sampling, stage.shapes[b].along(stage.axis), in.subspan(from[0], to[0] - from[0]),
                            out.subspan(from[1], to[1] - from[1]));
  });
  stage.isCurrent = true;
  return stage.values;
}

Samples& samplesOf(const Expression& unknown, std::deque<Samples>& all) {
  return *std::ranges::find(all, unknown.name(), &Samples::name);
}

bool isField(const Expression& unknown, const Problem& problem) {
  return !problem.reductions.isNumber(unknown.name()) && problem.reductions.find(unknown.name()) == nullptr;
}

}  // namespace lathe
