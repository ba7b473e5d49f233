#include "lathe/discrete/spaces/weights.hpp"

#include "lathe/numerics/chebyshev.hpp"

namespace lathe {
namespace {

// This stands for the order of a coefficient that vanishes faster than any power. It lies below every true order.
constexpr int noPole = -1000;

// Returns the distance from one end, in s.
Expression gapTo(int side) { return 1 - endOf(side) * Chart::reference(); }

// Returns the p for which f behaves like gap^-p, rounded up.
int poleOrder(const MappedPiece& axis, const Expression& f, int side) {
  if (const auto value = f.number()) return *value == 0 ? noPole : 0;
  // The order is the slope of log f between the gaps 2^-far and 2^-near. Empirical: at wider gaps the next power
  // still counts, and at narrower ones round-off does.
  constexpr int far = 16;
  constexpr int near = 20;
  constexpr double cancellation = 1e-10;  // Empirical: below this share of its terms, a sum is taken for round-off.
  constexpr int exponentialOrder = 64;    // Empirical: a slope this steep is taken for faster growth than any power.
  constexpr double orderSlack = 0.02;     // Empirical: a slope this little above a whole number is not rounded up.
  const Vector s{endOf(side) * (1 - std::ldexp(1.0, -far)), endOf(side) * (1 - std::ldexp(1.0, -near))};
  Vector values(2);
  double size = 0;
  for (const Expression& term : termsOf(f)) {
    const Vector part = axis.profile(term).unchecked(s);
    addScaled(1, part, values);
    size += std::abs(part[1]);
  }
  if (std::isfinite(size) && std::abs(values[1]) <= cancellation * size) return noPole;
  const double order = std::log2(std::abs(values[1] / values[0])) / (near - far);
  if (!(order < exponentialOrder)) {
    throw InputError("a coefficient is not finite, or grows faster than any power, towards " +
                     axis.chart().describe(endOf(side)) +
                     ". Choose a mapping that gets there more slowly, or end the axis earlier");
  }
  return static_cast<int>(std::ceil(order - orderSlack));
}

int highestPole(const MappedPiece& axis, const std::vector<AxisTerm>& terms, int side) {
  int highest = noPole;
  for (const AxisTerm& term : terms) {
    for (const Expression& coefficient : term) highest = std::max(highest, poleOrder(axis, coefficient, side));
  }
  return highest == noPole ? 0 : highest;
}

bool isFiniteAt(const MappedPiece& axis, const std::vector<AxisTerm>& terms, int side) {
  return std::ranges::all_of(terms, [&](const AxisTerm& term) {
    return std::ranges::all_of(
        term, [&](const Expression& f) { return allFinite(axis.profile(f).unchecked(Vector{endOf(side)})); });
  });
}

// Tells whether f is a polynomial of low degree in s that keeps its sign on all of [-1, 1].
bool isRootlessPolynomial(const MappedPiece& axis, const Expression& f) {
  // Empirical: clearing a denominator of higher degree widens the bands, and fewer samples may miss a pair of roots.
  constexpr int highestDegree = 4;
  constexpr int sampleCount = 128;
  const Expression inS = substitute(f, axis.chart().coordinate(), axis.chart().position());
  const auto nonPolynomial = collect(inS, [](const Expression& part) {
    const bool isPower = part.kind() == Expression::Kind::power;
    const double exponent = isPower ? part.operands()[1].number().value_or(-1) : 1;
    return part.kind() == Expression::Kind::call || exponent < 0 || exponent != std::round(exponent);
  });
  if (!nonPolynomial.empty() || !derivative(inS, Chart::reference(), highestDegree + 1).isZero()) return false;
  Vector s = chebyshevGaussNodes(sampleCount);
  s.insert(s.end(), {-1, 1});
  const auto [least, greatest] = std::ranges::minmax(axis.profile(f).unchecked(s));
  return least * greatest > 0;
}

// Returns the product of the polynomial denominators, each to its highest power.
Expression commonDenominator(const MappedPiece& axis, const std::vector<AxisTerm>& terms) {
  std::vector<std::pair<Expression, double>> powers;
  const auto isDivisor = [](const Expression& part) {
    const double exponent = part.kind() == Expression::Kind::power ? part.operands()[1].number().value_or(0) : 0;
    return exponent < 0 && exponent == std::round(exponent);
  };
  for (const AxisTerm& term : terms) {
    for (const Expression& coefficient : term) {
      for (const Expression& divisor : collect(coefficient, isDivisor)) {
        auto known = std::ranges::find(powers, divisor.operands()[0], &std::pair<Expression, double>::first);
        if (known == powers.end()) known = powers.emplace(powers.end(), divisor.operands()[0], 0);
        known->second = std::max(known->second, -divisor.operands()[1].number().value_or(0));
      }
    }
  }
  Expression product = 1;
  for (const auto& [base, power] : powers) {
    if (isRootlessPolynomial(axis, base)) product = product * pow(base, power);
  }
  return product;
}

// Expansions and integrals are accurate only relative to the largest value. So an equation whose
// leading coefficient spans many orders of magnitude is divided by it.
Expression balancingFactor(const MappedPiece& axis, const std::vector<AxisTerm>& terms) {
  constexpr double widestRange = 1e8;  // Empirical: this range costs the smallest values half of their 16 digits.
  const Expression& leading = terms[0].back();
  if (leading.number()) return 1;
  const Vector samples{-1, -0.6, -0.2, 0.2, 0.6, 1};  // A few even steps suffice for an order of magnitude.
  const auto [least, greatest] = std::ranges::minmax(axis.profile(leading).unchecked(samples));
  const double ratio = greatest / least;
  const bool wide = std::isnormal(ratio) && ratio > 0 && (ratio > widestRange || ratio < 1 / widestRange);
  // A factor with a root at an end leaves round-off there, which a point beside it does not. Empirical: over so short
  // a step, a coefficient without a root grows by far less than this ratio.
  constexpr double step = 1e-6;
  constexpr int rootRatio = 2;
  const Vector beside = axis.profile(leading).unchecked(Vector{-1, -1 + step, 1 - step, 1});
  return wide && std::abs(beside[1] / beside[0]) < rootRatio && std::abs(beside[2] / beside[3]) < rootRatio
             ? 1 / leading
             : 1;
}

}  // namespace

void chooseWeights(const MappedPiece& axis, const std::vector<AxisTerm>& terms, SpaceRequest& request) {
  const bool finite = axis.physical().interval.isFinite();
  Expression measure = finite ? axis.volume() : 1;
  Expression clearing = axis.physical().isPeriodic() ? 1 : commonDenominator(axis, terms);
  if (request.ends[0].kind == End::Kind::wall && request.ends[1].kind == End::Kind::wall) {
    const Expression balance = balancingFactor(axis, terms);
    if (balance != 1) std::tie(measure, clearing) = std::pair(measure * balance, balance);
  }
  for (const int side : {0, 1}) {
    const End& end = request.ends[side];
    if (end.kind == End::Kind::periodic || (end.kind == End::Kind::wall && isFiniteAt(axis, terms, side))) continue;
    const int pole = highestPole(axis, terms, side);
    if (end.kind == End::Kind::infinite) {
      measure = measure * pow(gapTo(side), pole);
      clearing = clearing * pow(gapTo(side), pole);
      continue;
    }
    // In x rather than s, the factor cancels symbolically.
    const Expression distance = endOf(side) * (axis.physical().end(side) - axis.physical().coordinate);
    clearing = clearing * pow(finite ? distance : gapTo(side), std::max(pole, 0));
    if (!finite && end.kind == End::Kind::axis) measure = measure * pow(gapTo(side), end.dimension - 1);
  }
  request.measure = axis.profile(measure);
  request.clearing = axis.profile(clearing);
}

}  // namespace lathe
