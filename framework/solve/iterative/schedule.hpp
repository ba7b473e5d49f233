#pragma once

#include <set>
#include <span>

#include "lathe/problem/problem.hpp"

namespace lathe {

/// The order in which a sweep takes the subsystems.
struct Schedule {
  /// What a schedule must know of one scalar.
  struct Entry {
    const ScalarProblem* scalar;    ///< as its subsystem has it
    std::vector<Expression> terms;  ///< those on the grid that count
  };
  /// `members` lists the scalars of each subsystem. The numbers, if there are any, are the last one. With
  /// `iteratesNumbers` they feed back even if their borders would be exact.
  Schedule(const Problem& problem, std::vector<Entry> entries, const std::vector<std::vector<std::size_t>>& members,
           bool iteratesNumbers);

  /// Returns the start of the order, up to the last subsystem that feeds back.
  std::span<const std::size_t> cycle() const { return std::span(order).first(cycleLength); }

  std::vector<std::size_t> order;
  std::vector<std::size_t> feedback;  ///< the scalars whose earlier values a sweep reads, ascending
  std::size_t cycleLength = 0;
  bool isLinear;
  bool isCycleLinear = true;
  bool isCycleConstant = true;  ///< whether the cycle is linear, and its terms on the grid do not depend on t

  /// The numbers come after all subsystems that they depend on. These are the ones that also depend on them, in order.
  std::vector<std::size_t> bordered;
  std::set<std::size_t> numbersRead;  ///< the numbers that those hold
  bool areBordersLinear = true;       ///< whether the numbers and those subsystems are linear in each other
  bool areBordersTimed = false;       ///< whether their terms on the grid depend on t
  bool areBordersExact = true;        ///< whether the numbers need no iteration, and so do not feed back
};

}  // namespace lathe
