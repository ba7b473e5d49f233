#include "lathe/solve/stepping/time_loop.hpp"

#include "lathe/numerics/weighted_sum.hpp"
#include "lathe/solve/stepping/damped_step.hpp"

namespace lathe {
namespace {

// Empirical: a jump that is misplaced by a step below this share of |t| does no harm.
constexpr double negligibleStep = 1e-9;

// Returns how many levels the history keeps. Two predict a solve, and one more than the order estimates an error.
int levelsFor(const TimeMethod& method) {
  const TimeIntegrator& integrator = *method.integrator.plugin;
  return std::max({2, integrator.levels(), method.tolerance && !integrator.hasEmbedded() ? integrator.order() + 1 : 0});
}

// While nothing happens, steps would grow until they passed over a later pulse.
double longestStep(const TimeMethod& method, const Problem& problem, Interval span) {
  // Empirical: more steps would see a narrower pulse, but slow down every quiet run.
  constexpr double fewestDrivenSteps = 50;
  return std::isinf(method.longest) && isDriven(problem) ? (span.to - span.from) / fewestDrivenSteps : method.longest;
}

}  // namespace

TimeLoop::TimeLoop(const Mesh& mesh, const TimeMethod& method, Warnings& warnings, std::optional<double> every,
                   Resumption* resumption)
    : mesh_(mesh),
      method_(method),
      warnings_(warnings),
      integrator_(*method.integrator.plugin),
      span_(mesh.problem().span()),
      system_(mesh, method.step, warnings),
      past_(system_, system_.stateSize(), levelsFor(method)),
      jumps_(mesh.problem()),
      control_(method, longestStep(method, mesh.problem(), span_), span_.from, every) {
  if (method.tolerance) {
    error_.emplace(system_, mesh, *method.tolerance);
    comparison_.resize(system_.stateSize());
    if (!integrator_.hasEmbedded() && isDriven(mesh.problem())) remembering_.emplace(system_);
  }

  resumption == nullptr ? start() : resume(*resumption);
}

void TimeLoop::start() {
  if (!system_.startsSmoothly(method_.step)) roughInitialLoad_ = system_.initialLoad();
  Vector state = system_.initialState();
  if (roughInitialLoad_ && !team::allFinite(state)) zeroed(state);  // it is only a guess then
  past_.startWith(span_.from, state);
  if (error_) std::ranges::transform(system_.valuesOf(state), error_->peaks().begin(), team::maxAbs);
  control_.startAt(span_.from, courantRate());
  isInitial_ = true;
}

std::vector<Vector> TimeLoop::values() {
  if (isInitial_) return system_.initialValues();
  // The stages of a Runge-Kutta method share out a multiplier among them, so the last has it only to first order.
  const bool hasStages = integrator_.levels() == 1 && integrator_.order() > 2;
  return hasStages ? system_.consistentValuesOf(present(), now(), stepSize()) : system_.valuesOf(present());
}

double TimeLoop::courantRate() {
  const double rate = method_.cfl ? system_.courantRate(past_.time(0), past_.state(0)) : 0;
  hasSeenFlow_ = hasSeenFlow_ || rate > 0;
  return rate;
}

TimeLoop::Trial TimeLoop::plan() {
  Step step = control_.propose(now());
  if (method_.varies()) step = jumps_.upToFirst(now(), step);
  // A last step that differs only by round-off keeps the factors, and leaves no sliver.
  const double slack = sliverShare * step.size + roundOff();
  const bool isCut = step.end > span_.to + slack;
  if (step.end >= span_.to - slack) step = {isCut ? span_.to - now() : step.size, span_.to};
  const bool crossesJump = jumps_.areBetween(now(), step.end);
  return {step, isCut, crossesJump, roughInitialLoad_ || crossesJump || followsJump_};
}

// Damped steps are few, so they may be one order short without lowering the order of the run. But the trapezoidal rule
// hands the error of a multiplier on for ever, so then they must be well within its own.
int TimeLoop::dampedOrder() const {
  return std::max(mesh_.problem().hasAbsentScalar() ? 3 : 1, integrator_.order() - 1);
}

void TimeLoop::damp(int order, Step step, Span next) {
  Vector load(system_.loadSize());
  if (!roughInitialLoad_) system_.apply(1, 0, now(), past_.state(0), load);
  dampedStep(order, system_, roughInitialLoad_ ? *roughInitialLoad_ : load, past_.state(0), step, next);
}

void TimeLoop::attempt(const Trial& trial) {
  located(method_.integrator.place, [&] {
    if (trial.isDamped) return damp(dampedOrder(), trial.step, past_.next());
    past_.predict(trial.step, past_.next());
    integrator_.advance(remembering_ ? static_cast<Evolution&>(*remembering_) : system_, past_, trial.step,
                        past_.next());
  });
}

// The miss of the prediction gives the next derivative of u (Milne 1926), and costs no solve.
void TimeLoop::estimateFromHistory(int levels, Step step) {
  const LevelWeights weights = extrapolation(past_, levels, step.size);
  const double share = step.size / (step.size + past_.age(levels - 1));
  WeightedSum sum(comparison_, false);
  sum.add(1 - share, past_.next());
  for (int level = 0; level < levels; ++level) sum.add(share * weights.of[level], past_.state(level));
  sum.finish();
  if (!remembering_ || !remembering_->wasExplicit()) return;
  // The step has not seen F at its end, so u shows nothing yet of a source that has just set in.
  addScaled(remembering_->alpha(), past_.forcingAfter(step), remembering_->load());
  addForcings(past_, -remembering_->alpha(), weights, remembering_->load());
  remembering_->addChange(comparison_);
}

// Returns the factor by which the step just attempted could grow before its error reaches the tolerance.
double TimeLoop::allowedGrowth(const Trial& trial, StepError& error) {
  const Step step = trial.step;
  int power = integrator_.order() + 1;
  if (trial.isDamped) {
    power = dampedOrder() + 1;
    damp(power, step, comparison_);
  } else if (integrator_.hasEmbedded()) {
    --power;
    std::ranges::copy(past_.next(), comparison_.begin());
    integrator_.advanceEmbedded(system_, step, comparison_);
  } else if (past_.levels() < power) {
    reference_.advance(power, system_, past_, step, comparison_);
  } else {
    estimateFromHistory(power, step);
  }
  const double excess = error.between(past_.next(), comparison_, step.size);
  const double growth = std::pow(excess, -1.0 / power);
  // Right after a jump, the solution looks the same on every scale of time.
  return trial.isDamped && std::isfinite(excess) && isBelowShareOfTime(step.size, negligibleStep)
             ? std::max(1.0, growth)
             : growth;
}

// Attempts one step, and returns whether it met the tolerance and was accepted.
bool TimeLoop::tryWithin(StepError& error) {
  const Trial trial = plan();
  // Empirical: a failed step has no error to go by. A milder cut may fail again, and a harder one wastes steps.
  constexpr double growthAfterFailure = 0.3;
  double growth = growthAfterFailure;
  std::string failure;
  try {
    attempt(trial);
    if (team::allFinite(past_.next())) growth = allowedGrowth(trial, error);
  } catch (const ComputationError& cause) {
    failure = cause.what();
  }
  if (growth >= 1) {
    accept(trial, growth);
    return true;
  }
  control_.reject(trial.step, growth);
  if (isBelowShareOfTime(control_.state().wanted, shortestShareOfTime)) failToResolve(failure);
  return false;
}

void TimeLoop::accept(const Trial& trial, double growth) {
  isInitial_ = false;
  if (trial.isCut) {
    cutAt_ = trial.step.end;
    return;
  }
  past_.push(trial.step);
  if (trial.isDamped) past_.forgetPast();
  ++taken_;
  roughInitialLoad_.reset();
  followsJump_ = trial.crossesJump;  // the jump may have come at the very end of the step
  if (error_) error_->accept();
  control_.accept(trial.step, growth, courantRate());
}

void TimeLoop::step() {
  cutAt_.reset();
  if (method_.varies() && isBelowShareOfTime(control_.state().wanted, shortestShareOfTime)) failToResolve("");
  if (error_) {
    for (StepError& error = *error_; !tryWithin(error);) continue;
    return;
  }
  const Trial trial = plan();
  const auto when = [&] {
    return "at t = " + shortNumber(trial.step.end) + ", in step " + std::to_string(taken_ + 1) + " of size " +
           shortNumber(trial.step.size);
  };
  try {
    attempt(trial);
  } catch (const ComputationError& cause) {
    throw ComputationError(cause.what() + (". That was " + when()) + "; before it, " + describeLargestScalar());
  }
  if (!team::allFinite(past_.next())) {
    throw ComputationError(method_.place + ": " + system_.firstNotFinite(past_.next()) + " is not finite " + when() +
                           ". Either the solution grows without bound, or the step is too long for '" +
                           method_.integrator.name + "'. Shorten it, or set time.tolerance");
  }
  if (!trial.isDamped && past_.levels() > 1 && trial.step.end + stepSize() > span_.to) warnOfRinging(trial.step);
  accept(trial, INFINITY);
}

// A step that rings, or has passed a singularity, ends far from where the last two were heading.
void TimeLoop::warnOfRinging(Step step) {
  // Empirical: this is a share of the solution's size. Less would warn of coarse but sound steps, and more would let
  // ringing pass.
  constexpr double mostMissed = 0.4;
  const double reach = step.size / past_.age(1);
  const std::vector<Vector> earlier = system_.valuesOf(past_.state(1));
  const std::vector<Vector> last = system_.valuesOf(past_.state(0));
  std::vector<Vector> misses = system_.valuesOf(past_.next());
  const Problem& problem = mesh_.problem();
  // Empirical: a change below this share of what drives a scalar is round-off.
  constexpr double noiseShare = 1e-10;
  Vector magnitudes(last.size());
  std::ranges::transform(last, magnitudes.begin(), team::maxAbs);
  const View drives = system_.drivesOf(magnitudes, step.size);
  double size = 0;
  for (std::size_t i = 0; i < last.size(); ++i) {
    if (!problem.evolves(problem.scalars[i].name)) continue;
    const double first = problem.domain.rangeOf(call("abs", problem.scalars[i].initial), {span_.from, span_.from}).to;
    size = std::max({size, first, team::maxAbs(earlier[i]), team::maxAbs(last[i]), team::maxAbs(misses[i])});
  }
  for (std::size_t i = 0; i < last.size(); ++i) {
    addScaled(-1 - reach, last[i], misses[i]);
    addScaled(reach, earlier[i], misses[i]);
    if (!problem.evolves(problem.scalars[i].name) ||
        team::maxAbs(misses[i]) <= std::max(mostMissed * size, noiseShare * drives[i]))
      continue;
    warnings_.add(method_.place, problem.fields[problem.scalars[i].field].name +
                                     " still jumps from step to step at the end, so the steps do not follow it. "
                                     "Shorten them, or set time.tolerance");
  }
}

bool TimeLoop::isBelowShareOfTime(double size, double share) const {
  // Empirical: near t = 0, this share of the run stands in for |t|, or steps could shrink without end.
  constexpr double leastShareOfRun = 1e-6;
  return !(size > share * std::max(std::abs(now()), leastShareOfRun * (span_.to - span_.from)));
}

std::string TimeLoop::describeLargestScalar() {
  const std::vector<Vector> values = system_.valuesOf(present());
  Vector sizes(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (mesh_.problem().scalars[i].role == Role::plain) sizes[i] = team::maxAbs(values[i]);
  }
  const auto largest = std::ranges::max_element(sizes);
  return "|" + mesh_.problem().scalars[largest - sizes.begin()].name + "| had reached " + shortNumber(*largest);
}

void TimeLoop::failToResolve(const std::string& cause) {
  const std::string subject = error_ ? mesh_.problem().scalars[error_->worst()].name : "the flow";
  throw ComputationError(method_.place + ": " + subject + " changes too fast to follow at t = " + shortNumber(now()) +
                         ", in step " + std::to_string(taken_ + 1) + ": the step fell to " +
                         shortNumber(control_.state().wanted) + ", and " + describeLargestScalar() + ". " +
                         (cause.empty() ? "Either the solution is singular there, or this limit asks for too much. "
                                          "End the run earlier, or change the limit"
                                        : "The last try failed with: " + cause));
}

}  // namespace lathe
