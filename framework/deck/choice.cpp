#include "lathe/deck/choice.hpp"

#include <algorithm>
#include <cmath>

#include "lathe/runtime/loading/registry.hpp"

namespace lathe {
namespace {

std::string choiceNamed(const std::string& text, const Parameter& parameter) {
  if (std::ranges::count(parameter.choices, text) > 0) return text;
  const auto choice = std::ranges::find(parameter.choices, standardSpelling(text), standardSpelling);
  if (choice != parameter.choices.end()) return *choice;
  throw InputError("'" + text + "' is not one of the choices. " + suggestion(text, parameter.choices));
}

Expression argumentFor(const Parameter& parameter, const Formula& formula, const PluginChoice::Interpreter& interpret) {
  Expression value = interpret(formula, parameter);
  const double number = value.number().value_or(NAN);
  if (parameter.type == Parameter::Type::number && !std::isfinite(number)) {
    throw InputError("a finite number belongs here, not " + toString(value));
  }
  if (parameter.type == Parameter::Type::integer && (number != std::round(number) || std::abs(number) > 1e9)) {
    throw InputError("a whole number belongs here, not " + toString(value));
  }
  return value;
}

}  // namespace

PluginChoice::PluginChoice(const DeckNode& node, const std::string& kind) {
  if (node.isList()) node.fail("name one " + kind + " plugin here, not a list");
  const DeckNode type = node.isText() ? node : node.at("type", "the name of a " + kind + " plugin");
  load(type, kind, type.text());
  place_ = node.place() + ": " + kind + " '" + name_ + "'";
  std::map<std::string, DeckNode> nodes;
  if (!node.isText()) {
    std::vector<std::string> keys{"type"};
    for (const Parameter& parameter : parameters()) keys.push_back(standardSpelling(parameter.name));
    node.allowOnly(keys);
    for (const DeckNode& entry : node.entries()) nodes.emplace(entry.key(), entry);
  }
  readArguments(nodes);
}

PluginChoice::PluginChoice(const DeckNode& node, const std::string& kind, const std::string& name) {
  load(node, kind, name);
  place_ = node.place();
  if (parameters().size() != 1) node.fail("the plugin '" + name + "' cannot take plain text. Give it a map");
  readArguments({{standardSpelling(parameters()[0].name), node}});
}

void PluginChoice::load(const DeckNode& node, const std::string& kind, const std::string& name) {
  located(node.place(), [&] {
    const PluginFile file = findPlugin(kind, name);
    name_ = file.name;
    declaration_ = &loadPlugin(file);
  });
}

void PluginChoice::readArguments(const std::map<std::string, DeckNode>& nodes) {
  for (const Parameter& parameter : parameters()) {
    const auto typed = nodes.find(standardSpelling(parameter.name));
    const bool isTyped = typed != nodes.end();
    const std::string place = isTyped ? typed->second.place() : place_;
    const std::optional<std::string> text = isTyped ? typed->second.text() : parameter.fallback;
    if (!text) {
      refuse(place, "it needs the parameter '" + parameter.name + "'. Write {type: " + name_ + ", " + parameter.name +
                        ": ...}");
    }
    if (isTyped) given_.insert(typed->first);
    if (parameter.type == Parameter::Type::choice) {
      arguments_.push_back({located(place, [&] { return choiceNamed(*text, parameter); }), place});
    } else {
      arguments_.push_back({Formula(*text, place), place});
    }
  }
}

std::function<std::shared_ptr<Plugin>()> PluginChoice::factoryFor(const Interpreter& interpret) const {
  std::map<std::string, Arguments::Entry> entries;
  for (std::size_t i = 0; i < arguments_.size(); ++i) {
    const Parameter& parameter = parameters()[i];
    const auto& [typed, place] = arguments_[i];
    if (const Formula* formula = std::get_if<Formula>(&typed)) {
      const Expression value = located(place, [&] { return argumentFor(parameter, *formula, interpret); });
      entries.emplace(parameter.name, Arguments::Entry{value, place});
    } else {
      entries.emplace(parameter.name, Arguments::Entry{std::get<std::string>(typed), place});
    }
  }
  return [declaration = declaration_, place = place_, arguments = Arguments(std::move(entries))] {
    return located(place, [&] { return declaration->create(arguments); });
  };
}

}  // namespace lathe
