// Dependencies run one way, as docs/architecture.md says.
#include <regex>
#include <set>
#include <sstream>

#include "support.hpp"

namespace lathe::tests {
namespace {

namespace fs = std::filesystem;

const fs::path tree = LATHE_SOURCE;

// The first group of each match, line by line.
std::vector<std::string> matchesIn(const fs::path& file, const std::regex& pattern) {
  std::vector<std::string> found;
  std::istringstream text(contentsOf(file));
  for (std::string line; std::getline(text, line);) {
    for (std::sregex_iterator match(line.begin(), line.end(), pattern), end; match != end; ++match)
      found.push_back((*match)[1]);
  }
  return found;
}

std::vector<std::string> includesOf(const fs::path& file) {
  static const std::regex directive(R"re(^#include "(.*)")re");
  return matchesIn(file, directive);
}

std::vector<fs::path> sourcesIn(const fs::path& folder) {
  std::vector<fs::path> sources;
  for (const fs::path& path : fs::recursive_directory_iterator(folder)) {
    if (path.extension() == ".cpp" || path.extension() == ".hpp") sources.push_back(path);
  }
  REQUIRE_FALSE(sources.empty());
  return sources;
}

std::vector<std::string> layersOfTheManual() {
  return matchesIn(tree / "docs/architecture.md", std::regex(R"(^\| `([\w/]+)/` \|)"));
}

// The row of the innermost folder that holds a file; beyond the rows if there is none.
std::size_t layerOf(const fs::path& file, const std::vector<std::string>& layers) {
  for (fs::path folder = file.parent_path(); !folder.empty(); folder = folder.parent_path()) {
    if (const auto row = std::ranges::find(layers, folder.string()); row != layers.end()) return row - layers.begin();
  }
  return layers.size();
}

std::vector<fs::path> pluginFolders() {
  std::vector<fs::path> folders;
  for (const fs::path& kind : fs::directory_iterator(tree / "plugins")) {
    if (is_directory(kind)) folders.insert(folders.end(), fs::directory_iterator(kind), fs::directory_iterator());
  }
  return folders;
}

// The plugins whose names stand in quotes in a folder's sources.
std::set<std::string> pluginsNamedIn(const fs::path& folder) {
  // These also name a key of a deck, a type of parameter, an interpolation, a module and a function.
  const std::set<std::string> ambiguous{"equation", "expression", "linear", "netcdf", "tanh"};
  const std::vector<fs::path> plugins = pluginFolders();
  std::set<std::string> named;
  for (const fs::path& source : sourcesIn(folder)) {
    const std::string text = contentsOf(source);
    for (const fs::path& plugin : plugins) {
      const std::string name = plugin.filename();
      if (!ambiguous.contains(name) && text.find('"' + name + '"') != std::string::npos) named.insert(name);
    }
  }
  return named;
}

}  // namespace

TEST_CASE("A folder of the framework includes only those above it in the manual's table") {
  const std::vector<std::string> layers = layersOfTheManual();
  for (const fs::path& source : sourcesIn(tree / "framework")) {
    CAPTURE(source);
    const std::size_t own = layerOf(source.lexically_relative(tree / "framework"), layers);
    REQUIRE(own < layers.size());
    for (const std::string& header : includesOf(source)) {
      CAPTURE(header);
      if (fs::path(header).has_parent_path())
        CHECK(layerOf(fs::path(header).lexically_relative("lathe"), layers) <= own);
    }
  }
  for (const std::string& layer : layers) CHECK(is_directory(tree / "framework" / layer));
}

TEST_CASE("Each subject of the tests is a folder of the project") {
  for (const fs::path& folder : fs::directory_iterator(tree / "tests")) {
    const std::string name = folder.filename();
    CAPTURE(name);
    const bool holdsNoTests = name == "support" || name == "fixtures" || name == "fuzz" || name == "CMakeLists.txt";
    CHECK(holdsNoTests != (is_directory(tree / "framework" / name) || is_directory(tree / name)));
  }
}

// The checks of conformance/ are decks and layouts of their own, and so name their axes.
TEST_CASE("Only geometry/ spells the name of an axis or of a component") {
  static const std::regex name(R"re(^(?!\s*//).*("_?(?:r|phi|theta|x|y|z)"))re");
  for (const char* folder : {"framework", "drivers", "plugins"}) {
    for (const fs::path& source : sourcesIn(tree / folder)) {
      const std::string path = source.lexically_relative(tree);
      // Formulas may spell any Greek letter by its name.
      if (path.starts_with("framework/geometry/") || path.starts_with("framework/conformance/") ||
          path == "framework/expression/symbols.cpp")
        continue;
      CAPTURE(path);
      CHECK_THAT(matchesIn(source, name), Catch::Equals(std::vector<std::string>()));
    }
  }
}

TEST_CASE("The kernel names no plugin") {
  const std::set<std::string> named = pluginsNamedIn(tree / GENERATE(as<std::string>(), "framework", "drivers"));
  CAPTURE(named);
  CHECK(named.empty());
}

TEST_CASE("No plugin names or includes another") {
  for (const fs::path& folder : pluginFolders()) {
    CAPTURE(folder);
    std::set<std::string> named = pluginsNamedIn(folder);
    named.erase(folder.filename());
    named.erase("neumann");  // also a parameter of finite-difference
    CAPTURE(named);
    CHECK(named.empty());
    for (const fs::path& source : sourcesIn(folder)) {
      for (const std::string& header : includesOf(source)) CHECK_THAT(header, !Contains(".."));
    }
  }
}

}  // namespace lathe::tests
