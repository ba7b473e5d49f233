#pragma once

#include "lathe/analysis/answer.hpp"

namespace lathe {

/// Returns the largest relative change in a field, an eigenvalue or an event, between two answers to one question.
/// `fine` has more points along `axis`.
double changeBetween(const Answer& coarse, const Answer& fine, int axis);

}  // namespace lathe
