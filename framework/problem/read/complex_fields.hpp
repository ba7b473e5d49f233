// A complex field goes through the passes as two real fields, and is one again in the finished problem.
#pragma once

#include "lathe/problem/components.hpp"

namespace lathe {

/// Returns the names of the two real fields that are the real and the imaginary part of a complex one.
std::array<std::string, 2> namesOfParts(const std::string& field);

/// Replaces each complex field by its two parts, and tells the components.
void separateComplexFields(Problem& problem, Components& components);

/// Makes one field of the two parts of each complex field, and tells the scalars. Errors, sizes and resolution are
/// judged by field, so a part that is small by chance is then judged beside the other.
void joinComplexFields(Problem& problem);

}  // namespace lathe
