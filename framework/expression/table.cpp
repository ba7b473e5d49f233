#include "lathe/expression/table.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "lathe/numerics/error.hpp"
#include "lathe/numerics/spline.hpp"

namespace lathe {
namespace {

// Of the range. A file that ends at 3.14159 reaches pi.
constexpr double slack = 1e-6;

std::size_t digestOf(View numbers) {
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()});
}

std::string longNumber(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value + 0.0, std::chars_format::general, 9).ptr};
}

}  // namespace

void RangeViolation::record(std::string message) {
  const std::scoped_lock lock(mutex_);
  if (!message_) message_ = std::move(message);
}

std::optional<std::string> RangeViolation::take() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(message_, std::nullopt);
}

Table::Table(std::string name, std::string source, Vector arguments, Vector values, Interpolation interpolation,
             std::shared_ptr<RangeViolation> violation)
    : name_(std::move(name)),
      source_(std::move(source)),
      arguments_(std::move(arguments)),
      values_(std::move(values)),
      slopes_(interpolation == Interpolation::cubic ? shapeKeepingSlopes(arguments_, values_) : Vector()),
      digest_((digestOf(arguments_) * 31 + digestOf(values_)) * 31 + digestOf(slopes_)),
      violation_(std::move(violation)) {
  const auto secant = [&](std::size_t i) {
    return (values_[i + 1] - values_[i]) / (arguments_[i + 1] - arguments_[i]);
  };
  for (std::size_t i = 1; i + 1 < arguments_.size(); ++i) {
    const bool isStraight =
        secant(i - 1) == secant(i) && (isLinear() || (slopes_[i - 1] == secant(i) && slopes_[i + 1] == secant(i)));
    if (!isStraight) knots_.push_back(arguments_[i]);
  }
}

Expression Table::slopeOf(const Expression& f) const {
  const int derivative = derivativeIn(f);
  const Expression slope = (*this)(f.operands()[0], derivative + 1);
  const bool jumps = arguments_.size() > 2 && derivative >= (slopes_.empty() ? 1 : 2);
  return jumps ? slope + call(impulseFunction, f) : slope;
}

bool Table::covers(double x) const {
  const double margin = slack * (arguments_.back() - arguments_.front());
  return x >= arguments_.front() - margin && x <= arguments_.back() + margin;
}

std::string Table::describeViolation(double x) const {
  const std::string first = longNumber(arguments_.front());
  const std::string last = longNumber(arguments_.back());
  return name_ + "(" + longNumber(x) + ") is outside the range of the table " + source_ + ", which is " + first +
         " to " + last + ". Extend the table, or hold its end values with " + name_ + "(min(max(..., " + first + "), " +
         last + "))";
}

void Table::requireCovers(double x) const {
  if (covers(x)) return;
  violation_->take();  // the error says it all, so no earlier violation needs to be added to it
  throw InputError(describeViolation(x));
}

double Table::valueAt(int derivative, double x, std::size_t piece) const {
  const double width = arguments_[piece + 1] - arguments_[piece];
  const double secant = (values_[piece + 1] - values_[piece]) / width;
  const double left = slopes_.empty() ? 0 : slopes_[piece] - secant;
  const double right = slopes_.empty() ? 0 : slopes_[piece + 1] - secant;
  const double s = (x - arguments_[piece]) / width;
  switch (derivative) {
    case 0:
      return std::lerp(values_[piece], values_[piece + 1], s) + width * s * (1 - s) * (left * (1 - s) - right * s);
    case 1:
      return secant + left * (1 - s) * (1 - 3 * s) + right * s * (3 * s - 2);
    case 2:
      return (left * (6 * s - 4) + right * (6 * s - 2)) / width;
    case 3:
      return 6 * (left + right) / (width * width);
    default:
      return 0;
  }
}

void Table::evaluate(int derivative, const double* x, double* out, Index n) const {
  std::optional<double> outside;
  std::size_t piece = 0;
  for (Index i = 0; i < n; ++i) {
    if (!covers(x[i])) {
      if (!outside && !std::isnan(x[i])) outside = x[i];
      out[i] = NAN;
      continue;
    }
    if (x[i] < arguments_[piece] || x[i] >= arguments_[piece + 1])
      piece = std::upper_bound(arguments_.begin() + 1, arguments_.end() - 1, x[i]) - arguments_.begin() - 1;
    out[i] = valueAt(derivative, x[i], piece);
  }
  if (outside) violation_->record(describeViolation(*outside));
}

}  // namespace lathe
