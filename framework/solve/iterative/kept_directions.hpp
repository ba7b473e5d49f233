#pragma once

#include "lathe/numerics/array.hpp"

namespace lathe {

/// Keeps vectors with their images under one linear operator, so that a later solve starts from the best combination
/// of them, and its iteration need not find them again. The images are made orthonormal.
class KeptDirections {
 public:
  std::size_t count() const { return directions_.size(); }
  void clear() { directions_.clear(); }
  /// Forgets the later half, if they take too much memory or time.
  void prune();

  /// Takes out of an image its parts along the first `known` images, and keeps the rest of the pair.
  void deflateAndKeep(View x, Span image, std::size_t known);
  /// Moves x by the combination that makes its residual least, and updates the residual.
  void improve(Span x, Span residual) const;

 private:
  struct Direction {
    Vector x;
    Vector image;
  };
  std::vector<Direction> directions_;
};

}  // namespace lathe
