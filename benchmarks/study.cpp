// Studies of the Gauss-Radau spectrum, reports included, against the dgeev calls that they come to.
#include <fmt/core.h>
#include <lapack.h>
#include <sched.h>

#include "child_process.hpp"
#include "lathe/analysis/run/kinds.hpp"
#include "lathe/io/staging.hpp"
#include "lathe/runtime/stopwatch.hpp"
#include "lathe/solve/direct/block_operator.hpp"
#include "measure.hpp"
#include "workload.hpp"

namespace lathe::benchmarks {
namespace {

const std::string scanDeck = "inputs/7-studies/radau-scan.yaml";

double lapackSeconds(int degree, int wavenumber) {
  const Workload workload{scanDeck, {fmt::format("constants={{N: {}, k: {}, alpha: 0}}", degree, wavenumber)}};
  const auto mesh = readSetup(workload.deck()).makeMesh();
  const ScalarProblem& scalar = mesh->problem().scalars[0];
  BlockOperator system(*mesh, requireSeparation(*mesh, scalar), Purpose::matrices);
  Matrix a = system.blocks()[0].matrices({0, 1, 0})[0].factors[0]->toDense().transposed();
  const lapack_int n = degree;
  const lapack_int workSize = 34 * n;
  Vector real(n);
  Vector imaginary(n);
  Vector work(workSize);
  lapack_int info = 0;
  const Stopwatch clock;
  LAPACK_dgeev("N", "N", &n, a.entries().data(), &n, real.data(), imaginary.data(), nullptr, &n, nullptr, &n,
               work.data(), &workSize, &info);
  return clock.seconds();
}

// Two busy cores may slow each other, and the floor runs alone. So the study gets one core too.
void keepToOneCore() {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(sched_getcpu(), &cores);
  if (sched_setaffinity(0, sizeof cores, &cores) != 0) throw std::runtime_error("cannot keep to one core");
}

struct Scan {
  Usage usage;
  double floorSeconds;
  double runs;
  double reportBytes;
};

// The floor is timed on every twentieth wavenumber, half of them before the study and half after.
Scan scanUpTo(int highestDegree) {
  constexpr int wavenumbers = 500;
  constexpr int stride = 20;
  keepToOneCore();
  double floorSeconds = 0;
  const auto sampleFloor = [&](int firstDegree) {
    for (int degree = firstDegree; degree <= highestDegree; degree += 2) {
      for (int k = degree % stride; k < wavenumbers; k += stride) floorSeconds += stride * lapackSeconds(degree, k);
    }
  };
  sampleFloor(2);
  const Staging folder(std::filesystem::temp_directory_path());
  const Usage usage = runProgram(
      {LATHE_PROGRAM, "study", LATHE_SOURCE "/" + scanDeck, "--output", folder.path(), "--set",
       fmt::format("study.vary={{constants.N: 2..{}, constants.k: 0..{}}}", highestDegree, wavenumbers - 1)});
  sampleFloor(3);
  return {usage, floorSeconds, (highestDegree - 1.0) * wavenumbers,
          static_cast<double>(file_size(folder.path() / "report.html"))};
}

}  // namespace

bool studyOverhead() {
  const Scan small = scanUpTo(21);
  fmt::print("Study of {:.0f} small eigenproblems: {:.2f} core seconds, {:.2f} of them in dgeev\n", small.runs,
             small.usage.coreSeconds, small.floorSeconds);
  return reportRatio("milliseconds a run beside dgeev", {1e3 * (small.usage.coreSeconds - small.floorSeconds)},
                     {small.runs}, 1);
}

bool scan() {
  const Scan whole = scanUpTo(199);
  fmt::print("Scan of {:.0f} runs: {:.0f} core seconds, dgeev {:.0f}; peak memory {:.0f} MB, report {:.1f} MB\n",
             whole.runs, whole.usage.coreSeconds, whole.floorSeconds, whole.usage.peakBytes / 1e6,
             whole.reportBytes / 1e6);
  return reportRatio("scan / dgeev", {whole.usage.coreSeconds}, {whole.floorSeconds}, 1.5);
}

}  // namespace lathe::benchmarks
