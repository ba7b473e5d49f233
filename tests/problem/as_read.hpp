#pragma once

#include "lathe/problem/read/equations.hpp"
#include "support.hpp"

namespace lathe::tests {

/// Returns the equations of a deck as they are read, before any pass, for an evolution from t = 0 to 1.
inline Components componentsAsRead(const std::string& text) {
  const Deck deck = deckWith(text, {});
  Scope scope(std::make_shared<Statement>(readStatement(deck.root())));
  Problem problem;
  problem.time = Interval{0, 1};
  problem.domain = scope.domain();
  return buildFields(scope, problem);
}

}  // namespace lathe::tests
