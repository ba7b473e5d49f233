#include "lathe/geometry/calculus/operations.hpp"

#include <fmt/core.h>

#include <cmath>

#include "lathe/geometry/calculus/azimuthal_mode.hpp"
#include "lathe/geometry/calculus/vector_calculus.hpp"
#include "lathe/geometry/systems/systems.hpp"
#include "lathe/symbolic/formula_size.hpp"

namespace lathe {
namespace {

// docs/decks.md states this limit. A formula doubles in size with each derivative of a product.
constexpr int highestDerivative = 16;

void requireCount(const std::string& name, const std::vector<Value>& arguments, std::size_t count) {
  if (arguments.size() == count) return;
  throw InputError(name + " takes " + std::to_string(count) + (count == 1 ? " argument" : " arguments") + ", not " +
                   std::to_string(arguments.size()));
}

int derivativeOrderOf(const std::string& name, const std::vector<Value>& arguments) {
  const double times = arguments.size() == 2 ? arguments[1].scalar().number().value_or(-1) : 1;
  if (arguments.empty() || arguments.size() > 2 || times != std::round(times) || times < 0 ||
      times > highestDerivative) {
    throw InputError("write " + name + "(f), or " + name + "(f, k) with a whole number k up to " +
                     std::to_string(highestDerivative));
  }
  return static_cast<int>(times);
}

Value::Parts vectorOf(const Domain& domain, const std::vector<Value>& components) {
  const std::vector<int> present = domain.componentDirections();
  if (components.size() != present.size()) {
    std::vector<std::string> names;
    names.reserve(present.size());
    for (const int k : present) names.push_back(domain.system->directions()[k].name);
    throw InputError("vec takes one component for each of " + joined(names) + ", not " +
                     std::to_string(components.size()));
  }
  Value::Parts v;
  for (std::size_t i = 0; i < present.size(); ++i) v[present[i]] = components[i].scalar();
  return v;
}

}  // namespace

const std::vector<std::string>& operationNames() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names = possibleAxisNames();
    for (std::string& name : names) name = fmt::format("d{}", name);
    names.insert(names.end(), {"dt", "lap", "grad", "div", "curl", "dot", "cross", "advect", "vec", "cartesian"});
    return names;
  }();
  return all;
}

Value applyOperation(const Domain& domain, const std::string& name, const std::vector<Value>& arguments,
                     const Differentiation& differentiate) {
  const VectorCalculus calculus(domain, differentiate);
  const auto wave = [&](const Value& f) { return domain.mode == 0 ? f : asWave(f, domain); };
  if (name == "vec") return vectorOf(domain, arguments);
  if (name == "cartesian") {
    requireCount(name, arguments, 3);
    return domain.system->fromCartesian(domain, {arguments[0].scalar(), arguments[1].scalar(), arguments[2].scalar()});
  }
  if (name == "dot" || name == "cross" || name == "advect") {
    requireCount(name, arguments, 2);
    if (name == "dot") return VectorCalculus::dot(arguments[0].vector(), arguments[1].vector());
    if (name == "cross") return calculus.cross(arguments[0], arguments[1]);
    return calculus.advect(arguments[0].vector(), wave(arguments[1]));
  }
  if (name == "lap" || name == "grad" || name == "div" || name == "curl") {
    requireCount(name, arguments, 1);
    const Value f = wave(arguments[0]);
    if (name == "grad") return calculus.grad(f.scalar());
    if (name == "div") return calculus.div(f.vector());
    return name == "lap" ? calculus.lap(f) : calculus.curl(f);
  }
  const int times = derivativeOrderOf(name, arguments);
  Value f = name.substr(1) == domain.azimuthName() ? wave(arguments[0]) : arguments[0];
  for (int k = 0; k < times; ++k) f = withinLimits(calculus.partial(f, name.substr(1)));
  return f;
}

}  // namespace lathe
