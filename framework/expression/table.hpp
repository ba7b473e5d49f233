#pragma once

#include <mutex>

#include "lathe/expression/expression.hpp"
#include "lathe/numerics/array.hpp"

namespace lathe {

/// The first time that any table of a run was asked for an argument outside its range. Evaluation cannot throw then,
/// since an iteration may try such a point and recover. Threads may share the record.
class RangeViolation {
 public:
  void record(std::string message);
  /// Returns the cause and the remedy, if there was a violation, and forgets it.
  std::optional<std::string> take();

 private:
  std::mutex mutex_;
  std::optional<std::string> message_;
};

/// A function of one argument that passes through given points. Outside their range it is NaN.
class Table : public std::enable_shared_from_this<Table> {
 public:
  enum class Interpolation : std::uint8_t { cubic, linear };

  /// At least two points, with rising arguments. `source` is for messages. It must be held by a shared_ptr.
  Table(std::string name, std::string source, Vector arguments, Vector values, Interpolation interpolation,
        std::shared_ptr<RangeViolation> violation);

  /// The table that f looks up; null if f is anything else.
  static const Table* in(const Expression& f);
  /// The formula of a derivative at x.
  Expression operator()(const Expression& x, int derivative = 0) const;
  /// Which derivative such a formula stands for.
  static int derivativeIn(const Expression& f);
  /// The slope of such a formula by its argument.
  Expression slopeOf(const Expression& f) const;

  void evaluate(int derivative, const double* x, double* out, Index n) const;
  bool isLinear() const { return slopes_.empty(); }
  /// The inner rows at which it goes over to another polynomial.
  View knots() const { return knots_; }

  bool covers(double x) const;
  /// Throws an InputError unless the table covers x.
  void requireCovers(double x) const;

 private:
  double valueAt(int derivative, double x, std::size_t piece) const;
  std::string describeViolation(double x) const;

  std::string name_;
  std::string source_;
  Vector arguments_;
  Vector values_;
  Vector slopes_;  // empty for straight pieces
  Vector knots_;
  std::size_t digest_;
  std::shared_ptr<RangeViolation> violation_;
};

}  // namespace lathe
