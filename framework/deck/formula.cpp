#include "lathe/deck/formula.hpp"

#include "lathe/numerics/error.hpp"

namespace lathe {

Formula::Formula(std::string text, std::string place)
    : text_(std::move(text)), place_(std::move(place)), syntax_(located(place_, [&] { return parse(text_); })) {}

void Formula::fail(const std::string& cause) const { refuse(place_, cause); }

}  // namespace lathe
