#pragma once

#include <filesystem>

#include "lathe/interfaces/plugin.hpp"

namespace lathe {

/// Returns the spelling by which keys and the names of plugins are compared: in lower case, with - for _ and spaces.
std::string standardSpelling(const std::string& typed);

/// Locates the shared library of one plugin, which need not be loaded yet.
struct PluginFile {
  std::string kind;
  std::string name;
  std::filesystem::path path;
};

/// Returns the folder above the one that holds the kernel's library.
std::filesystem::path installPrefix();

/// Lists every <kind>/<name>.so under LATHE_PLUGIN_PATH and the installation, sorted. Of two files with
/// one kind and name, the earlier in that order counts.
std::vector<PluginFile> pluginFiles();

/// Finds a plugin by its kind and name. If there is none, it throws an InputError that suggests the nearest name.
PluginFile findPlugin(const std::string& kind, const std::string& name);

/// Opens the file, once per process. Throws an InputError with the path if it is no plugin of its
/// kind and of this interface version.
const PluginDeclaration& loadPlugin(const PluginFile& file);

/// Returns the names of the interfaces that a plugin can implement.
const std::vector<std::string>& pluginKinds();
/// Refuses an unknown kind of plugin, with an InputError that suggests the nearest kind.
void requireKind(const std::string& kind);

/// Returns the message for the exception being handled. If lathe did not foresee the exception, the message names the
/// outside plugins in use.
std::string describeFailure();

}  // namespace lathe
