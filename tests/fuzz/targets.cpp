#include "targets.hpp"

#include <algorithm>

#include "lathe/analysis/run/kinds.hpp"
#include "lathe/deck/tables/csv.hpp"
#include "lathe/deck/text_file.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/expression/table.hpp"

namespace lathe::fuzz {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

void readFormula(const std::string& bytes) {
  static const Deck deck(R"(
    domain: {coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]}
    constants: {a: 2, ν: r*z}
    tables: {k: {data: "0,1\n0.5,3\n1,2"}}
    fields: {u: {equation: u = 0}, v: {rank: vector, equation: v = 0}})",
                         "deck.yaml");
  Scope scope(std::make_shared<Statement>(readStatement(deck.root())));
  scope.evaluate(bytes).map([&](const Expression& f) {
    require(!toString(f).empty(), "a formula can be printed");
    if (!f.hasUnknowns()) scope.domain().samplesOf(derivative(f, Expression::symbol("r")), {0, 1}, true);
    return f;
  });
}

// As far as the choice of methods, so that nothing large is allocated. No file of a table is opened.
void readDeck(const std::string& bytes) {
  const Deck deck(bytes, "deck.yaml");
  readSetup(deck);
  try {
    require(Deck(deck.yaml(), "again.yaml").yaml() == deck.yaml(), "a deck as run reads as itself");
  } catch (const InputError& refusal) {
    throw std::logic_error(std::string("a deck as run is refused: ") + refusal.what());
  }
}

void readPoints(const std::string& bytes) {
  const auto [x, y] = readCsv(decoded(bytes, "k.csv"), {"k", "k.csv", {}, std::nullopt, {"x", "t"}});
  require(x.size() > 1 && std::ranges::adjacent_find(x, std::greater_equal()) == x.end(), "arguments rise");
  Vector values(x.size());
  Table("k", "k.csv", x, y, Table::Interpolation::cubic, std::make_shared<RangeViolation>())
      .evaluate(0, x.data(), values.data(), std::ssize(x));
  require(values == y, "a table passes through its points");
}

}  // namespace

bool isAccepted(const std::string& reader, const std::string& bytes) try {
  const std::map<std::string, void (*)(const std::string&)> readers{
      {"formula", readFormula}, {"deck", readDeck}, {"table", readPoints}};
  readers.at(reader)(bytes);
  return true;
} catch (const InputError&) {
  return false;
}

}  // namespace lathe::fuzz
