#include <fmt/core.h>

#include "lathe/conformance/examination.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/interfaces/chart.hpp"

namespace lathe {
namespace {

Vector innerPoints(int count, double shift = 0) {
  Vector points(count);
  for (int j = 0; j < count; ++j) points[j] = (2 * j + 1.0 - count) / (count + 1) + shift;
  return points;
}

// A kink or a jump shows as a gap between a derivative and the differences of what it derives from.
double gapToDifferences(const Expression& f) {
  constexpr int count = 400;
  const double step = 1.0 / (count + 1);
  const Vector slopes = sample(derivative(f, Chart::reference()), Chart::reference(), innerPoints(count));
  const Vector left = sample(derivative(f, Chart::reference()), Chart::reference(), innerPoints(count, -step));
  const Vector right = sample(derivative(f, Chart::reference()), Chart::reference(), innerPoints(count, step));
  Vector rises = sample(f, Chart::reference(), innerPoints(count, step));
  addScaled(-1, sample(f, Chart::reference(), innerPoints(count, -step)), rises);
  const auto middle = [](View all) { return all.subspan(count / 10, count - count / 5); };
  for (int j = 0; j < count; ++j) rises[j] -= step * (left[j] + 4 * slopes[j] + right[j]) / 3;
  return maxAbs(middle(rises)) / step / (1 + maxAbs(middle(slopes)));
}

void examineOn(Examination& exam, const Chosen<Mapping>& mapping, Interval interval) {
  const Expression x = located(mapping.place, [&] { return mapping.plugin->position(Chart::reference(), interval); });
  exam.atMost("the gap at the ends", 1e-12, [&] {
    const Vector ends = sample(x, Chart::reference(), Vector{-1, 1});
    const auto gap = [](double got, double wanted) {
      return std::isfinite(wanted) ? got - wanted : (got * wanted > 0 ? 1 / got : 1);
    };
    return maxAbs(Vector{gap(ends[0], interval.from), gap(ends[1], interval.to)});
  });
  exam.atLeast("the least slope", 1e-9, [&] {
    const Vector slopes = sample(derivative(x, Chart::reference()), Chart::reference(), innerPoints(401));
    return allFinite(slopes) ? std::ranges::min(slopes) : NAN;
  });
  exam.atMost("the gap between the slope and differences", 1e-5, [&] { return gapToDifferences(x); });
  exam.atMost("the gap between the second derivative and differences", 1e-5,
              [&] { return gapToDifferences(derivative(x, Chart::reference())); });
  exam.atMost("the error of the inverse", 1e-10, [&] {
    const Chart chart(Expression::symbol("x"), interval, *mapping.plugin);
    Vector back = chart.positions(innerPoints(21));
    for (double& point : back) point = chart.inverse(point);
    return gapBetween(back, innerPoints(21));
  });
  exam.atMost("the error of a solve", 1e-6, [&] {
    return errorOfDeck(
        fmt::format("domain: {{x: [{}, {}]}}\ndiscretization: {{x: {{n: 200, mapping: {}}}}}\n"
                    "fields: {{u: {{equation: lap(u) = u, manufactured: exp(-x^2), boundary: {{all: u = 0}}}}}}",
                    interval.from, interval.to, exam.choice()));
  });
}

}  // namespace

void examineMapping(Examination& exam) {
  const Chosen<Mapping> mapping = exam.create<Mapping>();
  std::vector<Interval> intervals{{-1, 1}, {0.5, 3}, {0, INFINITY}, {-INFINITY, 1}, {-INFINITY, INFINITY}};
  // A formula from the deck suits only the interval that it was typed for.
  if (std::ranges::count(exam.declaration().parameters, Parameter::Type::function, &Parameter::type) > 0)
    intervals.resize(1);
  for (const Interval interval : intervals)
    exam.within(fmt::format("on [{}, {}]", interval.from, interval.to), [&] { examineOn(exam, mapping, interval); });
}

}  // namespace lathe
