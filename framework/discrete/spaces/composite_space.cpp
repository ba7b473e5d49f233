#include "lathe/discrete/spaces/composite_space.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "lathe/discrete/mesh/composite_grid.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {

namespace {

std::vector<std::unique_ptr<BasisSpace>> spacesOfPieces(const Mesh& mesh, int axis, const ScalarProblem& scalar,
                                                        const TensorForm& form) {
  std::vector<std::unique_ptr<BasisSpace>> spaces;
  for (std::size_t p = 0; p < mesh[axis].pieces.size(); ++p)
    spaces.push_back(std::make_unique<BasisSpace>(mesh, axis, p, scalar, form));
  return spaces;
}

// A piece is transparent if it is thin beside the widest, and no lower derivative can make a layer within it.
std::vector<bool> transparentPieces(const Mesh& mesh, int axis, const ScalarProblem& scalar) {
  // Empirical: a wider piece magnifies round-off by less than the first number, and a lower term that has the second
  // share of the highest bends the solution within the piece.
  constexpr double leastMagnification = 1e5;
  constexpr double mostShare = 0.1;
  const MappedAxis& mapped = mesh[axis].mapped;
  const DomainAxis& along = mapped.physical();
  const LinearOperator& term = scalar.principal.empty() ? scalar.stiffness : scalar.principal;
  const int order = scalar.orderIn(along.name);
  std::vector<bool> transparent;
  for (const MappedPiece& piece : mapped.pieces()) {
    const double h = piece.halfLength();
    const auto sizeOf = [&](int k) {
      const Expression inMiddle =
          substitute(coefficientOf(term, along.name, k), along.coordinate, piece.positions(Vector{0})[0]);
      return mesh.domain().meanOf(call("abs", inMiddle), mesh.problem().span()) / std::pow(h, k);
    };
    bool isTransparent = piece.physical().interval.isFinite() &&
                         std::pow(mapped.widestPiece().halfLength() / h, order - 1) > leastMagnification;
    for (int k = 0; isTransparent && k < order; ++k) isTransparent = sizeOf(k) < mostShare * sizeOf(order);
    transparent.push_back(isTransparent);
  }
  return transparent;
}

}  // namespace

// Takes lines between joint states, loads and grid values, one piece after another.
class CompositeSpace::Transforms final : public Space {
 public:
  Transforms(const CompositeSpace& owner, bool isPadded) : owner_(owner), elimination_(owner.elimination_) {
    for (const auto& piece : owner.pieces_) {
      const Grid& grid = isPadded && piece->piece().padded ? *piece->piece().padded : *piece->piece().grid;
      const Part& part = parts_.emplace_back(Part{isPadded ? piece->paddedSpace() : piece->space(), grid, points_,
                                                  std::ssize(grid.points().nodes),
                                                  piece->space().size() + piece->data(), piece->rows()});
      points_ += part.points;
    }
  }

  Index size() const override { return elimination_.size(); }
  Operator assemble(const Term& /*term*/) const override {
    throw std::logic_error("a composite space was given a term of one piece");
  }

  void project(View values, Span load) const override {
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      const Part& part = parts_[p];
      const Span own = reserved(states_, std::ssize(values) / points_ * part.rows);
      if (!own.empty()) part.space.project(gatherColumns(values, points_, part.first, part.points, values_), own);
      scatterColumns(own, part.rows, elimination_.firstRowOf(p), size(), load);
    }
  }

  void synthesize(View state, Span values) const override { differentiate(state, 0, values); }

  void analyze(View values, Span state) const override {
    for (Index line = 0; line < std::ssize(values) / points_; ++line)
      owner_.analyze(values.subspan(line * points_, points_), state.subspan(line * length(), length()));
  }

  bool differentiate(View state, int derivative, Span values) const override {
    const Index lines = std::ssize(values) / points_;
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      const Part& part = parts_[p];
      const Span own = reserved(states_, lines * part.length);
      for (Index line = 0; line < lines; ++line)
        elimination_.restrictTo(p, state.subspan(line * length(), length()),
                                own.subspan(line * part.length, part.length));
      const Span result = reserved(values_, lines * part.points);
      if (derivative == 0) {
        part.space.synthesize(own, result);
      } else if (!part.space.differentiate(own, derivative, result)) {
        const Span plain = reserved(plain_, lines * part.points);
        part.space.synthesize(own, plain);
        part.grid.differentiate(plain, derivative, owner_.parity(), result);
      }
      scatterColumns(result, part.points, part.first, points_, values);
    }
    return true;
  }

  bool weighState(View weights, int derivative, Span onState) const override {
    zeroed(onState);
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      const Part& part = parts_[p];
      const View own = weights.subspan(part.first, part.points);
      if (maxAbs(own) == 0) continue;
      Vector onOwn(part.length);
      if (!part.space.weighState(own, derivative, onOwn) && !weighByTrial(part, own, derivative, onOwn)) return false;
      for (Index entry = 0; entry < part.length; ++entry)
        elimination_.expand(p, entry, [&](Index place, double weight) { onState[place] += weight * onOwn[entry]; });
    }
    return true;
  }

 private:
  struct Part {
    const Space& space;
    const Grid& grid;
    Index first;  // among the points
    Index points;
    Index length;  // of its own state
    Index rows;
  };

  static bool weighByTrial(const Part& part, View weights, int derivative, Span onState) {
    constexpr Index longestTried = 512;  // Empirical: the cost is the square of the length, and pays only below this.
    if (derivative > 0 || part.length > longestTried) return false;
    Matrix functions = Matrix::dense(part.length, part.points);
    part.space.synthesize(Matrix::identity(part.length).toDense().entries(), functions.entries());
    functions.multiply(weights, onState);
    return true;
  }

  Index length() const { return elimination_.size() + elimination_.data(); }

  const CompositeSpace& owner_;
  const SeamElimination& elimination_;
  std::vector<Part> parts_;
  Index points_ = 0;
  mutable Vector states_;
  mutable Vector values_;
  mutable Vector plain_;
};

CompositeSpace::CompositeSpace(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form)
    : AxisSpace(mesh[axis]),
      pieces_(spacesOfPieces(mesh, axis, scalar, form)),
      elimination_(pieces_, scalar.conditions[axis], transparentPieces(mesh, axis, scalar)),
      admitsConstants_(!scalar.fixesValueAlong(axis) && pieces_[0]->ends()[0].exponent == 0),
      plain_(std::make_unique<Transforms>(*this, false)),
      padded_(std::make_unique<Transforms>(*this, true)) {}

AxisOperator CompositeSpace::joined(const std::vector<AxisOperator>& parts, const SeamElimination& columns) const {
  const auto forEachEntry = [&](const auto& visit) {
    for (std::size_t p = 0; p < parts.size(); ++p) {
      forEachEntryOf(parts[p], [&](Index row, Index entry, double value) {
        columns.expand(p, entry, [&](Index place, double weight) {
          visit(elimination_.firstRowOf(p) + row, place, value * weight);
        });
      });
    }
  };
  return fromEntries(rows(), columns.size(), columns.data(), forEachEntry);
}

AxisOperator CompositeSpace::assemble(const AxisTerm& term, double t) const {
  std::vector<AxisOperator> parts;
  for (const auto& piece : pieces_) parts.push_back(piece->assemble(term, t));
  return joined(parts, elimination_);
}

AxisOperator CompositeSpace::assembleOn(const AxisSpace& space, const AxisTerm& term) const {
  const auto& other = dynamic_cast<const CompositeSpace&>(space);
  std::vector<AxisOperator> parts;
  for (std::size_t p = 0; p < pieces_.size(); ++p) parts.push_back(pieces_[p]->assembleOn(*other.pieces_[p], term));
  return joined(parts, other.elimination_);
}

Vector CompositeSpace::readingAt(int site, SeamSide side, const AxisTerm& term) const {
  const bool isSeam = site >= firstSeamSite;
  const std::size_t p = isSeam ? axis().mapped.pieceBeside(site - firstSeamSite, side) : site * (pieces_.size() - 1);
  const Vector own = pieces_[p]->readingAt(!isSeam ? site : side == SeamSide::before ? 1 : 0, side, term);
  Vector reading(elimination_.size() + elimination_.data());
  for (Index entry = 0; entry < std::ssize(own); ++entry)
    elimination_.expand(p, entry, [&](Index place, double weight) { reading[place] += weight * own[entry]; });
  return reading;
}

// Values that break a condition get the state that has their load, which differs from them only in a narrow layer.
void CompositeSpace::analyze(View values, Span state) const {
  ownStates_.resize(pieces_.size());
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const BasisSpace& piece = *pieces_[p];
    ownStates_[p].resize(piece.space().size() + piece.data());
    piece.space().analyze(values.subspan(piece.piece().first, piece.piece().points()), ownStates_[p]);
  }
  elimination_.select(ownStates_, state);
  if (!elimination_.isConstrained()) return;

  if (!massFactors_) {
    for (const auto& piece : pieces_) masses_.push_back(piece->assemble({1}, 0));
    massFactors_ = factor(*joined(masses_, elimination_).matrix);
  }
  const Span load = zeroed(reserved(load_, rows()));
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const Span defect = reserved(defect_, std::ssize(ownStates_[p]));
    elimination_.restrictTo(p, state, defect);
    addScaled(-1, ownStates_[p], defect);
    masses_[p].addImage(defect, load.subspan(elimination_.firstRowOf(p), pieces_[p]->rows()));
  }
  massFactors_->solve(load);
  addScaled(-1, load, state.first(load.size()));
}

}  // namespace lathe
