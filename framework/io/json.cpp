#include "lathe/io/json.hpp"

#include <nlohmann/json.hpp>

#include "lathe/deck/deck.hpp"

namespace lathe {
namespace {

using Json = nlohmann::ordered_json;

// A message may quote bytes of a deck that are not UTF-8.
std::string dumped(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json jsonOf(const DeckNode& node) {
  if (node.isText()) {
    const Json literal = Json::parse(node.yaml(), nullptr, false);
    return literal.is_number() || literal.is_boolean() || literal.is_null() ? literal : Json(node.text());
  }
  Json json = node.isList() ? Json::array() : Json::object();
  for (const DeckNode& child : node.isList() ? node.items() : node.entries()) {
    (node.isList() ? json[json.size()] : json[child.key()]) = jsonOf(child);
  }
  return json;
}

Json jsonOf(const StudyLayout::Value& value) {
  if (value.text.find_first_of("[{") == 0) return jsonOf(Deck("value: " + value.text, "").root().at("value", ""));
  Json literal = Json::parse(value.text, nullptr, false);
  if (!literal.is_discarded()) return literal;
  return value.number ? Json(*value.number) : Json(value.text);
}

Json jsonOf(const std::vector<std::complex<double>>& values) {
  Json pairs = Json::array();
  for (const auto value : values) pairs.push_back({value.real(), value.imag()});
  return pairs;
}

Json jsonOf(const Result::Branch& branch, const Result& result) {
  Json points = Json::array();
  for (const auto& [value, sizes, probes, growthRates] : branch.points) {
    Json point{{"value", value}};
    for (std::size_t f = 0; f < sizes.size(); ++f) point["sizes"][branch.fields.at(f)] = sizes[f];
    for (std::size_t p = 0; p < probes.size(); ++p) point["probes"][result.probes.at(p).first] = probes[p];
    if (!growthRates.empty()) point["growth-rates"] = jsonOf(growthRates);
    points.push_back(std::move(point));
  }
  return {{"constant", branch.constant}, {"points", std::move(points)}};
}

Json jsonOf(const std::vector<Result::Event>& events) {
  Json list = Json::array();
  for (const auto& [type, value, point, frequency] : events) {
    list.push_back({{"type", type}, {"value", value}, {"point", point}});
    if (frequency != 0) list.back()["frequency"] = frequency;
  }
  return list;
}

Json jsonOf(const Result::Onset& onset) {
  Json over = Json::object();
  for (const auto& [name, value] : onset.over) over[name] = value;
  return {{"constant", onset.constant},
          {"value", onset.value},
          {"error", onset.error},
          {"frequency", onset.frequency},
          {"over", std::move(over)}};
}

}  // namespace

std::string toJson(const Result& result) {
  if (result.failure) return failureJson(*result.failure);
  Json json{{"status", "ok"}, {"unknowns", result.unknowns}, {"resolution", Json::object()}};
  for (const Result::Axis& axis : result.axes) json["resolution"][axis.name] = axis.n;
  for (const auto& [axis, breaks, sizes] : result.pieces) json["pieces"][axis] = {{"breaks", breaks}, {"n", sizes}};
  if (result.resolutionError) json["resolution-error"] = *result.resolutionError;
  if (result.time) {
    json["steps"] = result.time->steps;
    json["time"] = result.time->end;
  }
  for (const auto& [field, max, l2] : result.errors) json["fields"][field]["error"] = {{"max", max}, {"l2", l2}};
  for (const auto& [name, value] : result.probes) json["probes"][name] = value;
  for (const auto& [name, value] : result.constraints) json["constraints"][name] = value;
  if (result.eigenvalues) json["eigenvalues"] = jsonOf(*result.eigenvalues);
  if (!result.eigenvalueErrors.empty()) json["eigenvalue-errors"] = result.eigenvalueErrors;
  if (const auto count = result.linearIterations)
    json["solver"] = {{"method", *count > 0 ? "iterative" : "direct"}, {"iterations", *count}};
  if (result.condition) json["condition"] = *result.condition;
  if (result.branch) {
    json["events"] = jsonOf(result.events);
    json["branch"] = jsonOf(*result.branch, result);
  }
  if (result.onset) json["onset"] = jsonOf(*result.onset);
  if (!result.equations.empty()) json["equations"] = result.equations;
  json["seconds"] = {{"setup", result.seconds.setup}, {"solve", result.seconds.solve}, {"total", result.seconds.total}};
  json["warnings"] = result.warnings;
  return dumped(json);
}

std::string toJson(const StudyLayout& layout, std::span<const std::size_t> choice, const Result& result) {
  Json set;
  for (std::size_t k = 0; k < choice.size(); ++k) set[layout.keys[k].name] = jsonOf(layout.keys[k].values[choice[k]]);
  return R"({"set":)" + dumped(set) + R"(,"result":)" + toJson(result) + "}";
}

std::string failureJson(const std::string& message) {
  return dumped({{"status", "error"}, {"message", message}, {"warnings", Json::array()}});
}

}  // namespace lathe
