#include "lathe/conformance/grid_checks.hpp"

#include <numbers>

#include "lathe/analysis/run/kinds.hpp"
#include "lathe/discrete/spaces/basis_space.hpp"
#include "lathe/expression/evaluator.hpp"

namespace lathe {
namespace {

const Expression& s() { return Chart::reference(); }

Vector interpolated(const Grid& grid, View values, int derivative, Parity parity, View points) {
  Vector results;
  for (const double point : points) results.push_back(grid.interpolation(point, derivative, parity)(values));
  return results;
}

Vector roughValues(Index count) {
  Vector values(count);
  for (Index i = 0; i < count; ++i) values[i] = std::sin(static_cast<double>(i * i + 1));
  return values;
}

// Polynomials between walls, and waves on a ring.
class Family {
 public:
  Family(const Grid& grid, bool isPeriodic) : grid_(grid), isPeriodic_(isPeriodic) {}

  // Over the members up to this degree, relative to the size of that derivative.
  double worstInterpolation(int degree, int derivative) const {
    const Vector points{-0.93, -0.31, 0.12, 0.77};
    return worstOf(degree, [&](const Expression& f, View values, int k) {
      return gapBetween(interpolated(grid_, values, derivative, Parity::even, points),
                        sample(lathe::derivative(f, s(), derivative), s(), points)) /
             std::pow(1 + k * k, derivative);
    });
  }

  double worstDerivative(int degree, int derivative) const {
    return worstOf(degree, [&](const Expression& f, View values, int k) {
      Vector found(values.size());
      grid_.differentiate(values, derivative, Parity::even, found);
      return gapBetween(found, sample(lathe::derivative(f, s(), derivative), s(), grid_.points().nodes)) /
             std::pow(1 + k * k, derivative);
    });
  }

  double worstIntegral(int degree) const {
    return worstOf(degree, [&](const Expression& /*f*/, View values, int k) {
      const double exact = isPeriodic_ ? (k == 0 ? 2 * std::cos(1) : 0) : (k % 2 == 0 ? 2.0 / (k + 1) : 0);
      return std::abs(dot(grid_.points().weights, values) - exact);
    });
  }

 private:
  double worstOf(int degree, const std::function<double(const Expression&, View, int)>& errorOn) const {
    Vector errors;
    for (int k = 0; k <= degree; ++k) {
      const Expression f = isPeriodic_ ? call("cos", std::numbers::pi * k * s() + 1) : pow(s(), k);
      errors.push_back(errorOn(f, sample(f, s(), grid_.points().nodes), k));
    }
    return maxAbs(errors);
  }

  const Grid& grid_;
  bool isPeriodic_;
};

// What a grid interpolates exactly, it must differentiate and integrate so. The least is a constant, and between walls
// a line.
void examineExactness(Examination& exam, const Grid& grid, bool isPeriodic) {
  constexpr int highDegree = 15;
  const Family family(grid, isPeriodic);
  const int degree = family.worstInterpolation(highDegree, 0) < 1e-11 ? highDegree : (isPeriodic ? 0 : 1);
  const std::string upTo = (isPeriodic ? ", up to wavenumber " : ", up to degree ") + std::to_string(degree);
  exam.atMost("the error of quadrature" + upTo, 1e-11, [&] { return family.worstIntegral(degree); });
  for (const int k : {0, 1, 2}) {
    const std::string what = std::array{"values", "first derivatives", "second derivatives"}[k];
    exam.atMost("the error of interpolated " + what + upTo, 1e-8, [&] { return family.worstInterpolation(degree, k); });
    if (k > 0)
      exam.atMost("the error of " + what + " on the grid" + upTo, 1e-8,
                  [&] { return family.worstDerivative(degree, k); });
  }
}

void examineTransforms(Examination& exam, const AxisSpace& axis, Index points) {
  constexpr Index lines = 5;
  const Space& space = axis.space();
  const Index length = space.size() + axis.data();
  const Index rows = space.size() - std::ssize(axis.border().data);
  const Vector rough = roughValues(lines * points);
  Vector state(lines * length);
  Vector values(lines * points);
  space.analyze(rough, state);
  space.synthesize(state, values);
  exam.atMost("the change in a function of the space from analyze() and synthesize()", 1e-9, [&] {
    Vector again(state.size());
    Vector back(values.size());
    space.analyze(values, again);
    space.synthesize(again, back);
    return gapBetween(values, back) / maxAbs(values);
  });
  exam.atMost("the gap between a line alone and among others", 1e-10, [&] {
    Vector one(points);
    Vector loads(lines * rows);
    Vector load(rows);
    space.synthesize(View(state).last(length), one);
    space.project(rough, loads);
    space.project(View(rough).last(points), load);
    return gapBetween(one, View(values).last(points)) / maxAbs(one) +
           gapBetween(load, View(loads).last(rows)) / maxAbs(load);
  });
  Vector slopes(values.size());
  axis.axis().grid->differentiate(values, 1, axis.parity(), slopes);
  Vector shortcut(values.size());
  if (space.differentiate(state, 1, shortcut))
    exam.atMost("the error of the shortcut differentiate()", 1e-9,
                [&] { return gapBetween(shortcut, slopes) / maxAbs(slopes); });
  const auto turned = [](View array, Index extent) {
    Vector result(array.size());
    transpose({1, lines, extent}, array, result);
    return result;
  };
  if (space.sampleAcross(turned(state, length), 1, 1, shortcut))
    exam.atMost("the error of the shortcut sampleAcross()", 1e-9,
                [&] { return gapBetween(shortcut, turned(slopes, points)) / maxAbs(slopes); });
  Vector loads(lines * rows);
  space.project(rough, loads);
  if (Vector across(loads.size()); space.projectAcross(turned(rough, points), across))
    exam.atMost("the error of the shortcut projectAcross()", 1e-9,
                [&] { return gapBetween(across, turned(loads, rows)) / maxAbs(loads); });
}

}  // namespace

bool examineGrid(Examination& exam, const std::string& deck) {
  const std::shared_ptr<const Mesh> mesh = readSetup(Deck(deck, "check-plugin")).makeMesh();
  const MeshAxis& axis = (*mesh)[0];
  const Grid& grid = *axis.grid;
  const Vector& nodes = grid.points().nodes;
  const ScalarProblem& scalar = mesh->problem().scalars[0];
  TensorForm form = std::get<TensorForm>(TensorForm::of({{scalar}}, mesh->domain()));
  form.compress(0);
  const BasisSpace space(*mesh, 0, 0, scalar, form);

  exam.holds("the points ascend within [-1, 1], and each has a weight", [&] {
    return std::ranges::adjacent_find(nodes, std::greater_equal()) == nodes.end() && maxAbs(nodes) <= 1 &&
           grid.points().weights.size() == nodes.size() && allFinite(grid.points().weights);
  });
  const Vector rough = roughValues(axis.points());
  exam.atMost("the error of interpolation at the points", 1e-10,
              [&] { return gapBetween(interpolated(grid, rough, 0, space.parity(), nodes), rough); });
  const DomainAxis& physical = axis.mapped.physical();
  if (physical.interval.isFinite() && !physical.startsOnAxis()) examineExactness(exam, grid, physical.isPeriodic());
  examineTransforms(exam, space, axis.points());

  const Profile exact = axis.mapped.pieces()[0].profile(mesh->problem().fields[0].components[0].exact.value_or(0));
  const Vector smooth = exact(nodes);
  exam.atMost("finestAmplitude() of smooth values, over that of rough ones", 0.1, [&] {
    return grid.finestAmplitude(smooth, space.parity()) / grid.finestAmplitude(rough, space.parity());
  });
  const Vector between{-0.83, -0.21, 0.42};
  return gapBetween(interpolated(grid, smooth, 0, space.parity(), between), exact(between)) < 1e-13;
}

}  // namespace lathe
