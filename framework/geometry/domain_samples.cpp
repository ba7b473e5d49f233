// Judges the size of a formula over a domain, before there is any grid.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "lathe/expression/evaluator.hpp"
#include "lathe/geometry/domain.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

// A formula gets many samples along the first variable that it holds, and few along each further one. The counts are
// empirical: their product is the cost, and fewer samples miss more of a narrow feature.
constexpr int samplesOfFirstVariable = 64;
constexpr int samplesOfFurtherVariable = 7;

// Returns the midpoints of equal cells. An infinite interval gets their images under a rational map.
Vector innerSamples(Interval interval, int count) {
  Vector samples;
  for (int j = 0; j < count; ++j) {
    const double fraction = (j + 0.5) / count;
    const double far = fraction / (1 - fraction);
    if (interval.isFinite()) {
      samples.push_back(interval.from + fraction * (interval.to - interval.from));
    } else if (std::isfinite(interval.from) || std::isfinite(interval.to)) {
      samples.push_back(std::isfinite(interval.from) ? interval.from + far : interval.to - far);
    } else {
      samples.push_back(far - 1 / far);
    }
  }
  return samples;
}

Vector finiteSamples(const Domain& domain, const Expression& f, Interval times) {
  Vector values = domain.samplesOf(f, times, false);
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  return values;
}

}  // namespace

Vector Domain::samplesOf(const Expression& f, Interval times, bool withEnds) const {
  std::vector<Expression> variables;
  std::vector<Vector> samples;
  std::size_t count = 1;
  for (int a = 0; a <= axisCount(); ++a) {
    const Expression& variable = a < axisCount() ? axes[a].coordinate : timeSymbol();
    if (!contains(f, variable)) continue;
    variables.push_back(variable);
    const Interval interval = a < axisCount() ? axes[a].interval : times;
    samples.push_back(
        innerSamples(interval, variables.size() == 1 ? samplesOfFirstVariable : samplesOfFurtherVariable));
    if (withEnds) samples.back().insert(samples.back().begin(), {interval.to, interval.from});
    count *= samples.back().size();
  }
  std::vector<Vector> columns(variables.size(), Vector(count));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t v = 0, rest = i; v < columns.size(); rest /= samples[v++].size())
      columns[v][i] = samples[v][rest % samples[v].size()];
  }
  Vector values(count);
  Evaluator(f, variables).evaluate(std::vector<View>(columns.begin(), columns.end()), values);
  return values;
}

Interval Domain::rangeOf(const Expression& f, Interval times) const {
  Interval range{INFINITY, -INFINITY};
  for (const double value : finiteSamples(*this, f, times))
    range = {std::min(range.from, value), std::max(range.to, value)};
  return range;
}

double Domain::meanOf(const Expression& f, Interval times) const {
  const Vector values = finiteSamples(*this, f, times);
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

}  // namespace lathe
