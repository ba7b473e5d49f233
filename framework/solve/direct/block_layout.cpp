#include "lathe/solve/direct/block_layout.hpp"

#include <stdexcept>

namespace lathe {
namespace {

// Makes the blocks of this rank, and chooses for each which axes are diagonalized.
class BlockBuilder {
 public:
  BlockBuilder(const Mesh& mesh, const ScalarProblem& scalar, Purpose purpose)
      : mesh_(mesh), scalar_(scalar), purpose_(purpose), latest_(mesh.axisCount()) {}

  BlockLayout build(const Separation& separation) && {
    layout_.outerAxes = separation.outerAxes;
    if (outerAxes() > 0) divide(*layout_.outerAxes[0]);
    separation.forEachMode(
        mesh_.domain(), [&](UnknownRange range) { return isWanted(range); },
        [&](TensorForm form, AxisForms ranges) { addBlock(std::move(form), std::move(ranges)); });
    return std::move(layout_);
  }

 private:
  int outerAxes() const { return static_cast<int>(layout_.outerAxes.size()); }

  // Shares out the unknowns of the first axis among the ranks.
  void divide(const AxisForm& first) {
    const bool isAzimuth = mesh_.domain().azimuth() == 0;
    layout_.rows = RowOwners::ofModes(first.size(), [&](Index i) { return first.ties(i); }, isAzimuth);
    needsNeighbours_ = isAzimuth && mesh_.axisCount() == mostAxes && outerAxes() == 1 && mesh_.problem().isCoupled();
  }

  // Returns the list for the block with this row of the first axis, or null if this rank does not need the row.
  std::vector<Block>* listFor(Index row) {
    if (layout_.rows.holds(row)) return &layout_.blocks;
    const Index last = std::min(layout_.rows.size() - 1, row + haloReach);
    for (Index other = std::max<Index>(0, row - haloReach); needsNeighbours_ && other <= last; ++other) {
      if (layout_.rows.holds(other)) return &layout_.neighbours;
    }
    return nullptr;
  }

  bool isWanted(UnknownRange range) {
    for (Index row = range.first; row < range.first + range.count; ++row) {
      if (listFor(row) != nullptr) return true;
    }
    return false;
  }

  // Everything was decided for the whole range of the first axis, so that no choice depends on the number of ranks.
  void addSlices(const TensorForm& form, AxisForms axes, std::optional<int> line) {
    const std::shared_ptr<AxisForm> whole = axes[0];
    for (Index first = 0, end = 0; first < whole->size(); first = end) {
      std::vector<Block>* list = listFor(whole->offset() + first);
      while (end < whole->size() && listFor(whole->offset() + end) == list) ++end;
      if (list == nullptr) continue;
      axes[0] = AxisForm::sliced(whole, first, end - first);
      list->emplace_back(form, axes, outerAxes(), line);
    }
  }

  void addBlock(TensorForm form, AxisForms axes) {
    for (int a = outerAxes(); a < mesh_.axisCount(); ++a) form.compress(a);
    if (form.products.empty())
      refuse(scalar_.place, "nothing is left of it for a solution that is constant along the periodic axes");
    for (int a = outerAxes(); a < mesh_.axisCount(); ++a) {
      // An axis that does not feel the mode is assembled, and diagonalized, only once.
      const bool repeats = latest_[a] && latest_[a]->terms() == form.terms[a] && !mesh_.domain().axes[a].startsOnAxis();
      if (!repeats) latest_[a] = std::make_shared<AxisForm>(mesh_, a, scalar_, form);
      axes.push_back(latest_[a]);
    }

    std::optional<int> line = lineAxisOf(axes, outerAxes());
    const bool isFirstNeeded = team::size() > 1 && outerAxes() == 0;
    if (isFirstNeeded && line == 0) {
      // Empirical: beyond this size, eigenvectors cost more time and digits than a banded solve on one rank.
      constexpr Index longestDiagonalized = 600;
      if (!canBeDiagonalized(axes[0]->terms()) || axes[0]->size() > longestDiagonalized) stayOnOneRank();
      line = lineAxisOf(axes, 1);
    }
    for (int a = outerAxes(); a < mesh_.axisCount(); ++a) {
      if (a != line && purpose_ != Purpose::matrices && !axes[a]->isDecoupled()) axes[a] = axes[a]->diagonalized();
    }
    if (isFirstNeeded) {
      if (!axes[0]->isDecoupled()) stayOnOneRank();
      divide(*axes[0]);
      layout_.outerAxes = {axes[0]};
    }
    if (outerAxes() > 0) return addSlices(form, std::move(axes), line);
    layout_.blocks.emplace_back(form, std::move(axes), 0, line);
  }

  [[noreturn]] void stayOnOneRank() const {
    throw team::TooMany(1, scalar_.name + " cannot be split into modes along " + mesh_.domain().axes[0].name);
  }

  // Elimination along a thin axis between insulated walls loses the weak coupling to the other axes in round-off. The
  // eigenvectors of the axis keep it.
  bool isThinAndInsulated(const AxisForm& axis, int index) const {
    // Empirical: the coupling falls as the square of the aspect ratio, so elimination loses about six digits here.
    constexpr int thinAspectRatio = 1000;
    // Empirical: the eigenvectors of a longer axis take too much time.
    constexpr int longestThinAxis = 1000;
    const auto lengthOf = [](const DomainAxis& other) { return other.interval.to - other.interval.from; };
    const std::vector<DomainAxis>& axes = mesh_.domain().axes;
    return axis.annihilatesConstants() && axis.size() <= longestThinAxis &&
           std::ranges::any_of(axes, [&](const DomainAxis& other) {
             return !other.isAngle() && other.interval.isFinite() &&
                    lengthOf(other) > thinAspectRatio * lengthOf(axes[index]);
           });
  }

  // Returns the one axis, if any, that is solved as it is rather than diagonalized. The search starts at `from`.
  std::optional<int> lineAxisOf(const AxisForms& axes, int from) const {
    // Empirical: for eigenvalues, an axis up to this size is faster to diagonalize than to take line by line.
    constexpr int longestForEigenvalues = 600;
    // Two lines may be the cosine and the sine of one mode, which share a factorization.
    constexpr int fewLines = 2;
    std::optional<int> forced;
    std::optional<int> cheap;
    std::optional<int> alone;
    Index unknowns = 1;
    for (const auto& axis : axes) unknowns *= axis->size();
    for (int a = from; a < mesh_.axisCount(); ++a) {
      const AxisForm& axis = *axes[a];
      if (axis.isDecoupled()) continue;
      if (!canBeDiagonalized(axis.terms())) {
        if (forced) throw std::logic_error("a separation has left two axes that cannot be diagonalized");
        forced = a;
      }
      // For eigenvalues, each line would be an eigenproblem of its own, which pays only if it is long.
      const bool pays = purpose_ == Purpose::solving || axis.size() > longestForEigenvalues;
      if (pays && axis.isCheapToSolve() && !isThinAndInsulated(axis, a) &&
          (!cheap || axis.size() >= axes[*cheap]->size()))
        cheap = a;
      if (unknowns <= fewLines * axis.size()) alone = a;  // one factorization is less work than eigenvectors
    }
    if (forced) return forced;
    return cheap ? cheap : alone;
  }

  const Mesh& mesh_;
  const ScalarProblem& scalar_;
  Purpose purpose_;

  bool needsNeighbours_ = false;
  AxisForms latest_;  // the form that was last assembled for each axis
  BlockLayout layout_;
};

}  // namespace

BlockLayout layOutBlocks(const Mesh& mesh, const ScalarProblem& scalar, const Separation& separation, Purpose purpose) {
  return BlockBuilder(mesh, scalar, purpose).build(separation);
}

}  // namespace lathe
