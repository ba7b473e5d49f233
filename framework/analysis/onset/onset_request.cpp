#include "lathe/analysis/onset/onset_request.hpp"

#include <algorithm>

namespace lathe {
namespace {

std::set<std::string> namesInWavenumbers(const DeckNode& root, Scope& scope) {
  return scope.namesUsedBy([&] {
    for (const char* key : {"domain", "stability"}) {
      const auto section = root.find(key);
      if (const auto mode = section ? section->find("mode") : std::nullopt) scope.number(*mode);
    }
  });
}

OnsetRequest::Constant readVaried(const DeckNode& name, const std::set<std::string>& wholeNames, Scope& scope) {
  const Statement::Definition& constant = scope.statement()->constantNamedBy(name);
  const Value value = scope.value(constant.formula);
  const double start = value.isVector() ? NAN : value.scalar().number().value_or(NAN);
  if (!std::isfinite(start)) {
    name.fail(name.text() + " is not a finite real number, so it cannot be varied. If it is a profile, " +
              "multiply it by a new constant, and name that one");
  }
  const bool isWhole = wholeNames.contains(name.text());
  if (isWhole && start != std::round(start))
    name.fail(name.text() + " gives a mode, so it moves in steps of 1. Start it at a whole number");
  const Analysis::VariedConstant varied{name.text(), name.place()};
  return {varied, start, isWhole};
}

}  // namespace

OnsetPoint OnsetRequest::start() const {
  OnsetPoint point{constant.start, {}};
  for (const Constant& other : over) point.over.push_back(other.start);
  return point;
}

ParameterValues OnsetRequest::parametersAt(const OnsetPoint& point) const {
  ParameterValues values{{constant.name, point.value}};
  for (std::size_t j = 0; j < over.size(); ++j) values[over[j].name] = point.over[j];
  return values;
}

std::string OnsetRequest::describe(const OnsetPoint& point) const {
  std::string text = constant.name + " = " + shortNumber(point.value);
  for (std::size_t j = 0; j < over.size(); ++j) text += ", " + over[j].name + " = " + shortNumber(point.over[j]);
  return text;
}

void OnsetRequest::fail(const std::string& cause) const { throw ComputationError(place + ": " + cause); }

OnsetRequest readOnsetRequest(const DeckNode& root, Scope& scope) {
  // The cost of a step grows with the square of this number. Three cover a wave vector.
  constexpr std::size_t mostOver = 3;
  const DeckNode section = root.at("onset", "");
  section.allowOnly({"constant", "over"});
  const std::set<std::string> wholeNames = namesInWavenumbers(root, scope);
  const DeckNode name = section.at("constant", "Ra");
  OnsetRequest request;
  request.place = section.place();
  request.constant = readVaried(name, wholeNames, scope);
  if (request.constant.isWhole)
    name.fail(name.text() + " gives a mode, which is a whole number and has no critical value. List it under over");
  const auto over = section.find("over");
  for (const DeckNode& item : over ? over->items() : std::vector<DeckNode>()) {
    if (item.text() == name.text()) item.fail(item.text() + " is the constant whose onset is sought. Remove it here");
    if (std::ranges::count(request.over, item.text(), &OnsetRequest::Constant::name) > 0)
      item.fail(item.text() + " is listed twice. Remove one");
    if (request.over.size() == mostOver)
      item.fail("the limit is " + std::to_string(mostOver) + " constants. Vary the others in a study");
    request.over.push_back(readVaried(item, wholeNames, scope));
  }
  return request;
}

}  // namespace lathe
