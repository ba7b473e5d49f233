#include "comparison.hpp"

#include <fmt/core.h>

#include <deque>

#include "lathe/analysis/run/kinds.hpp"
#include "lathe/analysis/run/run.hpp"
#include "lathe/runtime/flush_to_zero.hpp"
#include "lathe/solve/direct/steady_solver.hpp"
#include "lathe/solve/stepping/time_loop.hpp"

namespace lathe::benchmarks {
namespace {

// Relative to the solution on the grid, as the peers give theirs.
std::optional<double> errorOf(const Workload& workload) {
  const std::shared_ptr<const Mesh> mesh = readSetup(workload.deck()).makeMesh();
  const std::optional<Expression>& exact = mesh->problem().fields[0].components[0].exact;
  if (!exact) return std::nullopt;
  const double end = mesh->problem().span().to;
  return run(workload.deck(), {}).errors[0].max / maxAbs(GridFunction(*exact, mesh->domain(), mesh->points())(end));
}

std::string textOf(std::optional<double> error) { return error ? fmt::format(", error {:.1e}", *error) : ""; }

}  // namespace

std::function<void()> repeatableWork(const Workload& workload) {
  Deck deck = workload.deck();
  if (deck.root().find("time")) deck.set("time.end=1e5");
  const auto setup = std::make_shared<Setup>(readSetup(deck));
  const std::shared_ptr<const Mesh> mesh = setup->makeMesh();
  if (const auto section = deck.root().find("time")) {
    const auto method = std::make_shared<TimeMethod>(readTimeMethod(*section, setup->scope));
    const auto loop = std::make_shared<TimeLoop>(*mesh, *method, setup->warnings);
    for (int i = 0; i < 4; ++i) loop->step();
    return [setup, mesh, method, loop] { loop->step(); };
  }
  const ScalarProblem& scalar = mesh->problem().scalars[0];
  const auto solver = std::make_shared<SteadySolver>(*mesh, requireSeparation(*mesh, scalar));
  const Vector source = GridFunction(scalar.source, mesh->domain(), mesh->points())(0);
  return [mesh, solver, source, solution = source]() mutable { solver->solve(source, solution); };
}

bool reportSpeedUp(const std::string& label, const Vector& own, const std::vector<Vector>& peers, double target) {
  if (!peers.empty()) return reportRatio(label, std::ranges::min(peers, {}, median), own, target, Bound::least);
  fmt::print("  {:52} no peer is installed\n", label);
  return true;
}

bool Comparison::report() const {
  const FlushToZero flush;
  const auto repeated = [this](const std::function<void()>& work) {
    return timed([this, work] {
      for (int i = 0; i < repeats; ++i) work();
    });
  };
  std::vector<TimedJob> jobs{repeated(repeatableWork(workload))};
  for (const Floor::Kind& kind : floor.kinds()) jobs.push_back(repeated(kind));
  std::deque<Peer> running;
  std::vector<std::string> names;
  for (const PeerTask& task : peers) {
    if (!task.isInstalled()) continue;
    names.push_back(task.program);
    jobs.emplace_back([this, &peer = running.emplace_back(task)] { return peer.secondsFor(repeats); });
  }
  const std::vector<Vector> seconds = inTurns(jobs, 15);
  const auto each = [&](std::size_t job) { return formatSeconds(median(seconds[job]) / repeats); };
  fmt::print("{}\n  lathe: {}{}\n", label, each(0), textOf(errorOf(workload)));
  Vector bare(seconds[0].size());
  std::size_t job = 1;
  for (const Floor::Kind& kind : floor.kinds()) {
    fmt::print("  floor, {}: {}, {:.1f} GFlop/s\n", kind.name, each(job),
               1e-9 * kind.flops * repeats / median(seconds[job]));
    addScaled(1, seconds[job++], bare);
  }
  for (std::size_t p = 0; p < names.size(); ++p)
    fmt::print("  {}: {}{}\n", names[p], each(job + p), textOf(running[p].error()));
  const bool met = reportRatio("lathe / floor", seconds[0], bare, floorTarget);
  const std::vector<Vector> theirs(seconds.begin() + static_cast<Index>(job), seconds.end());
  return (peers.empty() || reportSpeedUp("faster peer / lathe", seconds[0], theirs, peerTarget)) && met;
}

}  // namespace lathe::benchmarks
