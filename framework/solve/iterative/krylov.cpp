#include "lathe/solve/iterative/krylov.hpp"

#include "lathe/runtime/loading/module.hpp"
#include "lathe/solve/iterative/gmres.hpp"

namespace lathe {
namespace {

// Solves A x = b to a residual of `tolerance` times b. It restarts only if memory asks for it.
KrylovOutcome solveByGmres(const std::function<void(View, Span)>& apply, View b, Span x, double tolerance) {
  constexpr Index mostIterations = 3000;
  constexpr Index mostEntries = 250'000'000;
  static auto* const gmres = reinterpret_cast<Gmres*>(moduleSymbol("krylov", "latheGmres"));
  const Index size = std::ssize(b);
  const auto wholeSize = static_cast<Index>(team::sum(static_cast<double>(size)));
  const auto sumOverRanks = [](double* values, int count) { team::sum(Span(values, count)); };
  const double goal = tolerance * std::sqrt(team::dot(b, b));
  KrylovOutcome outcome;
  const auto counted = [&](const double* in, double* out) {
    apply(View(in, size), Span(out, size));
    ++outcome.iterations;
    if (!team::allFinite(View(out, size))) throw ComputationError("the linearized equations are not finite");
  };
  // Most solves are short, and a long one would have to set up for its length.
  const Index longest = std::clamp<Index>(mostEntries / std::max<Index>(wholeSize, 1), 30, mostIterations / 2);
  Vector residual(b.begin(), b.end());
  Vector correction(size);
  zeroed(x);
  for (double before = INFINITY; outcome.iterations < mostIterations;) {
    const double norm = std::sqrt(team::dot(residual, residual));
    if (norm <= goal) return outcome;
    if (!(norm < 0.9 * before)) break;
    before = norm;
    const bool converged = gmres({size, wholeSize, sumOverRanks, counted, residual.data(), correction.data(),
                                  goal / norm, static_cast<int>(longest)});
    if (!team::allFinite(correction)) break;
    addScaled(1, correction, x);
    if (converged) return outcome;
    counted(x.data(), residual.data());
    std::ranges::transform(b, residual, residual.begin(), std::minus());
  }
  outcome.converged = false;
  return outcome;
}

// Between the values of all scalars and a Krylov vector, which holds those that feed back, scaled.
class Packing {
 public:
  Packing(CoupledSystem& system, const SweepTask& task, const Scales& scales)
      : system_(system), scalars_(system.scheduleOf(task).feedback), scales_(scales) {}

  Index size() const { return std::ssize(scalars_) * system_.mesh().shape().size(); }

  void addPacked(double factor, View values, Span packed) const {
    for (std::size_t k = 0; k < scalars_.size(); ++k)
      addScaled(factor / unitOf(k), system_.valuesOf(scalars_[k], values), system_.valuesOf(k, packed));
  }
  void unpack(View packed, Span values) const {
    for (std::size_t k = 0; k < scalars_.size(); ++k)
      addScaled(unitOf(k), system_.valuesOf(k, packed), zeroed(system_.valuesOf(scalars_[k], values)));
  }

 private:
  double unitOf(std::size_t k) const {
    return scales_[scalars_[k]] * std::sqrt(static_cast<double>(system_.wholeSize()));
  }

  const CoupledSystem& system_;
  const std::vector<std::size_t>& scalars_;
  const Scales& scales_;
};

}  // namespace

KrylovOutcome solveLinearized(CoupledSystem& system, const SweepTask& task, const Scales& scales, View g,
                              double tolerance, Span x, Bordering* border) {
  const Packing packing(system, task, scales);
  const Index size = packing.size() + (border != nullptr ? 1 : 0);
  // Every rank holds the further unknown, scaled so that it counts once in a sum over all.
  const double copies = std::sqrt(team::size());
  Vector swept(system.size());
  const auto preconditioned = [&](View offset) {
    Vector packed(size);
    system.sweepLinearly(task, {}, offset, swept);
    packing.addPacked(1, swept, packed);
    return packed;
  };
  Vector right = preconditioned(g);
  const Vector column = border != nullptr ? preconditioned(border->column) : Vector();
  Vector row(border != nullptr ? size : 0);
  if (border != nullptr) {
    packing.addPacked(1, border->row, row);
    row.back() = border->corner / copies;
    right.back() = border->right / copies;
  }
  const auto apply = [&](View in, Span out) {
    packing.unpack(in, x);
    system.sweepLinearly(task, x, {}, swept);
    std::ranges::copy(in, out.begin());
    packing.addPacked(-1, swept, out);
    if (border == nullptr) return;
    addScaled(-copies * in.back(), column, out);
    out.back() = team::dot(row, in) / copies;
  };
  Vector packed(size);
  const KrylovOutcome outcome = size == 0 ? KrylovOutcome() : solveByGmres(apply, right, packed, tolerance);

  Vector offset(g.begin(), g.end());
  if (border != nullptr) addScaled(border->unknown = copies * packed.back(), border->column, offset);
  packing.unpack(packed, swept);
  if (packing.size() < system.size()) system.sweepLinearly(task, swept, offset, x);
  packing.unpack(packed, x);
  return outcome;
}

}  // namespace lathe
