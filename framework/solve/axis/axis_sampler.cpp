// Samples the derivatives of a state along one axis, on a grid or at an end.
#include "lathe/solve/axis/axis_form.hpp"

namespace lathe {

using Place = Sampling::Place;

View positionsOf(const MeshAxis& axis, Place place) {
  const Interval& interval = axis.mapped.physical().interval;
  if (place == Place::lowerEnd || place == Place::upperEnd)
    return {place == Place::lowerEnd ? &interval.from : &interval.to, 1};
  return place == Place::padded && axis.padded ? axis.paddedPositions : axis.positions;
}

// Takes states to one derivative at one place, by the chain rule of the axis' mapping. Where it pays, the whole map is
// tabulated as a matrix.
class AxisForm::Sampler {
 public:
  Sampler(const AxisForm& form, Sampling sampling)
      : space_(sampling.place == Place::padded ? form.space_->paddedSpace() : form.space_->space()),
        grid_(sampling.place == Place::padded ? *form.space_->axis().padded : *form.space_->axis().grid),
        parity_(form.space_->parity()),
        length_(space_.size() + form.data()),
        points_(std::ssize(grid_.points().nodes)),
        atEnd_(sampling.place == Place::lowerEnd || sampling.place == Place::upperEnd) {
    const MappedAxis& mapped = form.space_->axis().mapped;
    const Vector s = atEnd_ ? Vector{endOf(sampling.place == Place::lowerEnd ? 0 : 1)} : grid_.points().nodes;
    const AxisTerm chain = mapped.derivativeInReference(sampling.derivative);
    for (int k = 0; k <= sampling.derivative; ++k) {
      if (chain[k].isZero()) continue;
      chainRule_.push_back(
          {k, mapped.profile(chain[k]).unchecked(s), atEnd_ ? grid_.interpolation(s[0], k, parity_) : Stencil{}});
    }
    const bool isUniform =
        chainRule_.size() == 1 && std::ranges::count(chainRule_[0].weights, chainRule_[0].weights[0]) == std::ssize(s);
    Vector line(length_);
    Vector values(points_);
    worksAcross_ =
        !atEnd_ && !form.isEigenbasis_ && isUniform && length_ > 0 && space_.sampleAcross(line, 0, 1, values);
    // Empirical: up to this many points, a matrix product takes no longer than gathering the lines does.
    constexpr Index longestTabulated = 200;
    // Empirical: a table is made by sampling an identity matrix, whose size is the square of the state's length.
    constexpr int longestTabulatedState = 1000;
    const bool isShort = form.hasManyLines_ && !worksAcross_ && (points_ <= longestTabulated || atEnd_) &&
                         length_ <= longestTabulatedState;
    if (!form.dense_.empty() || space_.hasDenseTransforms() || isShort) tabulate(form, std::ssize(s));
  }

  void apply(Lines lines, View states, Span values) const {
    if (matrix_) return multiplyAlong(*matrix_, lines, states, values);
    const auto across = [this](View from, Span to) {
      return space_.sampleAcross(from, chainRule_[0].derivative, chainRule_[0].weights[0], to);
    };
    if (worksAcross_ && lines.outer * lines.inner == 1 && chainRule_[0].derivative <= 1 && across(states, values))
      return;
    if (worksAcross_ && mapAcross(across, lines, states, values)) return;
    mapLines([this](View from, Span to) { onLines(from, to); }, lines, states, values);
  }

  bool worksAcross() const { return worksAcross_ && !matrix_; }
  bool isTabulated() const { return matrix_.has_value(); }

 private:
  // A term of the chain rule is a derivative by the reference coordinate, times a weight at each point.
  struct ChainRuleTerm {
    int derivative;
    Vector weights;
    Stencil stencil;  // the derivative from the grid values; only at an end
  };

  void onLines(View states, Span values) const {
    const Index count = std::ssize(states) / length_;
    Span plain;
    for (const ChainRuleTerm& term : chainRule_) {
      const bool isFirst = &term == chainRule_.data();
      const Span slopes = isFirst ? values : reserved(slopes_, std::ssize(values));
      if (!atEnd_ && term.derivative == 0) {
        space_.synthesize(states, slopes);
      } else if (atEnd_ || !space_.differentiate(states, term.derivative, slopes)) {
        if (plain.empty()) space_.synthesize(states, plain = reserved(plain_, count * points_));
        differentiate(term, plain, slopes);
      }
      if (term.derivative == 0) continue;
      const std::size_t extent = term.weights.size();
      for (std::size_t start = 0; start < values.size(); start += extent) {
        for (std::size_t j = 0; j < extent; ++j)
          values[start + j] = term.weights[j] * slopes[start + j] + (isFirst ? 0 : values[start + j]);
      }
    }
  }

  void differentiate(const ChainRuleTerm& term, View plain, Span slopes) const {
    if (!atEnd_) grid_.differentiate(plain, term.derivative, parity_, slopes);
    for (Index i = 0; atEnd_ && i < std::ssize(slopes); ++i) slopes[i] = term.stencil(plain.subspan(i * points_));
  }

  void tabulate(const AxisForm& form, Index extent) {
    const Index columns = form.size() + form.data();
    Matrix states = Matrix::identity(columns).toDense();
    if (form.isEigenbasis_) {
      states = Matrix::dense(columns, length_);
      if (length_ > 0) form.space_->space().analyze(form.dense_.at(Transform::synthesize).entries(), states.entries());
    }
    Matrix images = Matrix::dense(columns, extent);
    if (length_ > 0) onLines(states.entries(), images.entries());
    matrix_ = std::move(images);
    plain_ = slopes_ = Vector();
  }

  const Space& space_;
  const Grid& grid_;
  Parity parity_;
  Index length_;
  Index points_;
  bool atEnd_;
  std::vector<ChainRuleTerm> chainRule_;
  bool worksAcross_ = false;
  std::optional<Matrix> matrix_;  // the tabulated map, [state, points]
  mutable Vector plain_;
  mutable Vector slopes_;
};

// Returns null for the plain values on the grid, which need only a synthesis.
const AxisForm::Sampler* AxisForm::samplerFor(Sampling sampling) const {
  if (sampling.place == Place::padded && !space_->axis().padded) sampling.place = Place::grid;
  if (sampling == Sampling{Place::grid, 0}) return nullptr;
  auto known = samplers_.find(sampling);
  if (known == samplers_.end()) known = samplers_.emplace(sampling, std::make_shared<Sampler>(*this, sampling)).first;
  return known->second.get();
}

bool AxisForm::prepare(Sampling sampling) const {
  const Sampler* sampler = samplerFor(sampling);
  return sampler != nullptr ? sampler->isTabulated() : isReentrant();
}

bool AxisForm::worksAcross(Sampling sampling) const {
  const Sampler* sampler = samplerFor(sampling);
  if (!dense_.empty() || (sampler != nullptr && !sampler->worksAcross())) return false;
  Vector state(size() + data());
  Vector values(extentBefore(Transform::projectPadded));
  const Space& space = space_->paddedSpace();
  return space.sampleAcross(state, 0, 1, values) && space.projectAcross(values, Span(state).first(rows()));
}

void AxisForm::sample(Sampling sampling, Lines lines, View states, Span values) const {
  const Sampler* sampler = samplerFor(sampling);
  sampler != nullptr ? sampler->apply(lines, states, values) : apply(Transform::synthesize, lines, states, values);
}

}  // namespace lathe
