#include "lathe/solve/direct/block.hpp"

namespace lathe {
namespace {

// Returns one of the buffers that all blocks on a thread take turns to use.
Vector& workspace(int which) {
  thread_local std::array<Vector, 4> buffers;
  return buffers[which];
}

bool isSmallIdentity(const Matrix& matrix) {
  // A single azimuthal mode has at most two unknowns, its cosine and its sine.
  constexpr int unknownsOfMode = 2;
  return matrix.isDiagonal() && matrix.rows() <= unknownsOfMode &&
         std::ranges::count(matrix.entries(), 1.0) == matrix.rows();
}

}  // namespace

Block::Block(const TensorForm& form, std::vector<std::shared_ptr<AxisForm>> axes, int outerAxes,
             std::optional<int> lineAxis)
    : products_(form.products),
      axes_(std::move(axes)),
      outerAxes_(outerAxes),
      lineAxis_(lineAxis.value_or(axisCount() - 1)),
      hasLine_(lineAxis.has_value()),
      stateShape_(shapeAfter(Transform::analyze)),
      loadShape_(shapeAfter(Transform::project)),
      roleWeights_(form.roles.size()) {
  for (const TensorForm::Role& role : form.roles) roles_.emplace_back(role, Evaluator(role.weight, {timeSymbol()}));
  for (int a = 0; a < axisCount(); ++a) unknownShape_.extents[a] = axes_[a]->size();
  for (int a = outerAxes_; a < axisCount() && stateShape_[a] > 0; ++a)
    axes_[a]->tabulateFor(stateShape_.size() / stateShape_[a]);
}

bool Block::transformsConcurrently() const {
  return std::all_of(axes_.begin() + outerAxes_, axes_.end(), [](const auto& axis) { return axis->isReentrant(); });
}

Index Block::outerExtent(int axis, Transform transform) const {
  const bool isState = transform == Transform::analyze || transform == Transform::synthesize;
  return axes_[axis]->size() + (isState ? axes_[axis]->data() : 0);
}

Shape Block::shapeAfter(Transform transform, int flatAxis) const {
  Shape shape;
  for (int a = 0; a < axisCount(); ++a) {
    if (a != flatAxis) shape.extents[a] = a < outerAxes_ ? outerExtent(a, transform) : axes_[a]->extentAfter(transform);
  }
  return shape;
}

Shape Block::shapeBefore(Transform transform, int flatAxis) const {
  Shape shape;
  for (int a = 0; a < axisCount(); ++a) {
    if (a != flatAxis)
      shape.extents[a] = a < outerAxes_ ? outerExtent(a, transform) : axes_[a]->extentBefore(transform);
  }
  return shape;
}

void Block::transform(Transform transform, View in, Span out, int flatAxis) const {
  const bool forward = transform != Transform::synthesize;
  Shape shape = shapeBefore(transform, flatAxis);
  int remaining = axisCount() - outerAxes_ - (flatAxis >= outerAxes_ ? 1 : 0);
  if (remaining == 0) copyInto(in, out);
  // The radius comes before z, and at high modes it shrinks the array most.
  for (int k = outerAxes_; k < axisCount(); ++k) {
    const int a = forward ? k : axisCount() - 1 - k + outerAxes_;
    if (a == flatAxis) continue;
    const Shape next = shape.with(a, axes_[a]->extentAfter(transform));
    --remaining;
    const Span result = remaining == 0 ? out : reserved(workspace(remaining % 2), next.size());
    axes_[a]->apply(transform, shape.along(a), in, result);
    in = result;
    shape = next;
  }
}

bool Block::update(OperatorWeights weights, Sum& sum) {
  for (std::size_t r = 0; r < roles_.size(); ++r) {
    const auto& [role, timeFactor] = roles_[r];
    roleWeights_[r] = role.isImaginary != weights.imaginary || role.isPrincipal
                          ? 0
                          : (role.isMass ? weights.mass : weights.stiffness) * timeFactor(View(&weights.t, 1));
  }
  AxisForm& line = *axes_[lineAxis_];
  if (roleWeights_ == sum.roleWeights && (!line.changesInTime() || weights.t == sum.time)) return false;
  if (!allFinite(roleWeights_))
    throw ComputationError("a coefficient is not a finite real number at t = " + shortNumber(weights.t));
  line.moveTo(weights.t);
  sum = {roleWeights_, weights.t, {}};
  std::map<std::array<int, mostAxes>, std::size_t> places;
  for (const TensorForm::Product& product : products_) {
    Term term{product.scale * roleWeights_[product.role], {}};
    for (int a = 0; a < axisCount(); ++a) term.factors.push_back(axes_[a]->operators()[product.terms[a]]);
    std::array<int, mostAxes> others = product.terms;
    others[lineAxis_] = 0;
    const auto [place, isNew] = places.try_emplace(others, sum.terms.size());
    if (isNew) {
      sum.terms.push_back(std::move(term));
    } else if (sum.terms[place->second].weight == 0) {
      sum.terms[place->second] = std::move(term);
    } else if (term.weight != 0) {
      Term& both = sum.terms[place->second];
      both.factors[lineAxis_] = combine(both.weight, both.factors[lineAxis_], term.weight, term.factors[lineAxis_]);
      both.weight = 1;
    }
  }
  return true;
}

// Applies a term's factors along all axes but `skipped`. Boundary values count where the shape has them.
View Block::multiplied(const Term& term, int skipped, View x, Shape& shape) const {
  int buffer = 0;
  for (int a = 0; a < axisCount(); ++a) {
    if (a == skipped ||
        (shape[a] == loadShape_[a] && shape[a] == unknownShape_[a] && isSmallIdentity(*term.factors[a].matrix)))
      continue;
    const Shape next = shape.with(a, loadShape_[a]);
    const Span y = zeroed(reserved(workspace(buffer++), next.size()));
    addAlong(*term.factors[a].matrix, 1, shape.along(a), x, y);
    if (shape[a] > unknownShape_[a]) addAlong(term.factors[a].columns, 1, shape.along(a), unknownShape_[a], x, y);
    x = y;
    shape = next;
  }
  return x;
}

void Block::apply(OperatorWeights weights, View state, Span load) {
  if (load.empty()) return;
  Sum& sum = applied_[weights.stiffness == 0 ? 1 : 0];
  update(weights, sum);
  zeroed(load);
  for (const Term& term : sum.terms) {
    if (term.weight == 0) continue;
    Shape shape = stateShape_;
    const View x = multiplied(term, lineAxis_, state, shape);
    const AxisOperator& last = term.factors[lineAxis_];
    addAlong(*last.matrix, term.weight, shape.along(lineAxis_), x, load);
    addAlong(last.columns, term.weight, shape.along(lineAxis_), unknownShape_[lineAxis_], x, load);
  }
}

// Subtracts a term's action on the boundary entries from the load. Each entry counts with the first axis along which it
// is a boundary value.
void Block::subtractBoundaryEntries(const Term& term, View state, Span load) const {
  Shape rest = stateShape_;
  for (int a = 0; a < axisCount(); ++a) {
    Shape shape = rest.with(a, axes_[a]->data());
    rest = rest.with(a, unknownShape_[a]);
    if (shape.size() == 0) continue;
    const Span wall = reserved(workspace(2), shape.size());
    copyBox(shape, state.subspan(stateShape_.offset(alongOnly(a, unknownShape_[a]))), stateShape_, wall, shape);
    if (std::ranges::all_of(wall, [](double datum) { return datum == 0; })) continue;
    const View x = multiplied(term, a, wall, shape);
    addAlong(term.factors[a].columns, -term.weight, shape.along(a), 0, x, load);
  }
}

std::vector<KroneckerTerm> Block::pinnedMatrices(std::vector<Term> terms) const {
  const std::vector<Term> unpinned = terms;
  for (const auto& [scalar, pin] : pins_) terms.push_back(pinTerm(pin, unpinned));
  std::vector<KroneckerTerm> matrices;
  for (const Term& term : terms) {
    matrices.push_back({term.weight, {}});
    for (const AxisOperator& factor : term.factors) matrices.back().factors.push_back(factor.matrix);
  }
  return matrices;
}

std::vector<KroneckerTerm> Block::matrices(OperatorWeights weights) {
  Sum sum;
  update(weights, sum);
  std::vector<KroneckerTerm> terms = pinnedMatrices(sum.terms);
  if (weights.stiffness == 0 || weights.imaginary) terms.resize(sum.terms.size());
  return terms;
}

void Block::prepare(OperatorWeights weights) {
  if (loadShape_.size() == 0 || (!update(weights, solved_) && factors_)) return;
  factors_.reset();
  factors_ = factorKronecker(pinnedMatrices(solved_.terms), lineAxis_, axes_[lineAxis_]->border().rows);
}

void Block::solve(OperatorWeights weights, View load, Span state) {
  if (load.empty()) return;
  prepare(weights);
  const bool isInPlace = stateShape_.extents == unknownShape_.extents && unknownShape_.extents == loadShape_.extents;
  Span x = isInPlace ? state : reserved(workspace(3), loadShape_.size());
  copyInto(load, x);
  for (const Term& term : solved_.terms) subtractBoundaryEntries(term, state, x);

  if (const std::vector<Index>& data = axes_[lineAxis_]->border().data; !data.empty()) {
    // Along a bordered axis, the values of the border rows stand before the load.
    const Span bordered = zeroed(reserved(workspace(2), unknownShape_.size()));
    const auto from = [&](Span array, Shape shape, Index index) {
      return array.subspan(shape.offset(alongOnly(lineAxis_, index)));
    };
    copyBox(loadShape_, x, loadShape_, from(bordered, unknownShape_, std::ssize(data)), unknownShape_);
    for (Index i = 0; i < std::ssize(data); ++i) {
      if (data[i] < 0) continue;
      copyBox(unknownShape_.with(lineAxis_, 1), from(state, stateShape_, unknownShape_[lineAxis_] + data[i]),
              stateShape_, from(bordered, unknownShape_, i), unknownShape_);
    }
    x = bordered;
  }
  factors_->solve(x);
  if (!isInPlace) copyBox(unknownShape_, x, unknownShape_, state, stateShape_);
}

Position Block::unknownToPin(View constant, int attempt) const {
  Position at{};
  for (int a = 0; a < axisCount(); ++a) at[a] = hasLine_ && a == lineAxis_ ? 0 : axes_[a]->nullIndex();
  if (hasLine_) {
    // The attempts take the middle, the first and the last of the unknowns of which the constant is made.
    // Empirical: an unknown counts within this factor of the largest, since a small one would fix the constant weakly.
    constexpr int mostBelowLargest = 2;
    Vector sizes(loadShape_[lineAxis_]);
    for (Index& i = at[lineAxis_]; i < std::ssize(sizes); ++i) sizes[i] = std::abs(constant[stateShape_.offset(at)]);
    const double largest = maxAbs(sizes);
    std::vector<Index> large;
    for (Index i = 0; i < std::ssize(sizes); ++i) {
      if (sizes[i] >= largest / mostBelowLargest) large.push_back(i);
    }
    at[lineAxis_] = std::array{large[large.size() / 2], large.front(), large.back()}[attempt];
  }
  return at;
}

void Block::pin(std::size_t scalar, Pin entry) {
  pins_.insert_or_assign(scalar, entry);
  factors_.reset();
}

// Returns the term that pin() adds. It has the size of the entries beside it, and their sign, which keeps a definite
// matrix definite.
Block::Term Block::pinTerm(const Pin& pin, const std::vector<Term>& terms) const {
  // Empirical: the pinned row may be zero, so the size comes from a small window of rows and columns around it.
  constexpr int rowReach = 1;
  constexpr int columnReach = 3;
  const Position& column = pin.unknown;
  Position row = column;
  row[lineAxis_] = pin.row;
  Term added{0, {}};
  double diagonal = 0;
  for (const Term& term : terms) {
    double size = std::abs(term.weight);
    double entry = term.weight;
    for (int a = 0; a < axisCount(); ++a) {
      const Matrix& matrix = *term.factors[a].matrix;
      // The rows beside it may be those of other scalars, in other units.
      const Index stride = a == lineAxis_ ? pin.scalars : 1;
      const Index reach = stride * columnReach;
      double largest = 0;
      for (Index i = row[a] - stride * rowReach; i <= row[a] + stride * rowReach && i < matrix.rows(); i += stride) {
        for (Index j = std::max<Index>(0, column[a] - reach);
             i >= 0 && j < std::min(matrix.columns(), column[a] + reach + 1); ++j)
          largest = std::max(largest, std::abs(matrix(i, j)));
      }
      size *= largest;
      entry *= matrix(row[a], column[a]);
    }
    added.weight = std::max(added.weight, size);
    diagonal += entry;
  }
  added.weight = std::copysign(added.weight > 0 ? added.weight : 1, diagonal);
  for (int a = 0; a < axisCount(); ++a) {
    Matrix unit = Matrix::banded(loadShape_[a], unknownShape_[a], row[a] - column[a], column[a] - row[a]);
    unit.at(row[a], column[a]) = 1;
    added.factors.push_back({std::make_shared<Matrix>(std::move(unit))});
  }
  return added;
}

}  // namespace lathe
