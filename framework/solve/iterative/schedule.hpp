#pragma once

#include <deque>

#include "lathe/solve/iterative/scalar_equation.hpp"

namespace lathe {

/// The order in which a sweep takes the subsystems.
struct Schedule {
  /// `members` lists the scalars of each subsystem.
  Schedule(const std::deque<ScalarEquation>& equations, const std::vector<std::vector<std::size_t>>& members,
           const SweepTask& task);

  /// Returns the start of the order, up to the last subsystem that feeds back.
  std::span<const std::size_t> cycle() const { return std::span(order).first(cycleLength); }

  std::vector<std::size_t> order;
  std::vector<std::size_t> feedback;  ///< the scalars whose earlier values a sweep reads, ascending
  std::size_t cycleLength = 0;
  bool isLinear;
  bool isCycleLinear = true;
  bool isCycleConstant = true;  ///< whether the cycle is linear, and its terms on the grid do not depend on t
};

}  // namespace lathe
