#pragma once

#include "lathe/solve/terms/samples.hpp"

namespace lathe {

/// Takes a linear term on three axes from the states of other scalars straight to a load. It gives what the way through
/// the grid gives, but each mode of the outer axis reads only its few neighbours.
class ModalTerm {
 public:
  /// Returns none unless the coefficients of `f` separate, stay the same in time, and tie few modes together.
  static std::optional<ModalTerm> of(const Expression& f, const ScalarSystem& target, std::deque<Samples>& samples);

  /// Adds `scale` times the term to the load, for the states that the samples hold.
  void add(double scale, Span load) const;

 private:
  struct Product;
  /// A route holds all that one slice of the load takes from one scalar through the same matrix along the last axis. A
  /// slice is one index of the outer axis. The matrices are transposed, so they are [state, load].
  struct Route {
    const Samples* source;
    const Matrix* last;
    std::map<Index, Matrix> middles = {};  // the matrices along the middle axis, by the start of the slice in the state
  };
  /// A target is one slice of the load, with all routes that lead to it.
  struct Target {
    Index start;
    std::vector<Route> routes = {};
  };

  bool include(const Product& product, const ScalarSystem& target);

  std::vector<Samples*> sources_;
  std::vector<Target> targets_;
  std::map<std::tuple<const AxisForm*, const AxisForm*, int, Vector>, Matrix> lastAxisMatrices_;
  Index work_ = 0;  // a count of the multiplications in add()
};

}  // namespace lathe
