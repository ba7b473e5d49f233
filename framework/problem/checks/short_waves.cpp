// Checks that the short waves of a system in time do not grow without bound, by the roots of its dispersion relation.
#include <bit>
#include <complex>

#include "lathe/numerics/library_limits.hpp"
#include "lathe/problem/checks/well_posed.hpp"

#define lapack_complex_double std::complex<double>  // NOLINT(readability-identifier-naming)
#include <lapack.h>

#include <functional>

namespace lathe {
namespace {

using Number = std::complex<double>;

// A coefficient, with the size that it would have if none of its terms cancelled.
struct Coefficient {
  Number value = 0;
  double size = 0;
};

// A polynomial in the growth rate and the wavenumber, by their powers.
using Polynomial = std::map<std::pair<int, int>, Coefficient>;

// Returns the value of a coefficient at a point and a time that no deck singles out.
double frozen(Expression f, const Problem& problem) {
  for (const DomainAxis& axis : problem.domain.axes) {
    const auto [from, to] = axis.interval;
    const double start = std::isfinite(from) ? from : std::min(to, 1.0) - 1;
    f = substitute(f, axis.coordinate, start + offCentre * (axis.interval.isFinite() ? to - from : 1));
  }
  const double value = substitute(f, timeSymbol(), problem.typicalTime()).number().value_or(0);
  return std::isfinite(value) ? value : 0;
}

// Returns what the equation of a scalar makes of a wave along one axis in another. Each unknown in a nonlinear term
// gets `nonlinearSlope` as its coefficient.
Polynomial symbolOf(const ScalarProblem& row, const std::string& column, const std::string& axis, double nonlinearSlope,
                    const Problem& problem) {
  Polynomial symbol;
  const Expression u = Expression::unknown(row.name);
  const std::array sides{-(applied(row.stiffness, u) + row.stiffRest + row.explicitRest),
                         applied(row.mass, u) + row.otherMass};
  for (const int power : {0, 1}) {
    for (const Expression& unknown : unknownsOf(sides[power])) {
      const int order = orderIn(unknown.orders(), axis);
      if (unknown.name() != column || spatialOrder(unknown) != order) continue;
      const Expression slope = derivative(sides[power], unknown);
      const double value = slope.hasUnknowns() ? nonlinearSlope : frozen(slope, problem);
      const std::array quarterTurns{Number(1, 0), Number(0, 1), Number(-1, 0), Number(0, -1)};
      if (value != 0) symbol[{power, order}] = {value * quarterTurns[order % 4], std::abs(value)};
    }
  }
  return symbol;
}

// Expands by minors, of which each set of columns is computed once.
Polynomial determinantOf(const std::vector<std::vector<Polynomial>>& matrix) {
  constexpr double roundOff = 1e-12;  // Empirical: a smaller share of its terms is what their cancellation leaves.
  std::vector<Polynomial> minors(std::size_t{1} << matrix.size());
  minors[0][{0, 0}] = {1, 1};
  for (std::size_t columns = 1; columns < minors.size(); ++columns) {
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      if ((columns >> j & 1U) == 0) continue;
      const double sign = std::popcount(columns >> j) % 2 == 0 ? -1 : 1;
      for (const auto& [first, a] : matrix[std::popcount(columns) - 1][j]) {
        for (const auto& [second, b] : minors[columns ^ (std::size_t{1} << j)]) {
          Coefficient& sum = minors[columns][{first.first + second.first, first.second + second.second}];
          sum = {sum.value + sign * a.value * b.value, sum.size + a.size * b.size};
        }
      }
    }
    std::erase_if(minors[columns], [](const Polynomial::value_type& term) {
      return std::abs(term.second.value) <= roundOff * term.second.size;
    });
  }
  return minors.back();
}

// Tells whether a polynomial, given by rising powers, has a root well to the right of the imaginary axis.
bool hasGrowingRoot(const std::vector<Number>& coefficients) {
  // Empirical: round-off moves a multiple root, as the waves of a vector have, by less than this share of its size.
  constexpr double leastGrowthShare = 0.02;
  const lapack_int n = narrowed(std::ssize(coefficients) - 1, "LAPACK");
  const lapack_int workSize = 2 * n;
  const lapack_int one = 1;
  std::vector<Number> companion(static_cast<std::size_t>(n) * n);
  for (Index j = 0; j < n; ++j) {
    companion[(n - Index{1}) * n + j] = -coefficients[j] / coefficients[n];
    if (j + 1 < n) companion[j * n + j + 1] = 1;
  }
  if (!allFinite(View(reinterpret_cast<const double*>(companion.data()), 2 * companion.size()))) return false;
  std::vector<Number> roots(n);
  std::vector<Number> work(workSize);
  Vector numbers(workSize);
  lapack_int info = 0;
  LAPACK_zgeev("N", "N", &n, companion.data(), &n, roots.data(), nullptr, &one, nullptr, &one, work.data(), &workSize,
               numbers.data(), &info);
  requireLapackSuccess(info, "zgeev");
  return std::ranges::any_of(roots, [](Number root) { return root.real() > leastGrowthShare * std::abs(root); });
}

// For large wavenumbers k, the rates are c k^q. Each q is a slope of the determinant's Newton polygon, and the terms on
// that edge give the c. Returns those terms for an edge with q >= 1 whose waves grow, or else none.
std::vector<Number> growingEdgeOf(const Polynomial& determinant) {
  std::map<int, std::pair<int, Number>>
      leading;  // by the power of the rate: the highest power of k, with its coefficient
  for (const auto& [powers, coefficient] : determinant) leading[powers.first] = {powers.second, coefficient.value};
  for (int top = leading.empty() ? 0 : leading.rbegin()->first; !leading.empty() && top > leading.begin()->first;) {
    const auto slopeTo = [&](int power) {
      return static_cast<double>(leading.at(power).first - leading.at(top).first) / (top - power);
    };
    int bottom = leading.begin()->first;
    for (const auto& [power, term] : leading) {
      if (power < top && slopeTo(power) > slopeTo(bottom)) bottom = power;
    }
    if (slopeTo(bottom) < 1) break;
    std::vector<Number> edge(top - bottom + 1);
    for (const auto& [power, term] : leading) {
      if (power == top || (power >= bottom && power < top && slopeTo(power) == slopeTo(bottom)))
        edge[power - bottom] = term.second;
    }
    if (hasGrowingRoot(edge)) return edge;
    top = bottom;
  }
  return {};
}

}  // namespace

void requireBoundedGrowth(const Problem& problem) {
  // The determinant takes 2^n minors. The limit is empirical.
  constexpr std::size_t mostScalars = 12;
  if (!problem.time) return;
  std::vector<ScalarProblem> scalars = problem.scalars;
  std::erase_if(scalars, std::mem_fn(&ScalarProblem::isNumber));
  if (scalars.size() < 2 || scalars.size() > mostScalars || std::ranges::any_of(scalars, &ScalarProblem::isAuxiliary))
    return;
  for (const DomainAxis& axis : problem.domain.axes) {
    const auto edgeWith = [&](double nonlinearSlope) {
      std::vector<std::vector<Polynomial>> matrix(scalars.size());
      for (std::size_t i = 0; i < scalars.size(); ++i) {
        for (const ScalarProblem& column : scalars)
          matrix[i].push_back(symbolOf(scalars[i], column.name, axis.name, nonlinearSlope, problem));
      }
      return growingEdgeOf(determinantOf(matrix));
    };
    // Nothing is known if nonlinear terms have a say in the growth.
    const std::vector<Number> edge = axis.isAngle() ? std::vector<Number>() : edgeWith(0);
    if (edge.empty() || edge != edgeWith(offCentre)) continue;
    std::vector<std::string> names;
    for (const Field& field : problem.fields) {
      if (!field.isNumber) names.push_back(field.name);
    }
    refuse(scalars[0].place, "the system for " + joined(names) + " is ill-posed: it diffuses backward along " +
                                 axis.name +
                                 ", or its waves have no real speed, so the finest ripples grow without bound. Check "
                                 "the signs and sizes of the highest derivatives");
  }
}

}  // namespace lathe
