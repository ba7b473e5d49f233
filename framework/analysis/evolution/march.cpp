#include "lathe/analysis/evolution/march.hpp"

#include "lathe/analysis/evolution/restart.hpp"
#include "lathe/io/recurring_time.hpp"
#include "lathe/runtime/interruption.hpp"
#include "lathe/runtime/stopwatch.hpp"
#include "lathe/solve/stepping/time_loop.hpp"

namespace lathe {
namespace {

namespace fs = std::filesystem;

// Times that differ by less than this share of a step count as equal. Empirical: it must exceed the round-off in a sum
// of steps, and stay far below one step.
constexpr double stepSlack = 1e-6;

// Returns the signal that any rank has caught, or 0.
int caughtSignal() { return static_cast<int>(team::max(SignalWatch::caught())); }

// Makes the time loop, from the initial values or from the checkpoint of a restart.
std::unique_ptr<TimeLoop> openLoop(const TimeMethod& method, const Job& job, Answer& answer) {
  const Mesh& mesh = *answer.mesh;
  const RunOptions& options = job.options;
  if (!options.restart) return std::make_unique<TimeLoop>(mesh, method, answer.warnings, job.request.every);
  Checkpoint saved = readCheckpoint(*options.restart);
  const std::string unfinished = saved.unfinishedOutput;
  Resumption resumption = resumptionFrom(std::move(saved), *options.restart, job.deck, mesh, method);
  auto loop = std::make_unique<TimeLoop>(mesh, method, answer.warnings, job.request.every, &resumption);
  const std::string time = shortNumber(loop->now());
  answer.output->setEarlierAside("before-t" + time);
  if (options.output && team::leads()) Staging::rescue(*options.output, unfinished, "killed-after-t" + time);
  return loop;
}

// Drives a time loop, and does what is due between its steps: snapshots, checkpoints, checks of resolution and
// progress.
class March {
 public:
  March(const TimeMethod& method, const Job& job, Answer& answer)
      : mesh_(*answer.mesh),
        deck_(job.deck),
        method_(method),
        options_(job.options),
        output_(*answer.output),
        watch_(answer.watch),
        result_(answer.result),
        warnings_(answer.warnings),
        span_(mesh_.problem().span()),
        checkpointInterval_(options_.output ? job.request.checkpoint : std::nullopt),
        checkpointFile_(options_.output.value_or("") / "checkpoint.nc"),
        loop_(openLoop(method, job, answer)),
        firstStep_(loop_->stepsTaken()) {
    // Staging a file reports a bad folder now, and not at the first checkpoint.
    if (checkpointInterval_) team::onLeader([&] { const Staging trial(checkpointFile_.parent_path()); });
    scheduleCheckpoint();
  }

  Solution run(std::vector<std::string>& floating) {
    floating = loop_->floatingScalars();
    std::optional<SignalWatch> signals;
    if (options_.catchesSignals && options_.output) signals.emplace();
    try {
      advance();
    } catch (const ComputationError& failure) {
      throw ComputationError(failure.what() + keepOutput(failure.what()));
    }
    if (!loop_->isDone()) {
      const std::string message = "interrupted at t = " + shortNumber(loop_->now()) + ", after step " +
                                  std::to_string(loop_->stepsTaken()) + ". Go on with --restart " +
                                  checkpointFile_.string();
      throw Interrupted(message + keepOutput(message), caughtSignal());
    }
    if (checkpointInterval_) result_.files.push_back(checkpointFile_);
    if (method_.cfl && !method_.tolerance && !loop_->hasSeenFlow() && loop_->stepsTaken() > firstStep_) {
      warnings_.add(method_.place, "nothing is advected, so it did not limit the steps, which were " +
                                       shortNumber(loop_->stepSize()) + ". Set time.tolerance to control them");
    }
    return present();
  }

 private:
  Solution present() { return {mesh_, loop_->values(), loop_->now()}; }
  // Snapshots and checkpoints come with the first step at or after their time.
  double reached() const { return loop_->now() + stepSlack * std::min(loop_->stepSize(), span_.to - span_.from); }

  void advance() {
    const Stopwatch clock;
    double writing = 0;
    for (bool stops = false; !loop_->isDone() && !stops; stops = caughtSignal() != 0) {
      if (const double t = reached(); output_.isDue(t) || t >= nextCheckpoint_) {
        const Stopwatch pause;
        if (output_.isDue(t)) output_.writeSnapshot(present(), t);
        if (t >= nextCheckpoint_) saveCheckpoint();
        writing += pause.seconds();
      }
      if (watch_.isDue(loop_->now())) watch_.look(present(), " at t = " + shortNumber(loop_->now()));
      loop_->step();
      if (options_.progress) showProgress();
    }
    result_.seconds.solve = clock.seconds() - writing;
    recordSteps();
    if (checkpointInterval_ || !loop_->isDone()) saveCheckpoint();
  }

  void showProgress() const {
    // This round number is below 2^53, so the count stays exact as a double and fits an Index.
    constexpr double mostStepsLeft = 1e15;
    const Index taken = loop_->stepsTaken() - firstStep_;
    const double left = std::min((span_.to - loop_->now()) / loop_->stepSize(), mostStepsLeft);
    options_.progress(taken, taken + static_cast<Index>(left + (1 - stepSlack)));
  }

  void recordSteps() {
    const Index steps = loop_->stepsTaken();
    const double mean = (loop_->now() - span_.from) / static_cast<double>(std::max<Index>(steps, 1));
    result_.time = {method_.integrator.name, method_.varies() ? mean : method_.step, steps, loop_->now()};
  }

  void scheduleCheckpoint() {
    if (checkpointInterval_) nextCheckpoint_ = nextRecurrence(span_.from, *checkpointInterval_, reached());
  }

  void saveCheckpoint() {
    Checkpoint checkpoint = describeRun(deck_, mesh_, method_);
    checkpoint.loop = loop_->save();
    checkpoint.unfinishedOutput = output_.prepareForCheckpoint();
    std::error_code reportedBelow;
    if (team::leads()) fs::create_directories(checkpointFile_.parent_path(), reportedBelow);
    writeCheckpoint(checkpoint, checkpointFile_);
    output_.keepOnFailure();
    scheduleCheckpoint();
  }

  // Completes the output of a run that stops early. Returns a sentence to add to the message.
  std::string keepOutput(const std::string& why) {
    if (!output_.isWanted()) return "";
    recordSteps();
    Result stopped = result_;
    stopped.failure = why;
    stopped.warnings = warnings_.messages();
    stopped.warnings.push_back(why);
    try {
      const fs::path folder = output_.finishEarly(stopped, present(), "stopped-at-t" + shortNumber(loop_->now()));
      return ". The output up to t = " + shortNumber(loop_->now()) + " is in " + folder.string();
    } catch (const Error& failure) {
      return failure.what() == why ? "" : std::string(". The output could not be completed: ") + failure.what();
    }
  }

  const Mesh& mesh_;
  const Deck& deck_;
  const TimeMethod& method_;
  const RunOptions& options_;
  Output& output_;
  ResolutionWatch& watch_;
  Result& result_;
  Warnings& warnings_;
  Interval span_;
  std::optional<double> checkpointInterval_;  // the time between checkpoints
  fs::path checkpointFile_;
  std::unique_ptr<TimeLoop> loop_;
  Index firstStep_;
  double nextCheckpoint_ = INFINITY;
};

}  // namespace

void march(const TimeMethod& method, const Job& job, Answer& answer) {
  std::vector<std::string> floating;
  // The loop and its memory are gone before the last state is measured and written.
  Solution last = [&] {
    March march(method, job, answer);
    answer.result.seconds.setup = job.clock.seconds();
    return march.run(floating);
  }();
  answer.setSolution(std::move(last), floating);
}

}  // namespace lathe
