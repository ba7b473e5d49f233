#pragma once

#include <functional>

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Returns the factor by which an unknown's derivatives multiply a function that varies over the whole domain.
double gainOf(const Expression& unknown, const Mesh& mesh);

/// Estimates how large the other fields could make each field, if none of their terms in its equations cancelled. A
/// field that should vanish, as the velocity of a fluid at rest does, holds the round-off of that size. The estimate is
/// in the field's own units, which a comparison with the other fields' sizes would not be.
class Drives {
 public:
  explicit Drives(const Mesh& mesh);

  /// Returns the estimate for each field from the magnitudes of all, with the equations linearized about fields of the
  /// magnitudes in `state`. Terms under dt act for the given duration. The result lasts until the next call.
  View of(View magnitudes, View state, double duration);

 private:
  /// Gives a size from the magnitudes of the fields.
  using Size = std::function<double(View magnitudes)>;
  struct Term {
    std::size_t field;
    bool isUnderDt;
    Size coefficient;
  };
  /// An equation or a condition, with a field that it determines.
  struct Row {
    std::size_t field;
    std::vector<Term> terms;
  };

  Size sizeOf(const Expression& f) const;
  std::size_t fieldOf(const Expression& unknown) const;
  void addTerms(const Expression& whole, bool isUnderDt, std::vector<Term>& terms) const;
  void addRow(std::size_t field, const std::vector<Term>& terms);

  const Mesh& mesh_;
  std::vector<Row> rows_;
  Vector drives_;
  Vector sizes_;  // the magnitudes, but the drive of a field that is only round-off
};

}  // namespace lathe
