// Linearizes nonlinear terms at a typical state.
// A direct solver needs a linear operator with the highest derivatives, even where the equation has none.
#include "lathe/problem/passes/passes.hpp"

namespace lathe {
namespace {

// These states are tried in turn: each scalar at the mean of its initial value, at the initial value of largest
// magnitude, at 1, and at 1 with derivatives that are not zero.
enum class Guess : std::uint8_t { mean, largest, one, sloping };

Expression atState(const Expression& f, Guess guess, const Problem& problem, const Components& all) {
  const Interval start{problem.start(), problem.start()};
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (part.kind() != Expression::Kind::unknown) return std::nullopt;
    if (!withoutSide(part.orders()).empty()) return guess == Guess::sloping ? offCentre : 0;
    if (guess == Guess::one || guess == Guess::sloping) return 1;
    const Expression& initial = std::ranges::find(all, part.name(), &ComponentEquations::name)->initial;
    if (guess == Guess::mean) return problem.domain.meanOf(initial, start);
    const Interval range = problem.domain.rangeOf(initial, start);
    return -range.from > range.to ? range.from : range.to;
  });
}

}  // namespace

LinearOperator typicalLinearization(const Expression& f, const std::vector<Expression>& unknowns,
                                    const std::vector<Expression>& needed, const Problem& problem,
                                    const Components& all) {
  const auto slopeAt = [&](const Expression& unknown, Guess guess) {
    const auto local = [&](const Expression& part) { return atState(part, guess, problem, all); };
    return substitute(problem.reductions.estimated(derivative(f, unknown), local, problem.span()), timeSymbol(),
                      problem.typicalTime());
  };
  const auto sizeOf = [&](const Expression& slope) { return problem.domain.meanOf(call("abs", slope), {}); };
  for (const Guess guess : {Guess::mean, Guess::largest, Guess::one, Guess::sloping}) {
    // A mean that is zero but for round-off must not count. Empirical: a coefficient is put down to round-off if it is
    // below this fraction of the one at the largest initial value.
    constexpr double negligibleFraction = 1e-6;
    const auto isUsable = [&](const Expression& unknown) {
      const double size = sizeOf(slopeAt(unknown, guess));
      return std::isnormal(size) &&
             (guess != Guess::mean || !(size < negligibleFraction * sizeOf(slopeAt(unknown, Guess::largest))));
    };
    if (!std::ranges::all_of(needed, isUsable)) continue;
    LinearOperator slopes;
    for (const Expression& unknown : guess == Guess::sloping ? needed : unknowns) {
      const Expression slope = slopeAt(unknown, guess);
      if (std::isnormal(sizeOf(slope))) slopes.emplace(unknown.orders(), slope);
    }
    return slopes;
  }
  return {};
}

}  // namespace lathe
