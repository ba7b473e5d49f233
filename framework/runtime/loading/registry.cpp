#include "lathe/runtime/loading/registry.hpp"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <mutex>
#include <set>
#include <sstream>
#include <utility>

#include "lathe/expression/symbols.hpp"
#include "lathe/interfaces/boundary_condition.hpp"
#include "lathe/interfaces/model.hpp"
#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {
namespace {

namespace fs = std::filesystem;

struct Loaded {
  boost::dll::shared_library library;
  PluginDeclaration declaration;
};

// Keeps every plugin that the process has opened, by path. All runs share it.
struct LoadedPlugins {
  std::mutex mutex;
  std::map<fs::path, Loaded> loaded;
};

LoadedPlugins& loadedPlugins() {
  static LoadedPlugins only;
  return only;
}

std::vector<fs::path> searchPath() {
  std::vector<fs::path> folders;
  const char* listed = std::getenv("LATHE_PLUGIN_PATH");  // NOLINT(concurrency-mt-unsafe): nothing sets it
  std::istringstream entries(listed == nullptr ? "" : listed);
  // An empty entry would mean the working folder, which nobody asked for.
  for (std::string entry; std::getline(entries, entry, ':');) {
    if (!entry.empty()) folders.push_back(fs::absolute(entry));
  }
  folders.push_back(installPrefix() / "lib" / "lathe");
  return folders;
}

std::vector<fs::path> entriesOf(const fs::path& folder) {
  std::error_code unreadable;
  return {fs::directory_iterator(folder, unreadable), fs::directory_iterator()};
}

// Boost.DLL reports every failure as a bad file descriptor, so the system's loader is asked again.
std::string whyNotLoadable(const fs::path& path) {
  if (dlopen(path.c_str(), RTLD_NOW) != nullptr) return "unknown cause";
  return dlerror();  // NOLINT(concurrency-mt-unsafe): under the loader's lock
}

// The system's loader maps a file that was cut short, and the process then dies on reading it.
bool isTruncated(const fs::path& path) {
  ElfW(Ehdr) header{};
  std::ifstream file(path, std::ios::binary);
  if (!file.read(reinterpret_cast<char*>(&header), sizeof header) || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
    return false;
  return header.e_shoff + std::uintmax_t{header.e_shnum} * header.e_shentsize > fs::file_size(path);
}

PluginDeclaration declarationIn(const boost::dll::shared_library& library, const PluginFile& file) {
  const std::string path = file.path.string();
  if (!library.has("latheInterfaceVersion") || !library.has("latheDeclare")) {
    throw InputError(path + " is not a lathe plugin. Export its class with LATHE_PLUGIN");
  }
  if (const int version = library.get<int()>("latheInterfaceVersion")(); version != interfaceVersion) {
    throw InputError(path + " was built for interface version " + std::to_string(version) + ", and this lathe has " +
                     std::to_string(interfaceVersion) + ". Rebuild the plugin");
  }
  PluginDeclaration declaration{};
  try {
    library.get<void(PluginDeclaration&)>("latheDeclare")(declaration);
  } catch (const std::exception& failure) {
    throw InputError(path + " failed to describe itself: " + failure.what());
  } catch (...) {
    throw InputError(path + " failed to describe itself");
  }
  if (declaration.kind != file.kind) {
    throw InputError(path + " is of the kind " + declaration.kind + ". Move it to a folder of that name");
  }
  std::set<std::string> keys{"type"};
  for (const Parameter& parameter : declaration.parameters) {
    if (keys.insert(standardSpelling(parameter.name)).second) continue;
    throw InputError(path + " has a parameter '" + parameter.name +
                     "' that a deck could not tell from another key, since letter case does not count. Rename it");
  }
  return declaration;
}

}  // namespace

std::string standardSpelling(const std::string& typed) {
  std::string spelling;
  bool isApart = false;
  for (const char letter : spelledOut(withPlainSigns(typed))) {
    if (letter == ' ' || letter == '_' || letter == '-') {
      isApart = !spelling.empty();
      continue;
    }
    if (std::exchange(isApart, false)) spelling += '-';
    spelling += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return spelling;
}

fs::path installPrefix() {
  static const fs::path prefix = fs::canonical(boost::dll::this_line_location()).parent_path().parent_path();
  return prefix;
}

std::vector<PluginFile> pluginFiles() {
  std::map<std::pair<std::string, std::string>, fs::path> found;
  for (const fs::path& root : searchPath()) {
    for (const fs::path& folder : entriesOf(root)) {
      for (const fs::path& path : entriesOf(folder)) {
        if (path.extension() == ".so") found.try_emplace({folder.filename(), path.stem()}, path);
      }
    }
  }
  std::vector<PluginFile> files;
  files.reserve(found.size());
  for (const auto& [key, path] : found) files.push_back({key.first, key.second, path});
  return files;
}

PluginFile findPlugin(const std::string& kind, const std::string& name) {
  const std::vector<fs::path> roots = searchPath();
  for (const fs::path& root : roots) {
    std::error_code unreadable;
    const fs::path path = root / kind / (name + ".so");
    if (name.find('/') == std::string::npos && fs::exists(fs::symlink_status(path, unreadable)))
      return {kind, name, path};
  }
  std::vector<std::string> known;
  for (const PluginFile& file : pluginFiles()) {
    if (file.kind != kind) continue;
    if (standardSpelling(file.name) == standardSpelling(name)) return file;
    known.push_back(file.name);
  }
  const std::string remedy = known.empty() ? "None is installed in " + roots.back().string() : suggestion(name, known);
  throw InputError("there is no " + kind + " plugin '" + name + "'. " + remedy);
}

const PluginDeclaration& loadPlugin(const PluginFile& file) {
  auto& [mutex, loaded] = loadedPlugins();
  const std::scoped_lock lock(mutex);
  if (const auto known = loaded.find(file.path); known != loaded.end()) return known->second.declaration;

  if (isTruncated(file.path)) throw InputError(file.path.string() + " is cut short. Copy or build it again");
  std::error_code failure;
  const boost::dll::shared_library library(file.path, failure, boost::dll::load_mode::rtld_now);
  if (failure) {
    throw InputError("cannot load " + file.path.string() + " (" + whyNotLoadable(file.path) +
                     "). Rebuild or remove it");
  }
  return loaded.emplace(file.path, Loaded{library, declarationIn(library, file)}).first->second.declaration;
}

const std::vector<std::string>& pluginKinds() {
  static const std::vector<std::string> kinds{Basis::kind,          Mapping::kind, BoundaryCondition::kind,
                                              TimeIntegrator::kind, Model::kind,   Writer::kind};
  return kinds;
}

void requireKind(const std::string& kind) {
  if (std::ranges::count(pluginKinds(), kind) == 0)
    throw InputError("there is no kind of plugin called '" + kind + "'. " + suggestion(kind, pluginKinds()));
}

std::string describeFailure() {
  std::string cause = "something was thrown that is no std::exception";
  try {
    throw;
  } catch (const Error& foreseen) {
    return foreseen.what();
  } catch (const std::exception& failure) {
    cause = failure.what();
  } catch (...) {  // NOLINT(bugprone-empty-catch): the cause says so already
  }
  std::vector<std::string> outside;
  std::vector<std::string> all;
  const std::scoped_lock lock(loadedPlugins().mutex);
  for (const auto& [path, plugin] : loadedPlugins().loaded) {
    all.push_back(path);
    if (path.parent_path().parent_path() != searchPath().back()) outside.push_back(path);
  }
  if (all.empty()) return cause;
  return cause + ". It may come from " + joined(outside.empty() ? all : outside, " or ") + ". Try lathe check-plugin";
}

}  // namespace lathe
