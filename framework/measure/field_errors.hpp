#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/result.hpp"

namespace lathe {

/// Returns the error of each field that has an exact solution. The scalars in `floating` were given zero
/// mean; a manufactured solution is then compared without its own mean.
std::vector<Result::FieldError> errorsOf(const Solution& solution, const std::vector<std::string>& floating,
                                         Warnings& warnings);

/// Returns a component minus its exact value, at any points.
Vector errorAt(const Solution& solution, const Field& field, const Field::Component& component,
               const std::vector<std::string>& floating, const std::vector<AxisPoints>& points);

}  // namespace lathe
