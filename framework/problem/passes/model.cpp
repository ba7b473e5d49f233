// Shows a problem's equations to a Model, and takes back what the model makes of them.
#include <utility>

#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/passes.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe {
namespace {

// A copy of the equations that a model may change. close() turns it into components again.
class EditableEquations final : public Equations {
 public:
  EditableEquations(Scope& scope, Problem& problem, const Components& components)
      : scope_(scope), problem_(problem), domain_(problem.domain), typed_(components) {
    const std::vector<int> present = domain_.componentDirections();
    for (int a = 0; a < domain_.axisCount(); ++a) {
      const DomainAxis& axis = domain_.axes[a];
      const auto along = std::ranges::find(present, axis.direction);
      axes_.push_back({axis.name, axis.coordinate, axis.interval, axis.ends, domain_.volumeAlong(a),
                       static_cast<std::size_t>(along - present.begin())});
    }
    for (const ComponentEquations& one : components) {
      if (one.isNumber) continue;
      const lathe::Field& field = problem.fields[one.field];
      if (one.field == fields_.size()) fields_.push_back({field.name, one.equation.place, field.isVector, {}});
      fields_.back().components.push_back(
          {Expression::unknown(one.name), one.equation.formula, one.conditions, one.initial});
    }
  }

  const std::vector<Axis>& axes() const override { return axes_; }
  std::optional<Interval> time() const override { return problem_.time; }
  Stepping stepping() const override { return problem_.stepping; }
  bool isWave() const override { return domain_.mode != 0; }
  std::deque<Field>& fields() override { return fields_; }

  Field& addField(const std::string& stem, bool isVector, const std::string& place) override {
    Field& field = fields_.emplace_back(Field{scope_.addField(stem, isVector), place, isVector, {}});
    for (const Expression& unknown : formula(field.name))
      field.components.push_back({unknown, 0, WallResiduals(domain_.axisCount())});
    return field;
  }

  void reportConstraint(const std::string& name, const Expression& f) override { constraints_.emplace_back(name, f); }

  std::vector<Expression> formula(const std::string& text) override {
    const Value value = scope_.evaluate(text);
    if (!value.isVector()) return {value.scalar()};
    std::vector<Expression> components;
    for (const int k : domain_.componentDirections()) components.push_back(value.vector()[k]);
    return components;
  }

  Expression expanded(const Expression& f) const override { return lathe::expanded(f, domain_.angles()); }

  bool vanishes(const Expression& f, const Expression& scale) const override {
    // Empirical: this leaves wide room for the round-off of a long formula, and more would pass real terms as zero.
    constexpr double vanishingFraction = 1e-9;
    if (f.isZero() || f.hasUnknowns() || calls(f, impulseFunction)) return f.isZero();
    const auto largest = [&](const Expression& g) { return domain_.rangeOf(g, time().value_or(Interval{})).to; };
    return largest(call("abs", f)) <= vanishingFraction * largest(sizeOfTerms(f) + call("abs", scale));
  }

  bool isUniform(const Expression& f) const override { return scope_.reductions().isUniform(f); }

  std::optional<Expression> givenValue(const Field& field, std::size_t component, std::size_t axis,
                                       int side) const override {
    const auto valueOf = [&](const Expression& unknown) -> std::optional<Expression> {
      for (const Component& any : field.components) {
        for (const Residual& condition : any.conditions[axis][side]) {
          const Expression weight = derivative(condition.formula, unknown);
          if (unknownsOf(condition.formula) == std::vector{unknown} && !weight.hasUnknowns())
            return -substitute(condition.formula, unknown, 0) / weight;
        }
      }
      return std::nullopt;
    };
    if (auto value = valueOf(field.components[component].unknown)) return value;
    const std::vector<std::string> cartesian = domain_.cartesianComponentNames(field.name);
    if (!field.isVector || component >= cartesian.size()) return std::nullopt;
    Value::Parts parts;
    for (std::size_t k = 0; k < cartesian.size(); ++k) {
      const auto value = valueOf(Expression::unknown(cartesian[k]));
      if (!value) return std::nullopt;
      parts[k] = *value;
    }
    return domain_.system->fromCartesian(domain_, parts)[component];
  }

  /// Writes the model's fields and constraints into the problem, and returns the equations as the model left them. A
  /// model sees the unknown numbers only in formulas, and `keepsNumbers` puts them back before its own fields.
  Components close(const std::string& place, bool keepsNumbers) {
    const std::vector<lathe::Field> known = std::exchange(problem_.fields, {});
    Components all;
    const auto addNumbers = [&] {
      if (!std::exchange(keepsNumbers, false)) return;
      for (const ComponentEquations& one : typed_) {
        if (!one.isNumber) continue;
        all.emplace_back(one).field = problem_.fields.size();
        problem_.fields.push_back(known[one.field]);
      }
    };
    for (const Field& field : fields_) {
      const auto same = std::ranges::find(known, field.name, &lathe::Field::name);
      if (same == known.end()) addNumbers();
      problem_.fields.push_back(same != known.end() ? *same : lathe::Field{field.name, field.isVector});
      for (const Component& component : field.components) {
        const ComponentEquations& one = all.emplace_back(closed(field, component));
        if (same == known.end()) problem_.fields.back().components.push_back({one.name, component.unknown});
      }
    }
    addNumbers();
    for (const auto& [name, f] : constraints_) problem_.constraints.push_back({name, place, f});
    return all;
  }

 private:
  ComponentEquations closed(const Field& field, const Component& component) const {
    const std::string& name = component.unknown.name();
    const auto typed = std::ranges::find(typed_, name, &ComponentEquations::name);
    const bool isNew = typed == typed_.end();
    ComponentEquations result{name,
                              {component.equation, field.place},
                              component.conditions,
                              component.initial,
                              domain_.mode,
                              problem_.fields.size() - 1,
                              isNew ? field.place : typed->boundaryPlace,
                              isNew ? field.place : typed->initialPlace,
                              component.lagged,
                              isNew ? Role::helper : (field.isMultiplier ? Role::multiplier : Role::plain),
                              isNew ? 0 : typed->initialRate};
    if (!isNew && component.equation == typed->equation.formula) {
      result.seams = typed->seams;
      return result;
    }
    const auto isGiven = [](const SeamResiduals& seams) { return !seams.given.empty(); };
    if (!isNew && (calls(typed->equation.formula, impulseFunction) || std::ranges::any_of(typed->seams, isGiven)))
      refuse(field.place,
             "the model restates this equation, and cannot keep its delta functions, differentiated jumps or "
             "interfaces. Solve without the model");
    result.seams.resize(typed_[0].seams.size());
    return result;
  }

  Scope& scope_;
  Problem& problem_;
  const Domain& domain_;
  const Components& typed_;
  std::vector<Axis> axes_;
  std::deque<Field> fields_;
  std::vector<std::pair<std::string, Expression>> constraints_;
};

}  // namespace

void restate(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components) {
  EditableEquations equations(scope, problem, components);
  located(model.place, [&] { model.plugin->restate(equations); });
  components = equations.close(model.place, true);
  for (ComponentEquations& component : components) {
    if (!problem.time) component.equation.formula = component.equation.formula + std::exchange(component.lagged, 0);
  }
}

bool correctStart(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components) {
  EditableEquations equations(scope, problem, components);
  if (!located(model.place, [&] { return model.plugin->correctStart(equations); })) return false;
  std::map<std::string, Expression> numbers;
  for (const ComponentEquations& one : components) {
    if (one.isNumber) numbers.emplace(one.name, substitute(one.initial, timeSymbol(), problem.start()));
  }
  components = equations.close(model.place, false);
  for (ComponentEquations& one : components)
    forEachFormula(one, [&](Expression& f) { f = withUnknownsReplaced(f, numbers); });
  problem.time.reset();
  return true;
}

}  // namespace lathe
