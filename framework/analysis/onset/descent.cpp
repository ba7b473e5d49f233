// The method is Newton's, in a trust region, with derivatives by central differences.
#include "lathe/analysis/onset/descent.hpp"

#include <algorithm>
#include <numeric>

namespace lathe {
namespace {

double lengthOf(const Vector& x) { return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0)); }

// The Taylor polynomial of second degree about the present point.
struct Quadratic {
  explicit Quadratic(std::size_t size) : gradient(size), hessian(size, Vector(size)) {}

  double changeOver(const Vector& step) const {
    double change = 0;
    for (std::size_t i = 0; i < step.size(); ++i)
      change += step[i] * (gradient[i] + std::inner_product(step.begin(), step.end(), hessian[i].begin(), 0.0) / 2);
    return change;
  }

  // Solves (H + damping I) step = -gradient by elimination. There is no step unless that matrix is positive definite.
  std::optional<Vector> dampedStep(double damping) const {
    std::vector<Vector> rows = hessian;
    Vector step(gradient.size());
    addScaled(-1, gradient, step);
    for (std::size_t i = 0; i < step.size(); ++i) rows[i][i] += damping;
    for (std::size_t i = 0; i < step.size(); ++i) {
      if (!(rows[i][i] > 0)) return std::nullopt;
      for (std::size_t j = 0; j < step.size(); ++j) {
        if (j == i) continue;
        const double factor = rows[j][i] / rows[i][i];
        addScaled(-factor, rows[i], rows[j]);
        step[j] -= factor * step[i];
      }
    }
    for (std::size_t i = 0; i < step.size(); ++i) step[i] /= rows[i][i];
    return step;
  }

  // Returns about the best step within the radius, by raising the damping until the step fits.
  Vector stepWithin(double radius) const {
    // The first damping is far below any curvature that differences can see. The step falls short by the factor at
    // most.
    constexpr double firstDamping = 1e-12;
    constexpr double dampingGrowth = 1.2;
    double damping = 0;
    while (true) {
      if (const auto step = dampedStep(damping); step && lengthOf(*step) <= radius) return *step;
      damping = std::max(dampingGrowth * damping, firstDamping);
    }
  }

  Vector gradient;
  std::vector<Vector> hessian;
};

class Descent {
 public:
  Descent(const Objective& objective, Vector x, double value)
      : objective_(objective),
        lowest_{std::move(x), value},
        model_(lowest_.x.size()),
        spacings_(lowest_.x.size(), firstSpacing) {}

  double perform(double enough) {
    // A gain below this is within the round-off of a root. It leaves the place of the minimum with six digits.
    constexpr double tolerance = 1e-12;
    // Empirical: these allow for a start that is wrong by a factor of a thousand. More rejections mean a wall, or
    // noise.
    constexpr int mostSteps = 50;
    constexpr int mostRejections = 10;
    double remaining = INFINITY;
    int rejections = 0;
    for (int count = 0; count < mostSteps && lowest_.value >= enough; ++count) {
      const Sample centre = lowest_;
      if (!fitAbout(centre)) break;
      remaining = -model_.changeOver(model_.stepWithin(largestRadius));
      // Beside a saddle the model gains nothing, though a difference has found a lower point.
      if (remaining <= tolerance && centre.value - lowest_.value <= tolerance) break;
      while (!stepsFrom(centre)) {
        if (++rejections == mostRejections || remaining <= noisyGain) return remaining;
      }
      if (lowest_.value >= centre.value) break;
    }
    return remaining;
  }

 private:
  struct Sample {
    Vector x;
    double value;
  };

  // Empirical: a variable is a logarithm, so this radius allows a factor of 2, and the first spacing suits a curvature
  // of order 1.
  static constexpr double largestRadius = 0.7;
  static constexpr double firstSpacing = 2e-3;
  // Empirical: the model is exact for so small a gain, so a step that fails to make it has met noise.
  static constexpr double noisyGain = 1e-9;

  std::optional<double> valueAt(const Sample& centre, const Vector& step) {
    Vector x = centre.x;
    addScaled(1, step, x);
    const std::optional<double> value = objective_(x, centre.value + model_.changeOver(step));
    if (!value || !std::isfinite(*value)) return std::nullopt;
    if (*value < lowest_.value) lowest_ = {x, *value};
    return value;
  }

  // Returns whether the step was taken, and adapts the radius to how well the model foretold it.
  bool stepsFrom(const Sample& centre) {
    // These are the usual rules of a trust region.
    constexpr double goodShare = 0.5;
    constexpr double shrinkage = 0.25;
    const Vector step = model_.stepWithin(radius_);
    const double gain = centre.value - valueAt(centre, step).value_or(INFINITY);
    if (gain < 0) {
      radius_ = shrinkage * lengthOf(step);
      return false;
    }
    if (gain > -goodShare * model_.changeOver(step)) radius_ = std::min(2 * radius_, largestRadius);
    return true;
  }

  bool fitAbout(const Sample& centre) {
    const std::size_t size = centre.x.size();
    // The last model, moved here, foretells the values.
    for (std::size_t i = 0; i < size && !fitted_.empty(); ++i) {
      for (std::size_t j = 0; j < size; ++j) model_.gradient[i] += model_.hessian[i][j] * (centre.x[j] - fitted_[j]);
    }
    fitted_ = centre.x;
    for (std::size_t i = 0; i < size; ++i) {
      if (!fitAlong(centre, i)) return false;
      for (std::size_t j = 0; j < i; ++j) {
        Vector step(size);
        step[i] = spacings_[i];
        step[j] = spacings_[j];
        const auto corner = valueAt(centre, step);
        if (!corner) return false;
        const double misfit = *corner - centre.value - model_.changeOver(step);
        model_.hessian[j][i] = model_.hessian[i][j] += misfit / (step[i] * step[j]);
      }
    }
    return true;
  }

  // The spacing is chosen for the curvature, so that neither round-off nor the third derivative spoils the differences.
  bool fitAlong(const Sample& centre, std::size_t i) {
    // Empirical: a second difference of this size is far above round-off, and leaves the minimum's place six digits.
    constexpr double wantedDifference = 4e-6;
    constexpr double largestSpacing = 0.02;
    constexpr double mostMismatch = 5;
    constexpr int mostAttempts = 3;
    double& spacing = spacings_[i];
    for (int attempt = 1; attempt <= mostAttempts; ++attempt) {
      Vector step(centre.x.size());
      step[i] = spacing;
      const auto above = valueAt(centre, step);
      step[i] = -spacing;
      const auto below = above ? valueAt(centre, step) : std::nullopt;
      if (!above || !below) {
        spacing /= mostMismatch;
        continue;
      }
      model_.gradient[i] = (*above - *below) / (2 * spacing);
      model_.hessian[i][i] = (*above - 2 * centre.value + *below) / (spacing * spacing);
      const double ideal = std::min(std::sqrt(wantedDifference / std::abs(model_.hessian[i][i])), largestSpacing);
      const bool isGood = spacing < mostMismatch * ideal;
      spacing = ideal;
      if (isGood || attempt == mostAttempts) return true;
    }
    return false;
  }

  const Objective& objective_;
  Sample lowest_;
  Quadratic model_;
  Vector fitted_;  // the point about which the model was last fitted
  Vector spacings_;
  double radius_ = largestRadius / 2;
};

}  // namespace

double descend(const Objective& objective, Vector x, double value, double enough) {
  if (x.empty()) return 0;
  return Descent(objective, std::move(x), value).perform(enough);
}

}  // namespace lathe
