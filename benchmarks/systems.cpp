// Workloads of several fields that are solved together.
#include <fmt/core.h>

#include "comparison.hpp"

namespace lathe::benchmarks {
namespace {

// Interleaved, the five diagonals of one field's mass become 5k, and the 2k boundary rows shift them down.
bool fieldsOnLine(int k) {
  constexpr int n = 1024;
  Workload ring{"benchmarks/decks/rotating-pair.yaml"};
  const auto name = [&](int i) { return static_cast<char>('a' + (i + k) % k); };
  for (int i = 0; k > 2 && i < k; ++i) {
    ring.assignments.push_back(
        fmt::format("fields.{0}={{equation: 'dt({0}) = dz({0}, 2) + 100*({1} - {2})', initial: {3}*sin(pi*z), "
                    "boundary: {{all: dirichlet}}}}",
                    name(i), name(i + 1), name(i - 1), i));
  }
  return Comparison{fmt::format("{} coupled fields on a line, n = {}: a step", k, n), ring, 200,
                    Floor().bandProducts(k * n, k - 1, 5 * k - 1, 1).bandSolves(k * n, 3 * k - 1, 3 * k - 1, 1, 1)}
      .report();
}

// Both parts go to 2n points and their terms come back. Each wave of the pair is a 2 x 2 system.
bool soliton() {
  return Comparison{"Schroedinger's equation, n = 1024: a step",
                    {"benchmarks/decks/soliton.yaml"},
                    200,
                    Floor().ffts(2048, 1, 2, 2).bandProducts(2048, 1, 1, 1).bandSolves(2048, 1, 1, 1, 1)}
      .report();
}

// Each mode has a dense product and a dense solve of both fields' inner points, for its cosine and its sine.
bool pairInDisk() {
  constexpr int modes = 65;
  constexpr Index unknowns = 96;
  Floor floor;
  for (int call = 0; call < 2 * modes; ++call) floor.product(2, unknowns, unknowns, 1, true);
  return Comparison{"2 coupled fields in a disk, 128 x 50: a step", {"benchmarks/decks/coupled-disk.yaml"}, 20, floor}
      .report();
}

}  // namespace

bool systemSteps() {
  return std::ranges::all_of(std::array{fieldsOnLine(2), fieldsOnLine(4), soliton(), pairInDisk()}, std::identity());
}

}  // namespace lathe::benchmarks
