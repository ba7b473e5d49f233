#include "lathe/discrete/spaces/drives.hpp"

#include <cmath>
#include <utility>

#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {

double gainOf(const Expression& unknown, const Mesh& mesh) {
  double gain = 1;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const MappedAxis& axis = mesh[a].mapped;
    if (const int order = orderIn(unknown.orders(), axis.physical().name); order > 0)
      gain /= std::pow(axis.halfLength(), order);
  }
  return gain;
}

Drives::Drives(const Mesh& mesh) : mesh_(mesh) {
  const Problem& problem = mesh.problem();
  const auto isOfFirst = [&](const ScalarProblem& scalar) { return scalar.field == problem.scalars[0].field; };
  if (std::ranges::all_of(problem.scalars, isOfFirst)) return;
  for (const ScalarProblem& scalar : problem.scalars) {
    const Expression u = Expression::unknown(scalar.name);
    std::vector<Term> terms;
    for (const Expression& part : {applied(scalar.stiffness, u), scalar.stiffRest, scalar.explicitRest})
      addTerms(part, false, terms);
    if (problem.time) addTerms(applied(scalar.mass, u) + scalar.otherMass, true, terms);
    addRow(scalar.field, terms);
    for (const WallCondition& wall : wallConditionsOf(scalar, problem.domain)) {
      if (wall.condition->coupling.isZero()) continue;
      terms.clear();
      addTerms(wall.condition->appliedTo(u, problem.domain.axes[wall.axis].coordinate), wall.condition->isDynamic,
               terms);
      if (problem.time) addTerms(wall.condition->mass, true, terms);
      addTerms(wall.condition->coupling, false, terms);
      addRow(scalar.field, terms);
    }
  }
}

// A multiplier is determined by the rows in which it stands, since its own does not hold it.
void Drives::addRow(std::size_t field, const std::vector<Term>& terms) {
  std::set<std::size_t> fields{field};
  for (const ScalarProblem& scalar : mesh_.problem().scalars) {
    if (scalar.isAbsent && std::ranges::count(terms, scalar.field, &Term::field) > 0) fields.insert(scalar.field);
  }
  for (const std::size_t one : fields) rows_.push_back({one, terms});
}

void Drives::addTerms(const Expression& whole, bool isUnderDt, std::vector<Term>& terms) const {
  const Expression f = mesh_.problem().reductions.localized(whole);
  for (const Expression& unknown : unknownsOf(f))
    terms.push_back({fieldOf(unknown), isUnderDt, sizeOf(gainOf(unknown, mesh_) * derivative(f, unknown))});
}

std::size_t Drives::fieldOf(const Expression& unknown) const {
  return std::ranges::find(mesh_.problem().scalars, unknown.name(), &ScalarProblem::name)->field;
}

// Only a polynomial is bounded by the magnitudes of its arguments, so any other function counts with its initial size.
Drives::Size Drives::sizeOf(const Expression& f) const {
  const Expression::Kind kind = f.kind();
  if (kind == Expression::Kind::unknown)
    return [field = fieldOf(f), gain = gainOf(f, mesh_)](View magnitudes) { return gain * magnitudes[field]; };
  if (f.hasUnknowns() && kind == Expression::Kind::power) {
    if (const double exponent = f.operands()[1].number().value_or(0); exponent > 0)
      return
          [base = sizeOf(f.operands()[0]), exponent](View magnitudes) { return std::pow(base(magnitudes), exponent); };
  }
  if (f.hasUnknowns() && (kind == Expression::Kind::sum || kind == Expression::Kind::product)) {
    std::vector<Size> parts;
    for (const Expression& operand : f.operands()) parts.push_back(sizeOf(operand));
    return [parts, isSum = kind == Expression::Kind::sum](View magnitudes) {
      double size = isSum ? 0 : 1;
      for (const Size& part : parts) size = isSum ? size + part(magnitudes) : size * part(magnitudes);
      return size;
    };
  }
  const Problem& problem = mesh_.problem();
  const Expression size = call("abs", atStart(f, problem));
  const std::optional<double> number = size.number();
  const double mean = number ? *number : problem.domain.meanOf(size, problem.span());
  return [value = std::isfinite(mean) ? mean : 0](View /*magnitudes*/) { return value; };
}

View Drives::of(View magnitudes, View state, double duration) {
  // Empirical: a field below this share of its drive may be nothing but round-off, which it hands on to others.
  constexpr double noiseShare = 1e-10;
  drives_.assign(magnitudes.size(), 0);
  sizes_.assign(magnitudes.begin(), magnitudes.end());
  const auto isNoise = [&](std::size_t field) { return sizes_[field] > magnitudes[field]; };
  for (bool hasFound = !rows_.empty(); std::exchange(hasFound, false);) {
    for (const auto& [field, terms] : rows_) {
      double own = 0;
      double others = 0;
      for (const Term& term : terms) {
        const double coefficient = term.coefficient(state) / (term.isUnderDt ? duration : 1);
        term.field == field ? own += coefficient : others += coefficient * sizes_[term.field];
      }
      if (!isNoise(field) && std::isfinite(others / own)) drives_[field] = std::max(drives_[field], others / own);
    }
    for (std::size_t f = 0; f < sizes_.size(); ++f) {
      if (!(sizes_[f] < noiseShare * drives_[f])) continue;
      sizes_[f] = drives_[f];
      hasFound = true;
    }
  }
  return drives_;
}

}  // namespace lathe
