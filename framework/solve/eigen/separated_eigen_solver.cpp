#include "lathe/solve/eigen/separated_eigen_solver.hpp"

#include "lathe/discrete/spaces/balance.hpp"

namespace lathe {
namespace {

// Empirical: beyond this many unknowns, finding every eigenvalue of a line takes minutes.
constexpr Index longestExhaustive = 1200;

// Returns the size of an operator's highest derivatives, on a function as wide as the domain.
double sizeOf(const Mesh& mesh, const LinearOperator& real, const LinearOperator& imaginary) {
  std::map<int, double> byOrder;
  for (const LinearOperator* part : {&real, &imaginary}) {
    for (auto [orders, coefficient] : *part) {
      int order = 0;
      for (int a = 0; a < mesh.axisCount(); ++a) {
        const MappedAxis& axis = mesh[a].mapped;
        const int own = orderIn(orders, axis.physical().name);
        order += own;
        coefficient =
            substitute(coefficient, axis.physical().coordinate, axis.widestPiece().positions(Vector{offCentre})[0]) /
            std::pow(axis.halfLength(), own);
      }
      byOrder[order] += std::abs(coefficient.number().value_or(0));
    }
  }
  return byOrder.empty() ? 0 : byOrder.rbegin()->second;
}

// Returns the rough size of the lowest eigenvalues, from the first subsystem's operators.
double scaleOf(const Mesh& mesh, const Subsystem& subsystem) {
  if (!subsystem.isLone()) return balanceOf(subsystem, mesh, false).rate;
  const ScalarProblem& scalar = subsystem.scalars[0];
  const double ratio =
      sizeOf(mesh, scalar.stiffness, scalar.imaginaryStiffness) / sizeOf(mesh, scalar.mass, scalar.imaginaryMass);
  return std::isnormal(ratio) ? ratio : 1;
}

}  // namespace

SeparatedEigenSolver::SeparatedEigenSolver(const Mesh& mesh, const Plan& plan, const EigenRequest& request)
    : EigenSolver(mesh, request), scale_(request.count ? scaleOf(mesh, *plan.parts[0].separation.subsystem) : 1) {
  for (const SubsystemPlan& part : plan.parts) {
    BlockOperator& system = systems_.emplace_back(mesh, part.separation, Purpose::eigenvalues);
    members_.push_back(part.members);
    for (const std::size_t k : part.floating) system.fixConstant(k, 0, true);
    for (Index b = 0; b < std::ssize(system.blocks()); ++b)
      parts_.push_back({systems_.size() - 1, b, BlockPencils(system.blocks()[b])});
  }
}

ComplexVector SeparatedEigenSolver::allEigenvalues() {
  ComplexVector values;
  for (const Part& part : parts_) {
    for (Index cell = 0; cell < part.pencils.cells(); ++cell) {
      const auto single = part.pencils.singleEigenvalue(cell);
      const ComplexVector own = single ? ComplexVector{*single} : rawSpectrum(part.pencils.pencil(cell));
      values.insert(values.end(), own.begin(), own.end());
    }
  }
  return values;
}

bool SeparatedEigenSolver::isExhaustive() const {
  return std::ranges::all_of(parts_, [](const Part& part) {
    return part.pencils.cells() == 0 || std::ssize(part.pencils.places(0)) <= longestExhaustive;
  });
}

std::vector<EigenMode> SeparatedEigenSolver::leading(Index count, bool withVectors) {
  // The list is cut back at this multiple of the count. Empirical: it trades sorting for memory.
  constexpr Index mostSurplus = 4;
  const bool everything = request().largestReal && isExhaustive();
  std::vector<EigenMode> modes;
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    const BlockPencils& pencils = parts_[p].pencils;
    for (Index cell = 0; cell < pencils.cells(); ++cell) {
      if (const auto single = pencils.singleEigenvalue(cell)) {
        if (std::isfinite(std::abs(*single))) modes.push_back({*single, p, cell, {1}});
      } else {
        const LinePencil pencil = pencils.pencil(cell);
        for (auto& [value, vector] :
             eigenPairsNear(pencil, request().near, everything ? pencil.size() : count, scale_, withVectors)) {
          modes.push_back({value, p, cell, std::move(vector)});
        }
      }
      if (std::ssize(modes) > mostSurplus * count) keepLeading(modes, count);
    }
  }
  keepLeading(modes, count);
  return modes;
}

Eigenfunction SeparatedEigenSolver::valuesOf(const EigenMode& mode) {
  const Part& part = parts_[mode.part];
  BlockOperator& system = systems_[part.subsystem];
  const std::vector<Vector> zeros(mesh().problem().scalars.size(), Vector(mesh().shape().size()));
  Eigenfunction function{zeros, zeros};
  const std::vector<Index> places = part.pencils.places(mode.cell);
  for (const bool isImaginary : {false, true}) {
    Vector own(system.blocks()[part.block].stateShape().size());
    for (std::size_t i = 0; i < places.size(); ++i)
      own[places[i]] = isImaginary ? mode.vector[i].imag() : mode.vector[i].real();
    Vector state(system.stateSize());
    system.scatter(part.block, own, state);
    for (std::size_t k = 0; k < system.count(); ++k) {
      Vector& values = (isImaginary ? function.imaginary : function.real)[members_[part.subsystem][k]];
      system[k].transform(Transform::synthesize, system.stateOf(k, View(state)), values);
    }
  }
  return function;
}

}  // namespace lathe
