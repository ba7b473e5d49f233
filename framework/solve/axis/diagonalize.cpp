// Diagonalizes the operators of one axis (Lynch, Rice and Thomas 1964; Haidvogel and Zang 1979).
#include "lathe/numerics/factorization.hpp"
#include "lathe/solve/axis/axis_form.hpp"
#include "lathe/solve/axis/pencil.hpp"

namespace lathe {
namespace {

Matrix sideBySide(const Matrix& left, const Matrix& right) {
  Matrix both = Matrix::dense(left.rows(), left.columns() + right.columns());
  for (Index i = 0; i < both.rows(); ++i) {
    std::ranges::copy(right.row(i), std::ranges::copy(left.row(i), both.row(i).begin()).out);
  }
  return both;
}

Matrix stacked(const Matrix& top, const Matrix& bottom) {
  Matrix both = Matrix::dense(top.rows() + bottom.rows(), top.columns());
  std::ranges::copy(bottom.entries(), std::ranges::copy(top.entries(), both.entries().begin()).out);
  return both;
}

Matrix columnsOf(const AxisOperator& term) {
  Matrix columns = Matrix::dense(term.matrix->rows(), std::ssize(term.columns));
  for (Index d = 0; d < columns.columns(); ++d) {
    const auto& [first, weights] = term.columns[d];
    for (Index i = 0; i < std::ssize(weights); ++i) columns.at(first + i, d) = weights[i];
  }
  return columns;
}

std::vector<Stencil> stencilsOf(const Matrix& columns) {
  const Matrix byRows = columns.transposed();
  std::vector<Stencil> stencils(byRows.rows());
  for (Index d = 0; d < byRows.rows(); ++d) stencils[d].weights.assign(byRows.row(d).begin(), byRows.row(d).end());
  return stencils;
}

}  // namespace

// Rewrites a form in the common eigenvectors of its operators, and folds that change of basis into its transforms.
class AxisForm::Diagonalizer {
 public:
  Diagonalizer(const AxisForm& form, bool insistOnEigenvectors)
      : form_(form), insistsOnEigenvectors_(insistOnEigenvectors), projection_(matrixOf(Transform::project)) {
    const Matrix analysis = matrixOf(Transform::analyze);
    const Matrix synthesis = matrixOf(Transform::synthesize);
    toUnknowns_ = analysis.block(0, 0, form.size(), form.points());
    toData_ = analysis.block(form.size(), 0, form.data(), form.points());
    fromUnknowns_ = synthesis.block(0, 0, form.points(), form.size());
    fromData_ = synthesis.block(0, form.size(), form.points(), form.data());
    for (const AxisOperator& term : form.operators_) {
      matrices_.push_back(*term.matrix);
      columns_.push_back(columnsOf(term));
    }
    if (form.rows() < form.size()) eliminateBorder();
  }

  AxisForm result() const {
    const auto [pencil, shift] = shiftedPencil();
    AxisForm reduced(form_.space_, form_.terms_);
    const Index n = pencil.theta.rows();
    const std::array matrices{combine(1, Matrix::identity(n), shift, pencil.theta), pencil.theta};
    for (std::size_t i = 0; i < matrices_.size(); ++i) {
      reduced.operators_.push_back({std::make_shared<Matrix>(matrices[i]), stencilsOf(pencil.left * columns_[i])});
    }
    // The constant's eigenvalue must be exactly zero: it may multiply 1/r^2.
    if (form_.annihilatesConstants()) {
      Matrix exact = matrices[0];
      exact.at(reduced.nullIndex(), reduced.nullIndex()) = 0;
      reduced.operators_[0].matrix = std::make_shared<Matrix>(std::move(exact));
    }
    reduced.dense_.emplace(Transform::project, pencil.left * projection_);
    if (form_.space_->axis().padded)
      reduced.dense_.emplace(Transform::projectPadded, pencil.left * matrixOf(Transform::projectPadded));
    reduced.dense_.emplace(Transform::analyze, stacked(pencil.rightInverse * toUnknowns_, toData_));
    reduced.dense_.emplace(Transform::synthesize, sideBySide(fromUnknowns_ * pencil.right, fromData_));
    for (auto& [transform, matrix] : reduced.dense_) matrix = matrix.toDense().transposed();
    reduced.isEigenbasis_ = true;
    return reduced;
  }

 private:
  Matrix matrixOf(Transform transform) const { return form_.tableOf(transform).transposed(); }

  // The substitution c = nullSpace y + lifting g meets the border rows, and leaves a square system for y.
  void eliminateBorder() {
    const Border& border = form_.border();
    const Matrix nullSpace = nullSpaceOf(border.rows);
    Matrix dataOfRows = Matrix::dense(border.rows.rows(), form_.data());
    for (Index i = 0; i < dataOfRows.rows(); ++i) {
      if (border.data[i] >= 0) dataOfRows.at(i, border.data[i]) = 1;
    }
    const Matrix lifting =
        form_.data() == 0 ? Matrix::dense(form_.size(), 0) : particularSolutionOf(border.rows) * dataOfRows;
    for (std::size_t i = 0; i < matrices_.size(); ++i) {
      columns_[i] = combine(1, columns_[i], 1, matrices_[i] * lifting);
      matrices_[i] = matrices_[i] * nullSpace;
    }
    toUnknowns_ = nullSpace.transposed() * combine(1, toUnknowns_, -1, lifting * toData_);
    fromData_ = combine(1, fromData_, 1, fromUnknowns_ * lifting);
    fromUnknowns_ = fromUnknowns_ * nullSpace;
  }

  // Returns a shift of the size of the lowest eigenvalues, on the side where a diffusive operator has none.
  double naturalShift() const {
    // These reference points are arbitrary. They avoid the ends and the centre, where a coefficient may vanish, and are
    // not symmetric, so that an odd coefficient does not cancel.
    constexpr double leftProbe = -0.3;
    constexpr double rightProbe = 0.4;
    const MappedAxis& whole = form_.space_->axis().mapped;
    const MappedPiece& axis = whole.widestPiece();
    const auto leading = [&](const AxisTerm& term) {
      return dot(axis.profile(axis.inReference(term, 0).back()).unchecked(Vector{leftProbe, rightProbe}), Vector{1, 1});
    };
    const int orders = orderOf(form_.terms_[0]) - orderOf(form_.terms_[1]);
    const double ratio =
        leading(form_.terms_[0]) / leading(form_.terms_[1]) * std::pow(axis.halfLength() / whole.halfLength(), orders);
    return (std::isnormal(ratio) ? ratio : 1) * (orders % 4 == 0 ? -1 : 1);
  }

  // Reduces the pencil of A - shift B and B, since A itself may be singular. Returns the shift too.
  std::pair<PencilReduction, double> shiftedPencil() const {
    const Matrix& a = matrices_[0];
    if (matrices_.size() == 1) {
      const Matrix identity = Matrix::identity(a.rows()).toDense();
      return {{inverse(a), identity, identity, Matrix::banded(a.rows(), a.rows(), 0, 0)}, 0};
    }
    // The eigenvalues of theta are 1 / (eigenvalue - shift), so this limit finds a shift within about 1% of an
    // eigenvalue, where digits are lost. The limit is empirical.
    constexpr int mostAmplification = 100;
    // Empirical: the factor is no simple ratio, so that a new shift is unlikely to meet another eigenvalue, and each
    // attempt costs a whole reduction.
    constexpr double shiftGrowth = 3.7;
    constexpr int attempts = 4;
    double shift = naturalShift();
    for (int attempt = 1;; ++attempt, shift *= shiftGrowth) {
      PencilReduction pencil = reducePencil(combine(1, a, -shift, matrices_[1]), matrices_[1], insistsOnEigenvectors_);
      const bool nearEigenvalue = std::abs(shift) * maxAbs(pencil.theta.entries()) > mostAmplification;
      if (!nearEigenvalue || attempt == attempts) return {std::move(pencil), shift};
    }
  }

  const AxisForm& form_;
  bool insistsOnEigenvectors_;
  Matrix projection_;
  Matrix toUnknowns_;
  Matrix toData_;
  Matrix fromUnknowns_;
  Matrix fromData_;
  std::vector<Matrix> matrices_;
  std::vector<Matrix> columns_;
};

const std::shared_ptr<AxisForm>& AxisForm::diagonalized(bool insistOnEigenvectors) {
  if (!diagonalized_) {
    // This is a rough count of the dense matrices that are held at once during a diagonalization.
    constexpr double denseCopies = 16;
    located(space_->axis().method.sizePlace,
            [&] { requireMemory(denseCopies * std::pow(static_cast<double>(points()), 2)); });
    diagonalized_ = std::make_shared<AxisForm>(Diagonalizer(*this, insistOnEigenvectors).result());
  }
  return diagonalized_;
}

}  // namespace lathe
