#include "solution.hpp"

#include <algorithm>

#include "assets.hpp"
#include "layout.hpp"
#include "packing.hpp"

namespace lathe::html {
namespace {

constexpr Index mostValues = 1'500'000;  // 8 MB of page
constexpr Index fewestFrames = 8;
constexpr Index mostFrames = 128;

Json describeLayout(const OutputLayout& layout) {
  constexpr std::array timesNames{"steady", "last", "series", "modes"};
  Json data = describeGrid(layout.axes, layout.fields);
  data["title"] = layout.title;
  data["deck"] = layout.deck;
  data["times"] = timesNames[static_cast<std::size_t>(layout.times)];
  return data;
}

Json describeBranch(const Result::Branch& branch, const std::vector<Result::Event>& events) {
  Json data{
      {"constant", branch.constant}, {"fields", branch.fields}, {"points", Json::array()}, {"events", Json::array()}};
  for (const auto& [value, sizes, probes, growthRates] : branch.points) {
    Vector rates;
    for (const auto rate : growthRates) rates.push_back(rate.real());
    data["points"].push_back({{"value", value}, {"sizes", sizes}, {"probes", probes}, {"rates", rates}});
  }
  for (const auto& [type, value, point, frequency] : events)
    data["events"].push_back({{"type", type}, {"value", value}, {"point", point}, {"frequency", frequency}});
  return data;
}

Json describeResult(const Result& result) {
  Json data{{"unknowns", result.unknowns}, {"seconds", result.seconds.setup + result.seconds.solve},
            {"probes", result.probes},     {"warnings", result.warnings},
            {"axes", Json::array()},       {"pieces", Json::object()},
            {"errors", Json::array()},     {"constraints", result.constraints}};
  for (const auto& [name, basis, mapping, n] : result.axes)
    data["axes"].push_back({{"name", name}, {"basis", basis}, {"mapping", mapping}, {"n", n}});
  for (const Result::Pieces& pieces : result.pieces) data["pieces"][pieces.axis] = pieces.sizes.size();
  for (const auto& [field, max, l2] : result.errors)
    data["errors"].push_back({{"field", field}, {"max", max}, {"l2", l2}});
  if (result.time) {
    const auto& [integrator, step, steps, end] = *result.time;
    data["time"] = {{"integrator", integrator}, {"step", step}, {"steps", steps}, {"end", end}};
  }
  if (result.condition) data["condition"] = *result.condition;
  if (result.resolutionError) data["resolutionError"] = *result.resolutionError;
  if (result.branch) data["branch"] = describeBranch(*result.branch, result.events);
  if (result.onset) {
    const auto& [constant, value, error, frequency, over] = *result.onset;
    data["onset"] = {
        {"constant", constant}, {"value", value}, {"error", error}, {"frequency", frequency}, {"over", over}};
  }
  if (result.eigenvalues) {
    data["areGrowthRates"] = result.areGrowthRates;
    data["spectrum"] = packSpectrum(*result.eigenvalues);
    data["eigenvalueErrors"] = result.eigenvalueErrors;
    data["spectralRadius"] = result.spectralRadius();
    data["complexPairs"] = result.complexPairs();
  }
  return data;
}

class SolutionRecording final : public Recording {
 public:
  SolutionRecording(const OutputLayout& layout, std::filesystem::path path) : layout_(layout), path_(std::move(path)) {}

  void write(const Slab& slab) override {
    if (slab.first == 0) {
      if (written_ > 0 && isDue()) keepLatest();
      ++written_;
      latestTime_ = slab.time;
      latest_.resize(slab.values.size());
      for (Vector& values : latest_) values.clear();
    }
    for (std::size_t c = 0; c < latest_.size(); ++c)
      latest_[c].insert(latest_[c].end(), slab.values[c].begin(), slab.values[c].end());
  }

  void close(const Outcome& outcome) override {
    if (written_ > 0 && (!isModes() || isDue())) keepLatest();
    Json data = describeLayout(layout_);
    data["result"] = describeResult(outcome.result);
    data["frames"] = std::move(frames_);
    data["framesWritten"] = written_;
    data["decays"] = Json::array();
    for (const auto& [component, axis, magnitudes] : outcome.decays)
      data["decays"].push_back({{"component", component}, {"axis", axis}, {"magnitudes", packExactly(magnitudes)}});
    if (!outcome.history.times.empty()) data["history"]["times"] = packExactly(outcome.history.times);
    for (const Vector& values : outcome.history.values) data["history"]["values"].push_back(packCompactly(values));
    for (const auto& [along, points] : outcome.onsetCurves)
      data["onsetCurves"].push_back({{"along", along}, {"points", points}});
    writePage(path_, assets::runScript, data);
  }

 private:
  bool isModes() const { return layout_.times == OutputLayout::Times::modes; }

  // Even, so that the frame that finds the list full still falls on the doubled stride.
  Index capacity() const {
    Index values = 1;
    for (const Vector& component : latest_) values += std::ssize(component);
    return std::clamp(mostValues / values, fewestFrames, mostFrames) / 2 * 2;
  }

  // Of eigenfunctions the first matter most, and of times an even spread.
  bool isDue() const { return isModes() ? written_ <= capacity() : (written_ - 1) % stride_ == 0; }

  void keepLatest() {
    if (std::ssize(frames_) == capacity()) dropEveryOther();
    Json components = Json::array();
    for (const Vector& values : latest_) components.push_back(packCompactly(values));
    frames_.push_back({{"time", latestTime_}, {"components", std::move(components)}});
  }

  void dropEveryOther() {
    std::vector<Json> kept;
    for (std::size_t i = 0; i < frames_.size(); i += 2) kept.push_back(std::move(frames_[i]));
    frames_ = std::move(kept);
    stride_ *= 2;
  }

  const OutputLayout& layout_;
  std::filesystem::path path_;
  std::vector<Json> frames_;
  std::vector<Vector> latest_;  // held back, since the last time is kept whatever the stride
  double latestTime_ = 0;
  Index written_ = 0;
  Index stride_ = 1;
};

}  // namespace

std::unique_ptr<Recording> recordSolution(const OutputLayout& layout, std::filesystem::path path) {
  return std::make_unique<SolutionRecording>(layout, std::move(path));
}

}  // namespace lathe::html
