#include "lathe/deck/tables/tables.hpp"

#include <algorithm>

#include "lathe/deck/tables/csv.hpp"
#include "lathe/deck/text_file.hpp"
#include "lathe/numerics/error.hpp"
#include "lathe/runtime/context.hpp"

namespace lathe {
namespace {

constexpr std::size_t mostMebibytes = 64;

std::filesystem::path pathOf(const DeckNode& file, const Deck& deck) {
  std::string name = file.text();
  std::ranges::replace(name, '\\', '/');
  std::filesystem::path besideDeck = std::filesystem::path(deck.name()).parent_path() / name;
  std::error_code unreadable;
  if (std::filesystem::exists(besideDeck, unreadable)) return besideDeck;
  if (file.isAssigned() && std::filesystem::exists(name, unreadable)) return name;
  file.fail("there is no file " + besideDeck.string() + ". Give its path from the folder of the deck");
}

// Whether an entry says `other` rather than `usual`.
bool says(const DeckNode& node, const std::string& other, const std::string& usual) {
  if (node.word() != other && node.word() != usual) node.fail("write " + usual + " or " + other);
  return node.word() == other;
}

}  // namespace

Deck withTablesInside(Deck deck) {
  const Deck typed = deck;
  const auto section = typed.root().find("tables");
  for (const DeckNode& node : section ? section->entries() : std::vector<DeckNode>()) {
    const auto file = node.isText() ? node : node.find("file");
    if (!file) continue;
    if (node.find("data")) file->fail("the table has its data already. Remove one of file and data");
    const std::filesystem::path path = pathOf(*file, typed);
    deck.setText({"tables", node.key(), "data"}, decoded(bytesOf(path, "table", mostMebibytes), path), path);
    deck.remove({"tables", node.key(), "file"});
  }
  return deck;
}

std::shared_ptr<const Table> readTable(const DeckNode& node, const std::vector<std::string>& variables) {
  node.allowOnly({"file", "data", "columns", "decimal", "interpolation"});
  const auto data = node.find("data");
  if (!data) node.fail("'file' is missing. Add it, as in file: " + node.key() + ".csv");
  CsvRequest request{node.key(), data->origin()};
  request.variables = variables;
  if (data->yaml() == "null")
    refuse(request.source, "the table is empty. It needs a column of arguments and one of values");
  if (const auto columns = node.find("columns")) {
    for (const DeckNode& column : columns->items()) request.columns.push_back(column.text());
    if (request.columns.size() != 2 || request.columns[0] == request.columns[1])
      columns->fail("name the column of the arguments and that of the values, as in [1, 3] or [r, k]");
  }
  if (const auto decimal = node.find("decimal")) request.decimalMark = says(*decimal, "comma", "point") ? ',' : '.';
  const auto interpolation = node.find("interpolation");
  const bool isLinear = interpolation && says(*interpolation, "linear", "cubic");
  auto [arguments, values] = readCsv(data->text(), request);
  return std::make_shared<Table>(node.key(), request.source, std::move(arguments), std::move(values),
                                 isLinear ? Table::Interpolation::linear : Table::Interpolation::cubic,
                                 RunContext::current().rangeViolation());
}

}  // namespace lathe
