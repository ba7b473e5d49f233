#include "lathe/analysis/run/run.hpp"

#include <algorithm>

#include "lathe/analysis/resolution/resolution.hpp"
#include "lathe/analysis/run/kinds.hpp"
#include "lathe/deck/tables/tables.hpp"
#include "lathe/diagnostics/solution/doubtful_probes.hpp"
#include "lathe/measure/matrices.hpp"
#include "lathe/measure/probes.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/flush_to_zero.hpp"
#include "lathe/runtime/log.hpp"

namespace lathe {
namespace {

// Prints the equation of a scalar, split into its linear part L and the rest, for `lathe check`.
std::string splitFormText(const ScalarProblem& scalar, const Problem& problem) {
  const Expression u = Expression::unknown(scalar.name);
  const auto whole = [&](const LinearOperator& real, const LinearOperator& imaginary, const Expression& rest) {
    return applied(real, u) + imaginaryUnit() * applied(imaginary, u) + rest;
  };
  const std::string stiffness = toString(whole(scalar.stiffness, scalar.imaginaryStiffness, scalar.stiffRest));
  const Expression mass = whole(scalar.mass, scalar.imaginaryMass, scalar.otherMass);
  if (problem.eigenvalue)
    return "L = " + problem.eigenvalue->name() + " M, with L = " + stiffness + " and M = " + toString(mass);
  return toString(derivative(mass, timeSymbol())) + " = L + F, with L = " + stiffness +
         " and F = " + toString(scalar.source + scalar.explicitRest);
}

void addSolver(Answer& answer) {
  answer.result.linearIterations = RunContext::current().linearIterations();
  const SolverChoice& choice = answer.mesh->solverChoice();
  if (choice.kind == SolverChoice::Kind::direct && answer.result.linearIterations > 0)
    answer.warnings.add(
        choice.place,
        "the matrices are too large for a direct solve, so the solver was iterative. Lower n for a direct one");
}

void addProbes(Answer& answer) {
  RangeViolation& violation = *RunContext::current().rangeViolation();
  for (const Probe& probe : answer.mesh->problem().probes) {
    violation.take();
    const Solution* imaginary = answer.imaginary ? &*answer.imaginary : nullptr;
    const double value = answer.solution ? evaluateProbe(probe, *answer.solution, imaginary) : NAN;
    if (answer.solution) warnOfDoubtfulProbe(probe, value, *answer.solution, imaginary, answer.warnings);
    answer.result.probes.emplace_back(probe.name, value);
    const std::string ownMessage = violation.take().value_or("");
    if (std::isfinite(value)) continue;
    if (const std::string message = team::firstText(ownMessage); !message.empty()) refuse(probe.place, message);
    answer.warnings.add(
        probe.place,
        !answer.solution
            ? "there is no eigenfunction to evaluate it on"
            : "it has no finite value. Check its roots and denominators. On an infinite axis it may diverge, or "
              "be swamped by the error of the solution far out: then raise n, or the mapping's scale");
  }
}

// A run takes the steps that are the same for every analysis, from the deck to the files.
class Run {
 public:
  Run(const Deck& deck, const RunOptions& options)
      : setup_(readSetup(withTablesInside(deck))),
        mesh_(setup_.makeMesh()),
        traits_(setup_.analysis->traits()),
        request_(readOutputRequest(setup_.deck.root(), mesh_->problem(), setup_.scope)),
        job_{setup_.deck, request_, options, setup_.warnings, clock_} {
    warnOfUnusedAssignments();
    if (!traits_.whyOneRank.empty()) team::limitTo(1, traits_.whyOneRank);
    const auto wantsMatrices = [](const Chosen<Writer>& writer) { return writer.plugin->wishes().matrices; };
    if (request_.condition || std::ranges::any_of(request_.writers, wantsMatrices))
      team::limitTo(1, "whole matrices are asked for");
    logInfo("read the deck and made the grids in {:.3g} s", clock_.seconds());
  }

  CheckedDeck check() const {
    Answer answer = setup_.analysis->check(mesh_, job_);
    const Problem& problem = mesh_->problem();
    for (const ScalarProblem& scalar : problem.scalars)
      answer.result.equations.push_back(splitFormText(scalar, problem));
    answer.result.warnings = answer.warnings.messages();
    answer.result.seconds.setup = answer.result.seconds.total = clock_.seconds();
    return {answer.result, describe(setup_.analysis->plan(*mesh_), mesh_->domain())};
  }

  Result solve() const {
    if (job_.options.restart && !traits_.canRestart)
      refuse(*job_.options.restart,
             "only an evolution can restart. Add a time section to the deck, or remove --restart");
    const std::optional<Resolution> resolution = searchForSizes();
    const std::shared_ptr<const Mesh> mesh = resolution ? resolution->mesh : mesh_;
    if (RunContext::current().settings().isVerbose)
      logInfo("plan: {}", joined(describe(setup_.analysis->plan(*mesh), mesh->domain()), "; "));
    RunContext::current().linearIterations() = 0;
    Answer answer = setup_.analysis->solve(mesh, job_);
    addSolver(answer);
    logInfo("set up in {:.3g} s and solved in {:.3g} s", answer.result.seconds.setup, answer.result.seconds.solve);
    answer.watch.warn(answer.warnings);
    addProbes(answer);
    if (request_.condition) addCondition(*request_.condition, answer);
    if (resolution) {
      answer.result.resolutionError = resolution->error;
      answer.warnings.add(resolution->warnings);
    }
    if (job_.options.inspect) job_.options.inspect(answer);
    return finish(answer);
  }

 private:
  void warnOfUnusedAssignments() {
    const auto constants = setup_.deck.root().find("constants");
    for (const DeckNode& node : constants ? constants->entries() : std::vector<DeckNode>()) {
      if (node.isAssigned() && !setup_.scope.isUsed(node.key()))
        setup_.warnings.add(node.place(), "no formula uses this constant. Check its spelling");
    }
  }

  // There is a search only if the deck leaves some n to lathe.
  std::optional<Resolution> searchForSizes() const {
    if (std::ranges::none_of(mesh_->methods(), &AxisMethod::isAutomatic)) return std::nullopt;
    // Opening the output reports a bad folder now, and not after the work.
    job_.openOutput(*mesh_, OutputLayout::Times::steady);
    RunOptions withoutFiles = job_.options;
    withoutFiles.output.reset();
    const Job searchJob{setup_.deck, request_, withoutFiles, setup_.warnings, clock_};
    return findResolution(mesh_, setup_.method.accuracy, [&](const std::shared_ptr<const Mesh>& mesh) {
      return setup_.analysis->solve(mesh, searchJob);
    });
  }

  void addCondition(const std::string& place, Answer& answer) const {
    answer.result.condition = conditionNumber(*answer.mesh, traits_.solvedOperator);
    if (!answer.result.condition)
      answer.warnings.add(place, "this matrix is too large for its condition number to be computed. Lower n");
  }

  Result finish(Answer& answer) const {
    Result& result = answer.result;
    result.warnings = answer.warnings.messages();
    result.seconds.total = clock_.seconds();
    Output& output = *answer.output;
    const std::vector<std::filesystem::path> files =
        output.finish(result, answer.solution ? &*answer.solution : nullptr,
                      output.wantsMatrices() ? assembledMatrices(*answer.mesh) : std::vector<NamedMatrix>());
    result.files.insert(result.files.begin(), files.begin(), files.end());
    return std::move(result);
  }

  // The clock and the flush to zero come first, so that they cover the reading of the deck.
  Stopwatch clock_;
  FlushToZero flushToZero_;
  Setup setup_;
  std::shared_ptr<const Mesh> mesh_;
  Analysis::Traits traits_;
  OutputRequest request_;
  Job job_;
};

// Does the work, and adds to any error that a table's range was left. A field that leaves the range of a table shows
// only as values that are not finite, or as an iteration that stalls.
void blamingTables(const std::function<void()>& work) {
  RangeViolation& violation = *RunContext::current().rangeViolation();
  violation.take();
  try {
    work();
  } catch (Error& failure) {
    if (const auto message = violation.take())
      failure.extend(". On the way, " + *message + ". An initial value within the range may be enough");
    throw;
  }
}

// A problem that is too small for the team starts again on a part of it. The other ranks then do nothing.
void onEnoughRanks(const std::function<void()>& work) {
  const int offered = team::size();
  for (std::string reason;;) {
    try {
      blamingTables(work);
      if (team::leads() && !reason.empty())
        logWarning("this run used {} of the {} ranks, since {}", team::size(), offered, reason);
      return;
    } catch (const team::TooMany& limit) {
      if (!team::narrow(limit.most)) return;
      reason = limit.reason;
    }
  }
}

}  // namespace

Result run(const Deck& deck, const RunOptions& options) {
  Result result;
  onEnoughRanks([&] { result = Run(deck, options).solve(); });
  return result;
}

CheckedDeck check(const Deck& deck) {
  const RunOptions none;
  CheckedDeck checked;
  onEnoughRanks([&] { checked = Run(deck, none).check(); });
  return checked;
}

}  // namespace lathe
