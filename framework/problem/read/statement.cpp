#include "lathe/problem/read/statement.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lathe/deck/tables/tables.hpp"
#include "lathe/geometry/systems/domain_section.hpp"
#include "lathe/geometry/systems/systems.hpp"
#include "lathe/interfaces/boundary_condition.hpp"
#include "lathe/interfaces/model.hpp"

namespace lathe {
namespace {

std::vector<DeckNode> entriesOf(const std::optional<DeckNode>& section) {
  return section ? section->entries() : std::vector<DeckNode>();
}

void readDomain(const DeckNode& section, Statement& statement) {
  statement.domain = readAxes(section);
  if (const auto mode = section.find("mode")) statement.mode.emplace(*mode);
  for (const DomainAxis& axis : statement.domain.axes) {
    const DeckNode node = section.at(axis.name, "[0, 1]");
    const std::vector<DeckNode> ends = node.items();
    if (ends.size() != 2) node.fail("an axis is [from, to], such as [0, 1] or [0, inf]. Write decimals with a point");
    statement.extents.push_back({Formula(ends[0]), Formula(ends[1])});
  }
}

PluginChoice conditionChoiceOf(const DeckNode& node) {
  if (!node.isText() || node.text().find('=') == std::string::npos) {
    if (node.isText() && node.text().find_first_of("0123456789.+-") == 0) {
      node.fail("a bare value is no condition. Write an equation, such as u = " + node.text());
    }
    return {node, BoundaryCondition::kind};
  }
  return {node, BoundaryCondition::kind, Deck::defaults().root().at("typed-condition", "a plugin").text()};
}

void readBoundary(const DeckNode& section, const Domain& domain, Statement::Field& field) {
  std::vector<std::string> keys;
  for (const DomainAxis& axis : domain.axes) {
    for (const int side : {0, 1}) {
      const auto named = section.find(keys.emplace_back(axis.sideName(side)));
      if (named && axis.isPeriodic()) named->fail(axis.name + " is periodic, so its ends take no condition. Remove it");
    }
  }
  keys.emplace_back("all");
  section.allowOnly(keys);
  for (const DeckNode& entry : section.entries()) {
    Statement::BoundaryEntry& stated = field.conditions[entry.key()];
    try {
      for (const DeckNode& node : entry.items()) stated.conditions.push_back({conditionChoiceOf(node), node.place()});
    } catch (const InputError& mistake) {
      stated.mistake = mistake;
    }
  }
}

Statement::Interface readInterface(const DeckNode& node, const Domain& domain, const std::string& field) {
  const std::string x = domain.axes.empty() ? domain.system->directions()[0].name : domain.axes[0].name;
  const std::string conditions = fmt::format(R"(["jump({0}) = 0", "jump(d{1}({0})) = 0"])", field, x);
  if (node.isText() || node.isList())
    node.fail(fmt::format("write each as {{{}: 0.5, conditions: {}}}", x, conditions));
  std::vector<std::string> keys = domain.axisNames();
  keys.emplace_back("conditions");
  node.allowOnly(keys);
  std::vector<int> axes;
  for (int a = 0; a < domain.axisCount(); ++a) {
    if (node.find(domain.axes[a].name)) axes.push_back(a);
  }
  if (axes.size() != 1) node.fail("an interface lies at one position of one axis. Give one, as in " + x + ": 0.5");
  Statement::Interface stated{node.place(), axes[0], Formula(node.at(domain.axes[axes[0]].name, "0.5")), {}};
  for (const DeckNode& condition : node.at("conditions", conditions).items()) stated.conditions.emplace_back(condition);
  return stated;
}

bool isVectorField(const DeckNode& node) {
  const auto rank = node.find("rank");
  if (rank && rank->word() != "vector" && rank->word() != "scalar")
    rank->fail("unknown rank '" + rank->text() + "'. " + suggestion(rank->text(), {"scalar", "vector"}));
  return rank && rank->word() == "vector";
}

bool isComplexField(const DeckNode& node) {
  const auto complex = node.find("complex");
  if (complex && !complex->flag()) complex->fail("write true or false");
  return complex && complex->flag() == true;
}

std::optional<Formula> readFunction(const std::optional<DeckNode>& node) {
  if (!node) return std::nullopt;
  if (node->isList()) node->fail("a formula belongs here, not a list. Write a vector as vec(...)");
  return Formula(*node);
}

Statement::Field readField(const DeckNode& node, const Domain& domain, bool isNumber) {
  std::vector<std::string> keys{"rank",         "complex", "equation",     "boundary",  "initial",
                                "initial-rate", "exact",   "manufactured", "interfaces"};
  std::erase_if(keys, [&](const std::string& key) {
    return isNumber && (key == "rank" || key == "boundary" || key == "interfaces");
  });
  node.allowOnly(keys);
  const std::string example = !isNumber             ? "lap(" + node.key() + ") = 1"
                              : domain.axes.empty() ? node.key() + "^2 = 2"
                                                    : "integral(u) = 1";
  const auto made = node.find("manufactured");
  const auto exact = node.find("exact");
  if (made && exact) exact->fail("a manufactured solution is the exact one. Remove one of the two");
  const auto boundary = node.find("boundary");
  Statement::Field field{node.key(),
                         node.place(),
                         isVectorField(node),
                         Formula(node.at("equation", example)),
                         boundary.value_or(node).place(),
                         {},
                         readFunction(node.find("initial")),
                         readFunction(node.find("initial-rate")),
                         readFunction(made ? made : exact),
                         made.has_value(),
                         isComplexField(node),
                         isNumber};
  if (boundary) readBoundary(*boundary, domain, field);
  if (const auto interfaces = node.find("interfaces")) {
    for (const DeckNode& item : interfaces->items())
      field.interfaces.push_back(readInterface(item, domain, field.name));
  }
  return field;
}

}  // namespace

const Statement::Definition* Statement::findConstant(const std::string& name) const {
  const auto found = std::ranges::find(constants, name, &Definition::name);
  return found == constants.end() ? nullptr : &*found;
}

const Statement::Definition& Statement::constantNamedBy(const DeckNode& name) const {
  if (const Definition* constant = findConstant(name.text())) return *constant;
  std::vector<std::string> known;
  for (const Definition& other : constants) known.push_back(other.name);
  name.fail("there is no constant '" + name.text() + "'. " +
            (known.empty() ? "Add it under constants" : suggestion(name.text(), known)));
}

const std::vector<std::string>& statementSections() {
  static const std::vector<std::string> keys{"title", "model", "domain", "constants", "tables", "fields", "unknowns"};
  return keys;
}

Statement readStatement(const DeckNode& root) {
  Statement statement;
  if (const auto title = root.find("title")) statement.title = title->text();
  const std::vector<DeckNode> numbers = entriesOf(root.find("unknowns"));
  const bool needsFields = numbers.empty() || root.find("fields");
  statement.domain.system = coordinateSystems().front();
  if (needsFields || root.find("domain")) readDomain(root.at("domain", "{x: [0, 1]}"), statement);
  for (const DeckNode& node : entriesOf(root.find("constants")))
    statement.constants.push_back({node.key(), Formula(node)});
  for (const DeckNode& node : entriesOf(root.find("tables"))) {
    std::vector<std::string> variables = possibleAxisNames();
    variables.emplace_back("t");
    statement.tables.push_back({node.key(), node.place(), readTable(node, variables)});
  }
  if (needsFields) {
    const DeckNode fields = root.at("fields", "{u: {equation: ...}}");
    for (const DeckNode& node : fields.entries()) statement.fields.push_back(readField(node, statement.domain, false));
    if (statement.fields.empty()) fields.fail("there is no field. Add one, as in u: {equation: ...}");
  }
  // The numbers are solved for by one dense matrix, whose columns each cost a solve. docs/unknowns.md states the limit.
  constexpr std::size_t mostNumbers = 200;
  if (numbers.size() > mostNumbers)
    numbers[mostNumbers].fail("a deck may have 200 unknowns at most. State the rest as a field");
  for (const DeckNode& node : numbers) statement.fields.push_back(readField(node, statement.domain, true));
  if (const auto model = root.find("model")) {
    if (!needsFields) model->fail("a model restates the equations of fields, and the deck has none. Remove it");
    statement.model.emplace(*model, Model::kind);
  }
  const auto output = root.find("output");
  for (const DeckNode& node : entriesOf(output ? output->find("probes") : std::nullopt))
    statement.probes.push_back({node.key(), Formula(node)});
  return statement;
}

}  // namespace lathe
