#include "support.hpp"

#include <sys/wait.h>

#include <fstream>

#include "lathe/numerics/error.hpp"

namespace lathe::tests {

std::vector<std::string> accurateBases() {
  std::vector<std::string> bases = spectralBases;
  bases.push_back(differences(8));
  return bases;
}

std::string differences(int order, const std::string& neumann) {
  return format("{{type: finite-difference, order: {}, neumann: {}}}", order, neumann);
}

std::string exactly(const std::string& axis, const std::string& basis, int n, const std::string& mapping) {
  return format("discretization.{}={{basis: {}, n: {}{}}}", axis, basis, n,
                mapping.empty() ? "" : ", mapping: " + mapping);
}

std::string along(const std::string& axis, const std::string& basis, int n, const std::string& mapping) {
  return exactly(axis, basis, basis.find("finite-difference") == std::string::npos ? n : 4 * n, mapping);
}

std::string deckOf(const std::string& domain, const std::string& field, const std::string& rest) {
  return format("domain: {{{}}}\nfields:\n  u: {{{}}}\n{}\n", domain, field, rest);
}

std::string contentsOf(const std::filesystem::path& file) {
  const std::ifstream stream(file);
  if (!stream) FAIL("cannot read " << file);
  std::ostringstream text;
  text << stream.rdbuf();
  return text.str();
}

std::string input(const std::string& file) { return contentsOf(LATHE_SOURCE "/inputs/" + file); }

Deck deckWith(const std::string& text, const Assignments& assignments) {
  Deck deck(text, "deck.yaml");
  for (const std::string& assignment : assignments) deck.set(assignment);
  return deck;
}

Result solve(const std::string& text, const Assignments& assignments) { return run(deckWith(text, assignments), {}); }

double errorOf(const std::string& text, const Assignments& assignments) {
  return solve(text, assignments).errors.at(0).max;
}

namespace {

template <class Expected>
std::string messageOf(const std::string& text, const Assignments& assignments) {
  try {
    solve(text, assignments);
  } catch (const Expected& error) {
    return error.what();
  }
  FAIL("accepted, with " << joined(assignments) << ":\n" << text);
  return "";
}

}  // namespace

std::string refusalOf(const std::string& text, const Assignments& assignments) {
  return messageOf<InputError>(text, assignments);
}

std::string failureOf(const std::string& text, const Assignments& assignments) {
  return messageOf<ComputationError>(text, assignments);
}

double probe(const Result& result, const std::string& name) {
  const auto found = std::ranges::find(result.probes, name, &std::pair<std::string, double>::first);
  REQUIRE(found != result.probes.end());
  return found->second;
}

double probeOf(const std::string& text, const std::string& formula, Assignments assignments) {
  assignments.push_back("output.probes={p: '" + formula + "'}");
  return probe(solve(text, assignments), "p");
}

std::string warningsOf(const Result& result) { return joined(result.warnings, "\n"); }

Vector Dice::vector(Index size) {
  Vector values(size);
  for (double& value : values) value = real();
  return values;
}

Matrix Dice::filled(Matrix matrix) {
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = matrix.firstColumn(i); j < matrix.endColumn(i); ++j) matrix.at(i, j) = real();
  }
  return matrix;
}

double distance(View a, View b) {
  REQUIRE(a.size() == b.size());
  Vector difference(a.begin(), a.end());
  addScaled(-1, b, difference);
  return maxAbs(difference);
}

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "lathe-test-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::string& name, const std::string& text) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name) << text;
  return path_ / name;
}

Finished shell(const TemporaryFolder& folder, const std::string& command) {
  const TemporaryFolder streams;
  const std::string line =
      format("cd '{0}' && PATH='{1}':$PATH && ({2}) >'{3}/out' 2>'{3}/err'", folder.path().string(),
             std::filesystem::path(LATHE_PROGRAM).parent_path().string(), command, streams.path().string());
  const int status = std::system(line.c_str());  // NOLINT(concurrency-mt-unsafe): tests have one thread
  return {WEXITSTATUS(status), contentsOf(streams.path() / "out"), contentsOf(streams.path() / "err")};
}

}  // namespace lathe::tests
