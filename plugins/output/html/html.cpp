// Pages that need no network. This side only packs numbers; the scripts in page/ choose, fit and draw the figures.
#include "report.hpp"
#include "solution.hpp"

namespace lathe::html {

class Html final : public Writer {
 public:
  static constexpr const char* description = "solution.html, or report.html for a study: figures for a browser";

  Wishes wishes() const override {
    return {.wholeDomain = true,
            .mostPoints = 40'000,
            .snapshots = 40,
            .errors = true,
            .decays = true,
            .history = true,
            .onsetCurves = true,
            .numbersAlone = true};
  }

  std::unique_ptr<Recording> open(const OutputLayout& layout, const std::filesystem::path& folder) const override {
    return recordSolution(layout, folder / "solution.html");
  }

  std::unique_ptr<StudyRecording> openStudy(const StudyLayout& layout,
                                            const std::filesystem::path& folder) const override {
    return recordStudy(layout, folder / "report.html");
  }
};

}  // namespace lathe::html

LATHE_PLUGIN(lathe::html::Html)
