#include "lathe/symbolic/one_sided.hpp"

#include <algorithm>

namespace lathe {

namespace {

std::string coordinateOfMark(const std::string& mark) { return mark.substr(0, mark.size() - 1); }

}  // namespace

Expression coordinateOn(SeamSide side, const Expression& x) {
  return Expression::symbol(x.name() + (side == SeamSide::before ? '-' : '+'));
}

bool isSideMark(const std::string& variable) { return variable.ends_with('-') || variable.ends_with('+'); }

std::optional<SeamSide> sideOf(const Expression::Orders& orders) {
  for (const auto& [variable, order] : orders) {
    if (isSideMark(variable)) return variable.ends_with('-') ? SeamSide::before : SeamSide::after;
  }
  return std::nullopt;
}

Expression::Orders withoutSide(Expression::Orders orders) {
  std::erase_if(orders, [](const auto& entry) { return isSideMark(entry.first); });
  return orders;
}

Expression limitOn(const std::string& mark, const Expression& f) {
  const Expression x = Expression::symbol(coordinateOfMark(mark));
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (part == x) return Expression::symbol(mark);
    if (part.kind() != Expression::Kind::unknown || sideOf(part.orders())) return std::nullopt;
    Expression::Orders orders = part.orders();
    orders[mark] = 1;
    return Expression::unknown(part.name(), orders);
  });
}

Expression limitOn(SeamSide side, const Expression& x, const Expression& f) {
  return limitOn(coordinateOn(side, x).name(), f);
}

Expression jumpOf(const Expression& f, const Expression& x) {
  return limitOn(SeamSide::after, x, f) - limitOn(SeamSide::before, x, f);
}

Expression meanAcross(const Expression& f, const Expression& x) {
  const Expression before = limitOn(SeamSide::before, x, f);
  return before == f ? f : (before + limitOn(SeamSide::after, x, f)) / 2;
}

Expression withoutSides(const Expression& f) {
  return rewrite(f, [](const Expression& part) -> std::optional<Expression> {
    if (part.kind() == Expression::Kind::unknown) return Expression::unknown(part.name(), withoutSide(part.orders()));
    if (part.kind() == Expression::Kind::symbol && isSideMark(part.name()))
      return Expression::symbol(coordinateOfMark(part.name()));
    return std::nullopt;
  });
}

}  // namespace lathe
