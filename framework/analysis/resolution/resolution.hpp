#pragma once
#include "lathe/analysis/answer.hpp"

namespace lathe {

/// What the search for n found.
struct Resolution {
  std::shared_ptr<const Mesh> mesh;
  std::optional<double> error;  ///< the estimated relative error; none if some axis could not be checked
  Warnings warnings;
};

/// Solves on a mesh, and writes nothing.
using Attempt = std::function<Answer(const std::shared_ptr<const Mesh>& mesh)>;

/// Raises n on each automatic axis of the mesh, or cuts it, until more points along it no longer change the answer.
/// `attempt` may be any analysis. What it throws is passed on, unless it succeeds with other sizes.
Resolution findResolution(const std::shared_ptr<const Mesh>& first, const Accuracy& accuracy, const Attempt& attempt);

}  // namespace lathe
