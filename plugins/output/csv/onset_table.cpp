#include "onset_table.hpp"

#include "table.hpp"

namespace lathe::csv {

void writeOnset(const Result::Onset& onset, const std::vector<OnsetCurve>& curves, const std::filesystem::path& path) {
  Table table(path);
  if (onset.over.size() > 1) table.addText("along");
  for (const auto& [name, critical] : onset.over) table.addText(name);
  table.addText(onset.constant);
  if (onset.over.empty()) table.addText("growth-rate");
  table.endRow();
  for (const OnsetCurve& curve : curves) {
    for (const auto& [place, height] : curve.points) {
      if (onset.over.size() > 1) table.addText(curve.along);
      for (const auto& [name, critical] : onset.over) table.addNumber(name == curve.along ? place : critical);
      if (onset.over.empty()) table.addNumber(place);
      table.addNumber(height);
      table.endRow();
    }
  }
  table.close();
}

}  // namespace lathe::csv
