#include "lathe/geometry/calculus/azimuthal_mode.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "lathe/numerics/error.hpp"
#include "lathe/symbolic/linear_form.hpp"
#include "lathe/symbolic/one_sided.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

// These unknowns stand for cos(mode phi) and sin(mode phi). No deck can type their names.
const std::string cosineWave = "$cos";
const std::string sineWave = "$sin";

bool isWave(const Expression& f) {
  return f.kind() == Kind::unknown && (f.name() == cosineWave || f.name() == sineWave);
}

bool hasFields(const Expression& f) {
  return !collect(f, [](const Expression& part) { return part.kind() == Kind::unknown && !isWave(part); }).empty();
}

// Multiplies the terms of f that hold no unknown by the wave.
Expression markedAsWave(const Expression& f, const std::string& wave) {
  const LinearForm form = split(f);
  Expression result = form.source * Expression::unknown(wave) + form.nonlinear;
  for (const auto& [name, term] : form.operators) result = result + applied(term, Expression::unknown(name));
  return result;
}

// A function that turns out to be a coefficient is no wave: it is the same at every phi.
Expression withAxisymmetricCoefficients(const Expression& f) {
  return rewrite(f, [](const Expression& part) -> std::optional<Expression> {
    const auto withUnknowns = std::ranges::count_if(part.operands(), &Expression::hasUnknowns);
    if (withUnknowns == 0 || part.kind() == Kind::sum || (part.kind() == Kind::product && withUnknowns == 1))
      return std::nullopt;
    std::vector<Expression> operands = part.operands();
    for (Expression& operand : operands) {
      operand = hasFields(operand) ? withAxisymmetricCoefficients(operand)
                                   : withUnknownsReplaced(operand, {{cosineWave, 1}, {sineWave, 1}});
    }
    return part.withOperands(operands);
  });
}

}  // namespace

Value asWave(const Value& f, const Domain& domain) {
  if (!f.isVector()) return markedAsWave(f.scalar(), cosineWave);
  Value::Parts v = f.vector();
  for (int k = 0; k < 3; ++k)
    v[k] = markedAsWave(v[k], k == domain.system->find(AxisKind::azimuth) ? sineWave : cosineWave);
  return v;
}

Expression amplitudeOf(const Expression& f, const Domain& domain, const std::vector<std::string>& sineComponents) {
  const std::string azimuth = domain.azimuthName();
  const Expression waves = withAxisymmetricCoefficients(f);
  std::set<int> phases;
  const Expression amplitude = rewrite(waves, [&](const Expression& part) -> std::optional<Expression> {
    if (part.kind() != Kind::unknown) return std::nullopt;
    Expression::Orders orders = part.orders();
    const int turns = orderIn(orders, azimuth);
    orders.erase(azimuth);
    if (isWave(part) && !withoutSide(orders).empty()) return 0;
    // Each derivative moves one place along cos, -sin, -cos, sin.
    const bool isSine = part.name() == sineWave || std::ranges::count(sineComponents, part.name()) > 0;
    const int phase = (turns + (isSine ? 3 : 0)) % 4;
    phases.insert(phase % 2);
    const double factor = std::pow(domain.mode, turns) * (phase == 1 || phase == 2 ? -1 : 1);
    return factor * (isWave(part) ? Expression(1) : Expression::unknown(part.name(), orders));
  });
  if (phases.size() > 1 && split(waves).nonlinear.isZero()) {
    throw InputError(
        "it mixes cos(mode*phi) and sin(mode*phi), which one real amplitude cannot hold. "
        "Replace mode by the axis phi");
  }
  return amplitude;
}

}  // namespace lathe
