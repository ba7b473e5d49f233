#include "lathe/diagnostics/data/rough_data.hpp"

#include "lathe/discrete/mesh/walls.hpp"
#include "lathe/expression/evaluator.hpp"

namespace lathe {
namespace {

// A formula that the deck gives for one scalar.
struct Datum {
  std::string place;
  std::string subject;  // the start of a warning, as in "the source is"
  Expression formula;
  double t;                               // the time at which the formula is examined
  std::vector<WallCondition> walls = {};  // the wall on which boundary data hold; empty for other data
  bool isCoefficient = false;
  bool isSource = false;
};

std::vector<Datum> dataOf(const ScalarProblem& scalar, const Problem& problem) {
  const double t = problem.typicalTime();
  std::vector<Datum> data{{scalar.place, "the source is", scalar.source, t, {}, false, true}};
  for (const LinearOperator* part : {&scalar.stiffness, &scalar.mass}) {
    for (const auto& [orders, coefficient] : *part)
      data.push_back({scalar.place, "a coefficient is", coefficient, t, {}, true});
  }
  const auto atSomeState = [](const Expression& part) {
    return part.kind() == Expression::Kind::unknown ? std::optional<Expression>(offCentre) : std::nullopt;
  };
  if (!problem.eigenvalue) {
    data.push_back(
        {scalar.place, "a coefficient is", rewrite(scalar.stiffRest + scalar.explicitRest, atSomeState), t, {}, true});
  }
  if (problem.time && problem.evolves(scalar.name))
    data.push_back({scalar.initialPlace, "the initial state is", scalar.initial, problem.start()});
  for (const WallCondition& wall : wallConditionsOf(scalar, problem.domain)) {
    if (!wall.isSeam()) data.push_back({wall.condition->place, "its data are", wall.condition->data, t, {wall}});
  }
  return data;
}

// The largest magnitude of a datum on a few circles of one radius, and the most that it varies round one.
struct Circles {
  double size = 0;
  double spread = 0;
};

// Returns the axis that is neither the radius nor the azimuth, if there is one.
std::optional<int> axialOf(const Domain& domain) {
  for (int a = 0; a < domain.axisCount(); ++a) {
    if (a != domain.radius() && a != domain.azimuth()) return a;
  }
  return std::nullopt;
}

// Measures a datum on circles of radius r. `f` takes the radius, the azimuth, the third coordinate and t.
Circles circlesAt(double r, const Evaluator& f, const Domain& domain, const Datum& datum) {
  // The choice is arbitrary: it spreads six circles over the 64 heights that samplesOf() gives, away from the ends.
  constexpr int firstHeightDivisor = 16;
  constexpr int heightStride = 11;
  const auto samplesAlong = [&](std::optional<int> axis) {
    return axis ? domain.samplesOf(domain.axes[*axis].coordinate, {}, false) : Vector{0};
  };
  Vector heights = samplesAlong(axialOf(domain));
  if (!datum.walls.empty()) heights = {domain.axes[datum.walls[0].axis].end(datum.walls[0].side)};
  const Vector angles = samplesAlong(domain.azimuth());
  Vector values(angles.size());
  Circles circles;
  for (std::size_t k = heights.size() / firstHeightDivisor; k < heights.size(); k += heightStride) {
    f.evaluate(std::array{View(&r, 1), View(angles), View(&heights[k], 1), View(&datum.t, 1)}, values);
    if (!allFinite(values)) continue;
    const auto [least, most] = std::ranges::minmax(values);
    circles = {std::max(circles.size, maxAbs(values)), std::max(circles.spread, most - least)};
  }
  return circles;
}

// Returns what keeps a datum from having one finite value on the axis, or an empty string if nothing does.
std::string flawOnAxis(const Domain& domain, const ScalarProblem& scalar, int axis, const Datum& datum) {
  // The datum is compared on radii a decade apart. Empirical: at these shares its leading power of r should dominate.
  constexpr double outerRadius = 1e-2;
  constexpr double middleRadius = 1e-3;
  constexpr double innerRadius = 1e-4;
  // Empirical: less than this share of the datum's size is ignored, and a rise must exceed that by the factor.
  constexpr double negligibleShare = 1e-3;
  constexpr int leastRiseFactor = 10;
  // In a decade a regular term falls to a tenth or less, while a singular rise and a constant keep their size. These
  // limits on the share that is kept lie between the two, and are otherwise empirical.
  constexpr double lastingRise = 0.9;
  constexpr double lastingShare = 0.5;
  const auto coordinateOf = [&](std::optional<int> a) {
    return a ? domain.axes[*a].coordinate : Expression::symbol("$absent");
  };
  const Evaluator f(datum.formula,
                    {coordinateOf(axis), coordinateOf(domain.azimuth()), coordinateOf(axialOf(domain)), timeSymbol()});
  const auto at = [&](double share) {
    return circlesAt(share * std::min(domain.axes[axis].interval.to, 1.0), f, domain, datum);
  };
  const std::array near{at(outerRadius), at(middleRadius), at(innerRadius)};
  const double negligible = negligibleShare * std::max(at(offCentre).size, near[0].size);
  // Even a logarithm rises by as much in every decade.
  const double rise = near[1].size - near[0].size;
  if (rise > leastRiseFactor * negligible && near[2].size - near[1].size > lastingRise * rise)
    return "it is infinite there";
  const auto lasts = [&](double Circles::* measure) {
    return near[1].*measure > std::max(negligible, lastingShare * near[0].*measure) &&
           near[2].*measure > lastingShare * near[1].*measure;
  };
  if (scalar.mode != 0 && lasts(&Circles::size))
    return "the amplitude of mode " + std::to_string(std::abs(scalar.mode)) + " must vanish there";
  return lasts(&Circles::spread) ? "it depends on " + domain.azimuthName() + " there" : "";
}

Expression sizeOfCoefficients(const ScalarProblem& scalar) {
  Expression sum = 0;
  for (const LinearOperator* part : {&scalar.stiffness, &scalar.mass}) {
    for (const auto& [orders, coefficient] : *part) sum = sum + call("abs", coefficient);
  }
  return sum;
}

// Returns what keeps a datum from having a limit at an infinite end, or an empty string if nothing does.
std::string flawAtInfinity(const Mesh& mesh, const ScalarProblem& scalar, int axis, int side, const Datum& datum) {
  const DomainAxis& line = mesh.domain().axes[axis];
  if (!contains(datum.formula, line.coordinate)) return "";
  // A source counts beside the coefficients, which may grow with it.
  const Expression response = datum.isSource ? sizeOfCoefficients(scalar) : 1;
  if (response.isZero()) return "";
  const Expression f = datum.formula / response;
  std::vector<WallCondition> walls = datum.walls;
  walls.push_back({nullptr, axis, 0, 0});
  const auto at = [&](double x) { return substitute(f, line.coordinate, std::copysign(x, line.end(side))); };
  const auto size = [&](const Expression& g) { return largestOn(mesh, walls, g, datum.t); };
  const double core = mesh.domain().rangeOf(call("abs", f), {datum.t, datum.t}).to;
  // Empirical: this coordinate stands for infinity. It is beyond common scales, and a double still resolves a wave
  // there.
  constexpr double far = 1e12;
  // Empirical: a datum is unbounded if it grows by this factor from a nearer point, and beyond its size in the core.
  constexpr double nearerShare = 1e-3;
  constexpr int mostGrowth = 10;
  // Two more points lie at arbitrary factors and offsets, so that no common period fits both distances.
  constexpr double secondFar = 1.13 * far + 0.7;
  constexpr double thirdFar = 1.29 * far + 0.3;
  // Empirical: a datum that changes between them by more than this share of its size has no limit.
  constexpr double mostSwing = 1e-2;
  const Expression farOut = at(far);
  const double farSize = size(farOut);
  if (farSize > mostGrowth * std::max(size(at(nearerShare * far)), core)) return "it grows without bound";
  const double swing = std::max(size(farOut - at(secondFar)), size(farOut - at(thirdFar)));
  return swing > mostSwing * std::max(core, farSize) ? "it keeps changing" : "";
}

// Returns the flaws of a datum along axis a. Each continues a sentence that the datum's subject starts.
std::vector<std::string> flawsAlong(const Mesh& mesh, const ScalarProblem& scalar, int a, const Datum& datum) {
  const DomainAxis& axis = mesh.domain().axes[a];
  if (axis.isRing() && jumpsAcrossPeriod(mesh, datum.walls, a, datum.formula, datum.t)) {
    return {" not periodic in " + axis.name + ". The two ends of " + axis.name +
            " are one place, so this is solved as a jump there"};
  }
  const bool isOnItsEnd = !datum.walls.empty() && datum.walls[0].axis == a;
  if (datum.isCoefficient || scalar.isHidden() || datum.formula.isZero() || isOnItsEnd) return {};
  std::vector<std::string> flaws;
  for (const int side : {0, 1}) {
    const std::string flaw = std::isinf(axis.end(side)) ? flawAtInfinity(mesh, scalar, a, side, datum) : "";
    if (flaw.empty()) continue;
    flaws.push_back(" without a limit towards " + axis.sideName(side) + ": " + flaw +
                    ", and no grid can follow that. Make it decay, or end the axis at a wall");
  }
  if (const std::string flaw = axis.startsOnAxis() ? flawOnAxis(mesh.domain(), scalar, a, datum) : ""; !flaw.empty())
    flaws.push_back(" not regular on the axis r = 0: " + flaw +
                    ". The error may fall slowly with n. Check the powers of r");
  return flaws;
}

}  // namespace

void warnOfRoughData(const Mesh& mesh, const ScalarProblem& scalar, Warnings& warnings) {
  const auto hasTwoWalls = [](const DomainAxis& axis) {
    return axis.ends == std::array{End::Kind::wall, End::Kind::wall};
  };
  if (std::ranges::all_of(mesh.domain().axes, hasTwoWalls)) return;
  for (const Datum& datum : dataOf(scalar, mesh.problem())) {
    if (calls(datum.formula, "step") || calls(datum.formula, "sign")) continue;  // the datum jumps by design
    for (int a = 0; a < mesh.axisCount(); ++a) {
      for (const std::string& flaw : flawsAlong(mesh, scalar, a, datum)) {
        if (sizeOfCancelledTerms(datum.formula, mesh.problem()) == 0) warnings.add(datum.place, datum.subject + flaw);
      }
    }
  }
}

}  // namespace lathe
