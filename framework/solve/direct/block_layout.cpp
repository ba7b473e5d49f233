#include "lathe/solve/direct/block_layout.hpp"

#include <stdexcept>

#include "lathe/discrete/spaces/balance.hpp"

namespace lathe {
namespace {

// Makes the blocks of this rank, and chooses for each which axes are diagonalized.
class BlockBuilder {
 public:
  BlockBuilder(const Mesh& mesh, const Separation& separation, Purpose purpose)
      : mesh_(mesh),
        separation_(separation),
        subsystem_(*separation.subsystem),
        scalar_(*separation.common),
        purpose_(purpose),
        outerAxes_(separation.outerAxes),
        latest_(mesh.axisCount()),
        latestOwn_(subsystem_.scalars.size()) {
    layout_.scalars.resize(subsystem_.scalars.size());
    if (!subsystem_.isLone() && purpose != Purpose::matrices) units_ = balanceOf(subsystem_, mesh, true).units;
  }

  SubsystemLayout build() && {
    if (outerAxes() > 0) divide(*outerAxes_[0]);
    separation_.forEachMode(
        mesh_.domain(), [&](UnknownRange range) { return isWanted(range); },
        [&](TensorForm form, AxisForms ranges) { addBlock(std::move(form), std::move(ranges)); });
    for (BlockLayout& own : layout_.scalars) std::tie(own.outerAxes, own.rows) = std::tie(outerAxes_, rows_);
    return std::move(layout_);
  }

 private:
  using BlockList = std::vector<Block> BlockLayout::*;

  int outerAxes() const { return static_cast<int>(outerAxes_.size()); }

  // Shares out the unknowns of the first axis among the ranks.
  void divide(const AxisForm& first) {
    const bool isAzimuth = mesh_.domain().azimuth() == 0;
    rows_ = RowOwners::ofModes(first.size(), [&](Index i) { return first.ties(i); }, isAzimuth);
    needsNeighbours_ = isAzimuth && mesh_.axisCount() == mostAxes && outerAxes() == 1 && mesh_.problem().isCoupled();
  }

  // Returns the list for the block with this row of the first axis, or null if this rank does not need the row.
  BlockList listFor(Index row) {
    if (rows_.holds(row)) return &BlockLayout::blocks;
    const Index last = std::min(rows_.size() - 1, row + haloReach);
    for (Index other = std::max<Index>(0, row - haloReach); needsNeighbours_ && other <= last; ++other) {
      if (rows_.holds(other)) return &BlockLayout::neighbours;
    }
    return nullptr;
  }

  bool isWanted(UnknownRange range) {
    for (Index row = range.first; row < range.first + range.count; ++row) {
      if (listFor(row) != nullptr) return true;
    }
    return false;
  }

  void append(BlockList list, const TensorForm& form, AxisForms axes, std::optional<int> line) {
    if (subsystem_.isLone()) {
      (layout_.scalars[0].*list).emplace_back(form, std::move(axes), outerAxes(), line);
      return;
    }
    const int joined = line.value_or(mesh_.axisCount() - 1);
    AxisForms members;
    for (std::size_t i = 0; i < layout_.scalars.size(); ++i) {
      if (separation_.ownAxis) axes[joined] = latestOwn_[i].form;
      members.push_back(axes[joined]);
      (layout_.scalars[i].*list).emplace_back(TensorForm{}, axes, outerAxes(), line);
    }
    if (list != &BlockLayout::blocks) return;
    const auto& joint = layout_.jointLines.emplace_back(std::make_shared<JointLine>(form, joined, members, units_));
    axes[joined] = joint->axisForm();
    layout_.jointBlocks.emplace_back(joint->form(), std::move(axes), outerAxes(), line);
  }

  // Everything was decided for the whole range of the first axis, so that no choice depends on the number of ranks.
  void addSlices(const TensorForm& form, AxisForms axes, std::optional<int> line) {
    const std::shared_ptr<AxisForm> whole = axes[0];
    for (Index first = 0, end = 0; first < whole->size(); first = end) {
      const BlockList list = listFor(whole->offset() + first);
      while (end < whole->size() && listFor(whole->offset() + end) == list) ++end;
      if (list == nullptr) continue;
      axes[0] = AxisForm::sliced(whole, first, end - first);
      append(list, form, axes, line);
    }
  }

  // An axis that does not feel the mode is assembled, and diagonalized, only once.
  std::shared_ptr<AxisForm> formAlong(int axis, const TensorForm& form) {
    const bool feelsMode = mesh_.domain().axes[axis].startsOnAxis();
    if (axis != separation_.ownAxis) {
      if (!latest_[axis] || latest_[axis]->terms() != form.terms[axis] || feelsMode)
        latest_[axis] = std::make_shared<AxisForm>(mesh_, axis, scalar_, form);
      return latest_[axis];
    }
    for (int i = 0; i < std::ssize(latestOwn_); ++i) {
      TensorForm own = form.equationOf(i, axis);
      if (!separation_.hasWavenumberOperator) own.mode = subsystem_.scalars[i].mode;
      if (latestOwn_[i].terms == own.terms[axis] && !feelsMode) continue;
      latestOwn_[i] = {own.terms[axis],
                       std::make_shared<AxisForm>(AxisSpace::of(mesh_, axis, subsystem_.scalars[i], own))};
    }
    return latestOwn_[0].form;
  }

  void addBlock(TensorForm form, AxisForms axes) {
    for (int a = outerAxes(); a < mesh_.axisCount(); ++a) form.compress(a);
    if (form.products.empty())
      refuse(scalar_.place, "nothing is left of it for a solution that is constant along the periodic axes");
    for (int a = outerAxes(); a < mesh_.axisCount(); ++a) axes.push_back(formAlong(a, form));

    std::optional<int> line = separation_.ownAxis ? separation_.ownAxis : lineAxisOf(axes, outerAxes());
    const bool isFirstNeeded = team::size() > 1 && outerAxes() == 0;
    if (isFirstNeeded && line == 0) {
      // Empirical: beyond this size, eigenvectors cost more time and digits than a banded solve on one rank.
      constexpr Index longestDiagonalized = 600;
      if (separation_.ownAxis || !canBeDiagonalized(axes[0]->terms()) || axes[0]->size() > longestDiagonalized)
        stayOnOneRank();
      line = lineAxisOf(axes, 1);
    }
    for (int a = outerAxes(); a < mesh_.axisCount(); ++a) {
      if (a != line && purpose_ != Purpose::matrices && !axes[a]->isDecoupled())
        axes[a] = axes[a]->diagonalized(purpose_ == Purpose::eigenvalues);
    }
    if (isFirstNeeded) {
      if (!axes[0]->isDecoupled()) stayOnOneRank();
      divide(*axes[0]);
      outerAxes_ = {axes[0]};
    }
    if (outerAxes() > 0) return addSlices(form, std::move(axes), line);
    append(&BlockLayout::blocks, form, std::move(axes), line);
  }

  [[noreturn]] void stayOnOneRank() const {
    throw team::TooMany(1, subsystem_.names() + " cannot be split into modes along " + mesh_.domain().axes[0].name);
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

  // One factorization is less work than eigenvectors. But that of a joint line grows as the cube of the number of
  // scalars, and a coefficient in t calls for it at every step. Above second order, eigenvectors lose too many digits.
  bool sharesEigenvectors(const AxisForm& axis) const {
    constexpr std::size_t fewScalars = 3;
    const auto changes = [](const Coupling& one) {
      return std::ranges::any_of(one.terms, [](const auto& term) { return contains(term.second, timeSymbol()); });
    };
    const auto isLow = [](const AxisTerm& term) { return orderOf(term) <= 2; };
    return purpose_ == Purpose::solving && subsystem_.scalars.size() > 1 && std::ranges::all_of(axis.terms(), isLow) &&
           (subsystem_.scalars.size() > fewScalars || std::ranges::any_of(subsystem_.entries(), changes));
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
      if (unknowns <= fewLines * axis.size() && !sharesEigenvectors(axis)) alone = a;
    }
    if (forced) return forced;
    return cheap ? cheap : alone;
  }

  // The form of one scalar along the axis on which each has its own, with the terms of its equation there.
  struct OwnForm {
    std::vector<AxisTerm> terms;
    std::shared_ptr<AxisForm> form;
  };

  const Mesh& mesh_;
  const Separation& separation_;
  const Subsystem& subsystem_;
  const ScalarProblem& scalar_;
  Purpose purpose_;
  Vector units_ = Vector(subsystem_.scalars.size(), 1.0);

  AxisForms outerAxes_;
  RowOwners rows_;
  bool needsNeighbours_ = false;
  AxisForms latest_;                // the form that was last assembled for each axis
  std::vector<OwnForm> latestOwn_;  // by scalar
  SubsystemLayout layout_;
};

}  // namespace

SubsystemLayout layOutBlocks(const Mesh& mesh, const Separation& separation, Purpose purpose) {
  return BlockBuilder(mesh, separation, purpose).build();
}

}  // namespace lathe
