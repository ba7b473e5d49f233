#include "lathe/solve/spectra/dominant_eigenvalues.hpp"

#define lapack_complex_double std::complex<double>  // NOLINT(readability-identifier-naming)
#include <lapack.h>

#include <arpack.hpp>
#include <numeric>
#include <random>

#include "lathe/numerics/library_limits.hpp"

namespace lathe {
namespace {

// The QR method takes an operator of up to this size, or one with fewer unknowns than this for each wanted eigenvalue.
// Empirical: beyond them, Arnoldi's method is the cheaper one.
constexpr Index largestDense = 160;
constexpr Index leastUnknownsPerEigenvalue = 5;
// For so few eigenvalues, Arnoldi's method is the cheaper one as soon as its basis is a small part of the whole space.
constexpr Index fewEigenvalues = 4;
constexpr Index largestDenseForFew = 64;

// Empirical: fewer restarts lose eigenvalues that converge slowly, and more waste time on those that never do.
constexpr a_int mostRestarts = 60;
// ARPACK advises a basis of at least twice the wanted count. Empirical: these further vectors save restarts.
constexpr a_int extraBasisVectors = 24;

// Returns the restarts after which Arnoldi's method has cost as much as the QR method, as it can in a cluster.
a_int restartsWorthTrying(Index size, Index count) {
  // Empirical: beside forming the matrix, the QR method takes as long as size^2 over this many steps of Arnoldi's.
  constexpr Index squareToSteps = 300;
  return static_cast<a_int>(
      std::min<Index>((size + size * size / squareToSteps) / (count + extraBasisVectors) + 1, mostRestarts));
}

void requireSuccess(a_int info) {
  if (info == 0) return;
  throw ComputationError("the Arnoldi method failed with ARPACK's code " + std::to_string(info) + ". Change n or near");
}

// ARPACK keeps the state of an iteration in static variables.
std::mutex& arpackMutex() {
  static std::mutex mutex;
  return mutex;
}

// Unpacks the eigenpairs of a real matrix; `vectors` is [eigenvalue, size], or empty. LAPACK and ARPACK give a
// conjugate pair as the real and the imaginary part of the first one's vector.
std::vector<EigenPair> pairsOf(View real, View imaginary, View vectors, Index size) {
  std::vector<EigenPair> pairs;
  for (Index j = 0; j < std::ssize(real); ++j) {
    const bool isSecond =
        j > 0 && imaginary[j] != 0 && pairs.back().value == Complex(real[j], -imaginary[j]) && imaginary[j] < 0;
    ComplexVector vector(vectors.empty() ? 0 : size);
    for (Index i = 0; i < std::ssize(vector); ++i) {
      vector[i] = isSecond ? std::conj(pairs.back().vector[i])
                           : Complex(vectors[j * size + i], imaginary[j] == 0 ? 0 : vectors[(j + 1) * size + i]);
    }
    pairs.push_back({{real[j], imaginary[j]}, std::move(vector)});
  }
  return pairs;
}

// Unpacks the eigenpairs of a complex matrix; `vectors` is [eigenvalue, size], or empty.
std::vector<EigenPair> pairsOf(std::span<const Complex> values, std::span<const Complex> vectors, Index size) {
  std::vector<EigenPair> pairs;
  for (Index j = 0; j < std::ssize(values); ++j) {
    const auto own = vectors.empty() ? vectors : vectors.subspan(j * size, size);
    pairs.push_back({values[j], {own.begin(), own.end()}});
  }
  return pairs;
}

// Forms the operator's matrix column by column, and finds all its eigenvalues by the QR method.
std::vector<EigenPair> allEigenPairs(const ComplexOperator& apply, Index size, bool withVectors, bool isReal) {
  // The complex matrix, its eigenvectors and their copies take two doubles an entry each, and a real copy takes one.
  constexpr int doublesPerEntry = 8;
  // LAPACK needs a workspace of at most 4 entries a row. The rest lets it work in blocks.
  constexpr Index workPerRow = 34;
  if (size == 0) return {};  // LAPACK refuses a leading dimension of 0
  requireMemory(doublesPerEntry * static_cast<double>(size) * static_cast<double>(size));
  ComplexVector byColumns(size * size);
  ComplexVector unit(size);
  for (Index j = 0; j < size; ++j) {
    unit[j] = 1;
    apply(unit, std::span(byColumns).subspan(j * size, size));
    unit[j] = 0;
  }
  requireFiniteMatrix(partsOf(std::span(byColumns)));
  const lapack_int n = narrowed(size, "LAPACK");
  const lapack_int workSize = narrowed(workPerRow * size, "LAPACK");
  const char* job = withVectors ? "V" : "N";
  ComplexVector values(size);
  ComplexVector vectors(withVectors ? size * size : 0);
  ComplexVector work(workSize);
  Vector numbers(2 * size);
  lapack_int info = 0;
  if (isReal) {
    Vector matrix(size * size);
    std::ranges::transform(byColumns, matrix.begin(), [](Complex entry) { return entry.real(); });
    LAPACK_dgeev("N", job, &n, matrix.data(), &n, numbers.data(), &numbers[size], nullptr, &n,
                 partsOf(std::span(vectors)).data(), &n, partsOf(std::span(work)).data(), &workSize, &info);
  } else {
    LAPACK_zgeev("N", job, &n, byColumns.data(), &n, values.data(), nullptr, &n, vectors.data(), &n, work.data(),
                 &workSize, numbers.data(), &info);
  }
  requireLapackSuccess(info, isReal ? "dgeev" : "zgeev");
  return isReal ? pairsOf(View(numbers).first(size), View(numbers).last(size), partsOf(std::span(vectors)), size)
                : pairsOf(values, vectors, size);
}

// Returns those of the `count` largest eigenvalues that converge, with their vectors. Number is double for a real
// operator, which halves the number of its applications.
template <class Number>
std::vector<EigenPair> arnoldi(const ComplexOperator& apply, Index size, Index count, double tolerance, unsigned seed) {
  constexpr bool isReal = std::is_same_v<Number, double>;
  constexpr auto identity = arpack::bmat::identity;
  constexpr auto largest = arpack::which::largest_magnitude;

  // Beside the basis and two copies of the eigenvectors, memory holds about this many vectors.
  constexpr a_int workVectors = 6;
  const a_int n = narrowed(3 * size, "ARPACK") / 3;  // ARPACK points into an array of three vectors.
  const a_int wanted = narrowed(count, "ARPACK");
  const a_int basisSize = std::min(n, 2 * wanted + extraBasisVectors);
  // The sizes of this and the other work arrays are those that ARPACK documents.
  const a_int workSize = narrowed(Index{3} * basisSize * (basisSize + 2), "ARPACK", "Ask for fewer eigenvalues");
  requireMemory(2.0 * n * (basisSize + 2 * wanted + workVectors));
  const auto store = [](const ComplexVector& from, Number* to) {
    for (const Complex entry : from) {
      if constexpr (isReal) {
        *to++ = entry.real();
      } else {
        *to++ = entry;
      }
    }
  };
  std::vector<Number> residual(size);
  std::vector<Number> basis(size * basisSize);
  std::vector<Number> exchange(3 * size);
  std::vector<Number> work(workSize);
  Vector numbers(2 * static_cast<std::size_t>(basisSize));
  ComplexVector image = arbitraryVector(size, seed);
  store(image, residual.data());
  // These ask for exact shifts and a standard eigenproblem. Entry 4 returns the number of converged eigenvalues.
  std::array<a_int, 11> parameters{1, 0, restartsWorthTrying(size, count), 1, 0, 0, 1};
  std::array<a_int, 14> pointers{};
  a_int request = 0;
  a_int info = 1;  // This tells ARPACK that the start vector is given.
  const std::scoped_lock lock(arpackMutex());
  while (true) {
    if constexpr (isReal) {
      arpack::naupd(request, identity, n, largest, wanted, tolerance, residual.data(), basisSize, basis.data(), n,
                    parameters.data(), pointers.data(), exchange.data(), work.data(), workSize, info);
    } else {
      arpack::naupd(request, identity, n, largest, wanted, tolerance, residual.data(), basisSize, basis.data(), n,
                    parameters.data(), pointers.data(), exchange.data(), work.data(), workSize, numbers.data(), info);
    }
    if (request != 1 && request != -1) break;
    apply(ComplexVector(&exchange[pointers[0] - 1], &exchange[pointers[0] - 1] + size), image);
    requireFiniteMatrix(partsOf(std::span(image)));
    store(image, &exchange[pointers[1] - 1]);
  }
  if (info < 0) requireSuccess(info);  // Above 0, ARPACK stopped early with some of the eigenvalues.
  if (parameters[4] == 0) return {};
  std::vector<a_int> selection(basisSize);
  std::vector<Number> values(wanted + 2);
  std::vector<Number> vectors(size * (wanted + 2));
  std::vector<Number> moreWork(3 * static_cast<std::size_t>(basisSize));
  if constexpr (isReal) {
    arpack::neupd(1, arpack::howmny::ritz_vectors, selection.data(), values.data(), numbers.data(), vectors.data(), n,
                  0, 0, moreWork.data(), identity, n, largest, wanted, tolerance, residual.data(), basisSize,
                  basis.data(), n, parameters.data(), pointers.data(), exchange.data(), work.data(), workSize, info);
    requireSuccess(info);
    return pairsOf(View(values).first(std::min(parameters[4], wanted + 1)), numbers, vectors, size);
  } else {
    arpack::neupd(1, arpack::howmny::ritz_vectors, selection.data(), values.data(), vectors.data(), n, Complex(),
                  moreWork.data(), identity, n, largest, wanted, tolerance, residual.data(), basisSize, basis.data(), n,
                  parameters.data(), pointers.data(), exchange.data(), work.data(), workSize, numbers.data(), info);
    requireSuccess(info);
    return pairsOf(std::span(values).first(std::min(parameters[4], wanted)), vectors, size);
  }
}

Complex innerProduct(const ComplexVector& a, std::span<const Complex> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), Complex(), std::plus(),
                               [](Complex x, Complex y) { return std::conj(x) * y; });
}

// Adds to the orthonormal vectors the part of x that lies outside their span. Returns whether there is such a part.
bool extend(std::vector<ComplexVector>& orthonormal, ComplexVector x) {
  // Empirical: a smaller share of the squared norm may be only the error of a computed eigenvector.
  constexpr double leastNewShare = 1e-8;
  const double before = std::abs(innerProduct(x, x));
  for (const ComplexVector& q : orthonormal) {
    const Complex overlap = innerProduct(q, x);
    for (std::size_t i = 0; i < x.size(); ++i) x[i] -= overlap * q[i];
  }
  const double after = std::abs(innerProduct(x, x));
  if (after < leastNewShare * before) return false;
  for (Complex& entry : x) entry /= std::sqrt(after);
  orthonormal.push_back(std::move(x));
  return true;
}

// Returns whether the pair is a further eigenvector of a known eigenvalue. One start vector reaches only one
// eigenvector of a multiple eigenvalue, and another start shows the next.
bool addsEigenvector(const std::vector<EigenPair>& known, const EigenPair& pair) {
  // Empirical: this relative gap is above the error of a computed eigenvalue, and below most gaps between two.
  constexpr double sameEigenvalueGap = 1e-8;
  std::vector<ComplexVector> space;
  for (const EigenPair& other : known) {
    if (std::abs(other.value - pair.value) <= sameEigenvalueGap * std::abs(pair.value)) extend(space, other.vector);
  }
  return !space.empty() && extend(space, pair.vector);
}

}  // namespace

ComplexVector arbitraryVector(Index size, unsigned seed) {
  std::minstd_rand engine(seed + 1);
  ComplexVector x(size);
  for (Complex& entry : x) entry = std::uniform_real_distribution(-1.0, 1.0)(engine);
  return x;
}

std::vector<EigenPair> dominantEigenPairs(const ComplexOperator& apply, Index size, Index count, bool withVectors,
                                          OperatorTraits traits) {
  if (size <= (count <= fewEigenvalues ? largestDenseForFew : largestDense) ||
      leastUnknownsPerEigenvalue * count > size)
    return allEigenPairs(apply, size, withVectors, traits.isReal);
  // Empirical: each start costs a whole search, and may find one more copy of a multiple eigenvalue.
  constexpr unsigned mostStarts = 4;
  const auto search = traits.isReal ? arnoldi<double> : arnoldi<Complex>;
  std::vector<EigenPair> pairs = search(apply, size, count, traits.accuracy, 0);
  if (std::ssize(pairs) < count && restartsWorthTrying(size, count) < mostRestarts)
    return allEigenPairs(apply, size, withVectors, traits.isReal);
  for (unsigned seed = 1; seed < mostStarts; ++seed) {
    const std::size_t before = pairs.size();
    for (EigenPair& pair : search(apply, size, count, traits.accuracy, seed)) {
      if (addsEigenvector(pairs, pair)) pairs.push_back(std::move(pair));
    }
    if (pairs.size() == before) break;
  }
  return pairs;
}

}  // namespace lathe
