#include "lathe/runtime/ranks/launch.hpp"

#include <cblas.h>

#include <cmath>
#include <cstdlib>

#include "lathe/numerics/error.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/loading/module.hpp"
#include "lathe/runtime/ranks/team.hpp"

namespace lathe {
namespace {

// Names the BLAS kernels and the vector instructions of this processor, which must be the same on all ranks.
// Ranks compute the same eigenvectors each on their own, and other instructions could change their signs.
std::string processorSignature() {
  std::string text = openblas_get_corename();
#if defined(__x86_64__)
  text += __builtin_cpu_supports("avx2") ? " avx2" : "";
  text += __builtin_cpu_supports("avx512f") ? " avx512" : "";
#endif
  return text;
}

bool differsAmongRanks(const std::string& own) { return team::any(team::firstText(own) != own); }

}  // namespace

// NOLINTBEGIN(concurrency-mt-unsafe): nothing changes the environment
bool Launch::isParallel() {
  const auto isSeveral = [](const char* name) {
    const char* count = std::getenv(name);
    return count != nullptr && std::strtol(count, nullptr, 10) > 1;
  };
  return isSeveral("OMPI_COMM_WORLD_SIZE") || isSeveral("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && isSeveral("SLURM_STEP_NUM_TASKS"));
}
// NOLINTEND(concurrency-mt-unsafe)

void Launch::join(const std::string& task) {
  if (!isParallel()) return;
  all_.reset(reinterpret_cast<decltype(&latheStartMpi)>(moduleSymbol("epetra", "latheStartMpi"))());
  if (all_->size() == 1)
    throw InputError("several processes were started, but MPI sees only one. Use the mpirun of lathe's own MPI");
  if (!all_->allowsThreads()) RunContext::current().keepToOneThread();
  team::form(all_->first(all_->size()));
  if (differsAmongRanks("task " + task))
    throw InputError("the ranks were given different decks or options. Start different runs with a launcher each");
  if (differsAmongRanks(processorSignature()))
    throw InputError("the ranks have different processors, which would round differently. Ask for nodes of one kind");
}

int Launch::leave(int status, const std::function<void()>& report) {
  if (!all_) {
    if (status != 0) report();
    return status;
  }
  // A rank that has failed waits some seconds for the others. Lower ranks give up sooner, so that only one reports.
  // Empirical: a shorter wait kills ranks that were about to stop in good order, and a longer one delays the message.
  constexpr int shortestWait = 3;
  constexpr double waitSpread = 3.0;
  const double timeout = status == 0 ? INFINITY : shortestWait + waitSpread * all_->rank() / all_->size();
  const std::optional<int> firstFailed = all_->waitForAll(status == 0 ? all_->size() : all_->rank(), timeout);
  const bool reports = !firstFailed || firstFailed == all_->rank();
  if (reports) report();
  if (!firstFailed) all_->abort(status);
  team::form(nullptr);
  all_->finish();
  return reports ? status : 0;
}

}  // namespace lathe
