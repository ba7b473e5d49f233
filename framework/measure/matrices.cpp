#include "lathe/measure/matrices.hpp"

#include "lathe/solve/direct/block_operator.hpp"
#include "lathe/solve/direct/scalar_system.hpp"
#include "lathe/solve/plan/plan.hpp"
#include "lathe/solve/spectra/singular_values.hpp"

namespace lathe {
namespace {

using Entries = std::vector<NamedMatrix::Entry>;

// Returns the entries of one factor that are not zero, with its rows moved down by `firstRow`.
Entries entriesOf(const Matrix& matrix, Index firstRow) {
  Entries entries;
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = matrix.firstColumn(i); j < matrix.endColumn(i); ++j) {
      if (matrix(i, j) != 0) entries.push_back({firstRow + i, j, matrix(i, j)});
    }
  }
  return entries;
}

// Appends the entries of the weighted Kronecker product of the factors, one for each axis, to `sum`.
void addKroneckerProduct(std::complex<double> weight, const std::vector<Entries>& factors, Shape shape, Entries& sum) {
  // An entry is as large as 4 doubles. Empirical: three times that allows for the copies made in growing and sorting.
  constexpr double doublesPerEntry = 12;
  Entries product{{0, 0, weight}};
  for (int a = 0; a < std::ssize(factors); ++a) {
    requireMemory(doublesPerEntry * static_cast<double>(sum.size() + product.size() * factors[a].size()));
    Entries longer;
    for (const auto& outer : product) {
      for (const auto& inner : factors[a]) {
        longer.push_back(
            {outer.row * shape[a] + inner.row, outer.column * shape[a] + inner.column, outer.value * inner.value});
      }
    }
    product = std::move(longer);
  }
  sum.insert(sum.end(), product.begin(), product.end());
}

// Sorts the entries by row and column, and adds up those in the same place.
Entries merged(Entries entries) {
  std::ranges::stable_sort(entries, {}, [](const auto& entry) { return std::pair(entry.row, entry.column); });
  Entries sums;
  for (const auto& entry : entries) {
    if (sums.empty() || sums.back().row != entry.row || sums.back().column != entry.column)
      sums.push_back({entry.row, entry.column, 0});
    sums.back().value += entry.value;
  }
  return sums;
}

// Assembles the matrix of one block. Along each axis the border rows come first. Those of a later axis leave out what
// an earlier one has fixed.
NamedMatrix matrixOf(Block& block, OperatorWeights weights) {
  const Shape shape = block.unknownShape();
  const auto bordersOn = [&](int a) { return block.axis(a).size() - block.axis(a).rows(); };
  Entries entries;
  for (const bool imaginary : {false, true}) {
    weights.imaginary = imaginary;
    for (const KroneckerTerm& term : block.matrices(weights)) {
      if (term.weight == 0) continue;
      std::vector<Entries> factors;
      for (int a = 0; a < block.axisCount(); ++a) factors.push_back(entriesOf(*term.factors[a], bordersOn(a)));
      addKroneckerProduct(imaginary ? std::complex(0.0, term.weight) : term.weight, factors, shape, entries);
    }
  }
  for (int axis = 0; axis < block.axisCount() && weights.stiffness != 0; ++axis) {
    std::vector<Entries> factors;
    for (int a = 0; a < block.axisCount(); ++a) {
      const Index skipped = a < axis ? bordersOn(a) : 0;
      factors.push_back(a == axis ? entriesOf(block.axis(a).border().rows, 0)
                                  : entriesOf(Matrix::identity(shape[a] - skipped), skipped));
    }
    addKroneckerProduct(1, factors, shape, entries);
  }
  return {"", shape.size(), merged(std::move(entries))};
}

}  // namespace

void requireMatrices(const Mesh& mesh, const std::string& place) {
  const auto outcome = separateWhole(mesh);
  if (const auto* obstacle = std::get_if<Obstacle>(&outcome)) {
    refuse(place, "equations that are nonlinear or do not separate are never assembled into one matrix, and here " +
                      obstacle->cause + ". Remove this");
  }
}

std::vector<NamedMatrix> assembledMatrices(const Mesh& mesh) {
  const auto parts = std::get<std::vector<SubsystemPlan>>(separateWhole(mesh));
  std::vector<NamedMatrix> matrices;
  for (const SubsystemPlan& part : parts) {
    BlockOperator system(mesh, part.separation, Purpose::matrices);
    std::string prefix = parts.size() > 1 ? system[0].scalar().name + "-" : "";
    std::erase_if(prefix, [](char letter) { return letter == ' ' || letter == '(' || letter == ')'; });
    for (const bool isMass : {false, true}) {
      if (isMass && std::ranges::none_of(system.subsystem().entries(), &Coupling::isMass)) continue;
      NamedMatrix& whole = matrices.emplace_back(NamedMatrix{prefix + (isMass ? "mass" : "stiffness"), 0, {}});
      for (Block& block : system.blocks()) {
        const NamedMatrix own = matrixOf(block, {isMass ? 1.0 : 0.0, isMass ? 0.0 : 1.0, mesh.problem().start()});
        for (const auto& [row, column, value] : own.entries)
          whole.entries.push_back({whole.size + row, whole.size + column, value});
        whole.size += own.size;
      }
    }
  }
  return matrices;
}

std::optional<double> conditionNumber(const Mesh& mesh, OperatorWeights weights) {
  const auto parts = std::get<std::vector<SubsystemPlan>>(separateWhole(mesh));
  Interval all{INFINITY, 0};
  for (const SubsystemPlan& part : parts) {
    BlockOperator system(mesh, part.separation, Purpose::matrices);
    for (Block& block : system.blocks()) {
      if (block.unknownShape().size() == 0) continue;
      if (block.unknownShape().size() > largestDenseSingularValues && mesh.axisCount() > 2) return std::nullopt;
      const auto range = singularValueRange(matrixOf(block, weights));
      if (!range) return std::nullopt;
      all = {std::min(all.from, range->from), std::max(all.to, range->to)};
    }
  }
  return all.to / all.from;
}

}  // namespace lathe
