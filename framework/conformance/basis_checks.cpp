#include <fmt/core.h>

#include "lathe/conformance/examination.hpp"
#include "lathe/conformance/grid_checks.hpp"

namespace lathe {
namespace {

struct Situation {
  std::string name;
  std::string axis;
  std::string domain;
  std::string solution;
  std::string boundary;
};

class Solves {
 public:
  Solves(Examination& exam, const Situation& situation) : exam_(exam), situation_(situation) {}

  std::string deck(int n, const std::string& equation, const std::string& boundary,
                   const std::string& rest = "") const {
    return fmt::format(
        "domain: {{{}}}\nfields: {{u: {{equation: '{}', manufactured: '{}', boundary: {{{}}}}}}}\n"
        "discretization:\n  {}: {{basis: {}, n: {}}}\n{}",
        situation_.domain, equation, situation_.solution, boundary, situation_.axis, exam_.choice(), n, rest);
  }

  // A basis that interpolates to round-off must solve nearly so. Any other must converge.
  void check(const std::string& what, const std::string& equation, const std::string& boundary,
             const std::string& rest = "") const {
    const auto errorAt = [&](int n) { return errorOfDeck(deck(n, equation, boundary, rest)); };
    if (isSpectral) {
      exam_.atMost("the error of " + what, 1e-8, [&] { return errorAt(32); });
      return;
    }
    exam_.atLeast("the order of " + what, 0.85, [&] {
      const double fine = errorAt(96);
      return fine < 1e-8 ? INFINITY : std::log2(errorAt(48) / fine);
    });
  }

  bool isSpectral = false;

 private:
  Examination& exam_;
  const Situation& situation_;
};

void examineIn(Examination& exam, const Situation& situation) {
  Solves solves(exam, situation);
  const std::string& walls = situation.boundary;
  const std::string steady = "lap(u) - 2*u = 0";
  solves.isSpectral = examineGrid(exam, solves.deck(32, steady, walls));
  solves.check(walls.empty() ? "a solve" : "a solve with Dirichlet conditions", steady, walls);
  if (!walls.empty()) {
    solves.check("a solve with Neumann conditions", steady, fmt::format("all: d{}(u) = 0", situation.axis));
    solves.check("a solve with Robin conditions", steady,
                 fmt::format("all: ({0} - 0.25)*d{0}(u) + u = 0", situation.axis));
  }
  solves.check("an evolution", "dt(u) = lap(u)", walls, "time: {step: 0.05, end: 0.2}");
  if (situation.axis != "x") return;
  solves.check("a solve with a first derivative", "lap(u) + dx(u)/2 - 2*u = 0", walls);
  solves.check("a solve with an integral and an inner value",
               "lap(u) - 2*u + integral(exp(-x^2)*(u + dx(u)))/9 + at(dx(u), x=0.7)/9 = 0", walls);
  solves.check("a dealiased nonlinear solve", "lap(u) - 2*u - u^3/4 = 0", walls, "  dealias: true");
  if (walls.empty()) return;
  solves.check("a solve with varying coefficients", "dx((2 + sin(x))*dx(u)) - exp(x)*u = 0", walls);
  solves.check("a solve of fourth order", "dx(u, 4) + u = 0", "all: [u = 0, dx(u) = 0]");
}

}  // namespace

void examineBasis(Examination& exam) {
  exam.create<Basis>();
  const std::vector<Situation> situations{
      {"between walls", "x", "x: [-0.5, 1.5]", "sin(2*x + 1) + exp(x/2)", "all: u = 0"},
      {"on an axis", "r", "coordinates: cylindrical, r: [0, 1.5]", "cos(2*r)", "all: u = 0"},
      {"on an axis at mode 3", "r", "coordinates: cylindrical, r: [0, 1.5], mode: 3", "r^3*cos(r)", "all: u = 0"},
      {"in a sphere", "r", "coordinates: spherical, r: [0, 1.5]", "cos(2*r)", "all: u = 0"},
      {"on a ring", "x", "x: [0, 2*pi], periodic: [x]", "1 + sin(x + 1)", ""},
      {"on a half-line", "z", "z: [0, inf]", "exp(-z)*cos(z)", "all: u = 0"},
      {"on the whole line", "x", "x: [-inf, inf]", "(1 + x)*exp(-x^2)", ""}};
  for (const Situation& situation : situations) {
    exam.within(situation.name, [&] { examineIn(exam, situation); });
  }
  const Situation box{"in a box", "x", "x: [-0.5, 1.5], y: [0, 1]", "sin(x + y + 1)", "all: u = 0"};
  exam.within(box.name, [&] {
    const std::string across = "  y: {basis: " + exam.choice() + ", n: 20}";
    exam.atMost("the error of a solve", 1e-2,
                [&] { return errorOfDeck(Solves(exam, box).deck(24, "lap(u) = 0", box.boundary, across)); });
  });
}

}  // namespace lathe
