#pragma once

#include <filesystem>

#include "lathe/interfaces/plugin.hpp"

namespace lathe {

/// How keys and the names of plugins are compared: in lower case, with - for _ and spaces.
std::string standardSpelling(const std::string& typed);

struct PluginFile {
  std::string kind;
  std::string name;
  std::filesystem::path path;
};

/// The folder above the one that holds the kernel's library.
std::filesystem::path installPrefix();

/// Every <kind>/<name>.so under LATHE_PLUGIN_PATH and the installation, sorted. Of two files with
/// one kind and name, the earlier in that order counts.
std::vector<PluginFile> pluginFiles();

/// Throws an InputError that suggests the nearest name.
PluginFile findPlugin(const std::string& kind, const std::string& name);

/// Opens the file, once per process. Throws an InputError with the path if it is no plugin of its
/// kind and of this interface version.
const PluginDeclaration& loadPlugin(const PluginFile& file);

/// The names of the interfaces that a plugin can implement.
const std::vector<std::string>& pluginKinds();
/// Throws an InputError that suggests the nearest.
void requireKind(const std::string& kind);

/// The message for the exception being handled. One that lathe did not foresee names the outside plugins in use.
std::string describeFailure();

}  // namespace lathe
