// Workloads on one axis.
#include <fmt/core.h>

#include "comparison.hpp"
#include "lathe/analysis/run/kinds.hpp"
#include "lathe/solve/direct/block_operator.hpp"

namespace lathe::benchmarks {
namespace {

// The mass, from Chebyshev to ultraspherical coefficients, has five diagonals. Two boundary rows shift them down.
bool stokesLayer(int n, double peerTarget) {
  return Comparison{fmt::format("Stokes layer on [0, 50], n = {}: a step", n),
                    {"benchmarks/decks/stokes-layer.yaml", {fmt::format("discretization.z.n={}", n)}},
                    500,
                    Floor().bandProducts(n, 0, 4, 1).bandSolves(n, 2, 2, 1, 1),
                    1.5,
                    {{"dedalus", fmt::format("stokes-layer-{}", n)}},
                    peerTarget}
      .report();
}

// Two FFTs give u and its slope on 3n/2 points, one takes their product back, and the solve is diagonal.
bool burgers() {
  return Comparison{"Burgers, n = 1024: a step",
                    {"benchmarks/decks/burgers.yaml"},
                    500,
                    Floor().ffts(1536, 1, 1, 2).divisions(1024),
                    1.5,
                    {{"dedalus", "burgers"}},
                    15}
      .report();
}

}  // namespace

bool lineSteps() {
  return std::ranges::all_of(std::array{stokesLayer(128, 30), stokesLayer(1024, 10), burgers()}, std::identity());
}

bool tridiagonal() {
  const auto mesh =
      readSetup(Workload{"inputs/1-boundary-values/pipe-wall.yaml", {"discretization.r.n=1e7"}}.deck()).makeMesh();
  const ScalarProblem& scalar = mesh->problem().scalars[0];
  BlockOperator system(*mesh, requireSeparation(*mesh, scalar));
  const Matrix& matrix = *system.blocks()[0].axis(0).operators()[0].matrix;
  Vector x;
  std::vector<TimedJob> jobs{timed([&] {
    x.assign(matrix.rows(), 1.0);
    factor(matrix)->solve(x);
  })};
  std::optional<Peer> peer;
  if (const PeerTask task{"scipy", "tridiagonal"}; task.isInstalled())
    jobs.emplace_back([&running = peer.emplace(task)] { return running.secondsFor(1); });
  const std::vector<Vector> seconds = inTurns(jobs, 7);
  fmt::print("Differences, n = 1e7: factor and solve\n  lathe: {}\n", formatSeconds(median(seconds[0])));
  if (peer) fmt::print("  scipy, in place and unchecked: {}\n", formatSeconds(median(seconds[1])));
  return reportSpeedUp("solve_banded / lathe", seconds[0], {seconds.begin() + 1, seconds.end()}, 1);
}

}  // namespace lathe::benchmarks
