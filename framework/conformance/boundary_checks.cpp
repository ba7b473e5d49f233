#include <fmt/core.h>

#include "lathe/conformance/examination.hpp"
#include "lathe/interfaces/boundary_condition.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

void examineBoundary(Examination& exam) {
  const Chosen<BoundaryCondition> condition = exam.create<BoundaryCondition>();
  const Wall wall{Expression::unknown("u"), Expression::unknown("u", {{"x", 1}})};
  const auto residual = [&] { return located(condition.place, [&] { return condition.plugin->residual(wall); }); };
  exam.holds("the residual depends on the field, and on no other", [&] {
    const std::vector<Expression> unknowns = unknownsOf(residual());
    return !unknowns.empty() && std::ranges::count(unknowns, "u", &Expression::name) == std::ssize(unknowns);
  });
  exam.holds("the residual is the same at each call", [&] {
    const Expression first = residual();
    return first == residual();
  });
  for (const std::string sides : {"x-min: {}, x-max: u = 0", "x-min: u = 0, x-max: {}"}) {
    for (const bool evolves : {false, true}) {
      const std::string deck = fmt::format(
          "domain: {{x: [0, 1]}}\ndiscretization: {{x: {{n: 24}}}}\n{}\nfields:\n  u:\n    equation: dt(u) = lap(u) - "
          "u\n"
          "    manufactured: 1 + sin(x + 1)/2\n    initial: 1 + sin(x + 1)/2 + {}\n    boundary: {{{}}}",
          evolves ? "time: {step: 0.05, end: 0.2}" : "", evolves ? "0" : "x*(1 - x)/9",
          fmt::format(fmt::runtime(sides), exam.choice()));
      exam.atMost(fmt::format("the error of {} with it at the {} end", evolves ? "an evolution" : "a solve",
                              sides.ends_with("0") ? "lower" : "upper"),
                  1e-9, [&] { return errorOfDeck(deck); });
    }
  }
}

}  // namespace lathe
