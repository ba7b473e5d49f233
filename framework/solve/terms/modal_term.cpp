#include "lathe/solve/terms/modal_term.hpp"

#include <utility>

#include "lathe/expression/evaluator.hpp"
#include "lathe/numerics/dense_product.hpp"
#include "lathe/numerics/threads.hpp"
#include "lathe/symbolic/separable_terms.hpp"

namespace lathe {
namespace {

bool suits(const ScalarSystem& system) {
  // Empirical: the dense tables grow as the square of an axis, so on longer axes the term goes through the grid. This
  // limit is for the middle axis, and the others may be twice as long.
  constexpr Index longest = 200;
  // Ranks make any first axis an outer one, but keep copies of their neighbours' blocks only along phi.
  const bool hasNeighbours = system.mesh().domain().azimuth() == 0 || team::size() == 1;
  return hasNeighbours && system.outerAxes().size() == 1 && system.outerAxes()[0]->data() == 0 &&
         std::ranges::max(system.mesh().wholeShape().extents) <= 2 * longest &&
         system.mesh().wholeShape()[1] <= longest;
}

// Returns the [state, rows] matrix that takes a derivative, multiplies it by a coefficient on the grid, and projects
// it.
Matrix tableOf(const AxisForm& from, int derivative, View coefficient, const AxisForm& to) {
  const Index length = from.size() + from.data();
  Matrix values = Matrix::dense(length, from.points());
  Matrix table = Matrix::dense(length, to.rows());
  if (table.entries().empty()) return table;
  from.sample({Site::Place::grid, derivative}, {length, length, 1}, Matrix::identity(length).toDense().entries(),
              values.entries());
  for (Index i = 0; i < length; ++i) multiplyEntries(values.row(i), coefficient, values.row(i));
  to.apply(Transform::project, {length, to.points(), 1}, values.entries(), table.entries());
  return table;
}

}  // namespace

// A product is a part of the term that has one derivative and one coefficient along each axis.
struct ModalTerm::Product {
  Samples& source;
  const std::vector<Slice>& slices;
  double scale;
  std::array<int, mostAxes> derivatives = {};
  std::array<Vector, mostAxes> coefficients = {};
};

// Adds a product to the routes. Returns false if it cannot be taken from mode to mode.
bool ModalTerm::include(const Product& product, const ScalarSystem& target) {
  // A factor of wavenumber 1 ties a mode to the cosines and sines of the two wavenumbers beside it.
  constexpr Index mostNeighbours = 4;
  // Empirical: entries below this share of the largest are the round-off of the transforms, and tie no modes.
  constexpr double noiseShare = 1e-14;
  const auto& [source, slices, scale, derivatives, coefficients] = product;
  const Matrix outer =
      tableOf(*source.system().outerAxes()[0], derivatives[0], coefficients[0], *target.outerAxes()[0]);
  const double noise = noiseShare * maxAbs(outer.entries());
  const auto ties = [noise](double entry) { return std::abs(entry) > noise; };
  if (std::ranges::count_if(outer.entries(), ties) > mostNeighbours * outer.rows()) return false;
  const std::vector<Slice> to = slicesOf(target, &Block::loadShape);
  for (Index entry = 0; entry < outer.rows() * std::ssize(to); ++entry) {
    const auto [j, i] = std::div(entry, std::ssize(to));
    const double weight = outer(j, to[i].row);
    if (!ties(weight)) continue;
    const auto from = std::ranges::find(slices, j, &Slice::row);
    if (from == slices.end()) return false;  // it lies beyond the halo
    const Block& read = *from->block;
    const Block& written = *to[i].block;
    if (read.stateShape().size() == 0 || written.loadShape().size() == 0) continue;
    Matrix& last = lastAxisMatrices_[{&read.axis(2), &written.axis(2), derivatives[2], coefficients[2]}];
    if (last.rows() == 0) last = tableOf(read.axis(2), derivatives[2], coefficients[2], written.axis(2));
    std::vector<Route>& routes = targets_[i].routes;
    auto route = std::ranges::find(routes, std::pair(&std::as_const(product.source), &std::as_const(last)),
                                   [](const Route& known) { return std::pair(known.source, known.last); });
    if (route == routes.end()) route = routes.insert(route, {&source, &last});
    const Matrix middle = tableOf(read.axis(1), derivatives[1], coefficients[1], written.axis(1));
    Matrix& sum = route->middles.try_emplace(from->start, Matrix::dense(middle.rows(), middle.columns())).first->second;
    addScaled(scale * weight, middle.entries(), sum.entries());
    work_ += std::ssize(middle.entries()) * last.rows();
    if (!allFinite(middle.entries()) || !allFinite(last.entries())) return false;
  }
  return true;
}

std::optional<ModalTerm> ModalTerm::of(const Expression& f, const ScalarSystem& target, std::deque<Samples>& samples) {
  // Empirical: each product may add tables and work, so a longer sum goes through the grid.
  constexpr std::size_t mostProducts = 3;
  const Mesh& mesh = target.mesh();
  if (mesh.axisCount() != mostAxes || !suits(target) || contains(f, timeSymbol()) || !split(f).nonlinear.isZero())
    return std::nullopt;
  VariableGroups axes;
  for (const DomainAxis& axis : mesh.domain().axes) axes.push_back({axis.coordinate});
  ModalTerm term;
  for (const Slice& slice : slicesOf(target, &Block::loadShape)) term.targets_.push_back({slice.start});
  for (const Expression& unknown : unknownsOf(f)) {
    if (!isField(unknown, mesh.problem())) return std::nullopt;
    Samples& source = samplesOf(unknown, samples);
    const auto products = separate(derivative(f, unknown), axes, false);
    if (!products || products->size() > mostProducts || !suits(source.system())) return std::nullopt;
    const std::vector<Slice>& slices = source.keepState();
    term.sources_.push_back(&source);
    for (const auto& [scale, factors] : *products) {
      Product product{source, slices, scale};
      for (int a = 0; a < mostAxes; ++a) {
        product.derivatives[a] = orderIn(unknown.orders(), mesh.domain().axes[a].name);
        product.coefficients[a] = sample(factors[a], axes[a][0], mesh[a].positions);
      }
      if (!std::ranges::all_of(product.coefficients, allFinite) || team::any(!term.include(product, target)))
        return std::nullopt;
    }
  }
  return term;
}

void ModalTerm::add(double scale, Span load) const {
  // Empirical: this many multiplications of a dense product count as one entry of a plain pass over an array.
  constexpr int multiplicationsPerEntry = 8;
  for (Samples* source : sources_) source->fillHalo();
  const Index grain = grainFor(work_ / multiplicationsPerEntry / std::ssize(targets_));
  inParallel(std::ssize(targets_), grain, [&](Index first, Index end) {
    thread_local Vector between;
    for (const auto& [start, routes] : std::span(targets_).subspan(first, end - first)) {
      for (const auto& [source, last, middles] : routes) {
        const Index rows = middles.begin()->second.columns();
        double* sum = reserved(between, rows * last->rows()).data();
        bool adds = false;
        for (const auto& [from, middle] : middles) {
          multiplyDense({rows, last->rows(), middle.rows(), middle.entries().data(), true, &source->state()[from], sum,
                         1, std::exchange(adds, true)});
        }
        multiplyDense(
            {rows, last->columns(), last->rows(), sum, false, last->entries().data(), &load[start], scale, true});
      }
    }
  });
}

}  // namespace lathe
