// What lathe check-plugin prints.
#include <fmt/core.h>

#include "commands.hpp"
#include "json_text.hpp"

namespace lathe::driver {
namespace {

using Status = Verdict::Status;

std::string nameOf(Status status) {
  return std::array{"passed", "failed", "declined"}.at(static_cast<std::size_t>(status));
}

Json jsonOf(const Verdict& verdict) {
  Json json{{"check", verdict.check}, {"status", nameOf(verdict.status)}};
  if (const auto& measured = verdict.measurement) {
    json["value"] = measured->value;
    json[measured->isLowerLimit ? "at-least" : "at-most"] = measured->limit;
  }
  if (!verdict.remark.empty()) json["message"] = verdict.remark;
  return json;
}

std::string lineOf(const Verdict& verdict) {
  std::string line =
      fmt::format("{:9} {}", verdict.status == Status::failed ? "FAILED" : nameOf(verdict.status), verdict.check);
  if (const auto& measured = verdict.measurement)
    line += fmt::format(" is {:.3g} (at {} {:g})", measured->value, measured->isLowerLimit ? "least" : "most",
                        measured->limit);
  return line + (verdict.remark.empty() ? "" : ": " + verdict.remark) + "\n";
}

}  // namespace

std::string reportOf(const std::vector<Verdict>& verdicts, bool asJson) {
  const auto count = [&](Status status) { return std::ranges::count(verdicts, status, &Verdict::status); };
  const std::string tally = fmt::format("{} passed, {} failed, {} declined by the plugin", count(Status::passed),
                                        count(Status::failed), count(Status::declined));
  Json json{{"status", count(Status::failed) == 0 ? "ok" : "error"}, {"message", tally}, {"warnings", Json::array()}};
  std::string text;
  for (const Verdict& verdict : verdicts) {
    json["checks"].push_back(jsonOf(verdict));
    text += lineOf(verdict);
  }
  return asJson ? printed(json) : text + tally + "\n";
}

}  // namespace lathe::driver
