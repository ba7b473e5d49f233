#include <utility>

#include "lathe/conformance/examination.hpp"
#include "lathe/solve/stepping/time_history.hpp"

namespace lathe {
namespace {

Vector exactAt(double t) { return {1 + std::sin(2 * t) / 2, std::cos(t)}; }

// u' = rate (v - u) - u^2 + source, where the first term is L. v has no mass, and is given, as a boundary value is.
class TestSystem final : public Evolution {
 public:
  explicit TestSystem(double rate) : rate_(rate) {}

  Index loadSize() const override { return 1; }
  void apply(double mass, double stiffness, double t, View u, Span b) override {
    b[0] = mass * u[0] + stiffness * rate_ * (u[1] - u[0] + offset(t));
  }
  void addForcing(double scale, double t, View u, Span b) override { b[0] += scale * (source(t) - u[0] * u[0]); }
  void solve(double alpha, double t, View b, Span u) override {
    u[1] = exactAt(t)[1];
    u[0] = (b[0] + alpha * rate_ * (u[1] + offset(t))) / (1 + alpha * rate_);
  }
  void solveImplicit(double alpha, double t, View b, Span u) override {
    u[1] = exactAt(t)[1];
    const double linear = 1 + alpha * rate_;
    const double right = b[0] + alpha * (rate_ * (u[1] + offset(t)) + source(t));
    u[0] = 2 * right / (linear + std::sqrt(linear * linear + 4 * alpha * right));
  }

 private:
  // It leaves L of size 1 along the solution, however large the rate.
  double offset(double t) const { return exactAt(t)[0] - exactAt(t)[1] + std::sin(t + 1) / rate_; }
  static double source(double t) { return std::cos(2 * t) + std::pow(exactAt(t)[0], 2) - std::sin(t + 1); }

  double rate_;
};

class TestRun {
 public:
  explicit TestRun(const Examination& exam, double rate = 1)
      : integrator(exam.create<TimeIntegrator>().plugin),
        system(rate),
        past(system, 2, std::max(2, integrator->levels())) {
    past.startWith(0, exactAt(0));
  }

  Step attempt(double size) {
    const Step step{size, past.time(0) + size};
    past.predict(step, past.next());
    integrator->advance(system, past, step, past.next());
    return step;
  }

  // The largest error. Steps take turns at these multiples of `size`.
  double march(int steps, double size, const Vector& multiples = {1}) {
    Vector errors;
    for (int k = 0; k < steps; ++k) {
      past.push(attempt(size * multiples[k % multiples.size()]));
      errors.push_back(gapBetween(past.state(0), exactAt(past.time(0))));
    }
    return maxAbs(errors);
  }

  // As many exact levels as it wants, ending at t = 0.3.
  void startExactly(double size) {
    const int levels = past.capacity();
    past.startWith(0.3 - (levels - 1) * size, exactAt(0.3 - (levels - 1) * size));
    for (int level = levels - 2; level >= 0; --level) {
      std::ranges::copy(exactAt(0.3 - level * size), past.next().begin());
      past.push({size, 0.3 - level * size});
    }
  }

  std::shared_ptr<TimeIntegrator> integrator;
  TestSystem system;
  TimeHistory past;
};

// From the last halving of the step that stays clear of round-off.
double orderOf(const std::function<double(int steps)>& errorWith) {
  double order = INFINITY;
  double coarse = errorWith(8);
  for (int steps = 16; steps <= 256 && !(coarse < 1e-11); steps *= 2) {
    const double fine = errorWith(steps);
    if (fine < 1e-13) break;
    order = std::log2(std::exchange(coarse, fine) / fine);
  }
  return order;
}

// A new object goes on from a copy of the history, as after a restart.
double gapAfterRestart(const Examination& exam) {
  TestRun first(exam);
  first.march(9, 0.05, {1, 0.7});
  TestRun second(exam);
  const int oldest = first.past.levels() - 1;
  second.past.startWith(first.past.time(oldest), first.past.state(oldest));
  for (int level = oldest - 1; level >= 0; --level) {
    std::ranges::copy(first.past.state(level), second.past.next().begin());
    second.past.push(first.past.reachedBy(level));
  }
  first.attempt(0.2);  // a step that is rejected must leave no trace
  first.march(3, 0.05);
  second.march(3, 0.05);
  return gapBetween(first.past.state(0), second.past.state(0));
}

}  // namespace

void examineIntegrator(Examination& exam) {
  const Chosen<TimeIntegrator> chosen = exam.create<TimeIntegrator>();
  const int order = chosen.plugin->order();
  const int levels = chosen.plugin->levels();
  const bool isInRange = std::min(order, levels) >= 1 && std::max(order, levels) < History::mostLevels;
  exam.holds("its order and its levels are from 1 to " + std::to_string(History::mostLevels - 1),
             [&] { return isInRange; });
  if (!isInRange) return;
  const auto expectOrder = [&](const std::string& check, int wanted,
                               const std::function<double(TestRun&, int)>& errorWith) {
    exam.atLeast(check, wanted - 0.2, [&] {
      return orderOf([&](int steps) {
        TestRun run(exam);
        return errorWith(run, steps);
      });
    });
  };
  expectOrder("the order from an exact history", order, [](TestRun& run, int steps) {
    run.startExactly(1.0 / steps);
    return run.march(steps, 1.0 / steps);
  });
  expectOrder("the order of the error in its first steps", order,
              [&](TestRun& run, int steps) { return run.march(levels, 0.25 / steps); });
  expectOrder("the order when the step changes at every step", order,
              [](TestRun& run, int steps) { return run.march(steps, 1.0 / steps, {1, 1.4, 0.9, 0.7}); });
  if (chosen.plugin->hasEmbedded()) {
    expectOrder("the order of the embedded method's error in one step", order, [](TestRun& run, int steps) {
      run.startExactly(0.5 / steps);
      const Step step = run.attempt(0.5 / steps);
      run.integrator->advanceEmbedded(run.system, step, run.past.next());
      return gapBetween(run.past.next(), exactAt(step.end));
    });
  }
  exam.atMost("the error in a boundary value", 1e-13, [&] {
    TestRun run(exam);
    run.march(10, 0.1);
    return std::abs(run.past.state(0)[1] - exactAt(run.past.time(0))[1]);
  });
  exam.atMost("the error with a million times the stiffness", 0.05,
              [&] { return TestRun(exam, 1e6).march(100, 0.02); });
  exam.atMost("the change from a restart and a rejected step", 0, [&] { return gapAfterRestart(exam); });
}

}  // namespace lathe
