#include "lathe/solve/eigen/eigen_solver.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "lathe/solve/eigen/coupled_eigen_solver.hpp"
#include "lathe/solve/eigen/separated_eigen_solver.hpp"

namespace lathe {

double sortKeyOf(Complex value, const EigenRequest& request) {
  return request.largestReal ? -value.real() : std::abs(value - request.near);
}

std::unique_ptr<EigenSolver> EigenSolver::create(const Mesh& mesh, const Plan& plan, const EigenRequest& request) {
  if (plan.isWhole) return std::make_unique<SeparatedEigenSolver>(mesh, plan, request);
  return std::make_unique<CoupledEigenSolver>(mesh, plan, request);
}

void EigenSolver::keepLeading(std::vector<EigenMode>& modes, Index count) const {
  std::ranges::stable_sort(modes, {}, [&](const EigenMode& mode) { return sortKeyOf(mode.value, request_); });
  // Real parts within this share of the size differ by round-off, as for undamped waves. Then the slowest comes first.
  constexpr double tieShare = 1e-10;
  for (auto first = modes.begin(); request_.largestReal && first != modes.end();) {
    const double least = first->value.real() - tieShare * (scale() + std::abs(first->value));
    const auto end =
        std::find_if(first + 1, modes.end(), [&](const EigenMode& mode) { return !(mode.value.real() >= least); });
    std::ranges::stable_sort(std::exchange(first, end), end, {},
                             [](const EigenMode& mode) { return std::abs(mode.value.imag()); });
  }
  // Of a conjugate pair, the upper one comes first, whatever round-off says.
  for (std::size_t i = 1; i < modes.size(); ++i) {
    const Complex value = modes[i].value;
    if (value.imag() > 0 && std::abs(modes[i - 1].value - std::conj(value)) <= conjugateGap * std::abs(value))
      std::swap(modes[i - 1], modes[i]);
  }
  modes.resize(std::min(std::ssize(modes), count));
}

ComplexVector EigenSolver::spectrum() {
  std::vector<EigenMode> modes;
  for (const Complex value : allEigenvalues()) {
    if (std::isfinite(std::abs(value))) modes.push_back({value});
  }
  keepLeading(modes, std::ssize(modes));
  ComplexVector values(modes.size());
  std::ranges::transform(modes, values.begin(), &EigenMode::value);
  return values;
}

Eigenfunction EigenSolver::eigenfunction(const EigenMode& mode) {
  // Of peaks that are equal by symmetry the first is taken, so that round-off does not choose the sign. Empirical: the
  // margin must exceed the error of an eigenvector.
  constexpr double tieMargin = 1e-9;
  Eigenfunction function = valuesOf(mode);
  // The fields are scaled to 1, unless they are below this share of the numbers, and so may be round-off. Empirical.
  constexpr double leastFieldShare = 1e-8;
  std::array<Complex, 2> peaks;  // of the fields and of the numbers
  for (std::size_t k = 0; k < function.real.size(); ++k) {
    const ScalarProblem& scalar = mesh_.problem().scalars[k];
    Complex& peak = peaks[scalar.isNumber ? 1 : 0];
    for (std::size_t i = 0; i < function.real[k].size() && scalar.role == Role::plain; ++i) {
      const Complex value(function.real[k][i], function.imaginary[k][i]);
      if (std::abs(value) > (1 + tieMargin) * std::abs(peak)) peak = value;
    }
  }
  const Complex largest = peaks[std::abs(peaks[0]) < leastFieldShare * std::abs(peaks[1]) ? 1 : 0];
  const bool isReal =
      mode.value.imag() == 0 && std::ranges::none_of(mesh_.problem().scalars, &ScalarProblem::isComplex);
  for (std::size_t k = 0; k < function.real.size(); ++k) {
    for (std::size_t i = 0; i < function.real[k].size(); ++i) {
      const Complex value = Complex(function.real[k][i], function.imaginary[k][i]) / largest;
      function.real[k][i] = value.real();
      function.imaginary[k][i] = isReal ? 0 : value.imag();
    }
  }
  return function;
}

}  // namespace lathe
