#include "lathe/solve/eigen/block_pencils.hpp"

namespace lathe {

BlockPencils::BlockPencils(Block& block, double t)
    : block_(block),
      terms_{block.matrices({0, 1, t}), block.matrices({0, 1, t, true}), block.matrices({1, 0, t}),
             block.matrices({1, 0, t, true})} {
  for (int a = 0; a < block.axisCount(); ++a) {
    const AxisForm& axis = block.axis(a);
    const bool isLine = a == block.lineAxis();
    order_.insert(isLine ? order_.begin() : order_.end(), a);
    std::vector<UnknownRange>& ranges = ranges_.emplace_back();
    for (Index i = 0; i < axis.size(); ++i) {
      if (i == 0 || (!isLine && !axis.ties(i - 1))) ranges.push_back({i, 0});
      ++ranges.back().count;
    }
    cellShape_.extents[a] = std::ssize(ranges);
  }
}

std::optional<Complex> BlockPencils::singleEigenvalue(Index cell) const {
  Position at{};
  for (const int a : order_) {
    const UnknownRange range = rangeOf(cell, a);
    if (range.count > 1) return std::nullopt;
    at[a] = range.first;
  }
  std::array<double, 4> sums{};
  for (std::size_t part = 0; part < sums.size(); ++part) {
    for (const KroneckerTerm& term : terms_[part]) {
      double product = term.weight;
      for (const int a : order_) product *= (*term.factors[a])(at[a], at[a]);
      sums[part] += product;
    }
  }
  return Complex(sums[0], sums[1]) / Complex(sums[2], sums[3]);
}

// Returns the sum of the terms, restricted to the unknowns of one cell.
Matrix BlockPencils::matrixOf(const std::vector<KroneckerTerm>& terms, Index cell) const {
  Matrix sum;
  for (const KroneckerTerm& term : terms) {
    Matrix product = Matrix::identity(1);
    for (const int a : order_) {
      const auto [first, count] = rangeOf(cell, a);
      product = a == block_.lineAxis() ? *term.factors[a]
                                       : interleaved(product, term.factors[a]->block(first, first, count, count));
    }
    if (sum.columns() == 0) sum = Matrix::banded(product.rows(), product.columns(), 0, 0);
    if (term.weight != 0) sum = combine(1, sum, term.weight, product);
  }
  return sum;
}

LinePencil BlockPencils::pencil(Index cell) const {
  LinePencil pencil{ComplexMatrix{matrixOf(terms_[0], cell), matrixOf(terms_[1], cell)},
                    ComplexMatrix{matrixOf(terms_[2], cell), matrixOf(terms_[3], cell)},
                    {}};
  const AxisForm& first = block_.axis(order_[0]);
  if (first.border().rows.rows() > 0)
    pencil.border = interleaved(first.border().rows, Matrix::identity(pencil.size() / first.size()));
  return pencil;
}

std::vector<Index> BlockPencils::places(Index cell) const {
  std::vector<Index> places{0};
  for (const int a : order_) {
    const auto [first, count] = rangeOf(cell, a);
    std::vector<Index> longer;
    for (const Index place : places) {
      for (Index i = first; i < first + count; ++i)
        longer.push_back(place + block_.stateShape().offset(alongOnly(a, i)));
    }
    places = std::move(longer);
  }
  return places;
}

}  // namespace lathe
