// Errors that other programs have computed for the same methods, and the decks that we ship.
#include <map>
#include <set>

#include "support.hpp"

namespace lathe::tests {

using Catch::WithinRel;

TEST_CASE("The Stokes layer converges as it should with n") {
  const std::string deck = input("2-evolution/stokes-layer.yaml");
  // The ultraspherical error is largest at infinity, which is no point of our grid.
  const auto farError = [&](int n) {
    return probeOf(deck, "abs(at(u, z=inf) - sin(t))", {along("z", "ultraspherical", n)});
  };
  CHECK_THAT(farError(16), WithinRel(1.7e-1, 0.1));
  CHECK_THAT(farError(32), WithinRel(4.6e-3, 0.1));
  CHECK_THAT(errorOf(deck, {along("z", "chebyshev-tau", 16)}), WithinRel(5.8e-3, 0.1));
  CHECK_THAT(errorOf(deck), WithinRel(6.1e-5, 0.05));
}

TEST_CASE("The Kosloff-Tal-Ezer map costs the known accuracy on r^N") {
  const auto [degree, alpha, wanted] =
      GENERATE(table<int, double, double>({{16, 0.5, 4.443e-6}, {32, 0.9, 1.065e-4}, {64, 0.99, 1.205e-2}}));
  const Assignments mapped{format("constants.N={}", degree),
                           format("discretization.r.mapping={{type: kosloff-tal-ezer, alpha: {}}}", alpha)};
  CHECK_THAT(errorOf(input("3-axis/radial-power.yaml"), mapped), WithinRel(wanted, 0.01));
}

TEST_CASE("Radial differences have the errors of the textbook schemes") {
  CHECK_THAT(errorOf(input("1-boundary-values/pipe-wall.yaml")), WithinRel(4.9960e-3, 1e-3));
  const std::string well = input("1-boundary-values/well.yaml");
  CHECK_THAT(errorOf(well, {"discretization.r.basis.neumann=one-sided"}), WithinRel(2.2753e-2, 1e-3));
  CHECK_THAT(errorOf(well, {"discretization.r.basis.neumann=corrected"}), WithinRel(1.1690e-3, 1e-3));
  CHECK_THAT(errorOf(well, {"discretization.r.basis.neumann=staggered"}), WithinRel(3.705e-5, 1e-2));
}

TEST_CASE("The errors in a cylinder are those of Auteri and Quartapelle") {
  const auto [deck, printed] = GENERATE(table<std::string, Vector>({
      {"neumann", {8.9e-4, 2.9e-7, 2.0e-10, 5.0e-12, 1.3e-11}},
      {"dirichlet", {7.5e-4, 2.5e-7, 1.8e-10, 9.7e-13, 3.8e-12}},
      {"vector", {2.7e-2, 4.0e-5, 2.3e-8, 1.1e-11, 3.5e-11}},
  }));
  for (int column = 0; column < 5; ++column) {
    CAPTURE(deck, column);
    const double ratio =
        errorOf(input("5-cylinders/helmholtz-" + deck + ".yaml"), {format("constants.M={}", 10 + 5 * column)}) /
        printed[column];
    // The last two columns are round-off, which need only be as small.
    CHECK(ratio < (column < 3 ? 1.5 : 2));
    // The paper drops the highest mode of u_r and u_phi, which we keep.
    if (column < 3 && deck != "vector") CHECK(ratio > 0.5);
  }
}

TEST_CASE("Round-off in a cylinder stays as low as that of Auteri and Quartapelle") {
  const auto error = [](int degree) {
    return errorOf(input("5-cylinders/poisson.yaml"), {format("constants.M={}", degree)});
  };
  CHECK_THAT(error(8), WithinRel(4.9e-8, 0.1));
  CHECK(error(16) < 3 * 5.9e-15);
  CHECK(error(32) < 3 * 1.4e-14);
  CHECK(error(64) < 9.6e-14);
}

TEST_CASE("Every deck in inputs runs, and does what its comments say") {
  struct Promise {
    double error;
    std::map<std::string, double> probes = {};
    std::complex<double> firstEigenvalue = 0;
    double firstEvent = 0;
  };
  // A probe must be as accurate as the field, relative to its size.
  const std::map<std::string, Promise> promises{
      {"kovasznay", {1e-10}},
      {"oscillating-layer", {1e-4}},
      {"taylor-vortices", {5e-3, {}, 0, 68.19}},
      {"heated-cavity", {1e-5, {{"nusselt", 4.521636}}}},
      {"heated-cylinder", {1e-3, {{"balance", 1}}}},
      // A separate Galerkin program, with functions free of divergence, computed these three.
      {"floating-zone", {3e-4, {{"hottest", 0.80460144}, {"surface-speed", 5.591552}, {"energy", 17.1281625}}}},
      {"rotating-lid", {3e-4, {{"backflow", -0.00225934}}}},  // reference/rotating_lid.py computes it.
      {"airy", {1e-9, {{"origin", 0.355028053887817}}}},
      {"closed-reservoir", {2e-4, {{"supplied", 99.99 * pi}, {"produced", 99.99 * pi}}}},
      {"convection-diffusion", {1e-3}},
      {"cooling-cylinder", {1e-4, {{"centre", 0.848355113325}, {"mean", 0.394175806}}}},
      {"cooling-mode", {1e-6}},
      {"disk-poisson", {1e-14, {{"centre", 1}}}},
      {"helmholtz-dirichlet", {3e-10}},
      {"helmholtz-neumann", {3e-10}},
      {"helmholtz-vector", {3e-8}},
      {"hot-spot", {1e-4, {{"heat", 1}}}},
      {"poisson", {3e-14}},
      {"square-duct", {1e-5, {{"centre", 0.2946854131260553}, {"drag", 1}}}},
      {"thin-layer", {1e-6}},
      {"warm-ground", {1e-8, {{"deep", 10}}}},
      {"drum", {1e-12, {}, 5.783185962946785}},
      {"poiseuille-stability", {1e-8, {}, {0.23752649, 0.00373967}}},
      {"allen-cahn", {1e-2, {{"shrinking", 1}}}},
      {"blasius", {1e-8, {{"wall-shear", 0.332057336215}, {"displacement", 1.720787657521}}}},
      {"bratu", {1e-9, {}, 0, 3.513830719125161}},
      {"burgers", {1e-6, {{"slope", -21.545219179}}}},
      {"convection-onset", {1e-3, {}, 1707.762}},
      {"gray-scott", {1e-3, {{"amount", 0.0878806}}}},  // reference/gray_scott.py computes it.
      {"kdv", {2e-6, {{"mass", 12}, {"energy", 48}}}},
      {"measured-wall", {1e-5, {{"heat-flux", 6075}}}},
      {"patchy-plate", {1e-7, {{"heat-flow", 1}}}},
      {"radiating-wall", {1e-10, {{"outside", 578.841431214}, {"loss", 5315.81252203}}}},
      {"beam", {1e-12, {{"tip", 0.1875}, {"moment", 1.5}}}},
      {"plate", {1e-12, {{"sag", 5.3 / 1.3}, {"moment", 13.2}}}},
      {"fuel-pebble", {1e-13, {{"hottest", 0.75}, {"loss", 4 * pi}}}},
      {"manufactured", {1e-12}},
      {"pipe-wall", {5e-3}},
      {"radial-power", {1e-11}},
      {"ring", {1e-5}},
      {"stokes-layer", {3e-4, {{"wall-shear", std::sqrt(0.5)}}}},
      {"well", {3e-3, {{"drawdown", 0.1 * std::log(0.01)}}}},
      // reference/systems.py computes those values of the next six that have no closed form.
      {"soliton", {1e-6, {{"peak", 4}, {"mass", 8}}}},
      {"spiral", {1e-4, {{"frequency", 0.90823645}}}},
      {"cahn-hilliard", {1e-4, {{"mass", 0.4 * pi * pi}, {"energy", 6.54908}}}},
      {"cantilever", {1e-8, {{"tip", 1}, {"bending-energy", 1.545295421}}}},
      {"scattering", {1e-8, {{"front", 1.514030998}, {"shadow", 0.121821861}, {"cross-section", 4.674089979}}}},
      {"pipe-stability", {1e-9, {}, {-0.0227049146, -0.9514811947}}},
      {"travelling-front", {1e-7, {{"c", 0.6 / std::numbers::sqrt2}}}},
      {"stefan", {1e-5, {{"s", 1.2401252666}}}},
      {"polytrope", {1e-6, {{"R", 6.896848619}, {"mass", 2.018236}}}},
      {"rayleigh-benard-onset", {1e-6, {{"Ra", 1707.762}, {"k", 3.116324}}}},
      // reference/pieces.py computes the values of the next three.
      {"lagged-pipe", {1e-10, {{"loss", 65.432843312687}, {"surface", 29.918057575021}}}},
      {"quantum-well", {1e-9, {}, 0.03199839915428}},
      {"fuel-rod", {1e-10, {{"centre", 1184.285138085975}, {"gap", 153.552110323401}}}},
      {"loaded-beam", {1e-9, {{"sag", 0.02205}, {"moment", 0.63}, {"load", 3}}}},
      {"poiseuille-onset", {1e-5, {{"Re", 5772.22}, {"k", 1.02055}}, {0, -0.26400 * 1.02055}}},
  };
  std::set<std::string> seen;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(LATHE_SOURCE "/inputs")) {
    if (!entry.is_regular_file() || entry.path().extension() == ".csv") continue;
    if (entry.path().parent_path().filename() == "7-studies") continue;  // study_test.cpp runs those
    CAPTURE(entry.path());
    REQUIRE(promises.contains(entry.path().stem()));
    seen.insert(entry.path().stem());
    const Promise& promise = promises.at(entry.path().stem());
    const TemporaryFolder folder;
    const Result result = run(Deck::read(entry.path()), {folder.path()});
    CHECK(!result.files.empty());
    CHECK_THAT(result.events.empty() ? 0 : result.events[0].value, near(promise.firstEvent, promise.error));
    CHECK(std::abs((result.eigenvalues && !result.branch ? result.eigenvalues->at(0) : 0) - promise.firstEigenvalue) <
          promise.error);
    for (const Result::FieldError& error : result.errors) CHECK(error.max < promise.error);
    for (const auto& [name, value] : promise.probes) CHECK_THAT(probe(result, name), WithinRel(value, promise.error));
  }
  CHECK(seen.size() == promises.size());
}

TEST_CASE("Six points in each piece give the loaded beam to round-off") {
  const Result result = solve(input("12-pieces/loaded-beam.yaml"), {"discretization.x.n=6"});
  CHECK(result.errors.at(0).max < 1e-12);
  CHECK_THAT(probe(result, "sag"), WithinRel(0.02205, 1e-12));
  CHECK_THAT(probe(result, "moment"), WithinRel(0.63, 1e-12));
  CHECK_THAT(probe(result, "load"), WithinRel(3, 1e-12));
}

TEST_CASE("The deck in the README is the Stokes layer") {
  const std::string readme = contentsOf(LATHE_SOURCE "/README.md");
  const std::size_t start = readme.find("```yaml\n") + 8;
  CHECK(errorOf(readme.substr(start, readme.find("```", start) - start)) ==
        errorOf(input("2-evolution/stokes-layer.yaml")));
}

}  // namespace lathe::tests
