#pragma once

#include <array>
#include <deque>
#include <optional>

#include "lathe/expression/evaluator.hpp"
#include "lathe/solve/iterative/sweep_task.hpp"
#include "lathe/solve/terms/grid_term.hpp"

namespace lathe {

/// Gives the residual of one number's equation. No matrix holds any of its terms.
class NumberEquation {
 public:
  NumberEquation(const ScalarProblem& scalar, const Mesh& mesh, std::deque<Samples>& samples);

  /// Returns the terms that count in a task.
  std::vector<Expression> termsOf(const SweepTask& task) const;

  /// Returns load + alpha (L + F) - M, as far as the task has them, for the states that the samples hold. Without a
  /// load, the terms are linearized.
  double residual(const SweepTask& task, std::optional<double> load);
  void linearize(const SweepTask& task);

  /// These return mass M + stiffness L and F, which are zero for an equation without dt. The source is part of L, since
  /// that costs nothing.
  double apply(double mass, double stiffness, double t);
  double forcing(double t);

  /// Returns the factor that a task gives to a part.
  double weightOf(Part part, const SweepTask& task) const {
    return task.weight(part) * (hasRate_ && !isMass(part) ? task.alpha : 1);
  }
  const Expression& formulaOf(Part part) const { return formulas_[static_cast<std::size_t>(part)]; }

 private:
  double valueOf(Part part, std::optional<double> t);

  const ScalarProblem& scalar_;
  const Problem& problem_;
  bool hasRate_;
  Evaluator source_;
  std::array<Expression, allParts.size()> formulas_;
  std::array<std::optional<GridTerm>, allParts.size()> terms_;
};

}  // namespace lathe
