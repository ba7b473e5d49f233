// lathe new-plugin: copies the template of a kind, under the user's name.
#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "commands.hpp"
#include "json_text.hpp"

namespace lathe::driver {
namespace {

namespace fs = std::filesystem;

void checkName(const std::string& kind, const std::string& name) {
  const auto isSmall = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  const auto isAllowed = [&](char letter) {
    return isSmall(letter) || letter == '-' || (letter >= '0' && letter <= '9');
  };
  if (name.empty() || !isSmall(name[0]) || !std::ranges::all_of(name, isAllowed))
    throw InputError("'" + name + "' cannot name a plugin. Use small letters, digits and hyphens, with a letter first");
  if (fs::exists(installPrefix() / "lib" / "lathe" / kind / (name + ".so")))
    throw InputError("lathe has a " + kind + " plugin '" + name +
                     "' already, which yours would hide. Choose another name");
}

std::string camelCase(const std::string& words) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] != '-') result += i == 0 || words[i - 1] == '-' ? static_cast<char>(std::toupper(words[i])) : words[i];
  }
  return result;
}

std::string replaced(std::string text, const std::vector<std::pair<std::string, std::string>>& replacements) {
  for (const auto& [from, to] : replacements) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
      text.replace(at, from.size(), to);
  }
  return text;
}

std::string forShell(const fs::path& path) {
  const std::string text = path.string();
  return text.find_first_of(" '\"$&;()*?<>|\\`#") == std::string::npos ? text
                                                                       : "'" + replaced(text, {{"'", "'\\''"}}) + "'";
}

}  // namespace

std::string newPlugin(const std::string& kind, const std::string& name, const fs::path& folder, bool asJson) {
  requireKind(kind);
  checkName(kind, name);
  std::error_code failure;
  if (fs::exists(folder, failure) && !(fs::is_directory(folder) && fs::is_empty(folder)))
    refuse(folder, "this exists and is not an empty folder. Name a new one");
  fs::create_directories(folder, failure);
  if (failure) refuse(folder, "cannot make this folder: " + failure.message());
  const std::vector<std::pair<std::string, std::string>> names{
      {"the-kind", kind}, {"MyPlugin", camelCase(name + "-" + kind)}, {"my-plugin", name}};
  std::vector<fs::path> files;
  for (const std::string& part : {std::string("common"), kind}) {
    for (const fs::path& source : fs::directory_iterator(installPrefix() / "share" / "lathe" / "templates" / part)) {
      std::ostringstream text;
      text << std::ifstream(source).rdbuf();
      std::ofstream file(files.emplace_back(folder / replaced(source.filename(), names)));
      if (!(file << replaced(text.str(), names)).flush())
        throw ComputationError("cannot write " + files.back().string());
    }
  }
  std::ranges::sort(files);
  if (asJson) return printed({{"status", "ok"}, {"files", files}, {"warnings", Json::array()}});
  return fmt::format(
      "Wrote {}\nTo build, test and use it:\n  cd {}\n  cmake -B build -DCMAKE_PREFIX_PATH={}\n"
      "  cmake --build build\n  ctest --test-dir build --output-on-failure\n"
      "  export LATHE_PLUGIN_PATH=\"$PWD/build/lib/lathe\"\n  {} run deck.yaml\n",
      textOf(files), forShell(folder), forShell(installPrefix()), forShell(installPrefix() / "bin" / "lathe"));
}

}  // namespace lathe::driver
