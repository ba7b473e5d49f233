#include "lathe/solve/axis/axis_form.hpp"

#include <numbers>
#include <numeric>
#include <utility>

namespace lathe {

namespace {

// Cuts each column down to `count` rows from `first`, and numbers them from 0.
std::vector<Stencil> rowsOf(std::vector<Stencil> columns, Index first, Index count) {
  for (Stencil& column : columns) {
    const Index from = std::max(first, column.first);
    const Index to = std::min(first + count, column.first + std::ssize(column.weights));
    const View kept = from < to ? View(column.weights).subspan(from - column.first, to - from) : View();
    column = {from < to ? from - first : 0, Vector(kept.begin(), kept.end())};
  }
  return columns;
}

}  // namespace

AxisForm::AxisForm(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form)
    : space_(AxisSpace::of(mesh, axis, scalar, form)),
      terms_(form.terms[axis]),
      changesInTime_(dependsOnTime(terms_)),
      time_(mesh.problem().start()) {
  for (const AxisTerm& term : terms_) operators_.push_back(space_->assemble(term, time_));
}

AxisForm::AxisForm(std::shared_ptr<const AxisSpace> space) : AxisForm(std::move(space), {AxisTerm{1}}) {
  operators_.push_back(space_->assemble(terms_[0], 0));
}

AxisForm::AxisForm(const AxisForm& member, std::vector<AxisOperator> operators, Border border)
    : space_(member.space_), operators_(std::move(operators)), jointBorder_(std::move(border)), hasManyLines_(true) {}

void AxisForm::moveTo(double t) {
  if (!changesInTime_ || t == time_) return;
  time_ = t;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    if (dependsOnTime({terms_[i]})) operators_[i] = space_->assemble(terms_[i], t);
  }
}

AxisForm AxisForm::restricted(Index first, Index count, View shifts) const {
  // What is left below this share of its shift is round-off. Empirical: a larger share could drop a real coupling.
  constexpr double shiftRoundOff = 1e-12;
  AxisForm part(space_, terms_);
  part.offset_ = first;
  const Matrix identity = Matrix::identity(count);
  for (std::size_t i = 0; i < operators_.size(); ++i) {
    Matrix rest = combine(1, operators_[i].matrix->block(first, first, count, count), -shifts[i], identity);
    // Round-off can turn a double eigenvalue into a complex pair.
    if (maxAbs(rest.entries()) <= shiftRoundOff * std::abs(shifts[i])) zeroed(rest.entries());
    part.operators_.push_back({std::make_shared<Matrix>(rest.compressed())});
  }
  part.operators_.push_back({std::make_shared<Matrix>(identity)});
  return part;
}

std::shared_ptr<AxisForm> AxisForm::sliced(const std::shared_ptr<AxisForm>& whole, Index first, Index count) {
  if (count == whole->size()) return whole;
  AxisForm part(whole->space_, whole->terms_);
  part.offset_ = whole->offset_ + first;
  part.whole_ = whole;
  for (const auto& [matrix, columns] : whole->operators_) {
    part.operators_.push_back({std::make_shared<Matrix>(matrix->block(first, first, count, count).compressed()),
                               rowsOf(columns, first, count)});
  }
  return std::make_shared<AxisForm>(std::move(part));
}

const Border& AxisForm::border() const {
  static const Border none;
  if (rows() == size()) return none;
  return jointBorder_ ? *jointBorder_ : space_->border();
}

bool AxisForm::isDecoupled() const {
  if (changesInTime_ || rows() != size()) return false;
  if (std::ranges::any_of(
          operators_, [](const AxisOperator& term) { return term.matrix->lower() > 1 || term.matrix->upper() > 1; })) {
    return false;
  }
  for (Index i = 1; i + 1 < size(); ++i) {
    if (ties(i - 1) && ties(i)) return false;
  }
  return true;
}

bool AxisForm::ties(Index i) const {
  return std::ranges::any_of(operators_, [&](const AxisOperator& term) {
    const Matrix& matrix = *term.matrix;
    const Index reach = std::max(matrix.lower(), matrix.upper());
    for (Index before = i; before >= 0 && before > i - reach; --before) {
      for (Index after = i + 1; after < size() && after <= before + reach; ++after) {
        if (matrix(before, after) != 0 || matrix(after, before) != 0) return true;
      }
    }
    return false;
  });
}

bool AxisForm::isCheapToSolve() const {
  return !space_->space().hasDenseTransforms() &&
         std::ranges::none_of(operators_, [](const AxisOperator& term) { return term.matrix->isDense(); });
}

Index AxisForm::nullIndex() const {
  const Matrix& leading = *operators_[0].matrix;
  const auto magnitude = [&](Index i) {
    return std::abs(leading(i, i)) + (i > 0 ? std::abs(leading(i, i - 1)) : 0) +
           (i + 1 < size() ? std::abs(leading(i + 1, i)) : 0);
  };
  Index best = 0;
  for (Index i = 1; i < size(); ++i) {
    if (magnitude(i) < magnitude(best)) best = i;
  }
  return best;
}

Index AxisForm::extentBefore(Transform transform) const {
  if (transform == Transform::projectPadded) return std::ssize(positionsOf(space_->axis(), Site::Place::padded));
  return transform == Transform::synthesize ? size() + data() : points();
}

Index AxisForm::extentAfter(Transform transform) const {
  if (transform == Transform::synthesize) return points();
  return transform == Transform::analyze ? size() + data() : rows();
}

void AxisForm::apply(Transform transform, Lines lines, View in, Span out) const {
  if (transform == Transform::projectPadded && !space_->axis().padded) transform = Transform::project;
  if (const auto matrix = dense_.find(transform); matrix != dense_.end()) {
    multiplyAlong(matrix->second, lines, in, out);
    return;
  }
  if (isPlainCopy_) {
    copyInto(in, out);
    return;
  }
  const bool isProjection = transform == Transform::project || transform == Transform::projectPadded;
  const Space& own = transform == Transform::projectPadded ? space_->paddedSpace() : space_->space();
  const auto across = [&](View from, Span to) {
    return isProjection ? own.projectAcross(from, to)
                        : transform == Transform::synthesize && own.sampleAcross(from, 0, 1, to);
  };
  if (mapAcross(across, lines, in, out)) return;
  mapLines(
      [&own, transform](View from, Span to) {
        if (transform == Transform::analyze) return own.analyze(from, to);
        return transform == Transform::synthesize ? own.synthesize(from, to) : own.project(from, to);
      },
      lines, in, out);
}

Matrix AxisForm::tableOf(Transform transform) const {
  const Index inputs = extentBefore(transform);
  Matrix images = Matrix::dense(inputs, extentAfter(transform));
  apply(transform, {inputs, inputs, 1}, Matrix::identity(inputs).toDense().entries(), images.entries());
  return images;
}

void AxisForm::tabulateFor(Index lines) {
  // Empirical: with fewer lines than this, a table is not worth its making and its memory.
  constexpr Index fewLines = 8;
  if (lines < fewLines || std::exchange(hasManyLines_, true) || isEigenbasis_) return;
  const bool isPadded = space_->axis().padded != nullptr;
  std::vector<Transform> transforms{Transform::project, Transform::analyze, Transform::synthesize};
  if (isPadded) transforms.push_back(Transform::projectPadded);
  if (space_->space().hasDenseTransforms()) {
    for (const Transform transform : transforms) dense_.emplace(transform, tableOf(transform));
  } else if (!isPadded && data() == 0 && size() == points() && rows() == points()) {
    Vector probe(points());
    std::iota(probe.begin(), probe.end(), std::numbers::e);
    isPlainCopy_ = std::ranges::all_of(transforms, [&](Transform transform) {
      Vector image(points());
      apply(transform, {1, points(), 1}, probe, image);
      return image == probe;
    });
  }
}

Vector AxisForm::entrySizes() const {
  const auto n = static_cast<double>(points());
  const auto table = dense_.find(Transform::synthesize);
  Vector sizes = table == dense_.end() ? space_->unknownNorms() : Vector();
  sizes.resize(size() + data());
  for (Index j = 0; j < size(); ++j) {
    if (table != dense_.end()) sizes[j] = std::sqrt(dot(table->second.row(j), table->second.row(j)));
    sizes[j] /= std::sqrt(n);
  }
  for (Index d = 0; d < data(); ++d) sizes[size() + d] = 1 / (std::sqrt(n) * space_->largestDatum(d));
  return sizes;
}

const std::vector<Stencil>& AxisForm::liftingFits() const {
  if (liftingFits_) return *liftingFits_;
  if (whole_) return liftingFits_.emplace(rowsOf(whole_->liftingFits(), offset_ - whole_->offset_, size()));
  std::vector<Stencil> fits;
  for (Vector& state : space_->minimalLiftings()) {
    if (isEigenbasis_) {
      Vector values(points());
      space_->space().synthesize(state, values);
      apply(Transform::analyze, {1, points(), 1}, values, Span(state).first(size() + data()));
    }
    Stencil& fit = fits.emplace_back(Stencil{0, Vector(size())});
    addScaled(-1, View(state).first(size()), fit.weights);
  }
  return liftingFits_.emplace(std::move(fits));
}

}  // namespace lathe
