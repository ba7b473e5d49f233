// Sizes, entries and threads that the outside libraries cannot take.
#include "lathe/numerics/library_limits.hpp"

#include <future>

#include "lathe/io/checkpoint/checkpoint.hpp"
#include "lathe/numerics/fft.hpp"
#include "lathe/solve/axis/pencil.hpp"
#include "lathe/solve/spectra/dominant_eigenvalues.hpp"
#include "lathe/solve/spectra/singular_values.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

// The operator with the eigenvalues 1, 1/2, 1/3, ...
void harmonic(std::span<const Complex> x, std::span<Complex> y) {
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = x[i] / static_cast<double>(i + 1);
}

LinePencil pencilOf(const Matrix& stiffness, const Matrix& mass) {
  const Matrix zeros = Matrix::banded(mass.rows(), mass.columns(), 0, 0);
  return {{stiffness, zeros}, {mass, zeros}, {}};
}

}  // namespace

TEST_CASE("A count beyond 32 bits is refused with a remedy") {
  constexpr Index limit = Index{1} << 31U;
  CHECK(narrowed(limit - 1, "BLAS") == limit - 1);
  CHECK_THROWS_AS(narrowed(limit, "BLAS"), InputError);
  CHECK_THROWS_WITH(FourierTransform(limit / 8), Contains("FFTW counts only to 2147483647. Lower n"));
  CHECK_THROWS_WITH(dominantEigenPairs(harmonic, limit / 2, 1, false), Contains("ARPACK") && Contains("Lower n"));
  CHECK_THROWS_WITH(dominantEigenPairs(harmonic, 100'000, 15'000, false), Contains("Ask for fewer eigenvalues"));
}

TEST_CASE("Empty matrices have no eigenvalues") {
  const Matrix empty = Matrix::dense(0, 0);
  CHECK(reducePencil(empty, empty, false).theta.rows() == 0);
  CHECK(rawSpectrum(pencilOf(empty, empty)).empty());
  CHECK(dominantEigenPairs(harmonic, 0, 1, true).empty());
  LinePencil allBorder = pencilOf(Matrix::dense(0, 2), Matrix::dense(0, 2));
  allBorder.border = Matrix::identity(2).toDense();
  CHECK(rawSpectrum(allBorder).empty());
  CHECK_THROWS_WITH(nullSpaceOf(Matrix::dense(3, 2)), Contains("Raise n"));
}

TEST_CASE("A matrix that is not finite never reaches LAPACK or ARPACK") {
  const double entry = GENERATE(as<double>(), NAN, INFINITY);
  const auto refusal = Contains("not finite");
  const Matrix sound = Dice().filled(Matrix::dense(4, 4));
  Matrix spoilt = sound;
  spoilt.at(1, 2) = entry;
  CHECK_THROWS_WITH(reducePencil(sound, spoilt, false), refusal);
  CHECK_THROWS_WITH(rawSpectrum(pencilOf(spoilt, Matrix::identity(4))), refusal);
  CHECK_THROWS_WITH(rawSpectrum(pencilOf(spoilt, sound)), refusal);
  CHECK_THROWS_WITH(singularValueRange({"", 2, {{0, 1, entry}}}), refusal);
  const auto apply = [&](std::span<const Complex> /*x*/, std::span<Complex> y) { std::ranges::fill(y, entry); };
  for (const Index size : {10, 1000}) CHECK_THROWS_WITH(dominantEigenPairs(apply, size, 2, false), refusal);
}

TEST_CASE("Two threads may use ARPACK at once") {
  const auto worstOfMany = [] {
    double worst = 0;
    for (Index size = 500; size < 540; ++size) {
      double sum = 0;
      for (const EigenPair& pair : dominantEigenPairs(harmonic, size, 2, false)) sum += pair.value.real();
      worst = std::max(worst, std::abs(sum - 1.5));
    }
    return worst;
  };
  auto other = std::async(std::launch::async, worstOfMany);
  CHECK(worstOfMany() < 1e-12);
  CHECK(other.get() < 1e-12);
}

TEST_CASE("Two threads may write netCDF files at once") {
  const TemporaryFolder folder;
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = 1",
                                  "discretization: {x: {n: 4}}\ntime: {step: 0.01, end: 1}\n"
                                  "output: {formats: [netcdf], every: 0.01, checkpoint: 0.05}");
  const auto runIn = [&](const std::string& name) { run(deckWith(deck, {}), {folder.path() / name}); };
  auto other = std::async(std::launch::async, runIn, "other");
  runIn("own");
  other.get();
  for (const char* name : {"own", "other"})
    CHECK_THAT(readCheckpoint(folder.path() / name / "checkpoint.nc").loop.values[0][1], near(1, 1e-13));
}

TEST_CASE("A field whose name solution.nc needs is refused") {
  const TemporaryFolder folder;
  const std::string name = GENERATE("eigenfunction", "eigenvalue", "eigenvalue_real");
  folder.write("deck.yaml", format("domain: {{x: [0, 1]}}\neigen: {{variable: E}}\noutput: {{formats: [netcdf]}}\n"
                                   "fields: {{{0}: {{equation: lap({0}) = E*{0}, boundary: {{all: dirichlet}}}}}}",
                                   name));
  const Finished done = shell(folder, "lathe run deck.yaml");
  CHECK(done.status == 2);
  CHECK_THAT(done.err, Contains("two things called '" + name + "'. Rename that field"));
}

TEST_CASE("A path that netCDF would misread is refused") {
  const TemporaryFolder folder;
  const std::string output = GENERATE("output.formats=[netcdf]", "output.checkpoint=1");
  const std::string deck =
      deckOf("x: [0, 1]", "equation: dt(u) = 1", "discretization: {x: {n: 4}}\ntime: {step: 1, end: 1}");
  std::filesystem::create_directories(folder.path() / "a/b");
  CHECK_THROWS_WITH(run(deckWith(deck, {output}), {folder.path() / "a\\b"}), Contains("no backslash"));
  CHECK(is_empty(folder.path() / "a/b"));
}

}  // namespace lathe::tests
