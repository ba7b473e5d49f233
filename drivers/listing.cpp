#include <fmt/core.h>

#include "commands.hpp"
#include "json_text.hpp"
#include "lathe/runtime/log.hpp"
#include "terminal.hpp"

namespace lathe::driver {
namespace {

std::string typeOf(const Parameter& parameter) {
  constexpr std::array names{"number", "whole number", "choice", "expression", "equation", "function of s"};
  return names.at(static_cast<std::size_t>(parameter.type));
}

std::string overview(const std::vector<LoadedPlugin>& entries) {
  std::string text;
  std::string kind;
  for (const auto& [file, declaration] : entries) {
    if (file.kind != kind) text += (kind = file.kind) + "\n";
    text += fmt::format("  {:18} {}\n", file.name, declaration.description);
  }
  return text + "\n'lathe plugins NAME' shows the parameters of one.\n";
}

std::string details(const std::vector<LoadedPlugin>& entries) {
  std::string text;
  for (const auto& [file, declaration] : entries) {
    text += fmt::format("{} ({}): {}\nfile: {}\n", file.name, file.kind, declaration.description, file.path.string());
    if (declaration.parameters.empty()) text += "It has no parameters.\n";
    for (const Parameter& parameter : declaration.parameters) {
      text += fmt::format("\n  {}: {}; {}\n    {}\n", parameter.name,
                          parameter.choices.empty() ? typeOf(parameter) : joined(parameter.choices, " | "),
                          parameter.fallback ? "default " + *parameter.fallback : "required", parameter.help);
    }
  }
  return text;
}

std::string json(const std::vector<LoadedPlugin>& entries, const std::vector<std::string>& warnings) {
  Json plugins = Json::array();
  for (const auto& [file, declaration] : entries) {
    Json parameters = Json::array();
    for (const Parameter& parameter : declaration.parameters) {
      parameters.push_back({{"name", parameter.name}, {"type", typeOf(parameter)}, {"help", parameter.help}});
      if (parameter.fallback) parameters.back()["default"] = *parameter.fallback;
      if (!parameter.choices.empty()) parameters.back()["choices"] = parameter.choices;
    }
    plugins.push_back({{"kind", file.kind},
                       {"name", file.name},
                       {"description", declaration.description},
                       {"parameters", parameters}});
  }
  return printed({{"status", "ok"}, {"plugins", plugins}, {"warnings", warnings}});
}

}  // namespace

std::vector<LoadedPlugin> loadablePlugins(std::vector<std::string>& warnings) {
  std::vector<LoadedPlugin> entries;
  for (const PluginFile& file : pluginFiles()) {
    try {
      entries.emplace_back(file, loadPlugin(file));
    } catch (const InputError& failure) {
      logWarning("{}", warnings.emplace_back(failure.what()));
    }
  }
  return entries;
}

std::string pluginReference() {
  std::string text =
      "# Plugins\n\nIn a deck, write a plugin's name, or a map with `type` and its parameters. "
      "`lathe plugins --markdown` prints this page.\n";
  std::vector<std::string> warnings;
  std::string kind;
  for (const auto& [file, declaration] : loadablePlugins(warnings)) {
    if (file.kind != kind) text += "\n## " + (kind = file.kind) + "\n";
    text += fmt::format("\n### {}\n\n{}.\n", file.name, declaration.description);
    if (!declaration.parameters.empty()) text += "\n| parameter | type | default | meaning |\n|---|---|---|---|\n";
    for (const Parameter& parameter : declaration.parameters) {
      text += fmt::format("| `{}` | {} | {} | {} |\n", parameter.name,
                          parameter.choices.empty() ? typeOf(parameter) : "`" + joined(parameter.choices, "`, `") + "`",
                          parameter.fallback ? "`" + *parameter.fallback + "`" : "required", parameter.help);
    }
  }
  return text;
}

std::string pluginListing(const std::string& name, bool asJson) {
  std::vector<std::string> warnings;
  std::vector<LoadedPlugin> entries = name.empty() ? loadablePlugins(warnings) : std::vector<LoadedPlugin>();
  std::vector<std::string> known;
  for (const PluginFile& file : pluginFiles()) {
    known.push_back(file.name);
    if (standardSpelling(file.name) == standardSpelling(name)) entries.emplace_back(file, loadPlugin(file));
  }
  if (!name.empty() && entries.empty())
    throw InputError("there is no plugin '" + name + "'. " + suggestion(name, known));
  if (asJson) return json(entries, warnings);
  return name.empty() ? overview(entries) : details(entries);
}

}  // namespace lathe::driver
