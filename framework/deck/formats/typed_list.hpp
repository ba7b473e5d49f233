#pragma once

#include "lathe/deck/deck.hpp"

namespace lathe {

/// From a list that a program has made, with typed entries.
Deck deckFrom(const Teuchos::ParameterList& list);

}  // namespace lathe
