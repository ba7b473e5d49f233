// The search is the generalized Davidson method (Morgan and Scott 1986), in blocks.
#include "lathe/solve/eigen/ritz_space.hpp"

#include <cblas.h>

#include <numbers>

#include "lathe/numerics/library_limits.hpp"
#include "lathe/numerics/threads.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/solve/spectra/dominant_eigenvalues.hpp"

namespace lathe {
namespace {

// A Ritz vector of length 1 has converged at the first residual, or at the second if it may be rough. Empirical:
// tighter goals cost more vectors, and looser ones cost digits.
constexpr double wantedResidual = 1e-9;
constexpr double roughResidual = 1e-3;
// A residual below this, which a round has not cut to the given share, has met round-off and is accepted. Empirical.
constexpr double roundOffResidual = 1e-7;
constexpr double stalledShare = 0.5;
// Two Ritz values are conjugate if they are so to this share of the imaginary part. Empirical: it allows for round-off.
constexpr double conjugateRitzGap = 1e-8;

// Calls work(first, count) on pieces that are the same for any number of threads.
template <class Work>
void byPieces(Index size, Index piece, const Work& work) {
  inParallel((size + piece - 1) / piece, 1, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) work(i * piece, narrowed(std::min(piece, size - i * piece), "BLAS"));
  });
}

// Returns the dot products of the rows of a with those of b, as [rows of a, rows of b]. All rows have this length.
Vector overlaps(View a, View b, Index length) {
  // Empirical: narrower pieces make BLAS inefficient, and wider ones leave threads idle.
  constexpr int narrowestPiece = 32;
  const int m = narrowed(std::ssize(a) / length, "BLAS");
  const int n = narrowed(std::ssize(b) / length, "BLAS");
  const int k = narrowed(length, "BLAS");
  Vector products(static_cast<std::size_t>(m) * n);
  byPieces(m == 0 ? 0 : n, std::max(narrowestPiece, m / 2), [&](Index first, int count) {
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, count, k, 1, a.data(), k, &b[first * k], k, 0,
                &products[first], n);
  });
  return products;
}

// Adds scale * weights * rows to the sums. The weights are [m, k], the rows [k, length] and the sums [m, length].
void addCombinations(double scale, View weights, View rows, Index length, Span sums) {
  // Empirical: narrower pieces make BLAS inefficient, and wider ones leave threads idle.
  constexpr Index pieceWidth = 1024;
  const int m = narrowed(std::ssize(sums) / length, "BLAS");
  const int n = narrowed(length, "BLAS");
  const int k = narrowed(std::ssize(rows) / length, "BLAS");
  byPieces(weights.empty() ? 0 : n, pieceWidth, [&](Index first, int count) {
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, count, k, scale, weights.data(), k, &rows[first], n, 1,
                &sums[first], n);
  });
}

// Returns orthonormal rows with the same span, but for what is negligible. `least` falls to the least norm that a kept
// row had once the earlier ones were taken out of it.
Vector orthonormalized(View rows, Index length, double& least) {
  // Empirical: rows start with a length of at most 1, and a much smaller remainder would be largely round-off.
  constexpr double negligibleNorm = 1e-7;
  Vector kept;
  for (Index start = 0; start < std::ssize(rows); start += length) {
    Vector row(&rows[start], &rows[start] + length);
    for (Index at = 0; at < std::ssize(kept); at += length) {
      const View earlier = View(kept).subspan(at, length);
      addScaled(-dot(earlier, row), earlier, row);
    }
    const double norm = std::sqrt(dot(row, row));
    if (!(norm > negligibleNorm)) continue;
    least = std::min(least, norm);
    std::ranges::transform(row, std::back_inserter(kept), [&](double x) { return x / norm; });
  }
  return kept;
}

// Returns the pairs' vectors as [pair, real or imaginary part, dimension].
Vector coordinatesOf(const std::vector<EigenPair>& pairs) {
  Vector rows;
  for (const EigenPair& pair : pairs) {
    for (const bool imaginary : {false, true})
      std::ranges::copy(partOf(pair.vector, imaginary), std::back_inserter(rows));
  }
  return rows;
}

// Adds weights * rows to the sums. Rows of zero weights, as the imaginary parts of real vectors are, cost nothing.
void addSparsely(View weights, View rows, Index length, Span sums) {
  const Index count = std::ssize(rows) / length;
  std::vector<Index> used;
  Vector packed;
  for (Index i = 0; i < std::ssize(sums) / length; ++i) {
    const View own = weights.subspan(i * count, count);
    if (maxAbs(own) == 0) continue;
    used.push_back(i);
    packed.insert(packed.end(), own.begin(), own.end());
  }
  Vector results(used.size() * length);
  addCombinations(1, packed, rows, length, results);
  for (Index k = 0; k < std::ssize(used); ++k)
    addScaled(1, View(results).subspan(k * length, length), sums.subspan(used[k] * length));
}

}  // namespace

// Extends the basis and its images by these rows. Returns the new rows of the basis.
Vector RitzSpace::include(Vector rows) {
  // Scaling a row up magnifies what is left of the basis in it. That compounds from block to block until the rows are
  // dependent, and then every number is a Ritz value. So passes go on until no row loses more than it keeps.
  constexpr double leastSafeNorm = 1 / std::numbers::sqrt2;
  double least = 0;
  rows = orthonormalized(rows, length_, least);
  while (least < leastSafeNorm) {
    addCombinations(-1, overlaps(rows, basis_, length_), basis_, length_, rows);
    rows = orthonormalized(rows, length_, least = 1);
  }
  for (int part = 0; part < parts_; ++part) {
    images_[part].resize(basis_.size() + rows.size());
    for (std::size_t start = 0; start < rows.size(); start += length_) {
      const Span image = Span(images_[part]).subspan(basis_.size() + start, length_);
      pencil_.apply(static_cast<CoupledPencil::MatrixPart>(part), View(rows).subspan(start, length_), image);
      if (coarse_) coarse_->solve(image.first(pencil_.fieldCount() * pencil_.system().mesh().shape().size()));
    }
  }
  basis_.insert(basis_.end(), rows.begin(), rows.end());
  RunContext::current().linearIterations() += std::ssize(rows) / length_;
  return rows;
}

// Adds `count` start vectors. Vectors without pattern reach every eigenvector, multiple ones too. The mass takes their
// roughness out.
void RitzSpace::start(Index count) {
  Vector rows(count * length_);
  for (Index j = 0; j < count; ++j) {
    const Span row = Span(rows).subspan(j * length_, length_);
    const Vector rough = partOf(arbitraryVector(length_, static_cast<unsigned>(dimension() + j)), false);
    pencil_.apply(CoupledPencil::mass, rough, row);
    if (maxAbs(row) == 0) pencil_.apply(CoupledPencil::imaginaryMass, rough, row);
    const double norm = std::sqrt(dot(row, row));
    for (double& entry : row) entry /= norm;
  }
  include(std::move(rows));
}

void RitzSpace::addCoarseInverse(double shift) {
  // The coarse matrix is dense, and each column costs a sweep. Empirical: a larger one costs more than it saves.
  constexpr Index largestCoarse = 3000;
  constexpr Index leastCoarsening = 3;
  // The numbers are left out, and so keep the sweep as their only preconditioner.
  const auto apply = [this, shift, in = Vector(length_), out = Vector(length_), mass = Vector(length_)](
                         View x, Span y) mutable {
    copyInto(x, in);
    pencil_.apply(CoupledPencil::stiffness, in, out);
    if (shift != 0) pencil_.apply(CoupledPencil::mass, in, mass);
    addScaled(-shift, mass, out);
    copyInto(View(out).first(y.size()), y);
  };
  const Mesh& mesh = pencil_.system().mesh();
  coarse_.emplace(apply, mesh, pencil_.fieldCount(), std::min(largestCoarse, length_ / leastCoarsening));
}

// Extends the projected matrices by the rows and columns that the basis has gained.
void RitzSpace::project() {
  const Index n = dimension();
  for (int part = 0; part < 4; ++part) {
    const Index known = part < parts_ ? projected_[part].rows() : n;
    Matrix whole = part < parts_ ? Matrix::dense(n, n) : Matrix::banded(n, n, 0, 0);
    if (part < parts_) {
      const View images = images_[part];
      const Vector right = overlaps(images.subspan(known * length_), View(basis_).first(known * length_), length_);
      for (Index i = 0; i < known; ++i) {
        std::ranges::copy(projected_[part].row(i), whole.row(i).begin());
        for (Index j = known; j < n; ++j) whole.at(i, j) = right[(j - known) * known + i];
      }
      std::ranges::copy(overlaps(View(basis_).subspan(known * length_), images, length_),
                        whole.entries().begin() + known * n);
    }
    projected_[part] = std::move(whole);
  }
}

// Returns (A - value B) x for each value. Each x is given by its coordinates in the rows of the basis from `first` on.
RitzSpace::Block RitzSpace::residualsOf(const ComplexVector& values, View coordinates, Index first) const {
  const Index count = dimension() - first;
  Block residuals{values, Vector(2 * values.size() * length_)};
  for (int part = 0; part < parts_; ++part) {
    Vector weights(coordinates.size());
    for (Index j = 0; j < std::ssize(values); ++j) {
      const Complex factor = (part % 2 == 0 ? 1 : -values[j]) * (part < 2 ? 1 : Complex(0, 1));
      for (Index k = 2 * j * count; k < (2 * j + 1) * count; ++k) {
        const Complex weight = factor * Complex(coordinates[k], coordinates[k + count]);
        weights[k] = weight.real();
        weights[k + count] = weight.imag();
      }
    }
    addSparsely(weights, View(images_[part]).subspan(first * length_), length_, residuals.parts);
  }
  return residuals;
}

// Returns the `count` eigenpairs of the projected pencil nearest to the shift, or one more to keep a conjugate pair
// whole. Their vectors are coordinates in the basis. They have length 1 on the grid, so that a small residual proves an
// eigenpair of the pencil itself, whatever round-off has done to the basis.
std::vector<EigenPair> RitzSpace::ritzPairs(Complex shift, Index count) {
  project();
  std::vector<EigenPair> pairs = eigenPairsNear({{projected_[0], projected_[2]}, {projected_[1], projected_[3]}, {}},
                                                shift, count, pencil_.scale(), true);
  std::ranges::stable_sort(pairs, {}, [&](const EigenPair& pair) { return std::abs(pair.value - shift); });
  const bool splitsPair =
      std::ssize(pairs) > count && std::abs(pairs[count].value - std::conj(pairs[count - 1].value)) <
                                       conjugateRitzGap * std::abs(pairs[count].value.imag());
  pairs.resize(std::min(std::ssize(pairs), count + (splitsPair ? 1 : 0)));
  const Vector onGrid = vectorsOf(pairs);
  for (std::size_t j = 0; j < pairs.size(); ++j) {
    const View parts = View(onGrid).subspan(2 * j * length_, 2 * length_);
    const double norm = std::sqrt(dot(parts, parts));
    for (Complex& entry : pairs[j].vector) entry /= norm;
  }
  return pairs;
}

// Keeps the residuals that have not converged, and scales them to length 1. Returns the largest length that they had.
double RitzSpace::keepUnconverged(Block& residuals, Index precise) const {
  Block kept;
  double worst = 0;
  for (std::size_t j = 0; j < residuals.values.size(); ++j) {
    const Complex value = residuals.values[j];
    const View parts = View(residuals.parts).subspan(2 * j * length_, 2 * length_);
    const double norm = std::sqrt(dot(parts, parts));
    const bool mayBeRough =
        std::ranges::count_if(residuals.values, [&](Complex other) { return other.real() > value.real(); }) >= precise;
    const bool repeatsConjugate =
        pencil_.isReal() && std::ranges::any_of(kept.values, [&](Complex other) {
          return std::abs(other - std::conj(value)) < conjugateRitzGap * std::abs(value.imag());
        });
    if (norm <= (mayBeRough ? roughResidual : wantedResidual) || repeatsConjugate) continue;
    worst = std::max(worst, norm);
    kept.values.push_back(value);
    std::ranges::transform(parts, std::back_inserter(kept.parts), [&](double x) { return x / norm; });
  }
  residuals = std::move(kept);
  return worst;
}

// Returns the Ritz vectors on the grid, as [pair, real or imaginary part, length].
Vector RitzSpace::vectorsOf(const std::vector<EigenPair>& pairs) const {
  Vector rows(2 * pairs.size() * length_);
  addSparsely(coordinatesOf(pairs), basis_, length_, rows);
  return rows;
}

std::optional<std::vector<EigenPair>> RitzSpace::pairsNear(Complex shift, Index count, Index precise) {
  // The space restarts from its best vectors when the basis and its images pass 3.2 GB, or when its dimension makes the
  // small eigenproblem too costly, but it always has room for some steps of each wanted pair. These are empirical.
  constexpr Index mostEntries = 400'000'000;
  constexpr Index largestDimension = 1500;
  constexpr Index leastRoomPerPair = 20;
  constexpr Index keptPerPair = 2;
  // Empirical: fewer rounds give up on slow searches, and more only delay the report of a failure.
  constexpr int mostRounds = 200;
  // Empirical: a search that needs more vectors than this, as under strong advection, repays a coarse inverse.
  constexpr Index largestUnpreconditioned = 450;
  // Empirical: a few more start vectors than wanted pairs help the last of those to converge.
  constexpr Index extraStarts = 2;
  // Empirical: a round widens the space by one part in this many. More growth works longer with stale Ritz values.
  constexpr Index growthDivisor = 8;
  const Index widest =
      std::max(leastRoomPerPair * count, std::min<Index>(largestDimension, mostEntries / (parts_ + 1) / length_));
  start(count + extraStarts);
  double before = INFINITY;
  for (int round = 0; round < mostRounds; ++round) {
    std::vector<EigenPair> pairs = ritzPairs(shift, count);
    ComplexVector values;
    for (const EigenPair& pair : pairs) values.push_back(pair.value);
    Block block = residualsOf(values, coordinatesOf(pairs), 0);
    const double worst = keepUnconverged(block, precise);
    logDebug("Davidson: residual {:.3g} in {} dimensions", worst, dimension());
    if (block.values.empty() || (worst < roundOffResidual && worst > stalledShare * before)) {
      const Vector rows = vectorsOf(pairs);
      for (std::size_t j = 0; j < pairs.size(); ++j) {
        pairs[j].vector.resize(length_);
        for (Index i = 0; i < length_; ++i)
          pairs[j].vector[i] = {rows[2 * j * length_ + i], rows[(2 * j + 1) * length_ + i]};
      }
      return pairs;
    }
    before = worst;
    // The sweep in the pencil is preconditioner enough while diffusion rules.
    const bool needsPreconditioner = !coarse_ && dimension() > largestUnpreconditioned;
    if (needsPreconditioner || dimension() > widest) {
      Vector best = vectorsOf(ritzPairs(shift, keptPerPair * count));
      if (needsPreconditioner) addCoarseInverse(shift.real());
      basis_.clear();
      projected_ = {};
      include(std::move(best));
      before = INFINITY;
      continue;
    }
    // The small eigenproblem costs more than a step, so several steps share one.
    for (const Index goal = dimension() + dimension() / growthDivisor; !block.values.empty();
         keepUnconverged(block, count + 1)) {
      const Index first = dimension();
      const Vector added = include(block.parts);
      if (added.empty() || dimension() > goal) break;
      block = residualsOf(block.values, overlaps(block.parts, added, length_), first);
    }
  }
  return std::nullopt;
}

}  // namespace lathe
