#include "lathe/problem/read/complex_fields.hpp"

#include <algorithm>
#include <utility>

#include "lathe/problem/read/statement.hpp"

namespace lathe {

std::array<std::string, 2> namesOfParts(const std::string& field) { return {field + "_real", field + "_imag"}; }

void separateComplexFields(Problem& problem, Components& components) {
  for (const Field& field : std::exchange(problem.fields, {})) {
    if (!field.isComplex) {
      problem.fields.push_back(field);
      continue;
    }
    auto next = field.components.begin();
    for (const std::string& name : namesOfParts(field.name)) {
      const auto first = std::exchange(next, next + static_cast<std::ptrdiff_t>(field.dimension()));
      problem.fields.push_back(
          {name, field.isVector, field.isManufactured, {first, next}, field.exactPlace, false, field.isNumber});
    }
  }
  auto component = components.begin();
  for (std::size_t f = 0; f < problem.fields.size(); ++f) {
    for (std::size_t c = 0; c < problem.fields[f].components.size(); ++c) component++->field = f;
  }
}

void joinComplexFields(Problem& problem) {
  std::vector<Field>& fields = problem.fields;
  for (const Statement::Field& stated : problem.statement->fields) {
    const auto [realName, imaginaryName] = namesOfParts(stated.name);
    const auto real = std::ranges::find(fields, realName, &Field::name);
    const auto imaginary = std::ranges::find(fields, imaginaryName, &Field::name);
    if (!stated.isComplex || real == fields.end() || imaginary == fields.end()) continue;
    real->name = stated.name;
    real->isComplex = true;
    real->components.insert(real->components.end(), imaginary->components.begin(), imaginary->components.end());
    const auto kept = static_cast<std::size_t>(real - fields.begin());
    const auto removed = static_cast<std::size_t>(imaginary - fields.begin());
    for (ScalarProblem& scalar : problem.scalars) {
      if (scalar.field == removed) scalar.field = kept;
      if (scalar.field > removed) --scalar.field;
    }
    fields.erase(imaginary);
  }
}

}  // namespace lathe
