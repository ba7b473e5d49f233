#include "lathe/discrete/arrays/tensor.hpp"

#include "lathe/numerics/dense_product.hpp"
#include "lathe/numerics/simd.hpp"
#include "lathe/numerics/threads.hpp"

namespace lathe {
namespace {

// So many lines are gathered at a time. Empirical: they fill whole cache lines of the source, and are few enough to
// stay cached.
constexpr Index tileWidth = 32;

// Sets target[j, i] = source[i, j], in blocks of four by four that are turned in registers.
LATHE_VECTORIZED void transposeTile(Index rows, Index columns, const double* source, Index sourceStride, double* target,
                                    Index targetStride) {
  // NOLINTNEXTLINE(modernize-use-using): only a typedef keeps the low alignment in both GCC and Clang
  typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
  const Index wholeRows = rows - rows % 4;
  const Index wholeColumns = columns - columns % 4;
  for (Index i = 0; i < wholeRows; i += 4) {
    for (Index j = 0; j < wholeColumns; j += 4) {
      const auto* from = source + i * sourceStride + j;
      auto* to = target + j * targetStride + i;
      const Four a = *reinterpret_cast<const Four*>(from);
      const Four b = *reinterpret_cast<const Four*>(from + sourceStride);
      const Four c = *reinterpret_cast<const Four*>(from + 2 * sourceStride);
      const Four d = *reinterpret_cast<const Four*>(from + 3 * sourceStride);
      for (int k = 0; k < 4; ++k) *reinterpret_cast<Four*>(to + k * targetStride) = Four{a[k], b[k], c[k], d[k]};
    }
  }
  for (Index i = 0; i < rows; ++i) {
    for (Index j = i < wholeRows ? wholeColumns : 0; j < columns; ++j)
      target[j * targetStride + i] = source[i * sourceStride + j];
  }
}

}  // namespace

void copyBox(Shape box, View source, Shape sourceShape, Span target, Shape targetShape) {
  if (box.size() == 0) return;
  // Axes that both arrays hold whole join the contiguous run.
  Index run = 1;
  for (int a = mostAxes - 1; a >= 0; --a) {
    const bool whole = box[a] == sourceShape[a] && box[a] == targetShape[a];
    run *= box[a];
    box.extents[a] = 1;
    if (!whole) break;
  }
  constexpr Index cacheLine = 8;  // A cache line of 64 bytes holds 8 doubles.
  // The processor cannot foresee short runs that lie far apart, so they are prefetched a few runs ahead. Empirical:
  // shorter runs do not repay that, and the processor follows longer ones by itself.
  constexpr Index shortestPrefetched = 4 * cacheLine;
  constexpr int longestPrefetched = 512;
  constexpr int runsAhead = 3;
  const bool looksAhead = box[1] == 1 && run >= shortestPrefetched && run <= longestPrefetched;
  for (Index i = 0; i < box[0]; ++i) {
    for (Index k = 0; looksAhead && i + runsAhead < box[0] && k < run; k += cacheLine) {
      __builtin_prefetch(&source[sourceShape.offset({i + runsAhead, 0, k})]);
      __builtin_prefetch(&target[targetShape.offset({i + runsAhead, 0, k})]);
    }
    for (Index j = 0; j < box[1]; ++j) {
      std::copy_n(&source[sourceShape.offset({i, j, 0})], run, &target[targetShape.offset({i, j, 0})]);
    }
  }
}

void transpose(Lines lines, View source, Span target) {
  const auto [outer, extent, inner] = lines;
  for (Index start = 0; start < outer * extent * inner; start += extent * inner) {
    for (Index j = 0; j < inner; j += tileWidth) {
      transposeTile(extent, std::min(tileWidth, inner - j), &source[start + j], inner, &target[start + j * extent],
                    extent);
    }
  }
}

void mapLines(const std::function<void(View, Span)>& function, Lines lines, View source, Span target) {
  const auto [outer, extent, inner] = lines;
  if (source.empty() || target.empty()) {
    zeroed(target);
    return;
  }
  if (inner == 1) {
    function(source, target);
    return;
  }
  const Index mapped = std::ssize(target) / (outer * inner);
  thread_local Vector gathered;
  thread_local Vector results;
  for (Index o = 0; o < outer; ++o) {
    for (Index j = 0; j < inner; j += tileWidth) {
      const Index count = std::min(tileWidth, inner - j);
      const Span in = reserved(gathered, count * extent);
      const Span out = reserved(results, count * mapped);
      transposeTile(extent, count, &source[o * extent * inner + j], inner, in.data(), extent);
      function(in, out);
      transposeTile(count, mapped, out.data(), mapped, &target[o * mapped * inner + j], inner);
    }
  }
}

void addAlong(const Matrix& matrix, double scale, Lines lines, View x, Span y) {
  const auto [outer, extent, inner] = lines;
  if (inner == 1 && extent == matrix.columns()) {
    matrix.multiplyAdd(scale, x, y);
    return;
  }
  for (Index o = 0; o < outer; ++o) {
    const View from = x.subspan(o * extent * inner, matrix.columns() * inner);
    const Span to = y.subspan(o * matrix.rows() * inner, matrix.rows() * inner);
    if (inner == 1) {
      matrix.multiplyAdd(scale, from, to);
    } else {
      matrix.multiplyAddAcross(scale, from, to);
    }
  }
}

void multiplyAlong(const Matrix& transposed, Lines lines, View x, Span y) {
  const Index rows = transposed.columns();
  const double* entries = transposed.entries().data();
  // A dense product would first copy its operands, which for a single row costs more than the sums.
  if (lines.inner == 1 && rows == 1) {
    for (Index o = 0; o < lines.outer; ++o) y[o] = dot(transposed.entries(), x.subspan(o * lines.extent, lines.extent));
    return;
  }
  if (lines.inner == 1) {
    multiplyDense({lines.outer, rows, lines.extent, x.data(), false, entries, y.data()});
    return;
  }
  // Empirical: about this many multiply-adds of a dense product cost as much as one double of a plain pass.
  constexpr int productsPerDouble = 16;
  inParallel(lines.outer, grainFor(rows * lines.extent * lines.inner / productsPerDouble), [&](Index first, Index end) {
    for (Index o = first; o < end; ++o) {
      multiplyDense({rows, lines.inner, lines.extent, entries, true, x.data() + o * lines.extent * lines.inner,
                     y.data() + o * rows * lines.inner});
    }
  });
}

void addAlong(const std::vector<Stencil>& columns, double scale, Lines lines, Index first, View x, Span y) {
  const auto [outer, extent, inner] = lines;
  if (y.empty()) return;
  const Index rows = std::ssize(y) / (outer * inner);
  for (Index o = 0; o < outer; ++o) {
    for (Index d = 0; d < std::ssize(columns); ++d) {
      const auto& [firstRow, weights] = columns[d];
      const View from = x.subspan((o * extent + first + d) * inner, inner);
      const Span to = y.subspan((o * rows + firstRow) * inner);
      if (inner == 1) {
        if (from[0] != 0) addScaled(scale * from[0], weights, to);
        continue;
      }
      for (Index i = 0; i < std::ssize(weights); ++i) addScaled(scale * weights[i], from, to.subspan(i * inner));
    }
  }
}

}  // namespace lathe
