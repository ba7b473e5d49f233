#pragma once

#include "lathe/solve/terms/samples.hpp"

namespace lathe {

/// A linear term on three axes, taken from the states of other scalars straight to a load. It gives what the way
/// through the grid gives, but each mode of the outer axis reads only its few neighbours.
class ModalTerm {
 public:
  /// None unless its coefficients separate, stay the same in time, and tie few modes together.
  static std::optional<ModalTerm> of(const Expression& f, const ScalarSystem& target, std::deque<Samples>& samples);

  void add(double scale, Span load) const;

 private:
  struct Product;
  /// All that one slice of the load takes from one scalar through the same matrix along the last axis. A slice is
  /// one index of the outer axis. The matrices are transposed.
  struct Route {
    const Samples* source;
    const Matrix* last;
    std::map<Index, Matrix> middles = {};  // by the start of the slice in the state
  };
  struct Target {
    Index start;
    std::vector<Route> routes = {};
  };

  bool include(const Product& product, const ScalarSystem& target);

  std::vector<Samples*> sources_;
  std::vector<Target> targets_;
  std::map<std::tuple<const AxisForm*, const AxisForm*, int, Vector>, Matrix> lasts_;
  Index work_ = 0;
};

}  // namespace lathe
