// Limits from one side of a seam. In such a limit the coordinate x is the symbol "x-" or "x+", and each unknown has
// that name among its orders. So the limit of a field keeps the field's name, and passes rewrite it like any
// derivative.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "lathe/expression/expression.hpp"

namespace lathe {

enum class SeamSide : std::uint8_t { before, after };
inline constexpr std::array bothSides{SeamSide::before, SeamSide::after};

/// Returns the symbol that stands for the coordinate x on one side of a seam.
Expression coordinateOn(SeamSide side, const Expression& x);

/// Tells whether an entry of an unknown's orders marks a side, and so is no derivative.
bool isSideMark(const std::string& variable);
std::optional<SeamSide> sideOf(const Expression::Orders& orders);
Expression::Orders withoutSide(Expression::Orders orders);

/// Returns the limit of f on the side that this mark names. Parts that are limits already stay as they are.
Expression limitOn(const std::string& mark, const Expression& f);
Expression limitOn(SeamSide side, const Expression& x, const Expression& f);

/// These return the limit from above minus that from below, and the mean of the two.
Expression jumpOf(const Expression& f, const Expression& x);
Expression meanAcross(const Expression& f, const Expression& x);

/// Returns f with plain values in the place of all limits.
Expression withoutSides(const Expression& f);

}  // namespace lathe
