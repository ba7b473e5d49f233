#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "lathe/conformance/examination.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {
namespace {

namespace fs = std::filesystem;

class Scratch {
 public:
  Scratch() {
    std::string name = fs::temp_directory_path() / "lathe-check-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw ComputationError("cannot make a folder like " + name);
    folder = name;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }

  std::string contents() const {
    std::map<fs::path, std::string> files;
    for (const fs::path& path : fs::recursive_directory_iterator(folder)) {
      if (!is_regular_file(path) || path.filename() == "result.json") continue;
      std::ostringstream bytes;
      bytes << std::ifstream(path, std::ios::binary).rdbuf();
      files[path] = bytes.str();
    }
    std::string all;
    for (const auto& [path, bytes] : files) all += bytes;
    return all;
  }

  fs::path folder;
};

// A field on a square of 3 x 3 points, and a matrix, both in proportion to `size`. It comes in slabs of this many rows.
void record(const Writer& writer, const fs::path& folder, double size, Index rows) {
  const std::array walls{End::Kind::wall, End::Kind::wall};
  const OutputLayout layout{"",
                            "",
                            "cartesian",
                            {{"x", 0, {0, 1}, walls, {0, 0.5, 1}}, {"y", 1, {0, 1}, walls, {0, 0.5, 1}}},
                            {{"u", false, {{"u", 0}}}},
                            OutputLayout::Times::steady};
  Vector values{3, 1, 4, 1, 5, 9, 2, 6, 5};
  for (double& value : values) value *= size;
  const std::unique_ptr<Recording> recording = writer.open(layout, folder);
  for (Index first = 0; first < 3; first += rows)
    recording->write({0, first, rows, {View(values).subspan(3 * first, 3 * rows)}});
  const Result result;
  recording->close({result, {}, {{"stiffness", 1, {{0, 0, size}}}}});
}

}  // namespace

void examineWriter(Examination& exam) {
  const Chosen<Writer> writer = exam.create<Writer>();
  const auto bytesOf = [&](double size, Index rows) {
    const Scratch scratch;
    record(*writer.plugin, scratch.folder, size, rows);
    return scratch.contents();
  };
  exam.holds("its files depend on the values", [&] { return bytesOf(1, 3) != bytesOf(2, 3); });
  exam.holds("its files are the same for any slabs", [&] { return bytesOf(1, 3) == bytesOf(1, 1); });
  exam.holds("it throws an Error if it cannot write", [&] {
    const Scratch scratch;
    std::ofstream(scratch.folder / "file").put('x');
    try {
      record(*writer.plugin, scratch.folder / "file", 1, 3);
    } catch (const Error&) {
      return true;
    }
    return false;
  });
  const std::string line = "domain: {x: [0, 1]}\ndiscretization: {x: {n: 16}}\nfields: {u: {boundary: {all: u = 0}, ";
  const std::vector<std::pair<std::string, std::string>> decks{
      {"a steady state", line + "equation: lap(u) = 1}}"},
      {"an evolution", line + "equation: dt(u) = lap(u) + 1}}\ntime: {step: 0.1, end: 0.3}"},
      {"eigenfunctions", line + "equation: lap(u) = -k*u}}\neigen: {variable: k, count: 2}"}};
  for (const auto& named : decks) {
    exam.holds("it writes " + named.first, [&] {
      const Scratch scratch;
      run(Deck(fmt::format("{}\noutput: {{formats: [{}]}}", named.second, exam.choice()), "check-plugin"),
          {scratch.folder});
      return !scratch.contents().empty();
    });
  }
}

}  // namespace lathe
