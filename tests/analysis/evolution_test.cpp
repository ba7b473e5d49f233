#include "discretized.hpp"
#include "lathe/solve/stepping/time_loop.hpp"
#include "support.hpp"

namespace {
thread_local long allocations = 0;
}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(std::max<std::size_t>(size, 1));
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace lathe::tests {

TEST_CASE("Adams-Bashforth keeps third order through its start and a short last step") {
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = exp(t), initial: exp(0.5), exact: exp(t)",
                                  "time: {integrator: cnab3, start: 0.5}");
  const auto error = [&](double steps) { return errorOf(deck, {"time.end=1.5", format("time.step=1/{}", steps)}); };
  CHECK_THAT(observedOrder(error(100.3), error(200.6)), near(3, 0.1));
  // Its weights are exact for a parabola, whatever the steps.
  CHECK(errorOf(deck, {"fields.u={equation: dt(u) = 3*t^2, initial: 0.125, exact: t^3}", "time.end=2",
                       "time.step=0.27"}) < 1e-13);
}

TEST_CASE("The last step lands on the end, without a sliver") {
  const std::string deck = input("2-evolution/cooling-mode.yaml");
  const auto timeOf = [&](const std::string& time) {
    return solve(deck, {"time=" + time}).time.value_or(Result::Time{});
  };
  CHECK(timeOf("{step: 0.1, end: 0.3}").steps == 3);
  CHECK(timeOf("{step: 0.003, end: 1}").steps == 334);
  CHECK(timeOf("{step: 5, end: 1}").steps == 1);
  CHECK(probeOf(deck, "t", {"time={step: 0.003, end: 1}"}) == 1);
}

TEST_CASE("Initial values that contradict the wall leave no ringing, and keep second order") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const std::string deck = deckOf("x: [0, 1]",
                                  "equation: dt(u) = lap(u), initial: 1, boundary: {all: u = 0}, "
                                  "exact: 4/pi*(exp(-pi^2*t)*sin(pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3)",
                                  "time: {end: 0.2}");
  const auto error = [&](double step) { return errorOf(deck, {along("x", basis, 96), format("time.step={}", step)}); };
  CHECK(error(0.01) < 2e-4);
  CHECK_THAT(observedOrder(error(0.005), error(0.0025)), near(2, 0.1));
}

TEST_CASE("Coefficients and the weights of conditions may change in time") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string equation = GENERATE("dt(u) = (1 + t)*lap(u)", "(1 + t)*dt(u) = (2 + sin(x*t))*lap(u)");
  CAPTURE(basis, equation);
  const std::string deck = deckOf(
      "x: [0, 1]", "equation: " + equation + ", manufactured: cos(2*t + x), boundary: {all: {type: robin, a: 3*t}}",
      "time: {end: 1}");
  const auto error = [&](double step) { return errorOf(deck, {along("x", basis, 16), format("time.step={}", step)}); };
  CHECK_THAT(observedOrder(error(0.02), error(0.01)), near(2, 0.1));
}

TEST_CASE("Uncoupled fields advance together") {
  const Result result =
      solve(input("2-evolution/ring.yaml"), {"fields.v={equation: dt(v) = dx(v), initial: sin(x), exact: sin(x + t)}"});
  REQUIRE(result.errors.size() == 2);
  CHECK(result.errors[0].max < 1e-5);
  CHECK(result.errors[1].max < 1e-7);
}

TEST_CASE("A run that stops being finite fails as a computation, and says when") {
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = lap(u) + sqrt(0.505 - t), boundary: {all: u = 0}",
                                  "time: {step: 0.01, end: 1}");
  CHECK_THROWS_AS(solve(deck), ComputationError);
  CHECK_THROWS_WITH(solve(deck), Contains("deck.yaml:3") && Contains("not finite") && Contains("t = 0.51"));
  CHECK_THROWS_WITH(solve(deck, {"fields.u.equation=dt(u) = lap(u) + 200*u + 1", "time.end=100"}),
                    Contains("u is not finite at t ="));
}

TEST_CASE("A step allocates nothing") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  const std::string integrator = GENERATE("cnab3", "{type: sbdf, order: 4}", "ars443", "ark436");
  // A limit that no step reaches, so that the control runs but the step stays.
  const std::string control = GENERATE("time.step=0.01", "time={tolerance: 1e-3, cfl: 9, step: 0.01, end: 1}");
  CAPTURE(basis, integrator, control);
  Discretized posed(
      deckWith(deckOf("x: [0, 1]", "equation: dt(u) = lap(u), manufactured: sin(t + x), boundary: {all: robin}",
                      "time: {end: 1}"),
               {along("x", basis, 16), control, "time.integrator=" + integrator}));
  const TimeMethod method = posed.timeMethod();
  TimeLoop loop(*posed.mesh, method, posed.setup.warnings);
  for (int i = 0; i < 6; ++i) loop.step();
  const long before = allocations;
  for (int i = 0; i < 20; ++i) loop.step();
  const long during = allocations - before;
  CHECK(before > 0);
  CHECK(during == 0);
}

TEST_CASE("Initial values that are rough on the axis, at a seam or on the grid leave no ringing") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const std::string heat = "equation: dt(u) = lap(u), ";
  const std::string time = "time: {step: 0.002, end: 0.2}";
  // The first terms of the series in J_3 and in sin(k pi r)/r.
  CHECK_THAT(probeOf(deckOf("coordinates: cylindrical, mode: 3, r: [0, 1]",
                            heat + "initial: 1 - r^2, boundary: {all: u = 0}", time),
                     "maximum(abs(u))", {along("r", basis, 64)}),
             near(1.96e-4, 2e-6));
  CHECK_THAT(probeOf(deckOf("coordinates: spherical, r: [0, 1]", heat + "initial: 1 - r, boundary: {all: u = 0}", time),
                     "at(u, r=0)", {along("r", basis, 64)}),
             near(8 / (pi * pi) * std::exp(-0.2 * pi * pi), 2e-5));
  CHECK(probeOf(deckOf("x: [0, 1]", heat + "initial: tanh(1e4*(x - 0.5)), boundary: {all: neumann}",
                       "time: {step: 0.01, end: 1}"),
                "maximum(u)", {along("x", basis, 64)}) < 2e-4);
  CHECK_THAT(probeOf(deckOf("x: [0, 1], periodic: [x]", heat + "initial: x", "time: {step: 0.01, end: 0.5}"),
                     "maximum(u) - minimum(u)", {along("x", "fourier", 128)}),
             near(0, 1e-5));
}

TEST_CASE("A small signal on a large offset is not taken for round-off") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const std::string deck =
      deckOf("x: [0, 1]", "equation: dt(u) = lap(u), initial: 300 + 1e-4, boundary: {all: u = 300}",
             "time: {step: 1e-3, end: 0.1}");
  CHECK_THAT(probeOf(deck, "at(u - 300, x=0.5)/1e-4", {along("x", basis, 32)}), near(0.474487, 1e-4));
}

TEST_CASE("A wall value that is switched on leaves no ringing") {
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = lap(u), boundary: {all: u = step(t - 0.505)}",
                                  "time: {step: 0.01, end: 1}");
  CHECK_THAT(probeOf(deck, "at(dx(u), x=0)"), near(-4 * std::exp(-0.495 * pi * pi), 1e-3));
}

TEST_CASE("A Robin condition may turn from Dirichlet into Neumann") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const std::string deck =
      deckOf("x: [0, 1]",
             "equation: dt(u) = lap(u), manufactured: (1 + t)*exp(x), boundary: {all: {type: robin, a: 1 - t, b: t}}",
             "time: {step: 0.05, end: 1}");
  CHECK(errorOf(deck, {along("x", basis, 20)}) < 1e-10);
}

TEST_CASE("A field that has died away is not called under-resolved") {
  CHECK(solve(deckOf("x: [0, 1]", "equation: dt(u) = lap(u), initial: sin(pi*x), boundary: {all: u = 0}",
                     "time: {step: 0.01, end: 4}"))
            .warnings.empty());
}

}  // namespace lathe::tests
