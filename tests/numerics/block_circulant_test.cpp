#include "lathe/numerics/block_circulant.hpp"

#include "support.hpp"

namespace lathe::tests {

// Each entry takes a random share of some others at fixed offsets. A factor that varies along an axis spoils that.
TEST_CASE("A circulant map is recognized and inverted") {
  const std::vector<int> periods = GENERATE(values<std::vector<int>>({{6}, {7}, {4, 5}, {3, 6}}));
  const double unevenness = GENERATE(0.0, 1e-3);
  constexpr Index parts = 2;
  constexpr Index line = 3;
  constexpr Index block = parts * line;
  Dice dice;
  const Vector shares = dice.vector(2 * block * block);
  const Index inner = periods.size() == 2 ? periods[1] : 1;
  const Index cells = periods[0] * inner;
  const auto at = [&](Index cell, Index k) { return (k / line * cells + cell) * line + k % line; };
  const auto apply = [&](View x, Span y) {
    for (Index cell = 0; cell < cells; ++cell) {
      const std::array others{(cell + inner) % cells, cell - cell % inner + (cell + 1) % inner};
      for (Index i = 0; i < block; ++i) {
        double& sum = y[at(cell, i)] = (2 * block + unevenness * static_cast<double>(cell)) * x[at(cell, i)];
        for (Index j = 0; j < 2 * block; ++j) sum += shares[2 * block * i + j] * x[at(others[j / block], j % block)];
      }
    }
  };
  const PeriodicMap map{parts, periods, line, apply};
  const Vector x = dice.vector(cells * block);
  REQUIRE(map.isCirculant(x) == (unevenness == 0));
  if (unevenness != 0) return;
  Vector y(x.size());
  apply(x, y);
  factorCirculant(map)->solve(y);
  CHECK(distance(x, y) < 1e-13);
}

}  // namespace lathe::tests
