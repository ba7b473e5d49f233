#pragma once

#include <string>

namespace lathe::deck {

/// Straight quotes in the place of curly ones that enclose a whole value on one line. A value starts its line or
/// follows one of `before`, and ends its line or precedes one of `after`. Quotes within text stay as they are.
std::string withStraightQuotes(std::string_view text, std::string_view before, std::string_view after);

}  // namespace lathe::deck
