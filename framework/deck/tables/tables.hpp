#pragma once

#include "lathe/deck/deck.hpp"
#include "lathe/expression/table.hpp"

namespace lathe {

/// The deck with the text of each table's file in the place of its name, so that results and checkpoints,
/// which store their deck, need no other file.
Deck withTablesInside(Deck deck);

/// Reads an entry of `tables` that has its text inside. A column headed by one of the `variables` holds the arguments.
std::shared_ptr<const Table> readTable(const DeckNode& node, const std::vector<std::string>& variables);

}  // namespace lathe
