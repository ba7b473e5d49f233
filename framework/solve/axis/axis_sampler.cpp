// Samples the derivatives of a state along one axis, on a grid or at an end.
#include "lathe/solve/axis/axis_form.hpp"

namespace lathe {

using Place = Site::Place;

View positionsOf(const MeshAxis& axis, const Site& site) {
  const Place place = site.place;
  if (site.rule) return View(site.rule->positions).first(site.isSingle() ? 1 : site.rule->positions.size());
  if (site.isAtSeam()) {
    const Break& seam = axis.mapped.breaks()[site.seam];
    return {place == Place::belowSeam ? &seam.below : &seam.above, 1};
  }
  const Interval& interval = axis.mapped.physical().interval;
  if (place == Place::lowerEnd || place == Place::upperEnd)
    return {place == Place::lowerEnd ? &interval.from : &interval.to, 1};
  return place == Place::padded && axis.padded ? axis.paddedPositions : axis.positions;
}

// Takes states to one derivative at one place, by the chain rule of the axis' mapping. Where it pays, the whole map is
// tabulated as a matrix.
class AxisForm::Sampler {
 public:
  Sampler(const AxisForm& form, const Sampling& sampling)
      : space_(sampling.site.place == Place::padded ? form.space_->paddedSpace() : form.space_->space()),
        grid_(sampling.site.place == Place::padded ? *form.space_->axis().padded : *form.space_->axis().grid),
        parity_(form.space_->parity()),
        length_(space_.size() + form.data()),
        points_(std::ssize(grid_.points().nodes)) {
    const MappedAxis& mapped = form.space_->axis().mapped;
    const Site& site = sampling.site;
    const bool isSingle = site.isSingle();
    const Vector s = referencesOf(site, mapped);
    isOffGrid_ = s != grid_.points().nodes;
    if (site.place == Place::summed || site.isAtSeam()) sum_ = site.rule ? site.rule->weights : Vector{1};
    std::vector<Vector> chain = mapped.chainRuleAt(sampling.derivative, s);
    for (int k = 0; k <= sampling.derivative; ++k) {
      if (chain[k].empty()) continue;
      ChainRuleTerm& term = chainRule_.emplace_back(ChainRuleTerm{k, std::move(chain[k])});
      for (std::size_t j = 0; j < s.size() && isOffGrid_; ++j)
        term.stencils.push_back(grid_.interpolation(s[j], k, parity_));
    }
    if (!sum_.empty() && !form.isEigenbasis_ && length_ > 0 && tabulateSum()) return;
    const bool isUniform =
        chainRule_.size() == 1 && std::ranges::count(chainRule_[0].weights, chainRule_[0].weights[0]) == std::ssize(s);
    Vector line(length_);
    Vector values(points_);
    worksAcross_ = !isSingle && !isOffGrid_ && !form.isEigenbasis_ && isUniform && length_ > 0 &&
                   space_.sampleAcross(line, 0, 1, values);
    // Empirical: up to this many points, a matrix product takes no longer than gathering the lines does.
    constexpr Index longestTabulated = 200;
    // Empirical: a table is made by sampling an identity matrix, whose size is the square of the state's length.
    constexpr int longestTabulatedState = 1000;
    const bool isShort = form.hasManyLines_ && !worksAcross_ && (points_ <= longestTabulated || isSingle) &&
                         length_ <= longestTabulatedState;
    if (!form.dense_.empty() || space_.hasDenseTransforms() || isShort) tabulate(form, isSingle ? 1 : std::ssize(s));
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
    std::vector<Stencil> stencils = {};  // the derivative at each point from the grid values; only off the grid
  };

  Vector referencesOf(const Site& site, const MappedAxis& mapped) const {
    if (site.rule) return site.rule->s;
    if (site.isAtSeam())
      return {mapped.referenceBeside(site.seam, site.place == Place::belowSeam ? SeamSide::before : SeamSide::after)};
    return site.isSingle() ? Vector{endOf(site.place == Place::lowerEnd ? 0 : 1)} : grid_.points().nodes;
  }

  void onLines(View states, Span values) const {
    if (sum_.empty()) return atPoints(states, values);
    const Span terms = reserved(terms_, std::ssize(values) * std::ssize(sum_));
    atPoints(states, terms);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = weightedSum(sum_, terms.subspan(i * sum_.size(), sum_.size()));
  }

  // A point at infinity has no weight, and need have no value.
  static double weightedSum(View weights, View terms) {
    const std::size_t first = weights.front() == 0 ? 1 : 0;
    const std::size_t count = weights.size() - first - (weights.size() > 1 && weights.back() == 0 ? 1 : 0);
    return dot(weights.subspan(first, count), terms.subspan(first, count));
  }

  void atPoints(View states, Span values) const {
    const Index count = std::ssize(states) / length_;
    Span plain;
    for (const ChainRuleTerm& term : chainRule_) {
      const bool isFirst = &term == chainRule_.data();
      const Span slopes = isFirst ? values : reserved(slopes_, std::ssize(values));
      if (!isOffGrid_ && term.derivative == 0) {
        space_.synthesize(states, slopes);
      } else if (isOffGrid_ || !space_.differentiate(states, term.derivative, slopes)) {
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
    if (!isOffGrid_) return grid_.differentiate(plain, term.derivative, parity_, slopes);
    const Index extent = std::ssize(term.stencils);
    for (Index i = 0; i < std::ssize(slopes); ++i)
      slopes[i] = term.stencils[i % extent](plain.subspan(i / extent * points_));
  }

  // Returns false if the space has no shortcut to the weights on a state.
  bool tabulateSum() {
    Matrix column = Matrix::dense(length_, 1);
    Vector onValues(points_);
    Vector onState(length_);
    for (const ChainRuleTerm& term : chainRule_) {
      zeroed(onValues);
      for (std::size_t j = 0; j < sum_.size(); ++j) {
        const double weight = sum_[j] == 0 ? 0 : sum_[j] * term.weights[j];
        if (isOffGrid_) {
          addScaled(weight, term.stencils[j].weights, Span(onValues).subspan(term.stencils[j].first));
        } else {
          onValues[j] = weight;
        }
      }
      if (!space_.weighState(onValues, isOffGrid_ ? 0 : term.derivative, onState)) return false;
      addScaled(1, onState, column.entries());
    }
    matrix_ = std::move(column);
    return true;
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
    plain_ = slopes_ = terms_ = Vector();
  }

  const Space& space_;
  const Grid& grid_;
  Parity parity_;
  Index length_;
  Index points_;
  bool isOffGrid_ = false;
  Vector sum_;  // the weights on the points, if their values are added up
  std::vector<ChainRuleTerm> chainRule_;
  bool worksAcross_ = false;
  std::optional<Matrix> matrix_;  // the tabulated map, [state, points]
  mutable Vector plain_;
  mutable Vector slopes_;
  mutable Vector terms_;
};

// Returns null for the plain values on the grid, which need only a synthesis.
const AxisForm::Sampler* AxisForm::samplerFor(const Sampling& sampling) const {
  const Place place = sampling.site.place;
  if (place == Place::padded && !space_->axis().padded) return samplerFor({Place::grid, sampling.derivative});
  if (place == Place::grid && sampling.derivative == 0) return nullptr;
  auto known = samplers_.find(sampling);
  if (known == samplers_.end()) known = samplers_.emplace(sampling, std::make_shared<Sampler>(*this, sampling)).first;
  return known->second.get();
}

bool AxisForm::prepare(const Sampling& sampling) const {
  const Sampler* sampler = samplerFor(sampling);
  return sampler != nullptr ? sampler->isTabulated() : isReentrant();
}

bool AxisForm::worksAcross(const Sampling& sampling) const {
  const Sampler* sampler = samplerFor(sampling);
  if (!dense_.empty() || (sampler != nullptr && !sampler->worksAcross())) return false;
  Vector state(size() + data());
  Vector values(extentBefore(Transform::projectPadded));
  const Space& space = space_->paddedSpace();
  return space.sampleAcross(state, 0, 1, values) && space.projectAcross(values, Span(state).first(rows()));
}

void AxisForm::sample(const Sampling& sampling, Lines lines, View states, Span values) const {
  const Sampler* sampler = samplerFor(sampling);
  sampler != nullptr ? sampler->apply(lines, states, values) : apply(Transform::synthesize, lines, states, values);
}

}  // namespace lathe
