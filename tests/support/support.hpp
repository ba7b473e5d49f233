#pragma once

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <numbers>
#include <random>

#include "lathe/analysis/run/run.hpp"
#include "lathe/numerics/matrix.hpp"

namespace lathe::tests {

using Catch::Contains;
using fmt::format;
using std::numbers::pi;
using Assignments = std::vector<std::string>;

inline const std::vector<std::string> spectralBases{"gauss-radau", "gauss-lobatto", "jacobi-galerkin", "ultraspherical",
                                                    "chebyshev-tau"};

/// The spectral bases, and differences of order 8, which come close to them.
std::vector<std::string> accurateBases();
std::string differences(int order, const std::string& neumann = "keep-order");

/// The assignment that discretizes an axis. Differences get four times the points.
std::string along(const std::string& axis, const std::string& basis, int n, const std::string& mapping = "");
/// The same, with n as it is.
std::string exactly(const std::string& axis, const std::string& basis, int n, const std::string& mapping = "");

/// A deck's text for one field u. Each argument is the inside of a YAML map.
std::string deckOf(const std::string& domain, const std::string& field, const std::string& rest = "");
/// The text of a deck under inputs/.
std::string input(const std::string& file);
std::string contentsOf(const std::filesystem::path& file);

Deck deckWith(const std::string& text, const Assignments& assignments);
/// Runs a deck called deck.yaml, and writes nothing.
Result solve(const std::string& text, const Assignments& assignments = {});
/// The largest error of the first field.
double errorOf(const std::string& text, const Assignments& assignments = {});
/// The message of the InputError that a deck must give.
std::string refusalOf(const std::string& text, const Assignments& assignments = {});
/// The message of the ComputationError that a deck must give.
std::string failureOf(const std::string& text, const Assignments& assignments = {});
double probe(const Result& result, const std::string& name);
/// The value of one probe, given as a formula.
double probeOf(const std::string& text, const std::string& formula, Assignments assignments = {});
std::string warningsOf(const Result& result);

inline double observedOrder(double coarse, double fine) { return std::log2(coarse / fine); }
inline auto near(double value, double margin) { return Catch::WithinAbs(value, margin); }

/// Random numbers that are the same in every run.
class Dice {
 public:
  Index whole(Index least, Index most) { return std::uniform_int_distribution<Index>(least, most)(engine_); }
  double real(double least = -1, double most = 1) { return std::uniform_real_distribution(least, most)(engine_); }
  Vector vector(Index size);
  Matrix filled(Matrix matrix);

 private:
  std::mt19937_64 engine_{2026};
};

double distance(View a, View b);

/// A new empty folder, removed at the end.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, const std::string& text) const;

 private:
  std::filesystem::path path_;
};

struct Finished {
  int status;
  std::string out;
  std::string err;
};

/// Runs a shell command in a folder. `lathe` in it is the program that was built.
Finished shell(const TemporaryFolder& folder, const std::string& command);

}  // namespace lathe::tests
