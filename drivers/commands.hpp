#pragma once

#include "lathe/conformance/conformance.hpp"
#include "lathe/runtime/loading/registry.hpp"
#include "lathe/study/study.hpp"

namespace lathe::driver {

/// A result for a person to read, with the lines of its plan if there are any.
std::string summaryOf(const Result& result, const std::vector<std::string>& plan);
std::string summaryOf(const Study& study);
std::string textOf(std::complex<double> value);
std::string textOf(const std::vector<std::filesystem::path>& files);

/// All plugins, or all that is known of those with this name.
std::string pluginListing(const std::string& name, bool asJson);

/// The reference page of all plugins, in Markdown.
std::string pluginReference();
/// The JSON Schema of decks.
std::string deckSchema();
/// Writes a project, and returns how to build it.
std::string newPlugin(const std::string& kind, const std::string& name, const std::filesystem::path& folder,
                      bool asJson);
std::string reportOf(const std::vector<Verdict>& verdicts, bool asJson);

/// Those that load. The others are logged, and added to `warnings`.
using LoadedPlugin = std::pair<PluginFile, PluginDeclaration>;
std::vector<LoadedPlugin> loadablePlugins(std::vector<std::string>& warnings);

}  // namespace lathe::driver
