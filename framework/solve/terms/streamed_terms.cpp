#include "lathe/solve/terms/streamed_terms.hpp"

#include <unordered_map>
#include <utility>

#include "lathe/numerics/threads.hpp"

namespace lathe {
namespace {

constexpr Site::Place padded = Site::Place::padded;

const AxisForm* outerAxisOf(const ScalarSystem& system) {
  return system.outerAxes().size() == 1 && system.outerAxes()[0]->data() == 0 ? system.outerAxes()[0].get() : nullptr;
}

// Returns how many points of the second axis make a strip.
Index stripHeight(Shape shape) {
  // Transforms take the lines eight at a time, so a strip may grow to twice its least size to fill the last batch.
  constexpr int linesPerBatch = 8;
  // Empirical: a strip of fewer lines has too much overhead, and one of many more does not stay in the cache.
  constexpr Index fewestLines = 64;
  Index height = 1;
  while (height * shape[2] < fewestLines ||
         (height * shape[2] % linesPerBatch != 0 && height * shape[2] < 2 * fewestLines))
    ++height;
  return height;
}

// Factors the derivatives out of the products that hold them, as advection was typed. That takes fewer operations.
Expression groupedByDerivatives(const Expression& f) {
  std::unordered_map<Expression, std::vector<Expression>> weights;
  std::vector<Expression> order;
  for (const Expression& term : termsOf(f)) {
    std::vector<Expression> factors = term.kind() == Expression::Kind::product ? term.operands() : std::vector{term};
    const auto slope = std::ranges::find_if(factors, [](const Expression& factor) { return !factor.orders().empty(); });
    const Expression key = slope == factors.end() ? 1 : std::exchange(*slope, 1);
    if (!weights.contains(key)) order.push_back(key);
    weights[key].push_back(Expression::product(factors));
  }
  for (Expression& key : order) key = key * Expression::sum(weights[key]);
  return Expression::sum(order);
}

}  // namespace

StreamedTerms::StreamedTerms(const Mesh& mesh, std::deque<Samples>& samples) : mesh_(mesh), samples_(samples) {
  // Empirical: whole arrays with fewer points than this stay in the cache, so strips gain nothing.
  constexpr Index fewestStreamedPoints = 60'000;
  bool needsLimits = false;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const View x = points_.emplace_back(positionsOf(mesh[a], padded));
    shape_.extents[a] = std::ssize(x);
    needsLimits = needsLimits || !allFinite(x) || (mesh.domain().axes[a].startsOnAxis() && x[0] == 0);
  }
  if (needsLimits || mesh.axisCount() == 1 || shape_.size() < fewestStreamedPoints) return;
  const Index height = stripHeight(shape_);
  // A single strip would be the rank's whole slab, and save nothing.
  constexpr int fewestStrips = 2;
  if (shape_[1] / team::size() < fewestStrips * height) return;
  points_ = slabOf(points_);
  shape_ = slabOf(shape_);
  for (Index start = 0; start + height <= shape_[1]; start += height) stripStarts_.push_back(start);
  stripStarts_.push_back(shape_[1]);
}

std::optional<std::size_t> StreamedTerms::include(const Expression& f, ScalarSystem& target) {
  const auto suits = [](const ScalarSystem& system, int derivative) {
    return outerAxisOf(system) != nullptr && outerAxisOf(system)->worksAcross({padded, derivative});
  };
  if (stripStarts_.empty() || !suits(target, 0)) return std::nullopt;
  const std::vector<Expression> unknowns = unknownsOf(f);
  if (!std::ranges::all_of(unknowns, [&](const Expression& one) { return isField(one, mesh_.problem()); }))
    return std::nullopt;
  std::vector<Input> inputs = inputs_;
  Term term{&target};
  for (const Expression& unknown : unknowns) {
    Samples& source = samplesOf(unknown, samples_);
    const int derivative = orderIn(unknown.orders(), mesh_.domain().axes[0].name);
    if (!suits(source.system(), derivative)) return std::nullopt;
    term.inputs.push_back(std::ranges::find(inputs, unknown, &Input::unknown) - inputs.begin());
    if (term.inputs.back() == inputs.size())
      inputs.push_back(
          {unknown, &source, source.request(unknown.orders(), {padded, padded, padded}, 1), {padded, derivative}});
  }
  for (std::size_t strip = 0; strip + 1 < stripStarts_.size(); ++strip) {
    std::vector<View> points = points_;
    points[1] = points[1].subspan(stripStarts_[strip], stripStarts_[strip + 1] - stripStarts_[strip]);
    term.byStrip.emplace_back(groupedByDerivatives(f), mesh_.domain(), points, unknowns);
  }
  inputs_ = std::move(inputs);
  terms_.push_back(std::move(term));
  return terms_.size() - 1;
}

void StreamedTerms::computeStrip(Index strip) {
  thread_local Vector storage;
  thread_local std::vector<View> fields;
  const Shape shape = shape_.with(1, stripStarts_[strip + 1] - stripStarts_[strip]);
  const Index offset = shape_.offset(alongOnly(1, stripStarts_[strip]));
  const Span all = reserved(storage, (std::ssize(inputs_) + 2) * shape.size());
  const auto array = [&](std::size_t k) { return all.subspan(k * shape.size(), shape.size()); };
  const Span values = array(inputs_.size());
  const Span modes = array(inputs_.size() + 1);
  for (std::size_t first = 0; first < inputs_.size(); ++first) {
    // A value and its derivatives along the outer axis come from the same modes.
    const auto isLike = [&](const Input& input) { return input.modes.data() == inputs_[first].modes.data(); };
    if (std::ranges::any_of(std::span(inputs_).first(first), isLike)) continue;
    const AxisForm& outer = *outerAxisOf(inputs_[first].samples->system());
    const Shape box = shape.with(0, outer.size());
    copyBox(box, inputs_[first].modes.subspan(offset), shape_.with(0, box[0]), modes, box);
    for (std::size_t k = first; k < inputs_.size(); ++k) {
      if (isLike(inputs_[k])) outer.sample(inputs_[k].outer, box.along(0), modes.first(box.size()), array(k));
    }
  }
  for (Term& term : terms_) {
    fields.clear();
    for (const std::size_t k : term.inputs) fields.emplace_back(array(k));
    term.byStrip[strip].evaluate(time_, values, fields);
    const AxisForm& outer = *outerAxisOf(*term.target);
    const Shape box = shape.with(0, outer.rows());
    outer.apply(Transform::projectPadded, shape.along(0), values, modes.first(box.size()));
    copyBox(box, modes, box, Span(term.modes).subspan(offset), shape_.with(0, box[0]));
  }
}

void StreamedTerms::project(std::size_t term, double t, Span load) {
  bool isCurrent = std::exchange(time_, t) == t;
  for (Input& input : inputs_) {
    input.modes = (*input.samples)[input.handle];
    isCurrent = std::exchange(input.version, input.samples->version()) == input.samples->version() && isCurrent;
  }
  for (Term& one : terms_) one.modes.resize(shape_.with(0, outerAxisOf(*one.target)->rows()).size());
  inParallel(isCurrent ? 0 : std::ssize(stripStarts_) - 1, 1, [&](Index first, Index end) {
    for (Index strip = first; strip < end; ++strip) computeStrip(strip);
  });
  terms_[term].target->finishTransform(Transform::projectPadded, terms_[term].modes, load);
}

}  // namespace lathe
