#pragma once

#include "lathe/analysis/run/kinds.hpp"
#include "lathe/solve/stepping/time_method.hpp"

namespace lathe::tests {

/// A deck on its grids, for the tests that look inside a solver.
struct Discretized {
  explicit Discretized(const Deck& deck) : setup(readSetup(deck)), mesh(setup.makeMesh()) {}

  const ScalarProblem& firstScalar() const { return setup.problem->scalars[0]; }
  /// The operators of that scalar, with the terms of the first axis compressed.
  TensorForm firstForm() const {
    TensorForm form = std::get<TensorForm>(TensorForm::of({{firstScalar()}}, mesh->domain()));
    form.compress(0);
    return form;
  }
  TimeMethod timeMethod() { return readTimeMethod(setup.deck.root().at("time", ""), setup.scope); }

  Setup setup;
  std::shared_ptr<const Mesh> mesh;
};

}  // namespace lathe::tests
