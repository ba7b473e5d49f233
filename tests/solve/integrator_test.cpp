// The integrators, on a system small enough to see through and on decks, and the control of their steps.
#include <set>

#include "discretized.hpp"
#include "lathe/solve/stepping/time_loop.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

auto integrators() {
  return Catch::Generators::table<std::string, int>({{"crank-nicolson", 2},
                                                     {"cnab2", 2},
                                                     {"cnab3", 2},
                                                     {"{type: sbdf, order: 1}", 1},
                                                     {"{type: sbdf, order: 2}", 2},
                                                     {"{type: sbdf, order: 3}", 3},
                                                     {"{type: sbdf, order: 4}", 4},
                                                     {"ars443", 3},
                                                     {"ark436", 4}});
}

// u' = -u^3 - v + F(u, v, t) with the constraint v = u^2 + t, and an F that makes u = exp(t/2).
class Constrained final : public Evolution {
 public:
  static Vector exact(double t) { return {std::exp(t / 2), std::exp(t) + t}; }

  Index loadSize() const override { return 1; }
  void apply(double mass, double stiffness, double t, View u, Span b) override {
    if (stiffness != 0) CHECK(distance(u, exact(t)) < 0.1);
    b[0] = mass * u[0] + stiffness * stiff(u);
  }
  void addForcing(double scale, double t, View u, Span b) override { b[0] += scale * forcing(u, t); }
  void solve(double alpha, double t, View b, Span u) override { iterate(alpha, 0, t, b, u); }
  void solveImplicit(double alpha, double t, View b, Span u) override { iterate(alpha, 1, t, b, u); }

  int factorizations = 0;
  double lastAlpha = 0;
  double lastCorrection = 0;

 private:
  static double stiff(View u) { return -u[0] * u[0] * u[0] - u[1]; }
  static double forcing(View u, double t) {
    const Vector w = exact(t);
    return w[0] / 2 - stiff(w) + std::sin(u[0] * u[1] / 4) - std::sin(w[0] * w[1] / 4);
  }
  void iterate(double alpha, double withForcing, double t, View b, Span u) {
    if (alpha <= 0) FAIL("a solve with alpha = " << alpha);
    if (alpha != std::exchange(lastAlpha, alpha)) ++factorizations;
    const double predicted = u[0];
    for (int pass = 0; pass < 40; ++pass) {
      u[1] = u[0] * u[0] + t;
      u[0] = b[0] + alpha * (stiff(u) + withForcing * forcing(u, t));
    }
    lastCorrection = std::abs(u[0] - predicted);
  }
};

const std::string drivenRing =
    deckOf("x: [0, 2*pi], periodic: [x]", "equation: dt(u) = lap(u) - dx(u), manufactured: (2 + sin(2*t))*cos(x - t)",
           "discretization: {x: {n: 8}}\ntime: {end: 1}");

double errorAfter(const std::string& integrator, const Vector& steps, Constrained& system) {
  const auto plugin = Discretized(deckWith(drivenRing, {"time.step=1", "time.integrator=" + integrator}))
                          .timeMethod()
                          .integrator.plugin;
  TimeHistory past(system, 2, std::max(2, plugin->levels()));
  past.startWith(0, Constrained::exact(0));
  for (const double size : steps) {
    const Step step{size, past.time(0) + size};
    past.predict(step, past.next());
    plugin->advance(system, past, step, past.next());
    past.push(step);
  }
  return distance(past.state(0), Constrained::exact(past.time(0)));
}

}  // namespace

TEST_CASE("Integrators keep their order under a constraint and nonlinear terms") {
  const auto [integrator, order] = GENERATE(integrators());
  CAPTURE(integrator);
  const auto orderWith = [&, name = integrator](const std::function<Vector(int)>& steps) {
    Constrained system;
    return observedOrder(errorAfter(name, steps(1), system), errorAfter(name, steps(2), system));
  };
  const auto withShortLast = [](int fineness) {
    Vector steps(50L * fineness, 0.005 / fineness);
    steps.back() *= 0.3;
    return steps;
  };
  const auto uneven = [](int fineness) {
    Vector steps;
    for (int i = 0; i < 50 * fineness; ++i) steps.push_back((i / 5 % 2 == 0 ? 0.0035 : 0.0065) / fineness);
    return steps;
  };
  CHECK_THAT(orderWith(withShortLast), near(order, 0.25));
  CHECK_THAT(orderWith(uneven), near(order, 0.25));
  // The first steps are as good as later ones.
  CHECK(orderWith([](int fineness) { return Vector(3, 0.01 / fineness); }) > order + 0.7);
}

TEST_CASE("Equal steps keep one factorization, and solves start from a good prediction") {
  const auto [integrator, order] = GENERATE(integrators());
  CAPTURE(integrator);
  Constrained brief;
  Constrained longer;
  errorAfter(integrator, Vector(6, 0.003), brief);
  errorAfter(integrator, Vector(60, 0.003), longer);
  CHECK(longer.factorizations == brief.factorizations);
  Constrained finer;
  errorAfter(integrator, Vector(120, 0.0015), finer);
  CHECK(observedOrder(longer.lastCorrection, finer.lastCorrection) > 1.9);
}

TEST_CASE("Integrators keep their order on a deck, from a smooth or a rough start") {
  const auto [integrator, order] = GENERATE(integrators());
  CAPTURE(integrator);
  const auto orderOn = [name = integrator](const std::string& deck, double step) {
    const auto error = [&](double size) {
      return errorOf(deck, {"time.integrator=" + name, format("time.step={}", size)});
    };
    return observedOrder(error(step), error(step / 2));
  };
  CHECK_THAT(orderOn(drivenRing, 1 / 200.3), near(order, 0.2));
  const std::string quench = deckOf("x: [0, 1]",
                                    "equation: dt(u) = lap(u), initial: 1, boundary: {all: u = 0}, "
                                    "exact: 4/pi*(exp(-pi^2*t)*sin(pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3)",
                                    "discretization: {x: {basis: jacobi-galerkin, n: 24}}\ntime: {end: 0.4}");
  CHECK(orderOn(quench, 0.005) > order - 0.2);
}

TEST_CASE("The error follows time.tolerance, in any units") {
  const auto [integrator, order] = GENERATE(integrators());
  CAPTURE(integrator);
  const auto with = [name = integrator](double tolerance, double unit) {
    return solve(drivenRing, {"time.integrator=" + name, format("time.tolerance={}", tolerance),
                              format("fields.u.manufactured={}*(2 + sin(40*t))*cos(x - t)", unit)});
  };
  const Result loose = with(1e-5, 1);
  const Result tight = with(1e-8, 1);
  const auto stepsOf = [](const Result& result) {
    return static_cast<double>(result.time.value_or(Result::Time{}).steps);
  };
  // No step adds more than the tolerance times the size of u, which is 3 at most.
  CHECK(loose.errors[0].max < 3e-5 * stepsOf(loose));
  CHECK(tight.errors[0].max < 3e-8 * stepsOf(tight));
  CHECK(tight.errors[0].max < loose.errors[0].max / 10);
  const int power = integrator == "ark436" ? order : order + 1;
  CHECK_THAT(std::log(stepsOf(tight) / stepsOf(loose)) / std::log(1000), near(1.0 / power, 0.07));
  CHECK(stepsOf(with(1e-5, 0x1p-40)) == stepsOf(loose));
}

TEST_CASE("Controlled steps resolve a quench, a switch, a late pulse and a rise from zero") {
  const std::string integrator = GENERATE("crank-nicolson", "cnab3", "{type: sbdf, order: 4}", "ars443", "ark436");
  CAPTURE(integrator);
  const auto middle = [&](const std::string& field, double end) {
    return probeOf(deckOf("x: [0, 1]", field), "at(u, x=0.5)",
                   {along("x", "jacobi-galerkin", 24),
                    format("time={{integrator: {}, tolerance: 1e-7, end: {}}}", integrator, end)});
  };
  const double cooled = 4 / pi * (std::exp(-0.2 * pi * pi) - std::exp(-1.8 * pi * pi) / 3);
  CHECK_THAT(middle("equation: dt(u) = lap(u), initial: 1, boundary: {all: u = 0}", 0.2), near(cooled, 1e-5));
  CHECK_THAT(middle("equation: dt(u) = lap(u), boundary: {all: u = step(t - 0.3)}", 0.5), near(1 - cooled, 1e-5));
  CHECK_THAT(middle("equation: dt(u) = exp(-(10*(t - 7))^2), initial: 1", 10), near(1 + std::sqrt(pi) / 10, 1e-5));
  CHECK_THAT(middle("equation: 'dt(u) = max(0, t - 1.01)^5'", 2.01), near(1.0 / 6, 2e-5));
}

TEST_CASE("Controlled steps change seldom") {
  const std::string integrator = GENERATE("cnab2", "{type: sbdf, order: 3}", "ark436");
  CAPTURE(integrator);
  Discretized posed(deckWith(drivenRing, {"time={tolerance: 1e-8, end: 20}", "time.integrator=" + integrator}));
  const TimeMethod method = posed.timeMethod();
  TimeLoop loop(*posed.mesh, method, posed.setup.warnings);
  Index changes = 0;
  for (double size = 0; !loop.isDone(); size = loop.stepSize()) {
    loop.step();
    if (loop.stepSize() != size) ++changes;
  }
  CHECK(changes > 0);
  CHECK(changes < loop.stepsTaken() / 15);
}

TEST_CASE("Under a tolerance, a solve that fails is tried again with a shorter step") {
  struct Timid final : TimeIntegrator {
    int order() const override { return inner->order(); }
    void advance(Evolution& system, History& past, Step step, Span next) override {
      if (step.size > 0.004 || step.end > 0.9) throw ComputationError("no convergence");
      inner->advance(system, past, step, next);
    }
    std::shared_ptr<TimeIntegrator> inner;
  };
  Discretized posed(deckWith(drivenRing, {"time={tolerance: 1e-4, step: 0.1, end: 1}"}));
  TimeMethod method = posed.timeMethod();
  const auto timid = std::make_shared<Timid>();
  timid->inner = std::exchange(method.integrator.plugin, timid);
  TimeLoop loop(*posed.mesh, method, posed.setup.warnings);
  const auto finish = [&] {
    while (!loop.isDone()) loop.step();
  };
  CHECK_THROWS_WITH(finish(), Contains("at t = 0.9, in step") && Contains("no convergence"));
  CHECK_THAT(loop.values()[0][0], near((2 + std::sin(1.8)) * std::cos(0.9), 1e-4));
}

TEST_CASE("time.cfl keeps the Courant number, as the flow speeds up and slows down") {
  const std::string deck =
      deckOf("x: [0, 1], periodic: [x]",
             "equation: dt(u) + 4*sin(t)*dx(u) = 0, initial: sin(2*pi*x), exact: sin(2*pi*(x + 4*cos(t) - 4))",
             "discretization: {x: {n: 32}}\ntime: {integrator: ark436, cfl: 0.5, end: 3}");
  Discretized posed(deckWith(deck, {}));
  const TimeMethod method = posed.timeMethod();
  TimeLoop loop(*posed.mesh, method, posed.setup.warnings);
  double largest = 0;
  std::set<double> sizes;
  while (!loop.isDone()) {
    const double t = loop.now();
    loop.step();
    largest = std::max(largest, (loop.now() - t) * 4 * std::sin(t) * 32);
    sizes.insert(loop.stepSize());
  }
  CHECK_THAT(largest, near(0.49, 0.01));
  CHECK(loop.stepsTaken() < 1.5 * 4 * (1 - std::cos(3)) * 32 / 0.5);
  CHECK(sizes.size() < 20);
  CHECK(errorOf(deck) < 1e-5);
  CHECK(solve(deck, {"time.step=0.002"}).time.value_or(Result::Time{}).steps == 1500);
  CHECK_THAT(warningsOf(solve(deck, {"fields.u.equation=dt(u) = lap(u)"})), Contains("nothing is advected"));
}

TEST_CASE("A singularity under a tolerance is named, with its time and step") {
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = u/(0.7 - t), initial: 1",
                                  "discretization: {x: {n: 4}}\ntime: {integrator: ark436, tolerance: 1e-6, end: 1}");
  CHECK_THROWS_AS(solve(deck), ComputationError);
  CHECK_THROWS_WITH(solve(deck),
                    Contains("deck.yaml:5: time.tolerance: u changes too fast to follow at t = 0.7, in step"));
}

TEST_CASE("Wrong time keys are refused") {
  const auto [assignment, wanted] = GENERATE(table<std::string, std::string>({
      {"time.step=null", "`tolerance` or `cfl`"},
      {"time.tolerance=0", "Try 1e-6"},
      {"time.tolerance=1e-15", "at least 1e-12"},
      {"time.cfl=-1", "above 0"},
      {"time.integrator={type: sbdf, order: 5}", "1, 2, 3 or 4"},
      {"output.checkpoint=0", "above 0"},
  }));
  CHECK_THAT(refusalOf(drivenRing, {"time.step=0.1", assignment}), Contains(wanted));
}

}  // namespace lathe::tests
