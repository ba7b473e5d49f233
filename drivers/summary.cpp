#include <fmt/format.h>

#include "commands.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe::driver {

namespace {

void addEigenvalues(const Result& result, const std::vector<std::complex<double>>& values,
                    std::vector<std::pair<std::string, std::string>>& rows) {
  constexpr std::size_t mostRaw = 6;
  const bool hasErrors = result.eigenvalueErrors.size() == values.size();
  const bool isRaw = !hasErrors && !result.areGrowthRates;
  if (isRaw) {
    rows.emplace_back("spectrum", fmt::format("{} eigenvalues, {} complex pair(s), largest modulus {:.6g}",
                                              values.size(), result.complexPairs(), result.spectralRadius()));
  }
  for (std::size_t k = 0; k < (isRaw ? std::min(values.size(), mostRaw) : values.size()); ++k) {
    rows.emplace_back(fmt::format("{} {}", result.areGrowthRates ? "growth rate" : "eigenvalue", k),
                      textOf(values[k]) + (hasErrors ? fmt::format("  +- {:.1e}", result.eigenvalueErrors[k]) : ""));
  }
}

void addBranch(const Result::Branch& branch, const std::vector<Result::Event>& events,
               std::vector<std::pair<std::string, std::string>>& rows) {
  if (branch.points.empty()) return;
  rows.emplace_back("branch", fmt::format("{} point{}, from {} = {:.6g} to {:.6g}", branch.points.size(),
                                          branch.points.size() == 1 ? "" : "s", branch.constant,
                                          branch.points.front().value, branch.points.back().value));
  for (const auto& [type, value, point, frequency] : events) {
    rows.emplace_back(type, fmt::format("{} = {:.12g}", branch.constant, value) +
                                (frequency == 0 ? "" : fmt::format(", with frequency {:.8g}", frequency)));
  }
}

std::string describe(const Result::Pieces& pieces) {
  constexpr std::size_t mostShown = 8;
  if (pieces.sizes.size() > mostShown) return fmt::format("in {} pieces", pieces.sizes.size());
  return fmt::format("breaks: [{:.6g}], n: [{}]", fmt::join(pieces.breaks, ", "), fmt::join(pieces.sizes, ", "));
}

std::string describe(const Result::Onset& onset) {
  std::string text = fmt::format("{} = {:.10g}  +- {:.1e}", onset.constant, onset.value, onset.error);
  for (const auto& [name, value] : onset.over) text += fmt::format(", {} = {:.6g}", name, value);
  return text + (onset.frequency == 0 ? "" : fmt::format(", with frequency {:.6g}", onset.frequency));
}

}  // namespace

std::string textOf(std::complex<double> value) {
  return fmt::format("{:.12g}", value.real()) +
         (value.imag() == 0 ? "" : fmt::format(" {} {:.12g}i", value.imag() < 0 ? '-' : '+', std::abs(value.imag())));
}

std::string textOf(const std::vector<std::filesystem::path>& files) {
  std::vector<std::string> names;
  for (const auto& file : files) names.push_back(file.filename());
  return files[0].parent_path().string() + ": " + joined(names);
}

std::string summaryOf(const Result& result, const std::vector<std::string>& plan) {
  std::vector<std::pair<std::string, std::string>> rows;
  rows.reserve(result.axes.size());
  for (const auto& [name, basis, mapping, n] : result.axes) {
    rows.emplace_back(name, fmt::format("{}, n = {}, {} mapping", basis, n, mapping));
    for (const Result::Pieces& pieces : result.pieces) {
      if (pieces.axis == name) rows.emplace_back("", describe(pieces));
    }
  }
  if (result.resolutionError)
    rows.emplace_back("n: auto", fmt::format("relative error about {:.0e}", *result.resolutionError));
  if (const auto& time = result.time) {
    const std::string count = time->steps == 0 ? "varying" : std::to_string(time->steps);
    rows.emplace_back("time", fmt::format("{}, {} step{} to t = {:.6g}", time->integrator, count,
                                          time->steps == 1 ? "" : "s", time->end));
  }
  for (const std::string& equation : result.equations) rows.emplace_back("equation", equation);
  for (const std::string& line : plan) rows.emplace_back("plan", line);
  if (result.branch) addBranch(*result.branch, result.events, rows);
  if (result.onset) rows.emplace_back("onset", describe(*result.onset));
  for (const auto& [field, max, l2] : result.errors)
    rows.emplace_back("error of " + field, fmt::format("{:.2e} max, {:.2e} l2", max, l2));
  for (const auto& [name, value] : result.probes) rows.emplace_back(name, fmt::format("{:.12g}", value));
  for (const auto& [name, value] : result.constraints) rows.emplace_back(name, fmt::format("{:.2e} r.m.s.", value));
  if (result.eigenvalues) addEigenvalues(result, *result.eigenvalues, rows);
  if (result.condition) rows.emplace_back("condition", fmt::format("{:.4g}", *result.condition));
  if (result.equations.empty()) {
    rows.emplace_back("seconds",
                      fmt::format("{:.3g} in all, {:.3g} to solve", result.seconds.total, result.seconds.solve));
  } else {
    rows.emplace_back("deck", "valid");
  }
  if (!result.files.empty()) rows.emplace_back("wrote", textOf(result.files));
  std::size_t width = 0;
  for (const auto& [label, text] : rows) width = std::max(width, label.size());
  std::string summary = result.title.empty() ? "" : result.title + "\n";
  for (const auto& [label, text] : rows) summary += fmt::format("  {:{}}  {}\n", label, width, text);
  return summary;
}

}  // namespace lathe::driver
