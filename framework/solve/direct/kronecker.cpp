#include "lathe/solve/direct/kronecker.hpp"

#include "lathe/discrete/arrays/tensor.hpp"

namespace lathe {
namespace {

using Terms = std::vector<KroneckerTerm>;

// Factors terms whose line axis is the last, by taking off one axis after another from the first.
std::unique_ptr<Factorization> factorFromOutside(const Terms& terms, const Matrix& border);

// Solves with a multiple of a matrix, under border rows that are not scaled. That saves a copy of the matrix.
class Scaled final : public Factorization {
 public:
  Scaled(double weight, const Matrix& body, const Matrix& border)
      : reciprocal_(1 / weight), borders_(border.rows()), inner_(factor(body, border)) {}

  void solve(Span x) const override {
    for (double& entry : x.subspan(borders_)) entry *= reciprocal_;
    inner_->solve(x);
  }

 private:
  double reciprocal_;
  Index borders_;
  std::unique_ptr<Factorization> inner_;
};

std::unique_ptr<Factorization> factorLine(const Terms& terms, const Matrix& border) {
  const Matrix& first = *terms[0].factors[0];
  if (terms.size() == 1 && terms[0].weight == 1) return factor(first, border);
  if (terms.size() == 1 && terms[0].weight != 0) return std::make_unique<Scaled>(terms[0].weight, first, border);
  Matrix sum = Matrix::banded(first.rows(), first.columns(), 0, 0);
  for (const KroneckerTerm& term : terms) {
    if (term.weight != 0) sum = combine(1, sum, term.weight, *term.factors[0]);
  }
  return factor(sum, border);
}

std::unique_ptr<Factorization> factorDiagonal(const Terms& terms) {
  Vector diagonal;
  for (const KroneckerTerm& term : terms) {
    Vector weights{term.weight};
    for (const auto& matrix : std::span(term.factors).first(term.factors.size() - 1)) {
      Vector longer;
      for (const double weight : weights) {
        for (const double entry : matrix->entries()) longer.push_back(weight * entry);
      }
      weights = std::move(longer);
    }
    const View last = term.factors.back()->entries();
    diagonal.resize(weights.size() * last.size());
    for (std::size_t i = 0; i < weights.size(); ++i)
      addScaled(weights[i], last, Span(diagonal).subspan(i * last.size()));
  }
  return factor(Matrix::diagonal(diagonal));
}

// Solves with one axis moved to the end.
class Transposed final : public Factorization {
 public:
  Transposed(Lines lines, std::unique_ptr<Factorization> inner)
      : lines_(lines), inner_(std::move(inner)), moved_(lines.outer * lines.extent * lines.inner) {}

  void solve(Span x) const override {
    transpose(lines_, x, moved_);
    inner_->solve(moved_);
    transpose({lines_.outer, lines_.inner, lines_.extent}, moved_, x);
  }

 private:
  Lines lines_;
  std::unique_ptr<Factorization> inner_;
  mutable Vector moved_;
};

// Solves by back substitution along the first axis, with a solve over the other axes for each diagonal block.
class Substitution final : public Factorization {
 public:
  Substitution(const Terms& terms, const Matrix& border) : borders_(border.rows()) {
    for (std::size_t a = 1; a < terms[0].factors.size(); ++a) rest_.extents[a - 1] = terms[0].factors[a]->columns();
    const auto holds = [&](Index i, Index j) {
      return std::ranges::any_of(terms, [&](const KroneckerTerm& term) { return (*term.factors[0])(i, j) != 0; });
    };
    const Index n = terms[0].factors[0]->rows();
    bool triangular =
        std::ranges::any_of(terms, [](const KroneckerTerm& term) { return term.factors[0]->upper() > 1; });
    for (Index i = 0; i < n; i += blocks_.back().count) {
      const Index count = i + 1 < n && holds(i + 1, i) ? 2 : 1;
      triangular = triangular || (i > 0 && holds(i - 1, i));
      const bool repeats = count == 1 && i > 0 && blocks_.back().count == 1 &&
                           std::ranges::all_of(terms, [&](const KroneckerTerm& term) {
                             return (*term.factors[0])(i, i) == (*term.factors[0])(i - 1, i - 1);
                           });
      blocks_.push_back({i, count, repeats ? blocks_.back().factors : factorBlock(terms, border, i, count)});
    }
    if (triangular) couplings_ = terms;
  }

  void solve(Span x) const override {
    const Index size = rest_.size();
    for (Index b = std::ssize(blocks_) - 1; b >= 0; --b) {
      const Block& block = blocks_[b];
      block.factors->solve(x.subspan(block.first * size, block.count * size));
      for (const KroneckerTerm& term : couplings_) {
        for (Index j = block.first; j < block.first + block.count; ++j) subtractColumn(term, j, block.first, x);
      }
    }
  }

 private:
  struct Block {
    Index first;
    Index count;
    std::shared_ptr<const Factorization> factors;
  };

  std::shared_ptr<const Factorization> factorBlock(Terms terms, const Matrix& border, Index first, Index count) const {
    for (KroneckerTerm& term : terms) {
      const Matrix block = term.factors[0]->block(first, first, count, count);
      term.factors.erase(term.factors.begin());
      if (count == 1) {
        term.weight *= block(0, 0);
      } else {
        term.factors.back() = std::make_shared<Matrix>(interleaved(*term.factors.back(), block));
      }
    }
    if (count == 1) return factorFromOutside(terms, border);
    // A pair stays real by being solved together, with its two members side by side.
    const Matrix borders = border.rows() == 0 ? border : interleaved(border, Matrix::identity(count));
    return std::make_shared<Transposed>(Lines{1, count, rest_.size()}, factorFromOutside(terms, borders));
  }

  // Takes what the solved slab j contributes out of the slabs before `end`.
  void subtractColumn(const KroneckerTerm& term, Index j, Index end, Span x) const {
    const Matrix& outer = *term.factors[0];
    if (outer.isDiagonal()) return;
    View slab = x.subspan(j * rest_.size(), rest_.size());
    Shape shape = rest_;
    const int axes = static_cast<int>(term.factors.size()) - 1;
    for (int a = 0; a < axes; ++a) {
      const Shape next = shape.with(a, term.factors[a + 1]->rows());
      const Span product = zeroed(reserved(buffers_[a], next.size()));
      addAlong(*term.factors[a + 1], 1, shape.along(a), slab, product);
      slab = product;
      shape = next;
    }
    if (borders_ > 0) {
      const Span padded = zeroed(reserved(buffers_.back(), rest_.size()));
      copyBox(shape, slab, shape, padded.subspan(borders_), rest_);
      slab = padded;
    }
    for (Index i = 0; i < end; ++i) addScaled(-term.weight * outer(i, j), slab, x.subspan(i * rest_.size()));
  }

  Index borders_;
  Shape rest_;
  std::vector<Block> blocks_;
  Terms couplings_;  // the terms that tie the diagonal blocks together; empty if those are independent
  mutable std::array<Vector, mostAxes> buffers_;
};

std::unique_ptr<Factorization> factorFromOutside(const Terms& terms, const Matrix& border) {
  if (terms[0].factors.size() == 1) return factorLine(terms, border);
  const bool diagonal =
      border.rows() == 0 && std::ranges::all_of(terms, [](const KroneckerTerm& term) {
        return std::ranges::all_of(term.factors, [](const auto& matrix) { return matrix->isDiagonal(); });
      });
  if (diagonal) return factorDiagonal(terms);
  return std::make_unique<Substitution>(terms, border);
}

}  // namespace

std::unique_ptr<Factorization> factorKronecker(std::vector<KroneckerTerm> terms, int lineAxis, const Matrix& border) {
  Shape shape;
  for (std::size_t a = 0; a < terms[0].factors.size(); ++a) shape.extents[a] = terms[0].factors[a]->columns();
  for (KroneckerTerm& term : terms)
    std::rotate(term.factors.begin() + lineAxis, term.factors.begin() + lineAxis + 1, term.factors.end());
  auto factors = factorFromOutside(terms, border);
  const Lines lines = shape.along(lineAxis);
  if (lines.inner == 1) return factors;
  return std::make_unique<Transposed>(lines, std::move(factors));
}

Matrix interleaved(const Matrix& a, const Matrix& b) {
  const Index q = b.rows();
  Matrix product = a.isDense()
                       ? Matrix::dense(q * a.rows(), q * a.columns())
                       : Matrix::banded(q * a.rows(), q * a.columns(), q * a.lower() + q - 1, q * a.upper() + q - 1);
  for (Index i = 0; i < product.rows(); ++i) {
    for (Index j = q * a.firstColumn(i / q); j < q * a.endColumn(i / q); ++j)
      product.at(i, j) = a(i / q, j / q) * b(i % q, j % q);
  }
  return product;
}

}  // namespace lathe
