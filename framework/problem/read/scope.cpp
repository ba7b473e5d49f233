#include "lathe/problem/read/scope.hpp"

#include <algorithm>
#include <iterator>
#include <numbers>
#include <utility>

#include "lathe/expression/symbols.hpp"
#include "lathe/problem/read/complex_equations.hpp"
#include "lathe/problem/read/temporarily.hpp"
#include "lathe/symbolic/formula_size.hpp"

namespace lathe {
namespace {

// Constants are evaluated by recursion. The limit is empirical: it guards the stack, and is far beyond a usual deck.
constexpr std::size_t longestChainOfConstants = 200;

}  // namespace

Scope::Scope(std::shared_ptr<const Statement> statement, ParameterValues parameters, bool keepsAzimuth,
             std::vector<BlurredJump> blurredJumps)
    : statement_(std::move(statement)),
      parameters_(std::move(parameters)),
      blurredJumps_(std::move(blurredJumps)),
      domain_(statement_->domain) {
  domain_.keepsAzimuth = keepsAzimuth;
  declareNames();
  resetReductions();
  evaluateDomain();
  resetReductions();
  for (const Statement::Definition& constant : statement_->constants) lookUp(constant.name);
}

void Scope::declareNames() {
  names_ = {{"pi", Expression(std::numbers::pi)}, {"inf", Expression(INFINITY)}, {"t", timeSymbol()}};
  for (const DomainAxis& axis : domain_.axes) names_.emplace(axis.name, axis.coordinate);
  if (const std::vector<std::string> cartesian = domain_.system->cartesianNames(domain_); !cartesian.empty()) {
    const Value::Parts position = domain_.system->toCartesian(domain_.system->position());
    for (std::size_t k = 0; k < cartesian.size(); ++k) names_.emplace(cartesian[k], position[k]);
  }
  for (const Statement::Field& field : statement_->fields) {
    declareField(field.place, field.name, field.isVector);
    if (field.isComplex) declareParts(field);
  }
  for (const auto& [name, formula] : statement_->constants) {
    requireFree(formula.place(), name);
    constants_.emplace(name, &formula);
  }
  for (const auto& [name, place, table] : statement_->tables) {
    requireFree(place, name);
    if (constants_.contains(name) || isCallable(name) || name == impulseFunction)
      refuse(place, "the name '" + name + "' has a meaning already. Choose another");
    tables_.emplace(name, table);
  }
  for (const auto& [name, place] : statement_->symbols) declare(place, name, Expression::symbol(name));
  // A deck's own i comes first.
  if (!complexUnknowns_.empty() && !constants_.contains("i") && !tables_.contains("i"))
    names_.emplace("i", imaginaryUnit());
}

void Scope::resetReductions() {
  std::set<std::string> numbers;
  for (const Statement::Field& field : statement_->fields) {
    if (field.isNumber) std::ranges::copy(withNamesOfParts(field.name, *this), std::inserter(numbers, numbers.end()));
  }
  reductions_ = {domain_, std::move(numbers)};
}

void Scope::declareField(const std::string& place, const std::string& name, bool isVector) {
  for (const auto& [own, value] : namesOfField(name, isVector)) declare(place, own, value);
  noteSineComponent(name, isVector);
}

void Scope::evaluateDomain() {
  if (const std::optional<Formula>& mode = statement_->mode)
    located(mode->place(), [&] { domain_.setMode(number(*mode)); });
  for (int a = 0; a < domain_.axisCount(); ++a) {
    const Interval extent{number(statement_->extents[a][0]), number(statement_->extents[a][1])};
    located(domain_.axes[a].place, [&] { domain_.axes[a].setInterval(extent); });
  }
}

void Scope::requireFree(const std::string& place, const std::string& name) const {
  if (!isName(name))
    refuse(place, "'" + name + "' cannot be used in a formula. Make it of letters, digits and _, with a letter first");
  if (names_.contains(name)) refuse(place, "the name '" + name + "' has a meaning already. Choose another");
}

void Scope::declare(const std::string& place, const std::string& name, const Value& value) {
  requireFree(place, name);
  names_.emplace(name, value);
}

std::vector<std::pair<std::string, Value>> Scope::namesOfField(const std::string& name, bool isVector) const {
  if (!isVector) return {{name, Expression::unknown(name)}};
  Value::Parts parts;
  for (const int k : domain_.componentDirections()) parts[k] = Expression::unknown(domain_.componentName(name, k));
  std::vector<std::pair<std::string, Value>> names{{name, parts}};
  for (const int k : domain_.componentDirections()) names.emplace_back(parts[k].name(), parts[k]);
  for (const std::string& other : domain_.cartesianComponentNames(name))
    names.emplace_back(other, Expression::unknown(other));
  return names;
}

void Scope::noteSineComponent(const std::string& field, bool isVector) {
  const auto azimuth = domain_.system->find(AxisKind::azimuth);
  if (isVector && azimuth) sineComponents_.push_back(domain_.componentName(field, *azimuth));
}

std::string Scope::addField(const std::string& stem, bool isVector) {
  std::string name = helperMark + stem;
  const auto isTaken = [&](const auto& entry) { return names_.contains(entry.first); };
  while (std::ranges::any_of(namesOfField(name, isVector), isTaken)) name += "_";
  for (const auto& entry : namesOfField(name, isVector)) names_.insert(entry);
  noteSineComponent(name, isVector);
  return name;
}

std::set<std::string> Scope::namesUsedBy(const std::function<void()>& work) {
  std::set<std::string> names = std::exchange(used_, {});
  work();
  names.swap(used_);
  used_.insert(names.begin(), names.end());
  return names;
}

// A Greek letter and its name stand for each other, unless both are declared.
std::string Scope::declaredAs(const std::string& typed) const {
  if (names_.contains(typed) || constants_.contains(typed) || tables_.contains(typed)) return typed;
  std::string declared = typed;
  const auto search = [&, spelled = spelledOut(typed)](const auto& entries) {
    for (const auto& entry : entries) declared = spelledOut(entry.first) == spelled ? entry.first : declared;
  };
  search(tables_);
  search(names_);
  search(constants_);
  return declared;
}

Value Scope::lookUp(const std::string& name) {
  if (referenceVariable_ && name == "s") return Expression::symbol(name);
  if (const auto known = names_.find(name); known != names_.end()) {
    if (const auto sources = usedByConstant_.find(name); sources != usedByConstant_.end())
      used_.insert(sources->second.begin(), sources->second.end());
    return known->second;
  }
  const auto constant = constants_.find(name);
  if (constant == constants_.end()) refuseUnknownName(name);
  return evaluateConstant(name, *constant->second);
}

void Scope::refuseUnknownName(const std::string& name) const {
  if (isCallable(name) || isComplexFunction(name) || reductionNamed(name) || tables_.contains(name))
    throw InputError(name + " is a function. Write " + name + "(...)");
  if (name == "e") throw InputError("unknown name 'e'. Write exp(x), or define it under constants");
  if (name == "i")
    throw InputError("i is the imaginary unit only if a field is complex. Add `complex: true` to the field");
  std::vector<std::string> known;
  for (const auto& [other, value] : names_) known.push_back(other);
  for (const auto& [other, formula] : constants_) {
    if (!names_.contains(other)) known.push_back(other);
  }
  throw InputError("unknown name '" + name + "': it is no coordinate, field or constant. " + suggestion(name, known));
}

Value Scope::evaluateConstant(const std::string& name, const Formula& formula) {
  if (std::ranges::count(evaluating_, name) > 0) {
    formula.fail("'" + name + "' is defined by itself: " + joined(evaluating_, " -> ") + " -> " + name +
                 ". Break the cycle");
  }
  if (evaluating_.size() > longestChainOfConstants)
    formula.fail("constants are nested deeper than the limit of " + std::to_string(longestChainOfConstants));
  Value value;
  if (const auto parameter = parameters_.find(name); parameter != parameters_.end()) {
    value = Expression(parameter->second);
  } else {
    const Temporarily<std::map<int, double>> onItsOwn(fixedOutside_, {});
    evaluating_.push_back(name);
    usedByConstant_[name] =
        namesUsedBy([&] { value = located(formula.place(), [&] { return withinLimits(build(formula.syntax())); }); });
    evaluating_.pop_back();
  }
  if (!value.isVector() && std::isnan(value.scalar().number().value_or(0)))
    formula.fail("it is not a real number. Check its roots and logarithms");
  if (!referenceVariable_) names_.emplace(name, value);
  return value;
}

}  // namespace lathe
