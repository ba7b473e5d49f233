#include "lathe/diagnostics/data/growing_modes.hpp"

#include <fmt/core.h>

#include <numbers>

#include "lathe/solve/direct/block_operator.hpp"
#include "lathe/solve/eigen/block_pencils.hpp"
#include "lathe/solve/plan/plan.hpp"
#include "lathe/solve/stepping/step_stability.hpp"

namespace lathe {
namespace {

// Empirical: round-off that grows by fewer powers of ten stays below the error of most runs.
constexpr double harmfulDecades = 3;

// Returns the powers of ten by which the steps amplify a mode of this rate during the run.
double decadesOf(Complex rate, const TimeMethod& method) {
  // Empirical: growth is measured over the second half of the trial, when the start of the integrator has died away.
  constexpr int trialSteps = 60;
  constexpr int halfOfTrial = 30;
  const double exact = rate.real() * (method.span.to - method.span.from) / std::numbers::ln10;
  if (!(exact > harmfulDecades)) return 0;
  if (method.varies()) return exact;
  const auto after = [&](int steps) { return amplitudeAfter(steps, *method.integrator.plugin, rate * method.step, 0); };
  const double stepped =
      std::log10(after(trialSteps) / after(halfOfTrial)) / halfOfTrial * static_cast<double>(method.steps);
  return stepped < exact ? stepped : exact;
}

// Describes the modes of the systems' linear terms, among the lowest modes of periodic axes, in powers of ten.
struct Decades {
  double growth;  ///< the most by which any mode grows
  double spread;  ///< from the slowest rate to the fastest, which is the factor on the round-off in each mode
};

Decades decadesOn(const Mesh& mesh, const TimeMethod& method) {
  // The cost of a cell is the cube of its size. Empirical: this much takes about a tenth of a second.
  constexpr double budget = 1e7;
  double most = 0;
  Interval rates{INFINITY, 0};
  for (const SubsystemPlan& part : planSystem(mesh, Regime::moving, method.step).parts) {
    if (part.members.size() == 1) continue;
    BlockOperator system(mesh, part.separation, Purpose::eigenvalues);
    for (const std::size_t k : part.floating) system.fixConstant(k, 0, true);
    double spent = 0;
    for (Block& block : system.blocks()) {
      const BlockPencils pencils(block, mesh.problem().typicalTime());
      for (Index cell = 0; cell < pencils.cells() && spent < budget; ++cell) {
        const LinePencil pencil = pencils.pencil(cell);
        for (const Complex rate : rawSpectrum(pencil)) {
          most = std::max(most, decadesOf(rate, method));
          rates = {std::min(rates.from, std::abs(rate)), std::max(rates.to, std::abs(rate))};
        }
        spent += std::pow(static_cast<double>(pencil.size()), 3);
      }
    }
  }
  const double slowest = std::max(-team::max(-rates.from), 1 / (method.span.to - method.span.from));
  return {team::max(most), std::log10(std::max(1.0, team::max(rates.to) / slowest))};
}

}  // namespace

void checkGrowingModes(const Mesh& mesh, const TimeMethod& method, Warnings& warnings) {
  // Empirical: a basis shows such modes at these sizes if it does at any larger one. Only the lowest waves are kept.
  constexpr std::size_t unknownsOnLine = 192;
  constexpr std::size_t unknownsOnSeveralAxes = 128;
  constexpr std::size_t mostScalars = 6;
  const auto longestLine = static_cast<Index>((mesh.axisCount() == 1 ? unknownsOnLine : unknownsOnSeveralAxes) /
                                              std::min(mesh.problem().scalars.size(), mostScalars));
  constexpr Index longestPeriod = 4;
  if (!mesh.problem().isCoupled() || std::ranges::any_of(mesh.problem().scalars, &ScalarProblem::isAuxiliary)) return;
  Scope scope(mesh.problem().statement, mesh.problem().parameters);
  std::vector<AxisMethod> own = mesh.methods();
  std::vector<AxisMethod> usual = own;
  std::optional<std::pair<int, std::size_t>> suspect;  // the axis and the piece
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const DomainAxis& axis = mesh.domain().axes[a];
    // Empirical: a piece with fewer points may not hold its conditions.
    constexpr Index fewestInPiece = 12;
    const Index longestPiece = std::max(fewestInPiece, longestLine / std::ssize(own[a].pieces));
    if (longestPiece * std::ssize(own[a].pieces) > 2 * longestLine) return;
    for (std::size_t p = 0; p < own[a].pieces.size(); ++p) {
      PieceMethod& piece = usual[a].pieces[p];
      piece.basis = defaultBasisFor(mesh[a].mapped.pieces()[p].physical(), scope);
      const bool isUsual = piece.basis.name == own[a].pieces[p].basis.name;
      const bool keepsLowest = axis.isRing() && isUsual && !axis.isAngle();
      own[a].pieces[p].n = piece.n = std::min(piece.n, keepsLowest ? longestPeriod * team::size() : longestPiece);
      if (!isUsual && (!suspect || !axis.isRing())) suspect = {a, p};
    }
  }
  if (!suspect) return;
  const auto [decades, spread] = decadesOn(*mesh.withMethods(own), method);
  if (!(decades > harmfulDecades)) return;
  // A true instability grows in every basis, and about as fast.
  constexpr double mostGrowthRatio = 2;
  if (!(decades > harmfulDecades + mostGrowthRatio * decadesOn(*mesh.withMethods(usual), method).growth)) return;
  const std::string message = fmt::format(
      "with these equations and conditions, modes of its own making would grow by 10^{} during the run. Choose another "
      "basis, such as the default '{}'",
      shortNumber(std::round(decades)), usual[suspect->first].pieces[suspect->second].basis.name);
  const std::string& place = own[suspect->first].pieces[suspect->second].basis.place;
  // Empirical: beyond this, round-off leaves fewer than six digits.
  constexpr double mostLostDecades = 10;
  if (decades + spread > mostLostDecades) refuse(place, message);
  warnings.add(place, message);
}

}  // namespace lathe
