// GMRES (Saad and Schultz 1986) from Belos, in a library of its own so that direct solves never load it.
#include "lathe/solve/iterative/gmres.hpp"

// Belos keeps its timers in one unguarded table for the whole process, so it is compiled without them.
#include <BelosConfigDefs.hpp>
#undef BELOS_TEUCHOS_TIME_MONITOR

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosOperator.hpp>
#include <memory>
#include <mutex>

#include "multivector.hpp"

namespace lathe {
namespace {

using Columns = Belos::MultiVec<double>;
using LinearProblem = Belos::LinearProblem<double, Columns, Belos::Operator<double>>;
using Manager = Belos::BlockGmresSolMgr<double, Columns, Belos::Operator<double>>;

class Action final : public Belos::Operator<double> {
 public:
  explicit Action(const GmresTask& task) : task_(task) {}

  void Apply(const Columns& x, Columns& y, Belos::ETrans /*never transposed*/) const override {
    const double* in = MultiVector::of(x).column(0);
    // Belos begins with the residual of the start, which is zero.
    double busyRanks = std::all_of(in, in + task_.size, [](double entry) { return entry == 0; }) ? 0 : 1;
    task_.sumOverRanks(&busyRanks, 1);
    if (busyRanks == 0) {
      y.MvInit(0);
    } else {
      task_.apply(in, MultiVector::of(y).column(0));
    }
  }

 private:
  const GmresTask& task_;
};

// Every manager holds a copy of one list of defaults, and Teuchos does not count the references in it atomically. So
// managers are made and destroyed one at a time.
std::shared_ptr<Manager> managerFor(const Teuchos::RCP<LinearProblem>& problem,
                                    const Teuchos::RCP<Teuchos::ParameterList>& settings) {
  static std::mutex mutex;
  const auto destroy = [](Manager* manager) {
    const std::scoped_lock lock(mutex);
    delete manager;
  };
  std::unique_lock lock(mutex);
  auto* manager = new Manager(problem, settings);
  lock.unlock();
  return {manager, destroy};
}

bool solve(const GmresTask& task) {
  const auto iterations = static_cast<int>(std::min<std::ptrdiff_t>(task.iterations, task.wholeSize));
  const auto solution = Teuchos::rcp(new MultiVector(task, 1));
  const auto rightSide = Teuchos::rcp(new MultiVector(task, 1));
  solution->MvInit(0);
  std::copy_n(task.rightSide, task.size, rightSide->column(0));
  const auto problem = Teuchos::rcp(new LinearProblem(Teuchos::rcp(new Action(task)), solution, rightSide));
  problem->setProblem();

  const auto settings = Teuchos::rcp(new Teuchos::ParameterList());
  settings->set("Num Blocks", iterations);
  settings->set("Maximum Iterations", iterations);
  settings->set("Maximum Restarts", 0);
  settings->set("Convergence Tolerance", task.tolerance);
  settings->set("Orthogonalization", "DGKS");
  settings->set("Verbosity", static_cast<int>(Belos::Errors));
  const bool converged = managerFor(problem, settings)->solve() == Belos::Converged;
  std::copy_n(solution->column(0), task.size, task.solution);
  return converged;
}

}  // namespace
}  // namespace lathe

extern "C" [[gnu::visibility("default")]] bool latheGmres(const lathe::GmresTask& task) { return lathe::solve(task); }
