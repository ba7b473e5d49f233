#include "lathe/expression/expression.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

// Printing unfolds shared parts, which can take exponential space.
constexpr std::size_t longestText = 400;

std::string bracketed(const Expression& f, bool needed) { return needed ? "(" + toString(f) + ")" : toString(f); }

std::string printUnknown(const Expression& f) {
  std::string text = f.name();
  for (const auto& [variable, order] : f.orders()) {
    const bool isLimit = variable.ends_with('-') || variable.ends_with('+');
    text.insert(0, !isLimit ? "d" + variable + "(" : variable.ends_with('-') ? "before(" : "after(");
    text += order > 1 ? ", " + std::to_string(order) + ")" : ")";
  }
  return text;
}

std::string printSum(const Expression& f) {
  std::string text;
  for (const Expression& term : f.operands()) {
    if (text.size() > longestText) return text + " + ...";
    const std::string next = toString(term);
    if (text.empty()) {
      text = next;
    } else {
      text += next.starts_with('-') ? " - " + next.substr(1) : " + " + next;
    }
  }
  return text;
}

std::string printProduct(const std::vector<Expression>& factors) {
  std::string sign;
  std::vector<std::string> above;
  std::string below;
  for (const Expression& factor : factors) {
    if (factor.number() == -1.0) {
      sign = "-";
    } else if (factor.kind() == Kind::power && factor.operands()[1].number().value_or(0) < 0) {
      const Expression divisor = pow(factor.operands()[0], -factor.operands()[1]);
      below += "/" + bracketed(divisor, divisor.kind() == Kind::sum);
    } else {
      above.push_back(bracketed(factor, factor.kind() == Kind::sum));
    }
  }
  return sign + (above.empty() ? "1" : joined(above, "*")) + below;
}

std::string printPower(const Expression& f) {
  if (f.operands()[1].number().value_or(0) < 0) return printProduct({f});
  const auto operand = [](const Expression& part) {
    const bool compound = part.kind() != Kind::call && !part.operands().empty();
    return bracketed(part, compound || part.number().value_or(0) < 0);
  };
  return operand(f.operands()[0]) + "^" + operand(f.operands()[1]);
}

}  // namespace

std::string toString(const Expression& f) {
  if (const auto value = f.number()) return shortNumber(*value);
  if (f.kind() == Kind::symbol) return f.name();
  if (f.kind() == Kind::unknown) return printUnknown(f);
  if (f.kind() == Kind::sum) return printSum(f);
  if (f.kind() == Kind::product) return printProduct(f.operands());
  if (f.kind() == Kind::power) return printPower(f);
  std::vector<std::string> arguments;
  for (const Expression& argument : f.operands()) arguments.push_back(toString(argument));
  return f.name() + "(" + joined(arguments) + ")";
}

}  // namespace lathe
