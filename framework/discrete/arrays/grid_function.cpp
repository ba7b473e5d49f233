#include "lathe/discrete/arrays/grid_function.hpp"

#include "lathe/numerics/limits.hpp"
#include "lathe/numerics/threads.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

// This bit of a mask marks an array that changes from call to call.
constexpr unsigned changingBit = 1U << mostAxes;

// Returns entries from `start` on of an array of the shape `own`, broadcast to `shape` along the axes that it lacks.
// They are as many as `room` holds, or a single one that stands for all, and may be written into `room`.
View pieceOf(View values, Shape own, Shape shape, Index start, Span room) {
  if (own.size() == 1) return values.first(1);
  if (own.size() == shape.size()) return values.subspan(start, room.size());
  const int last = shape[2] > 1 ? 2 : 1;
  Position at = shape.position(start);
  for (Index done = 0; done < std::ssize(room);) {
    const Index count = std::min(shape[last] - at[last], std::ssize(room) - done);
    const View from =
        values.subspan(own.offset({own[0] > 1 ? at[0] : 0, own[1] > 1 ? at[1] : 0, own[2] > 1 ? at[2] : 0}));
    if (count == std::ssize(room)) return from.first(own[last] > 1 ? count : 1);
    own[last] > 1 ? std::copy_n(from.data(), count, &room[done]) : std::fill_n(&room[done], count, from[0]);
    done += count;
    at[last] = 0;
    if (++at[last - 1] == shape[last - 1] && last == 2) at = {at[0] + 1, 0, 0};
  }
  return room;
}

}  // namespace

// Cuts a formula into parts, each of which depends on more than the parts that it reads.
class GridFunction::Hoister {
 public:
  explicit Hoister(GridFunction& owner) : owner_(owner), symbols_(owner.variables_) {
    for (std::size_t i = 0; i < symbols_.size(); ++i) masks_.emplace(symbols_[i], owner.arrays_[i].mask);
  }

  Mask maskOf(const Expression& f) {
    if (const auto known = masks_.find(f); known != masks_.end()) return known->second;
    Mask mask = 0;
    for (const Expression& operand : f.operands()) mask |= maskOf(operand);
    return masks_[f] = mask;
  }

  // Adds the part that computes f on the axes of `mask`, and returns the symbol of its values.
  Expression addPart(const Expression& f, Mask mask) {
    const Expression rest = hoisted(f, mask);
    std::vector<Expression> inputs;
    std::vector<std::size_t> indices;
    for (const Expression& leaf : collect(rest, [](const Expression& part) { return part.operands().empty(); })) {
      const auto known = std::ranges::find(symbols_, leaf);
      if (known == symbols_.end()) continue;
      inputs.push_back(leaf);
      indices.push_back(known - symbols_.begin());
    }
    owner_.parts_.push_back({Evaluator(rest, inputs), indices, symbols_.size()});
    owner_.arrays_.push_back({mask});
    symbols_.push_back(Expression::symbol("$part" + std::to_string(symbols_.size())));
    return symbols_.back();
  }

 private:
  Expression partFor(const Expression& f) {
    if (f.operands().empty()) return f;
    if (const auto known = parts_.find(f); known != parts_.end()) return known->second;
    const Expression symbol = addPart(f, maskOf(f));
    return parts_.emplace(f, symbol).first->second;
  }

  Expression hoisted(const Expression& f, Mask mask) {
    if (f.operands().empty() || maskOf(f) != mask) return partFor(f);
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    std::vector<Expression> operands;
    std::map<Mask, std::vector<Expression>> groups;  // the terms or factors that are hoisted together
    for (const Expression& operand : f.operands()) {
      if ((f.kind() == Kind::sum || f.kind() == Kind::product) && maskOf(operand) != mask) {
        groups[maskOf(operand)].push_back(operand);
      } else {
        operands.push_back(hoisted(operand, mask));
      }
    }
    for (const auto& [unused, group] : groups) operands.push_back(partFor(f.withOperands(group)));
    return done_.emplace(f, f.withOperands(operands)).first->second;
  }

  GridFunction& owner_;
  std::vector<Expression> symbols_;  // the symbol of each of the owner's arrays
  std::unordered_map<Expression, Mask> masks_;
  std::unordered_map<Expression, Expression> parts_;
  std::unordered_map<Expression, Expression> done_;
};

GridFunction::GridFunction(const Expression& f, const Domain& domain, std::vector<View> points,
                           std::vector<Expression> fields)
    : domain_(domain), formula_(f) {
  const Mask everywhere = (1U << domain.axisCount()) - 1;
  for (int a = 0; a < domain.axisCount(); ++a) {
    variables_.push_back(domain.axes[a].coordinate);
    arrays_.push_back({1U << a, points[a]});
    shape_.extents[a] = std::ssize(points[a]);
  }
  variables_.push_back(timeSymbol());
  arrays_.push_back({changingBit});
  variables_.insert(variables_.end(), fields.begin(), fields.end());
  arrays_.resize(variables_.size(), {everywhere | changingBit});

  Hoister hoister(*this);
  hoister.addPart(f, hoister.maskOf(f) | everywhere);
  for (Part& part : parts_) {
    if (&part == &parts_.back()) break;
    Array& array = arrays_[part.output];
    part.values.resize(shapeOf(array.mask).size());
    array.values = part.values;
    if ((array.mask & changingBit) == 0) run(part, part.values);
  }
}

Shape GridFunction::shapeOf(Mask mask) const {
  Shape shape;
  for (int a = 0; a < mostAxes; ++a) shape.extents[a] = (mask >> a & 1U) != 0 ? shape_[a] : 1;
  return shape;
}

void GridFunction::run(const Part& part, Span out) const {
  // Empirical: the inputs of a longer piece leave the cache, and a shorter one pays more for calls.
  constexpr Index piece = 1024;
  // Empirical: a formula costs more for each entry than a plain pass, so fewer entries are worth a thread.
  constexpr Index formulaGrain = parallelGrain / 4;
  const Shape shape = shapeOf(arrays_[part.output].mask);
  inParallel(shape.size(), formulaGrain, [&](Index first, Index end) {
    thread_local std::vector<View> inputs;
    thread_local Vector spread;
    inputs.resize(part.inputs.size());
    const Span room = reserved(spread, std::ssize(inputs) * piece);
    for (Index start = first; start < end; start += piece) {
      const Index count = std::min(piece, end - start);
      for (Index i = 0; i < std::ssize(inputs); ++i) {
        const Array& input = arrays_[part.inputs[i]];
        inputs[i] = pieceOf(input.values, shapeOf(input.mask), shape, start, room.subspan(i * piece, count));
      }
      part.evaluator.evaluate(inputs, out.subspan(start, count));
    }
  });
}

void GridFunction::evaluate(double t, Span out, std::span<const View> fields) const {
  arrays_[domain_.axisCount()].values = View(&t, 1);
  for (std::size_t i = 0; i < fields.size(); ++i) arrays_[domain_.axisCount() + 1 + i].values = fields[i];
  for (Part& part : parts_) {
    if (&part == &parts_.back()) {
      run(part, out);
    } else if ((arrays_[part.output].mask & changingBit) != 0) {
      run(part, part.values);
    }
  }
  if (fields.empty() && !allFinite(out)) takeLimits(t, out);
}

Vector GridFunction::operator()(double t, std::span<const View> fields) const {
  Vector values(shape_.size());
  evaluate(t, values, fields);
  return values;
}

void GridFunction::takeLimits(double t, Span out) const {
  if (pointwise_.empty()) {
    std::vector<Expression> sizes = termsOf(formula_);
    for (Expression& term : sizes) term = call("abs", term);
    pointwise_ = {{formula_, variables_}, {Expression::sum(sizes), variables_}};
  }
  // Empirical: a formula that has no limit at more than a few ends is wrong, and the caller says so.
  constexpr int mostFailures = 16;
  int failures = 0;
  Vector point(domain_.axisCount() + 1, t);
  for (Index i = 0; i < std::ssize(out) && failures < mostFailures; ++i) {
    if (std::isfinite(out[i])) continue;
    for (int a = 0; a < domain_.axisCount(); ++a) point[a] = arrays_[a].values[shape_.position(i)[a]];
    out[i] = limit(point, 0);
    failures += std::isfinite(out[i]) ? 0 : 1;
  }
}

double GridFunction::limit(Vector point, int fromAxis) const {
  // Infinite coordinates are approached one within the other, and then one finite coordinate.
  constexpr int noFurther = mostAxes + 1;
  // Empirical: the approach starts an eighth of the axis, or of 1, away. From farther off the extrapolation may not
  // settle, and from nearer it meets cancellation. A tighter tolerance refuses true limits, a looser one takes false.
  constexpr int reachDivisor = 8;
  constexpr double limitTolerance = 1e-6;
  const auto along = [&](int axis, int nextAxis) {
    return [&point, this, axis, nextAxis](View positions) {
      Vector values;
      Vector moved = point;
      for (const double position : positions) {
        moved[axis] = position;
        const double direct = pointwise_[0](moved);
        values.push_back(std::isfinite(direct) ? direct : limit(moved, nextAxis));
      }
      return values;
    };
  };
  for (int a = fromAxis; a < domain_.axisCount(); ++a) {
    if (std::isinf(point[a])) return limitAtInfinity(along(a, a + 1), point[a]);
  }
  for (int a = domain_.axisCount() - 1; a >= 0 && fromAxis != noFurther; --a) {
    const auto [from, to] = domain_.axes[a].interval;
    const double reach = (point[a] - from < to - point[a] ? 1 : -1) * std::min(to - from, 1.0) / reachDivisor;
    Vector nearby = point;
    nearby[a] += reach;
    const double value = limitAt(along(a, noFurther), point[a], reach, limitTolerance, pointwise_[1](nearby));
    if (std::isfinite(value)) return value;
  }
  return NAN;
}

}  // namespace lathe
