#include "lathe/io/checkpoint/checkpoint.hpp"

#include <sstream>
#include <utility>

#include "lathe/io/checkpoint/dataset.hpp"

namespace lathe {
namespace {

// The version is raised whenever a reader of the old layout would misread the new one. Every earlier version must stay
// readable.
constexpr Index formatVersion = 1;
constexpr const char* formatName = "lathe checkpoint";

// Calls visit(entries, name, value) for each attribute. One list serves reading and writing, so they cannot disagree.
template <class Saved, class Data, class Visit>
void forEachAttribute(Saved& checkpoint, Data& data, const Visit& visit) {
  auto& loop = checkpoint.loop;
  visit(data.texts, "deck", checkpoint.deck);
  visit(data.texts, "coordinate_system", checkpoint.coordinates);
  visit(data.integers, "mode", checkpoint.mode);
  visit(data.texts, "integrator", checkpoint.stepping.integrator);
  visit(data.integers, "integrator_order", checkpoint.stepping.order);
  visit(data.numbers, "fixed_step", checkpoint.stepping.fixedStep);
  visit(data.numbers, "tolerance", checkpoint.stepping.tolerance);
  visit(data.numbers, "cfl", checkpoint.stepping.cfl);
  visit(data.texts, "unfinished_output", checkpoint.unfinishedOutput);
  visit(data.numbers, "t", loop.time);
  visit(data.integers, "steps", loop.steps);
  visit(data.integers, "follows_jump", loop.followsJump);
  visit(data.numbers, "control_wanted", loop.control.wanted);
  visit(data.numbers, "control_size", loop.control.size);
  visit(data.numbers, "control_origin", loop.control.origin);
  visit(data.integers, "control_count", loop.control.count);
  visit(data.integers, "control_calm", loop.control.stepsWithRoomToGrow);
  for (auto& axis : checkpoint.axes) {
    visit(data.numbers, axis.name + "_from", axis.interval.from);
    visit(data.numbers, axis.name + "_to", axis.interval.to);
    visit(data.integers, axis.name + "_periodic", axis.isPeriodic);
    visit(data.integers, axis.name + "_n", axis.n);
    visit(data.texts, axis.name + "_basis", axis.basis);
    visit(data.texts, axis.name + "_mapping", axis.mapping);
  }
}

Shape wholeShapeOf(const Checkpoint& checkpoint) {
  Shape shape;
  for (std::size_t a = 0; a < checkpoint.axes.size(); ++a) shape.extents[a] = std::ssize(checkpoint.axes[a].points);
  return shape;
}

// Returns a box of the grid, after the indices that pick one array of grid values.
ArrayFile::Box boxOf(const std::string& array, const std::vector<Index>& indices, std::size_t axes, Position start,
                     Shape shape) {
  ArrayFile::Box box{array, indices, std::vector<Index>(indices.size(), 1)};
  box.start.insert(box.start.end(), start.begin(), start.begin() + axes);
  box.count.insert(box.count.end(), shape.extents.begin(), shape.extents.begin() + axes);
  return box;
}

// Returns the box of one part of the state, or of that part of a level of the history.
ArrayFile::Box boxOf(std::optional<Index> level, Share part) {
  if (!level) return {"state", {part.first}, {part.count}};
  return {"history", {*level, part.first}, {1, part.count}};
}

constexpr const char* nameACheckpoint = "Name the checkpoint.nc that output.checkpoint writes";
constexpr const char* useAnotherCopy = "Copy it again, or use an earlier checkpoint";

void requireKnownFormat(const DatasetReader& file) {
  const Dataset& data = file.data();
  const std::string format = data.texts.contains("format") ? data.texts.at("format") : "";
  if (format != formatName) {
    refuse(file.path(), (format.starts_with("lathe ") ? "this is a " + format + ", not a checkpoint. "
                                                      : "this netCDF or HDF5 file is not a checkpoint. ") +
                            nameACheckpoint);
  }
  const Index version = data.integers.contains("format_version") ? data.integers.at("format_version") : 0;
  if (version < 1) refuse(file.path(), std::string("it is damaged: it has no format version. ") + useAnotherCopy);
  if (version > formatVersion) {
    refuse(file.path(), "it has format version " + std::to_string(version) + ", and this lathe reads up to version " +
                            std::to_string(formatVersion) + ". Go on with the later lathe that wrote it");
  }
}

void requireSound(const std::filesystem::path& path) {
  const auto fail = [&](const std::string& cause, const char* remedy) { refuse(path, cause + ". " + remedy); };
  switch (inspectDataset(path)) {
    case FileCondition::sound:
      return;
    case FileCondition::empty:
      return fail("it is empty, so it was cut short", useAnotherCopy);
    case FileCondition::cutShort:
      return fail("it is cut short", useAnotherCopy);
    case FileCondition::damaged:
      return fail("it is damaged: its checksum does not match", useAnotherCopy);
    case FileCondition::unsealed:
      requireKnownFormat(DatasetReader(path));
      return fail("it does not end with its checksum, so it is cut short, or another program has changed it",
                  useAnotherCopy);
    case FileCondition::classic:
      return fail("this netCDF file is not a checkpoint", nameACheckpoint);
    case FileCondition::foreign:
      return fail("this is not a netCDF file, and so not a checkpoint", nameACheckpoint);
  }
}

// Reads a checkpoint from an open file, and refuses one with a part that is missing or has the wrong shape.
class CheckpointReader {
 public:
  explicit CheckpointReader(const std::filesystem::path& path) : file_(path), data_(file_.data()) {
    requireKnownFormat(file_);
  }

  Checkpoint read() const {
    Checkpoint checkpoint;
    std::istringstream names(entry(data_.texts, "scalars"));
    for (std::string name; std::getline(names, name);) checkpoint.scalars.push_back(name);
    const Dataset::Dimensions& dimensions = entry(data_.arrays, "values");
    require(!dimensions.empty() && dimensions.size() <= 1 + mostAxes &&
                dimensions[0].second == checkpoint.scalars.size() && !checkpoint.scalars.empty(),
            "'values'");
    for (const auto& [name, size] : std::span(dimensions).subspan(1))
      checkpoint.axes.push_back({name, line(name, size)});
    forEachAttribute(checkpoint, data_,
                     [&](auto& entries, const std::string& name, auto& value) { value = entry(entries, name); });
    for (Checkpoint::Axis& axis : checkpoint.axes) {
      for (const auto& [name, values] : {std::pair("_breaks", &axis.breaks), std::pair("_piece_n", &axis.pieceSizes)}) {
        const auto array = data_.arrays.find(axis.name + name);
        if (array != data_.arrays.end())
          *values = line(array->first, array->second.empty() ? 0 : array->second[0].second);
      }
    }
    LoopState& loop = checkpoint.loop;
    loop.values = slabs(checkpoint, "values", {});
    loop.peaks = line("peak", checkpoint.scalars.size());
    require(entry(data_.arrays, "state").size() == 1, "'state'");
    if (data_.arrays.contains("history")) readHistory(checkpoint);
    const StepControl::State& control = loop.control;
    require(allFinite(std::array{loop.time, control.wanted, control.size, control.origin}) && control.size > 0 &&
                control.wanted > 0 && control.count >= 0 && loop.steps >= 0,
            "the time or the step");
    return checkpoint;
  }

  void readStates(const StatePlaces& places, LoopState& loop) const {
    if (std::cmp_not_equal(places.wholeSize, data_.arrays.at("state")[0].second)) return;
    loop.levels.resize(loop.reachedBy.size());
    for (const Share part : places.parts) file_.read(boxOf(std::nullopt, part), loop.state);
    for (Index level = 0; level < std::ssize(loop.levels); ++level) {
      for (const Share part : places.parts) file_.read(boxOf(level, part), loop.levels[level]);
    }
  }

 private:
  void readHistory(Checkpoint& checkpoint) const {
    const Dataset::Dimensions& history = data_.arrays.at("history");
    require(history.size() == 2 && history[1] == data_.arrays.at("state")[0], "'history'");
    const Vector times = line("history_t", history[0].second);
    const Vector steps = line("history_step", history[0].second);
    for (std::size_t level = 0; level < times.size(); ++level)
      checkpoint.loop.reachedBy.push_back({steps[level], times[level]});
    if (!data_.arrays.contains("history_values")) return;
    Dataset::Dimensions expected = data_.arrays.at("values");
    expected.insert(expected.begin(), history[0]);
    require(data_.arrays.at("history_values") == expected, "'history_values'");
    for (Index level = 0; level < std::ssize(times); ++level)
      checkpoint.loop.levelValues.push_back(slabs(checkpoint, "history_values", {level}));
  }

  void require(bool holds, const std::string& part) const {
    if (!holds) refuse(file_.path(), "it is damaged: " + part + " is missing or wrong. " + useAnotherCopy);
  }

  template <class Value>
  const Value& entry(const std::map<std::string, Value>& entries, const std::string& name) const {
    require(entries.contains(name), "'" + name + "'");
    return entries.at(name);
  }

  // Reads this rank's slab of each scalar's grid values.
  std::vector<Vector> slabs(const Checkpoint& checkpoint, const std::string& array, std::vector<Index> indices) const {
    const Shape whole = wholeShapeOf(checkpoint);
    const Position start = alongOnly(dividedAxis, slabStart(whole, dividedAxis));
    std::vector<Vector> values(checkpoint.scalars.size());
    for (indices.push_back(0); indices.back() < std::ssize(values); ++indices.back())
      file_.read(boxOf(array, indices, checkpoint.axes.size(), start, slabOf(whole)), values[indices.back()]);
    return values;
  }

  // Reads a whole array of one dimension, which must have this size.
  Vector line(const std::string& name, std::size_t size) const {
    const Dataset::Dimensions& dimensions = entry(data_.arrays, name);
    require(size > 0 && dimensions.size() == 1 && dimensions[0].second == size, "'" + name + "'");
    Vector values;
    file_.read({name, {0}, {static_cast<Index>(size)}}, values);
    return values;
  }

  DatasetReader file_;
  const Dataset& data_;
};

void writeValues(const Checkpoint& checkpoint, const std::string& array, const std::vector<Index>& indices,
                 const std::vector<Vector>& values, ArrayFile* file) {
  const Shape whole = wholeShapeOf(checkpoint);
  passToLeader(whole, values, [&](Share range, const std::vector<View>& scalars) {
    std::vector<Index> all = indices;
    for (all.push_back(0); all.back() < std::ssize(scalars); ++all.back()) {
      file->write(boxOf(array, all, checkpoint.axes.size(), alongOnly(0, range.first), whole.with(0, range.count)),
                  scalars[all.back()]);
    }
  });
}

// The leader fetches each rank's parts of a state in turn, and writes them to their places in the whole.
void writeState(const StatePlaces& places, std::optional<Index> level, View state, ArrayFile* file) {
  Vector ownParts;
  for (const auto& [first, count] : places.parts)
    ownParts.insert(ownParts.end(), {static_cast<double>(first), static_cast<double>(count)});
  for (int rank = 0; rank < team::size(); ++rank) {
    const Vector parts = team::fetch(rank, ownParts);
    const Vector entries = team::fetch(rank, state);
    team::onLeader([&] {
      View left = entries;
      for (std::size_t i = 0; i < parts.size(); i += 2) {
        const Share part{static_cast<Index>(parts[i]), static_cast<Index>(parts[i + 1])};
        file->write(boxOf(level, part), left.first(part.count));
        left = left.subspan(part.count);
      }
    });
  }
}

}  // namespace

void writeCheckpoint(const Checkpoint& checkpoint, const std::filesystem::path& path) {
  Dataset data;
  data.texts = {{"format", formatName}, {"scalars", joined(checkpoint.scalars, "\n")}};
  data.integers["format_version"] = formatVersion;
  forEachAttribute(checkpoint, data,
                   [](auto& entries, const std::string& name, const auto& value) { entries[name] = value; });
  std::map<std::string, Vector> lines;
  const auto addLine = [&](const std::string& name, const std::string& dimension, const Vector& values) {
    data.arrays[name] = {{dimension, values.size()}};
    lines[name] = values;
  };
  const LoopState& loop = checkpoint.loop;
  Dataset::Dimensions& grid = data.arrays["values"] = {{"scalar", checkpoint.scalars.size()}};
  for (const Checkpoint::Axis& axis : checkpoint.axes) {
    grid.emplace_back(axis.name, axis.points.size());
    addLine(axis.name, axis.name, axis.points);
    if (axis.breaks.empty()) continue;
    addLine(axis.name + "_breaks", axis.name + "_seam", axis.breaks);
    addLine(axis.name + "_piece_n", axis.name + "_piece", axis.pieceSizes);
  }
  addLine("peak", "scalar", loop.peaks);
  data.arrays["state"] = {{"entry", loop.places.wholeSize}};
  if (!loop.levels.empty()) {
    data.arrays["history"] = {{"level", loop.levels.size()}, {"entry", loop.places.wholeSize}};
    Vector times;
    Vector steps;
    for (const Step& step : loop.reachedBy) {
      times.push_back(step.end);
      steps.push_back(step.size);
    }
    addLine("history_t", "level", times);
    addLine("history_step", "level", steps);
  }
  if (!loop.levelValues.empty()) {
    Dataset::Dimensions& levels = data.arrays["history_values"] = grid;
    levels.insert(levels.begin(), {"level", loop.levels.size()});
  }
  writeDataset(data, path, [&](ArrayFile* file) {
    team::onLeader([&] {
      for (const auto& [name, values] : lines) file->write({name, {0}, {std::ssize(values)}}, values);
    });
    writeValues(checkpoint, "values", {}, loop.values, file);
    writeState(loop.places, std::nullopt, loop.state, file);
    for (Index level = 0; level < std::ssize(loop.levels); ++level) {
      writeState(loop.places, level, loop.levels[level], file);
      if (!loop.levelValues.empty()) writeValues(checkpoint, "history_values", {level}, loop.levelValues[level], file);
    }
  });
}

Checkpoint readCheckpoint(const std::filesystem::path& path) {
  team::onLeader([&] { requireSound(path); });
  Checkpoint checkpoint;
  std::shared_ptr<const CheckpointReader> reader;
  team::failTogether([&] {
    reader = std::make_shared<CheckpointReader>(path);
    checkpoint = reader->read();
  });
  checkpoint.readStates = [reader](const StatePlaces& places, LoopState& loop) {
    team::failTogether([&] { reader->readStates(places, loop); });
  };
  return checkpoint;
}

}  // namespace lathe
